import type { CutLog } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import type { Extension, ExtensionFile, ExtensionRealm } from '../inputs/extension.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile, type Range } from '../source-file.ts';
import { glueFunction } from './glue.ts';
import { whyUnreadable } from './sources.ts';
import type { Emit, Startup } from './startup.ts';

/** What lets an extension start scripts in a global object that the manifest does not name. */
const ALLOWS_INJECTION = /^(activeTab|scripting|userScripts|<all_urls>)$|:\/\//;

/**
 * Adds an extension to a program. Its realms start as alternatives, so each finds the global object, the built-ins
 * and the modules pristine. The event loop then runs on the join of their states, which covers each of them.
 */
export class ExtensionRealms {
  readonly #glueFile: TextFile;
  #places = 0;

  constructor(
    private readonly extension: Extension,
    private readonly manifest: TextFile,
    private readonly startup: Startup,
    private readonly cuts: CutLog,
  ) {
    this.#glueFile = new TextFile(`(${manifest.name})`, `(${manifest.name})`, '', 'model');
  }

  add(): void {
    const { realms, permissions, inMainWorld } = this.extension;
    const knownCuts = this.cuts.list().length;
    for (const file of inMainWorld) {
      const dropped = `what the scripts of a web page share with ${file.name}, in the main world`;
      this.cuts.add(this.manifest.site(this.#mentionOf(file), undefined), 'unknown-code', dropped);
    }
    const injects = permissions.some((permission) => ALLOWS_INJECTION.test(permission));
    const blank: ExtensionRealm[] = injects ? [{ kind: 'content', groups: [] }] : [];
    const starters = [...realms, ...blank].map((realm, index) => ({ ...realm, start: this.#starterOf(realm, index) }));
    const isWhole = this.cuts.list().length === knownCuts;

    const emitFrom = (b: Builder, index: number): void => {
      const at = this.#place();
      const { kind, start } = starters[index];
      const emit = (): void => void b.helper('startRealm', [b.constant(kind, at), b.closure(start, NONE, at)], at);
      if (index === starters.length - 1) emit();
      else b.ifElse(b.intrinsic('anyBoolean', [], at), emit, () => emitFrom(b, index + 1));
    };
    const start = this.#glue('(realms)', (b) => {
      if (isWhole) b.helper('noteWholeExtension', [], this.#place());
      if (starters.length > 0) emitFrom(b, 0);
    });
    this.startup.addGlue(start);
  }

  #starterOf({ kind, groups }: ExtensionRealm, index: number): IRFunction {
    const scripts = groups.map((files) => this.startup.setAside(() => files.forEach((file) => this.#addFile(file))));
    return this.#glue(`(${kind} ${index})`, (b) => {
      for (const group of scripts) {
        const emit = (): void => group.forEach((script) => this.#emitTurn(b, script));
        if (scripts.length === 1) emit();
        else b.ifElse(b.intrinsic('anyBoolean', [], this.#place()), emit);
      }
    });
  }

  #glue(name: string, emit: (b: Builder) => void): IRFunction {
    return glueFunction(this.#glueFile, `${this.manifest.name}:${name}`, name, (b) => {
      emit(b);
      return NONE;
    });
  }

  #emitTurn(b: Builder, script: Emit): void {
    const at = this.#place();
    script(b, at);
    b.helper('runMicrotasks', [], at);
  }

  /** The other realms work without a file that is missing or broken, so it is a cut. */
  #addFile(file: ExtensionFile): void {
    const { kind, path, name } = file;
    const mention = this.#mentionOf(file);
    if (kind !== 'page') {
      return this.startup.addLinkedScript(this.manifest, { kind: 'file', path, module: kind === 'module', ...mention });
    }
    try {
      this.startup.addPage(path, { framesAreEntries: true });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const site = this.manifest.site(mention, undefined);
      if (error.cause === undefined)
        this.cuts.add(site, 'syntax-error', `a script in the page ${name}, and those after it`);
      else this.cuts.add(site, 'unresolved-module', `the page ${name}: ${whyUnreadable(error)}`);
    }
  }

  #mentionOf({ name }: ExtensionFile): Range {
    const quoted = JSON.stringify(name);
    const start = this.manifest.text.indexOf(quoted);
    return start < 0 ? { start: 0, end: 0 } : { start, end: start + quoted.length };
  }

  /** Analyses tell calls apart by their sites, and glue has no text to take them from. */
  #place(): Range {
    const offset = ++this.#places;
    return { start: offset, end: offset };
  }
}
