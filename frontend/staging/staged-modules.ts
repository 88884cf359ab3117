import type { IRFunction } from '../ir/functions.ts';
import type { Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { LinkedModule, type ExportedBinding, type Link, type Links } from '../modules/linked-module.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { Module, type Mode, type ModuleBody } from '../modules/module.ts';
import type { TextFile } from '../source-file.ts';
import type { CodeReader } from './code-reader.ts';
import type { CodeWriter } from './code-writer.ts';

// A stage keeps of each module what an importer needs, so that new code links to it without its source.

class StagedModule extends Module {
  constructor(
    key: string,
    file: TextFile,
    private readonly loaders: Readonly<Record<Mode, IRFunction>>,
    load: (module: Module) => ModuleBody,
  ) {
    super(key, file, load);
    this.body();
  }

  override loader(mode: Mode): IRFunction {
    return this.loaders[mode];
  }
}

const valueBody = (module: Module, top: IRFunction | undefined): ModuleBody => ({
  top,
  emitExports: (b: Builder): Register => b.run(module.loader('require'), b.range),
  emitNamespace: (b: Builder): Register => b.run(module.loader('import'), b.range),
});

class StagedEsModule extends LinkedModule {
  readonly syntax: Links;
  readonly awaits: boolean;
  readonly namespace: () => IRFunction;
  readonly evaluator: () => IRFunction;
  readonly hoister: () => IRFunction | undefined;
  readonly #bindings: ReadonlyMap<string, ExportedBinding>;

  constructor(
    module: Module,
    readonly top: IRFunction,
    graph: ModuleGraph,
    code: CodeReader,
  ) {
    const { path } = module.file;
    super(
      module,
      (specifier) => graph.resolve(specifier, path, 'import'),
      () => graph.bundled.interopAt(path),
    );
    const { input } = code;
    const request = (): Link['request'] => ({ specifier: input.string() });
    const link = (): Link => ({ request: request(), name: input.optional(() => input.string()) });
    [this.awaits] = input.flags(1);
    const [namespace, evaluator, hoister] = input.list(() => code.function());
    [this.namespace, this.evaluator, this.hoister] = [() => namespace, () => evaluator, () => hoister];
    this.syntax = {
      requests: input.list(request),
      stars: input.list(request),
      imports: new Map(input.list(() => [input.string(), link()])),
      exports: new Map(input.list(() => [input.string(), input.flags(1)[0] ? input.string() : link()])),
    };
    const bindings = input.list((): ExportedBinding => {
      const [hasDeadZone, reassigned] = input.flags(2);
      const name = input.string();
      return { name, hasDeadZone, reassigned, variable: code.variable(), scope: { layout: code.scope() } };
    });
    this.#bindings = new Map(bindings.map((binding) => [binding.name, binding]));
  }

  binding(localName: string): ExportedBinding | undefined {
    return this.#bindings.get(localName);
  }
}

const glueOf = (body: LinkedModule): IRFunction[] =>
  [body.namespace(), body.evaluator(), body.hoister()].filter((fn) => fn !== undefined);

/** The functions that `writeModule` refers to. */
export function functionsOf(module: Module): IRFunction[] {
  const body = module.body();
  const loaders = [module.loader('require'), module.loader('import')];
  return [...loaders, ...(body.top ? [body.top] : []), ...(body instanceof LinkedModule ? glueOf(body) : [])];
}

function writeLinks(body: LinkedModule, code: CodeWriter): void {
  const { out } = code;
  const { requests, stars, imports, exports } = body.syntax;
  const link = ({ request, name }: Link): void => {
    out.string(request.specifier);
    out.optional(name, (text) => out.string(text));
  };
  out.flags(body.awaits);
  out.list(glueOf(body), (fn) => code.function(fn));
  for (const list of [requests, stars]) out.list(list, ({ specifier }) => out.string(specifier));
  out.list(imports, ([name, imported]) => {
    out.string(name);
    link(imported);
  });
  out.list(exports, ([name, entry]) => {
    out.string(name);
    out.flags(typeof entry === 'string');
    if (typeof entry === 'string') out.string(entry);
    else link(entry);
  });
  const locals = [...new Set(exports.values())].filter((entry) => typeof entry === 'string');
  const bindings = locals.flatMap((name) => (imports.has(name) ? [] : (body.binding(name) ?? [])));
  out.list(bindings, ({ name, hasDeadZone, reassigned, variable, scope }) => {
    out.flags(hasDeadZone, reassigned);
    out.string(name);
    code.variable(variable);
    code.scope(scope.layout);
  });
}

export function writeModule(module: Module, code: CodeWriter): void {
  const body = module.body();
  code.key(module.key);
  code.file(module.file);
  code.function(module.loader('require'));
  code.function(module.loader('import'));
  code.out.optional(body.top, (top) => code.function(top));
  code.out.flags(body instanceof LinkedModule);
  if (body instanceof LinkedModule) writeLinks(body, code);
}

export function readModule(graph: ModuleGraph, code: CodeReader): void {
  const [key, file] = [code.key(), code.file()];
  const loaders = { require: code.function(), import: code.function() };
  const top = code.input.optional(() => code.function());
  const [isLinked] = code.input.flags(1);
  const load = (module: Module): ModuleBody =>
    isLinked ? new StagedEsModule(module, top!, graph, code) : valueBody(module, top);
  graph.modules.set(key, new StagedModule(key, file, loaders, load));
}
