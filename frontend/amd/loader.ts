// Stands in for RequireJS on a page. Its own code finds scripts by adding elements, and modules by computed names.
import { isAbsolute } from 'node:path';
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { isFile } from '../inputs/file-system.ts';
import type { PageScript } from '../inputs/page.ts';
import type { LocalCopies } from '../inputs/urls.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import type { Builder, Place } from '../lowering/builder.ts';
import type { Emitting } from '../lowering/intrinsic-calls.ts';
import { StaticCell, glueFunction } from '../modules/glue.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from '../modules/sources.ts';
import { TextFile } from '../source-file.ts';
import { expression, type Node } from '../syntax/desugar/build.ts';
import { SourceSyntaxError } from '../syntax/parse.ts';
import { staticStrings, type StaticValue } from '../syntax/static-value.ts';
import { StaticFiles } from '../syntax/static/files.ts';
import { forEachNode } from '../syntax/tree.ts';
import { helperCall, isRequire, linkAmdCalls } from './calls.ts';
import { AmdConfig } from './config.ts';

const LOADER = /(^|[\\/])require(js)?([.-]\d[\d.]*)?([.-]min)?\.js(\?|$)/i;

const CONFIGURES = /\brequire(js)?(\s*\.\s*config)?\s*(\(|=)\s*\{|\brequire(js)?\s*\.\s*config\s*\(/;

/** The plug-ins whose resources hold no code. */
const PLUG_INS: ReadonlyMap<string, string> = new Map([
  ['text', 'anyAmdText'],
  ['json', 'unknownData'],
  ['i18n', 'unknownData'],
  ['css', 'unknownData'],
]);

export const isAmdLoader = (script: PageScript): boolean =>
  script.kind !== 'inline' &&
  !script.module &&
  (script.dataMain !== undefined || LOADER.test(script.kind === 'file' ? script.path : script.url));

const emitting = (cause: Node, emit: Emitting['emit'], ...args: Node[]): Node =>
  Object.assign(expression(cause)`_link(${args})`, { emit });

const pageGlue = (key: string, emit: (b: Builder) => Register): IRFunction =>
  glueFunction(new TextFile(key, key, '', 'model'), key, key, emit);

function emitCut(b: Builder, reason: CutReason, dropped: string, at: Place): Register {
  b.intrinsic('cut', [b.constant(dropped, at)], at, reason);
  return b.helper('unknownValue', [], at);
}

/** The configs in `require.config({})`, `require({}, ...)` and `var require = {}`. */
function configsIn(program: ESTree.Program): Node[] {
  const found: Node[] = [];
  forEachNode(program, (each) => {
    const node = each as unknown as Node;
    if (node.type === 'VariableDeclarator' && isRequire(node.id) && node.init?.type === 'ObjectExpression')
      found.push(node.init);
    if (node.type === 'AssignmentExpression' && node.right.type === 'ObjectExpression')
      if (isRequire(node.left.type === 'MemberExpression' ? node.left.property : node.left)) found.push(node.right);
    if (node.type !== 'CallExpression' || node.arguments.length === 0) return;
    const {
      callee,
      arguments: [first],
    } = node;
    const isConfig =
      callee.type === 'MemberExpression' &&
      isRequire(callee.object) &&
      (callee.property as TSESTree.Identifier).name === 'config';
    if (isConfig || (isRequire(callee) && first.type === 'ObjectExpression')) found.push(first);
  });
  return found.sort((a, b) => (a as { start?: number }).start! - (b as { start?: number }).start!);
}

/** One module, by the script that would define it. */
class AmdModule {
  /** Its function of the `module` object, once `define` has been called. */
  readonly definition: StaticCell;
  readonly record: StaticCell;
  loader: IRFunction | undefined;

  constructor(
    readonly key: string,
    /** The first under which it was asked for. */
    readonly id: string | undefined,
  ) {
    this.definition = new StaticCell(key, 'definition');
    this.record = new StaticCell(key, 'module');
  }
}

export class AmdLoader {
  readonly #config: AmdConfig;
  readonly #modules = new Map<string, AmdModule>();
  /** The modules that a `define` names, which need no script of their own. */
  readonly #named = new Set<string>();
  /** Those that the configs ask for. */
  readonly #wanted: string[] = [];

  constructor(
    private readonly page: TextFile,
    urls: LocalCopies,
    private readonly sources: Sources,
    private readonly scriptAt: (path: string) => IRFunction,
  ) {
    this.#config = new AmdConfig(page.path, urls);
  }

  /** Glue that runs in the place of the loader's script. */
  installer({ dataMain }: PageScript): IRFunction {
    if (dataMain !== undefined) this.#want(this.#config.mainAt(dataMain));
    return pageGlue('(AMD loader)', (b) => b.helper('installAmdLoader', [], b.range));
  }

  /** Glue for after the page's scripts, when those that the loader has asked for arrive. */
  starter(): IRFunction {
    return pageGlue('(AMD start)', (b) => {
      b.helper('startAmdJobs', [], b.range);
      this.#wanted.forEach((id, index) => b.run(this.#loaderOf(id), { start: index, end: index }));
      return NONE;
    });
  }

  /** Takes in the configs of a script, and rewrites its calls of `define` and `require`. */
  link(program: ESTree.Program, file: TextFile): void {
    if (!/\b(define|require(js)?)\b/.test(file.text)) return;
    const read = new StaticFiles('.', {}).readerOf(file, program) as (node: unknown) => StaticValue;
    const configs = configsIn(program).map(read);
    for (const config of configs) this.#config.add(config);
    for (const name of staticStrings(configs, 'deps')) this.#want(this.#config.idOf(name, undefined));
    const idOf = (name: string, within?: string): string =>
      this.#config.idOf(
        name,
        within ?? (/\bdefine\s*\(/.test(file.text) ? this.#modules.get(file.path)?.id : undefined),
      );
    linkAmdCalls(program, {
      namesIn: (list) => {
        const names = read(list);
        return Array.isArray(names) ? names.map((name) => (typeof name === 'string' ? name : undefined)) : undefined;
      },
      load: (cause, name, within) => {
        if (!name.includes('!')) this.#lookAhead(idOf(name, within));
        return emitting(cause, (b, _, at) => this.#emitLoad(b, name, (each) => idOf(each, within), at));
      },
      define: (cause, name, instantiate) => {
        if (name !== undefined) this.#named.add(name);
        const emit: Emitting['emit'] = (b, [definition], at) => {
          this.#moduleAt(name === undefined ? file.path : this.#config.locationOf(name), name).definition.write(
            b,
            definition,
            at,
          );
          return b.constant(undefined, at);
        };
        return emitting(cause, emit, instantiate);
      },
      require: (cause) => helperCall(cause, 'amdRequireFunction'),
      knows: (name) => this.#named.has(idOf(name)) || isFile(this.#config.locationOf(idOf(name))),
    });
  }

  #want(id: string): void {
    this.#wanted.push(id);
    this.#lookAhead(id);
  }

  /** Scripts are read when an analysis gets to them. A config has to be known before the modules that it is about. */
  #lookAhead(id: string): void {
    const path = this.#config.locationOf(id);
    if (this.#modules.has(path) || !isFile(path)) return;
    try {
      if (!CONFIGURES.test(this.sources.file(path).text)) return;
      this.#moduleAt(path, id);
      this.scriptAt(path);
    } catch (error) {
      // Its loader reports that.
      if (!(error instanceof InputError || error instanceof SourceSyntaxError)) throw error;
    }
  }

  #moduleAt(location: string, id: string | undefined): AmdModule {
    const name = isAbsolute(location) && !location.startsWith('//') ? this.sources.nameOf(location) : location;
    const module = this.#modules.get(location) ?? new AmdModule(`(AMD ${name})`, id);
    this.#modules.set(location, module);
    return module;
  }

  #emitLoad(b: Builder, name: string, idOf: (name: string) => string, at: Place): Register {
    if (!name.includes('!')) return b.run(this.#loaderOf(idOf(name)), at);
    const plugIn = name.slice(0, name.indexOf('!'));
    const helper = PLUG_INS.get(plugIn.replace(/.*\//, ''));
    if (helper) return b.helper(helper, [], at);
    b.helper('escapeToUnknown', [b.run(this.#loaderOf(idOf(plugIn)), at)], at);
    return emitCut(b, 'unmodelled', `what the AMD plug-in ${plugIn} loads`, at);
  }

  #loaderOf(id: string): IRFunction {
    const location = this.#config.locationOf(id);
    const module = this.#moduleAt(location, id);
    return (module.loader ??= glueFunction(this.#fileAt(location), module.key, module.key, (b) => {
      const at = b.range;
      const create = (): Register =>
        b.helper(
          'setUpAmdModule',
          [b.object(['id', 'exports'], [b.constant(id, at), b.constant(undefined, at)], at)],
          at,
        );
      return b.get(
        module.record.cached(b, create, (record) => this.#emitInstantiation(b, module, id, location, record)),
        'exports',
        at,
      );
    }));
  }

  #emitInstantiation(b: Builder, { definition }: AmdModule, id: string, location: string, record: Register): void {
    const at = b.range;
    const shim = this.#config.shims.get(id);
    const dependencies = (shim?.dependencies ?? []).map((name, index) =>
      this.#emitLoad(b, name, (each) => this.#config.idOf(each, id), { start: index + 1, end: index + 1 }),
    );
    if (!this.#named.has(id) || isFile(location))
      b.unless(definition.read(b), () => this.#emitScript(b, id, location, record));
    const instantiate = definition.read(b);
    b.ifElse(
      instantiate,
      () => b.call(instantiate, NONE, [record], at),
      () => {
        if (!shim) return;
        const global = shim.exports
          ?.split('.')
          .reduce((owner, key) => b.get(owner, key, at), b.builtin('globalThis', at));
        b.helper(
          'finishAmdShim',
          [record, b.constant(id, at), global ?? b.constant(undefined, at), b.array(dependencies, at)],
          at,
        );
      },
    );
  }

  #emitScript(b: Builder, id: string, location: string, record: Register): void {
    const at = b.range;
    const fail = (reason: CutReason, why: string): void =>
      b.define(record, 'exports', emitCut(b, reason, `the AMD module '${id}': ${why}`, at), at);
    if (!isFile(location))
      return fail(
        'unresolved-module',
        /^(\w+:)?\/\//.test(location) ? `it is remote, at ${location}` : 'it was not found',
      );
    try {
      b.call(b.closure(this.scriptAt(location), NONE, at), b.builtin('globalThis', at), [], at);
    } catch (error) {
      if (error instanceof InputError) return fail('unresolved-module', whyUnreadable(error));
      if (!(error instanceof SourceSyntaxError)) throw error;
      fail('syntax-error', describeSyntaxError(this.sources.file(location), error, this.sources.nameOf(location)));
    }
  }

  /** The glue of a module lies in its script, as that of other modules does. */
  #fileAt(location: string): TextFile {
    try {
      return isFile(location) ? this.sources.file(location) : this.page;
    } catch (error) {
      if (error instanceof InputError) return this.page;
      throw error;
    }
  }
}
