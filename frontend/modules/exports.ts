import { AssetModule } from '../bundling/assets.ts';
import type { Register } from '../ir/instructions.ts';
import type { Builder, Place } from '../lowering/builder.ts';
import type { DefaultImport, ExportedBinding, Link, LinkedModule } from './linked-module.ts';
import type { Module } from './module.ts';
import { JsonModule } from './value-modules.ts';

/** Where an imported name leads, past all re-exports. */
export type Export =
  | { readonly kind: 'variable'; readonly binding: ExportedBinding }
  | { readonly kind: 'namespace'; readonly module: Module }
  /** A property of the first of some modules that has it. They are not ES modules, so only the run can tell which. */
  | {
      readonly kind: 'property';
      readonly modules: readonly Module[];
      readonly name: string;
      readonly defaultImport: DefaultImport;
    };

export function resolveImport(
  importer: LinkedModule,
  { request, name }: Link,
  seen = new Set<string>(),
): Export | undefined {
  const module = importer.dependency(request);
  if (name === undefined) return { kind: 'namespace', module };
  const target = importer.esDependency(request);
  return target
    ? resolveExport(target, name, seen)
    : {
        kind: 'property',
        modules: [module],
        name,
        defaultImport: name === 'default' ? importer.defaultImport() : 'whole',
      };
}

export function resolveExport(module: LinkedModule, name: string, seen = new Set<string>()): Export | undefined {
  const question = `${module.module.key} ${name}`;
  if (seen.has(question)) return undefined;
  seen.add(question);
  const { exports, imports, stars } = module.syntax;
  const entry = exports.get(name);
  const imported = typeof entry === 'string' ? imports.get(entry) : entry;
  if (imported) return resolveImport(module, imported, seen);
  if (typeof entry === 'string') {
    const binding = module.binding(entry);
    return binding && { kind: 'variable', binding };
  }
  if (name === 'default') return undefined;
  const found = stars.flatMap((request) => resolveImport(module, { request, name }, seen) ?? []);
  const certain = found.filter((each) => each.kind !== 'property');
  const origins = new Set(certain.map((each) => (each.kind === 'variable' ? each.binding : each.module)));
  // A name that two stars give different meanings is not exported.
  if (certain.length > 0 || found.length === 0) return origins.size === 1 ? certain[0] : undefined;
  const modules = found.flatMap((each) => (each.kind === 'property' ? each.modules : []));
  return { kind: 'property', modules, name, defaultImport: 'whole' };
}

/** The names that the module is known to export, and the modules whose names only the run can tell. */
export function exportedNames(module: LinkedModule): { names: string[]; others: Module[] } {
  const names = new Set(module.syntax.exports.keys());
  const others = new Set<Module>();
  const sources = new Set([module]);
  for (const source of sources) {
    for (const name of source.syntax.exports.keys()) if (name !== 'default') names.add(name);
    for (const request of source.syntax.stars) {
      const target = source.esDependency(request);
      if (target) sources.add(target);
      else others.add(source.dependency(request));
    }
  }
  return { names: [...names].sort(), others: [...others] };
}

function readProperty(
  b: Builder,
  found: Extract<Export, { kind: 'property' }>,
  at: Place,
  load: (module: Module) => Register,
): Register {
  const [first, ...rest] = found.modules;
  const exports = load(first);
  if (found.name === 'default') {
    // What a loader or a JSON file gives is the default export itself.
    const isPlain = found.defaultImport === 'whole' || first.body() instanceof JsonModule;
    return isPlain
      ? exports
      : b.helper(found.defaultImport === 'marked' ? 'defaultOfExports' : 'anyDefaultOf', [exports], at);
  }
  const body = rest.length === 0 ? first.body() : undefined;
  if (body instanceof AssetModule && body.kind === 'string') {
    b.intrinsic('cut', [b.constant(`the export ${found.name} that a plug-in gives an asset`, at)], at, 'unmodelled');
    return b.helper('unknownValue', [], at);
  }
  if (rest.length === 0) return b.get(exports, found.name, at);
  const has = b.binary('in', b.constant(found.name, at), b.intrinsic('toObject', [exports], at), at);
  return b.choose(
    has,
    () => b.get(exports, found.name, at),
    () => readProperty(b, { ...found, modules: rest }, at, load),
    at,
  );
}

export interface Reading {
  /** Whether the exporter may not have run yet. */
  readonly early: boolean;
  /** The exports of the modules that have just been loaded. */
  readonly loaded?: ReadonlyMap<Module, Register>;
}

export function readExport(b: Builder, found: Export, at: Place, { early, loaded }: Reading): Register {
  if (found.kind === 'property') {
    return readProperty(b, found, at, (module) => loaded?.get(module) ?? b.run(module.loader('require'), at));
  }
  if (found.kind === 'namespace') {
    return b.run(found.module.body().namespace?.() ?? found.module.loader('import'), at);
  }
  const { binding } = found;
  const value = b.load(b.staticScope(binding.scope.layout, at), 0, binding.variable, at);
  if (early && binding.hasDeadZone) b.checkInitialized(value, binding.name, at);
  return value;
}
