import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as ESTree from 'estree';
import { BUNDLER_GLOBALS } from '../bundling/conventions.ts';
import { eagerImports } from '../bundling/pattern-files.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import type { Builder, Place } from '../lowering/builder.ts';
import type { Context } from '../lowering/context.ts';
import { declaredName, hoistFunctions } from '../lowering/scope-entry.ts';
import { lowerAwait } from '../lowering/suspension.ts';
import { Unit, once, type ImportLinks, type Linker } from '../lowering/unit.ts';
import { analyzeTopLevel } from '../scopes/analyze.ts';
import type { Binding, HoistedFunction } from '../scopes/lexical-scope.ts';
import type { Range } from '../source-file.ts';
import { exportedNames, readExport, resolveExport, resolveImport, type Export } from './exports.ts';
import { StaticCell, provideGlobal } from './glue.ts';
import { LinkedModule, mayImportTypes, type DefaultImport } from './linked-module.ts';
import { readModuleSyntax, type ModuleSyntax } from './module-syntax.ts';
import type { Module } from './module.ts';
import { BuiltinModule } from './value-modules.ts';
import { ModuleCopy } from './wrapped-modules.ts';

export interface ModuleLinker extends Linker {
  module(specifier: string): Module;
  interop(): DefaultImport;
}

