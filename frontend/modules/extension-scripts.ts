import { relative, sep } from 'node:path';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { fileInExtension, type Extension } from '../inputs/extension.ts';
import { isFile } from '../inputs/file-system.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import { NestingError } from '../limits.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile } from '../source-file.ts';
import { SourceSyntaxError } from '../syntax/parse.ts';
import { glueFunction } from './glue.ts';
import type { ModuleGraph } from './module-graph.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from './sources.ts';
import type { Startup } from './startup.ts';

/** What the models give as the importer, to ask for a classic script of the extension rather than for a module. */
const INJECTED = 'extension:injected';
const IMPORTED = 'extension:imported';

export const asksForScript = (importer: string): boolean => importer === INJECTED || importer === IMPORTED;

/** The scripts that an extension loads by name while it runs: injected ones, and those of `importScripts`. */
export class ExtensionScripts {
  /** Without a manifest, the program's root is the extension's folder. */
  extension: Pick<Extension, 'folder' | 'realms'>;
  readonly #loaders = new Map<string, IRFunction>();

  constructor(
    private readonly sources: Sources,
    private readonly startup: Startup,
  ) {
    this.extension = { folder: sources.root, realms: [] };
  }

  /** Glue that runs the script, each time anew, and returns the value of its last statement. */
  loader(reference: string, importer: string): IRFunction {
    const path = this.#find(reference, importer);
    const key = `(run ${path === undefined ? reference : this.sources.nameOf(path)})`;
    let loader = this.#loaders.get(key);
    if (loader) return loader;
    const emit = (b: Builder): Register =>
      path === undefined ? emitCut(b, 'unresolved-module', `the remote script ${reference}`) : this.#emitRun(b, path);
    this.#loaders.set(key, (loader = glueFunction(new TextFile(key, key, '', 'model'), key, key, emit)));
    return loader;
  }

  namesWithPrefix(prefix: string, importer: string, graph: ModuleGraph): string[] {
    const lookalikes = this.#basesOf(importer).map((base) => fileInExtension(this.extension.folder, 'any', base)!);
    const names = lookalikes.flatMap((path) => graph.specifiersWithPrefix(prefix, path));
    return [...new Set(names)].filter((name) => !name.endsWith('.json'));
  }

  #find(reference: string, importer: string): string | undefined {
    const candidates = this.#basesOf(importer).flatMap(
      (base) => fileInExtension(this.extension.folder, reference, base) ?? [],
    );
    return candidates.find(isFile) ?? candidates.at(0);
  }

  /** A worker's names start from its own file. An injected one starts from the root, or in Firefox from the page. */
  #basesOf(importer: string): string[] {
    const { folder, realms } = this.extension;
    const bases = realms
      .filter(({ kind }) => (importer === IMPORTED ? kind === 'worker' : kind === 'page' || kind === 'background'))
      .flatMap(({ groups }) => groups.flat())
      .map(({ path }) => `/${relative(folder, path).split(sep).map(encodeURIComponent).join('/')}`);
    return importer === IMPORTED && bases.length > 0 ? bases : ['/', ...bases];
  }

  #emitRun(b: Builder, path: string): Register {
    const name = this.sources.nameOf(path);
    try {
      const top = this.startup.scriptAt(path);
      return b.call(b.closure(top, NONE, b.range), b.builtin('globalThis', b.range), [], b.range);
    } catch (error) {
      if (error instanceof NestingError) return emitCut(b, 'syntax-error', `the script ${error.message}`);
      if (error instanceof InputError) {
        return emitCut(b, 'unresolved-module', `the script ${name}: ${whyUnreadable(error)}`);
      }
      if (!(error instanceof SourceSyntaxError)) throw error;
      return emitCut(b, 'syntax-error', `the script ${describeSyntaxError(this.sources.file(path), error, name)}`);
    }
  }
}

function emitCut(b: Builder, reason: CutReason, dropped: string): Register {
  b.intrinsic('cut', [b.constant(dropped, b.range)], b.range, reason);
  return b.helper('runUnknownScript', [], b.range);
}
