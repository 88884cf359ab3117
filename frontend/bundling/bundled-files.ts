import { LinkedModule } from '../modules/linked-module.ts';
import type { Lookup, ModuleGraph } from '../modules/module-graph.ts';
import type { Module } from '../modules/module.ts';
import { assetKindOf } from './assets.ts';
import { COMPILED_SCRIPT } from './conventions.ts';

/**
 * Tells the modules of a page that go through a bundler from those that the browser loads itself. A module is bundled
 * if it imports, however indirectly, what no browser could load, or if a bundled module or such an import loads it.
 */
export class BundledFiles {
  /** By the path that they have found. */
  readonly #lookupsOf = new Map<string, Lookup[]>();
  /** By path. A file's functions are lowered at different times, and all have to get the same answer. */
  readonly #answers = new Map<string, boolean>();
  readonly #needsBundler = new Map<Module, boolean>();

  constructor(private readonly graph: ModuleGraph) {}

  noteLookup(lookup: Lookup): void {
    if (lookup.found.kind !== 'file') return;
    const known = this.#lookupsOf.get(lookup.found.path);
    if (known) known.push(lookup);
    else this.#lookupsOf.set(lookup.found.path, [lookup]);
  }

  /** For a module that is loaded ahead of its importers. */
  add(path: string): void {
    this.#answers.set(path, true);
  }

  has(path: string): boolean {
    if (!this.graph.isForBrowser) return false;
    const answer = this.#answers.get(path) ?? this.#decide(path);
    this.#answers.set(path, answer);
    return answer;
  }

  #decide(path: string): boolean {
    const importers = new Set([path]);
    for (const each of importers) {
      const lookups = this.#lookupsOf.get(each) ?? [];
      if (this.#answers.get(each) || COMPILED_SCRIPT.test(each)) return true;
      if (lookups.some((lookup) => this.#isBeyondBrowsers(lookup))) return true;
      for (const { importerPath } of lookups) importers.add(importerPath);
    }
    const modules = [...this.graph.modules.values()].filter(({ file }) => importers.has(file.path));
    return modules.some((module) => this.#importsBeyondBrowsers(module));
  }

  #isBeyondBrowsers({ specifier, importerPath, mode, found }: Lookup): boolean {
    if (mode === 'require' || assetKindOf(specifier, found)) return true;
    return found.kind === 'file' && (COMPILED_SCRIPT.test(found.path) || this.graph.resolver.isBare(specifier, importerPath));
  }

  #importsBeyondBrowsers(root: Module): boolean {
    const reached = new Set([root]);
    for (const module of reached) {
      const body = module.body();
      if (!(body instanceof LinkedModule) || this.#needsBundler.get(module) === false) continue;
      if (this.#needsBundler.get(module) || this.#hasImportBeyondBrowsers(body)) {
        this.#needsBundler.set(root, true);
        return true;
      }
      for (const request of body.syntax.requests) reached.add(body.dependency(request));
    }
    for (const module of reached) this.#needsBundler.set(module, false);
    return false;
  }

  #hasImportBeyondBrowsers(importer: LinkedModule): boolean {
    const { requests, imports, exports } = importer.syntax;
    const isRefused = requests.some(({ specifier }) => {
      const importerPath = importer.module.file.path;
      const found = this.graph.lookUp(specifier, importerPath, 'import');
      return this.#isBeyondBrowsers({ specifier, importerPath, mode: 'import', found });
    });
    // A browser runs a file without exports too, so only a name that is taken from it shows it to be CommonJS.
    const takesFromCommonJs = [...imports.values(), ...exports.values()].some((link) => {
      if (typeof link === 'string' || link.name === undefined) return false;
      return !importer.esDependency(link.request) && importer.dependency(link.request).body().top !== undefined;
    });
    return isRefused || takesFromCommonJs;
  }
}
