import { isTypeScript } from '../inputs/file-system.ts';
import type { IRFunction, Scope } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { once } from '../lowering/unit.ts';
import type { Binding } from '../scopes/lexical-scope.ts';
import { isComponent } from '../syntax/languages.ts';
import { exportedNames, resolveImport } from './exports.ts';
import { StaticCell } from './glue.ts';
import type { Module, ModuleBody } from './module.ts';

/** What such a file imports in vain may have been a type. */
export const mayImportTypes = (path: string): boolean => isTypeScript(path) || isComponent(path);

export interface Link {
  readonly request: { readonly specifier: string };
  /** Undefined for the whole namespace. */
  readonly name: string | undefined;
}

/** The import and export statements of an ES module, less their syntax. */
export interface Links {
  readonly requests: readonly Link['request'][];
  readonly imports: ReadonlyMap<string, Link>;
  readonly exports: ReadonlyMap<string, string | Link>;
  readonly stars: readonly Link['request'][];
}

/** The default export of a CommonJS module: all of `module.exports`, or its `default` if it is marked with `__esModule`. */
export type DefaultImport = 'whole' | 'marked' | 'either';

export interface ExportedBinding extends Pick<Binding, 'name' | 'variable' | 'hasDeadZone' | 'reassigned'> {
  readonly scope: { readonly layout: Scope };
}

/** An ES module as its importers see it, whether it comes from its source or from a stage. */
export abstract class LinkedModule implements ModuleBody {
  abstract readonly syntax: Links;
  abstract readonly top: IRFunction;
  /** Whether its own top level has an `await`. */
  abstract readonly awaits: boolean;
  abstract readonly namespace: () => IRFunction;
  /** Runs the top level once. Gives its promise if it has one, but not to a module that is in a cycle with it. */
  abstract readonly evaluator: () => IRFunction;
  /** Makes the functions that can be called before the top level has started, if there are any. */
  abstract readonly hoister: () => IRFunction | undefined;
  #reachesCycle: boolean | undefined;

  constructor(
    readonly module: Module,
    private readonly find: (specifier: string) => Module,
    readonly defaultImport: () => DefaultImport,
  ) {}

  abstract binding(localName: string): ExportedBinding | undefined;

  dependency({ specifier }: Link['request']): Module {
    return this.find(specifier);
  }

  esDependency(request: Link['request']): LinkedModule | undefined {
    const body = this.dependency(request).body();
    return body instanceof LinkedModule ? body : undefined;
  }

  readonly isAsync = once(() => [...this.#graph()].some(({ awaits }) => awaits));

  /** This module and the ES modules that it imports, however indirectly. */
  #graph(): Set<LinkedModule> {
    const graph = new Set<LinkedModule>([this]);
    for (const each of graph) for (const next of each.#esDependencies()) graph.add(next);
    return graph;
  }

  #esDependencies(): LinkedModule[] {
    return this.syntax.requests.flatMap((request) => this.esDependency(request) ?? []);
  }

  /** Only then can code run before the modules that it imports from. */
  get reachesCycle(): boolean {
    if (this.#reachesCycle === undefined) {
      // To meet a module again while asking about it is to find a cycle.
      this.#reachesCycle = true;
      this.#reachesCycle = this.#esDependencies().some((next) => next.reachesCycle);
    }
    return this.#reachesCycle;
  }

  /** Whether it names an export that is missing or ambiguous. In TypeScript that may have been a type. */
  readonly #hasBrokenLink = once(() => {
    const { imports, exports } = this.syntax;
    const links = [...imports.values(), ...exports.values()].filter((entry) => typeof entry !== 'string');
    return !mayImportTypes(this.module.file.path) && links.some((link) => !resolveImport(this, link));
  });

  emitRun(b: Builder): Register {
    // The language refuses a graph with a broken link, while a bundler lets it run.
    if ([...this.#graph()].some((each) => each.#hasBrokenLink())) {
      b.ifElse(b.intrinsic('anyBoolean', [], b.range), () => b.throwError('SyntaxError', b.range));
    }
    const hoisters = this.reachesCycle ? [...this.#graph()].flatMap((each) => each.hoister() ?? []) : [];
    for (const hoister of hoisters) b.run(hoister, b.range);
    return b.run(this.evaluator(), b.range);
  }

  emitNamespace(b: Builder): Register {
    const evaluation = this.emitRun(b);
    if (!this.isAsync()) return b.run(this.namespace(), b.range);
    return b.helper('namespaceAfter', [evaluation, b.closure(this.namespace(), NONE, b.range)], b.range);
  }

  emitExports(b: Builder): Register {
    // `require` cannot wait.
    if (this.isAsync()) b.throw(b.construct(b.builtin('Error', b.range), NONE, [], b.range), b.range);
    const namespace = this.emitNamespace(b);
    // Node lets a module choose what `require` gets, and otherwise marks a default export as a compiler would.
    const { names } = exportedNames(this);
    if (names.includes('module.exports')) return b.get(namespace, 'module.exports', b.range);
    if (!names.includes('default') || names.includes('__esModule')) return namespace;
    return new StaticCell(this.module.key, 'marked').cached(b, () =>
      b.helper('markedAsEsModule', [namespace], b.range),
    );
  }
}