/** An ES module. Its exported variables live in a static scope, from which its importers read them directly. */
export class EsModule extends LinkedModule implements ImportLinks {
  readonly syntax: ModuleSyntax;
  readonly unit: Unit;
  readonly namespace = once(() => this.module.glue('namespace', (b) => this.#emitNamespaceObject(b)));
  readonly evaluator = once(() => this.module.glue('evaluate', (b) => this.#emitEvaluation(b)));
  readonly hoister = once(() =>
    this.#sharedFunctions().length > 0 ? this.module.glue('hoist', (b) => this.#emitHoisting(b)) : undefined,
  );
  readonly #hoisted: StaticCell;
  readonly #started: StaticCell;
  readonly #meta: StaticCell;

  constructor(module: Module, ast: ESTree.Program, range: Range, linker: ModuleLinker) {
    super(
      module,
      (specifier) => linker.module(specifier),
      once(() => linker.interop()),
    );
    const { file, key } = module;
    this.syntax = readModuleSyntax(ast);
    this.syntax.requests.unshift(...eagerImports(ast, file.text, linker));
    const exported = [...this.syntax.exports.values()].filter((entry) => typeof entry === 'string');
    const analysis = analyzeTopLevel(ast, { kind: 'module', fileName: file.name, range, exported });
    this.unit = new Unit(file, analysis, { linker, imports: this });
    this.#hoisted = new StaticCell(key, 'hoisted');
    this.#started = new StaticCell(key, 'started');
    this.#meta = new StaticCell(key, 'meta');
  }

  get top(): IRFunction {
    return this.unit.ir(this.unit.root);
  }

  get awaits(): boolean {
    return this.unit.root.awaits;
  }

  binding(localName: string): Binding | undefined {
    return this.unit.root.scope.bindings.get(localName);
  }

  emitForgetting(b: Builder): void {
    this.#started.write(b, b.constant(undefined, b.range));
  }

  #emitEvaluation(b: Builder): Register {
    const [promise, failed, error] = ['promise', 'failed', 'error'].map(
      (name) => new StaticCell(this.module.key, name),
    );
    const at = b.range;
    const fail = (exception: Register): void => {
      failed.write(b, b.constant(true, at));
      error.write(b, exception);
      b.throw(exception, at);
    };
    b.ifElse(failed.read(b), () => b.throw(error.read(b), at));
    this.#started.firstTime(b, () => b.tryCatch(() => promise.write(b, b.run(this.top, at)), fail));
    return promise.read(b);
  }

  /** The functions that can be called before the top level has started. */
  #sharedFunctions(): HoistedFunction[] {
    const { functions, bindings } = this.unit.root.scope;
    return functions.filter((node) => bindings.get(declaredName(node))?.captured);
  }

  #emitHoisting(b: Builder): Register {
    const { scope } = this.unit.root;
    this.#hoisted.firstTime(b, () => {
      for (const node of this.#sharedFunctions()) {
        const [info, binding] = [this.unit.analysis.functionOf.get(node), scope.bindings.get(declaredName(node))];
        if (!info || !binding) continue;
        b.store(
          b.staticScope(scope.layout, node),
          0,
          binding.variable,
          b.closure(this.unit.ir(info), NONE, node),
          node,
        );
      }
    });
    return NONE;
  }

  emitPrologue(cx: Context): void {
    const shared = new Set(this.#sharedFunctions());
    hoistFunctions(
      cx,
      cx.scope.functions.filter((node) => !shared.has(node)),
    );
    if (shared.size > 0) this.#hoisted.firstTime(cx, () => hoistFunctions(cx, [...shared]));

    const { linker } = this.unit.options;
    for (const name of BUNDLER_GLOBALS)
      if (this.unit.file.text.includes(name) && linker?.mayRequire()) provideGlobal(cx, name, cx.range);

    const loaded = new Map<Module, Register>();
    const pending: [Register, Place][] = [];
    for (const request of this.syntax.requests) {
      const [module, target] = [this.dependency(request), this.esDependency(request)];
      if (loaded.has(module)) continue;
      const result = cx.run(target ? target.evaluator() : module.loader('require'), request.node);
      if (module instanceof ModuleCopy) cx.run(module.loader('import'), request.node);
      loaded.set(module, result);
      if (target?.isAsync()) pending.push([result, request.node]);
    }
    for (const [promise, at] of pending) lowerAwait(cx, promise, at);

    for (const [name, imported] of this.syntax.imports) {
      const found = resolveImport(this, imported);
      if (found?.kind !== 'property') continue;
      const value = readExport(cx, found, imported.node, { early: false, loaded });
      cx.put(cx.hidden(name), cx.copy(value, imported.node), imported.node);
    }
  }

  #resolve(binding: Binding): Export | undefined {
    const imported = this.syntax.imports.get(binding.name);
    return imported && resolveImport(this, imported);
  }

  readImport(cx: Context, binding: Binding, at: Place): Register | undefined {
    const found = this.#resolve(binding);
    if (found) return found.kind === 'property' ? undefined : readExport(cx, found, at, { early: this.reachesCycle });
    if (mayImportTypes(this.unit.file.path)) return cx.constant(undefined, at);
    const { name, request } = this.syntax.imports.get(binding.name) ?? {};
    const dropped = `the import of ${name}, which '${request?.specifier}' does not export`;
    cx.intrinsic('cut', [cx.constant(dropped, at)], at, 'unresolved-module');
    return cx.helper('unknownValue', [], at);
  }

  readNamespaceMember(cx: Context, binding: Binding, name: string, at: Place): Register | undefined {
    const namespace = this.#resolve(binding);
    if (namespace?.kind !== 'namespace') return undefined;
    const body = namespace.module.body();
    if (body instanceof BuiltinModule)
      return name === 'default' ? body.emitExports(cx) : cx.get(body.emitExports(cx), name, at);
    const found = body instanceof LinkedModule ? resolveExport(body, name) : undefined;
    return found && found.kind !== 'property' ? readExport(cx, found, at, { early: this.reachesCycle }) : undefined;
  }

  readNamespaceReceiver(cx: Context, binding: Binding, at: Place): Register {
    const namespace = this.#resolve(binding);
    const body = namespace?.kind === 'namespace' ? namespace.module.body() : undefined;
    // A built-in cannot tell its module from a copy, and the copy has hundreds of members.
    return body instanceof BuiltinModule ? body.emitExports(cx) : (this.readImport(cx, binding, at) ?? NONE);
  }

  readMeta(cx: Context, at: Place): Register {
    // Where a page is served from is not known.
    if (this.unit.options.linker?.isForBrowser)
      return this.#meta.cached(cx, () => cx.helper('createPageImportMeta', [], at));
    const { path } = this.unit.file;
    const url = cx.constant(pathToFileURL(path).href, at);
    return this.#meta.cached(cx, () =>
      cx.helper('createImportMeta', [url, cx.constant(path, at), cx.constant(dirname(path), at)], at),
    );
  }

  #emitNamespaceObject(b: Builder): Register {
    const at = b.range;
    const { names, others } = exportedNames(this);
    const fill = (namespace: Register): void => {
      for (const name of names) this.#defineExport(b, namespace, name);
      for (const other of others) b.helper('copyExports', [namespace, b.run(other.loader('require'), at)], at);
      b.helper('sealNamespace', [namespace], at);
      if (this.reachesCycle) b.helper('guardListing', [namespace], at);
    };
    const create = (): Register => b.intrinsic('create', [b.constant(null, at)], at, 'Object');
    return new StaticCell(this.module.key, 'namespace').cached(b, create, fill);
  }

  /** A binding that can still change has to be read anew each time, by a getter. */
  #defineExport(b: Builder, namespace: Register, name: string): void {
    const at = b.range;
    const found = resolveExport(this, name);
    if (!found) return;
    const read = (builder: Builder): Register => readExport(builder, found, at, { early: this.reachesCycle });
    if (!this.reachesCycle && !(found.kind === 'variable' && found.binding.reassigned)) {
      return b.defineData(namespace, name, read(b), ['enumerable'], at);
    }
    const getter: IRFunction = this.module.glue(`export ${name}`, read);
    const accessors = [b.closure(getter, NONE, at), b.constant(undefined, at)];
    b.intrinsic(
      'defineAccessor',
      [namespace, b.constant(name, at), ...accessors, b.constant(true, at), b.constant(false, at)],
      at,
    );
  }
}
