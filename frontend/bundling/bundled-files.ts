import { isDependency } from '../inputs/file-system.ts';
import { LinkedModule, type DefaultImport } from '../modules/linked-module.ts';
import type { Lookup, ModuleGraph } from '../modules/module-graph.ts';
import type { Module } from '../modules/module.ts';
import type { TextFile } from '../source-file.ts';
import { settingsFor } from '../syntax/desugar/settings.ts';
import { treatmentOf } from './assets.ts';
import { omissionsAt, type Build } from './builds.ts';
import { COMPILED_SCRIPT, type Defines } from './conventions.ts';
import { Replacements } from './replacements.ts';
import { COMMON_INTEROP } from './tools.ts';

const USES_COMMONJS = /\b(module\.exports|exports\.|exports\[|require\()/;
const LOOKS_FOR_COMMONJS = /\btypeof\s+(module|exports|require)\b/;

/**
 * Tells the modules of a page that go through a bundler from those that the browser loads itself. A module is bundled
 * if its project has a bundler, if it imports, however indirectly, what no browser could load, or if a bundled
 * module or such an import loads it.
 */
export class BundledFiles {
  /** By the path that they have found. */
  readonly #lookupsOf = new Map<string, Lookup[]>();
  /** By path. A file's functions are lowered at different times, and all have to get the same answer. */
  readonly #answers = new Map<string, boolean>();
  readonly #needsBundler = new Map<Module, boolean>();
  /** For the own files and for the dependencies of each build. */
  readonly #replacements = [0, 1].map(() => new Map<Build | undefined, Replacements>());
  #hasBundledEntry = false;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly define: Defines,
  ) {}

  noteLookup(lookup: Lookup): void {
    if (lookup.found.kind !== 'file') return;
    const known = this.#lookupsOf.get(lookup.found.path);
    if (known) known.push(lookup);
    else this.#lookupsOf.set(lookup.found.path, [lookup]);
  }

  /** For a module that is loaded ahead of its importers. */
  add(path: string): void {
    this.#answers.set(path, true);
    this.#hasBundledEntry = true;
  }

  /** Whether the file may import what is no code. In a page, doing so makes it a bundled one. */
  takesAssets(path: string): boolean {
    return this.graph.isForBrowser || this.#hasBundledEntry || this.#buildAt(path)?.bundler !== undefined;
  }

  /** Whether an ES module of the bundle can use `require`. */
  mayRequire(path: string): boolean {
    const build = this.#buildAt(path);
    if (!build?.bundler) return this.graph.isForBrowser;
    return build.bundler.hasRequire === true && (build.isInCharge || this.#hasBundledEntry);
  }

  /** What the tool chain of an entry does that is not understood. */
  omissionsAt(path: string): string[] {
    return omissionsAt(this.graph.resolver.builds, path, this.#answers.get(path) === true);
  }

  replacementsAt(path: string): Replacements {
    const standing = {
      build: this.#buildAt(path),
      isForBrowser: this.graph.isForBrowser,
      isDependency: isDependency(path),
    };
    const known = this.#replacements[Number(standing.isDependency)];
    if (!known.has(standing.build)) known.set(standing.build, new Replacements(this.define, standing));
    return known.get(standing.build)!;
  }

  /** What the file gets as the default export of a CommonJS module. */
  interopAt(path: string): DefaultImport {
    const build = this.#buildAt(path);
    if (!this.graph.isForBrowser && !(build?.isInCharge && !isDependency(path))) {
      const settings = /\.([cm]?ts|[jt]sx)$/i.test(path) ? settingsFor(path) : undefined;
      if (!settings || settings.modules === 'node' || settings.compiler === 'node') return 'whole';
      // What a compiler leaves an ES module may be run by Node as it is, or by a loader that unwraps the default.
      return this.graph.resolver.goalOf(path) === 'module' ? 'either' : 'marked';
    }
    const { endings, inModulePackage, isUncertain } = build?.bundler?.interop ?? COMMON_INTEROP;
    const isInModulePackage = this.graph.resolver.manifests.of(path).fields.type === 'module';
    if (!endings?.test(path) && !(isInModulePackage && inModulePackage?.test(path))) return 'marked';
    return isUncertain || !this.graph.isForBrowser ? 'either' : 'whole';
  }

  /**
   * For a file without `import` and `export`. A browser runs it as an ES module all the same, and so does a bundler
   * that looks for CommonJS only in dependencies. A universal module then sets a global.
   */
  runsAsEsModule({ path, text }: TextFile): boolean {
    const lookups = this.#lookupsOf.get(path) ?? [];
    if (!this.graph.isForBrowser || lookups.length === 0 || COMPILED_SCRIPT.test(path)) return false;
    if (!LOOKS_FOR_COMMONJS.test(text) && USES_COMMONJS.test(text)) return false;
    const bundler = this.#buildAt(path)?.bundler;
    if (bundler && (bundler.hasRequire === true || isDependency(path))) return false;
    return lookups.every((lookup) => {
      const importer = this.graph.modules.get(this.graph.nameOf(lookup.importerPath))?.loaded;
      const syntax = importer instanceof LinkedModule ? importer.syntax : undefined;
      const links = [...(syntax?.imports.values() ?? []), ...(syntax?.exports.values() ?? [])];
      const takesNames = links.some((link) => typeof link !== 'string' && link.request.specifier === lookup.specifier);
      const needsBundler = (): boolean =>
        COMPILED_SCRIPT.test(lookup.importerPath) || (importer instanceof LinkedModule && this.#isRefused(importer));
      return !takesNames && !this.#isBeyondBrowsers(lookup) && (bundler !== undefined || !needsBundler());
    });
  }

  #buildAt(path: string): Build | undefined {
    return this.graph.resolver.builds.of(path);
  }

  has(path: string): boolean {
    if (this.#buildAt(path)?.bundler && (this.graph.isForBrowser || !isDependency(path))) return true;
    if (!this.graph.isForBrowser) return this.#hasBundledEntry && !isDependency(path);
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
    if (mode === 'require' || treatmentOf(specifier, found)) return true;
    return (
      found.kind === 'file' && (COMPILED_SCRIPT.test(found.path) || this.graph.resolver.isBare(specifier, importerPath))
    );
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

  #isRefused(importer: LinkedModule): boolean {
    return importer.syntax.requests.some(({ specifier }) => {
      const importerPath = importer.module.file.path;
      const found = this.graph.lookUp(specifier, importerPath, 'import');
      return this.#isBeyondBrowsers({ specifier, importerPath, mode: 'import', found });
    });
  }

  #hasImportBeyondBrowsers(importer: LinkedModule): boolean {
    if (this.#isRefused(importer)) return true;
    const { imports, exports } = importer.syntax;
    // A browser runs a file without exports too, so only a name that is taken from it shows it to be CommonJS.
    return [...imports.values(), ...exports.values()].some((link) => {
      if (typeof link === 'string' || link.name === undefined) return false;
      return !importer.esDependency(link.request) && importer.dependency(link.request).body().top !== undefined;
    });
  }
}
