import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type EnhancedResolve from 'enhanced-resolve';
import { InputError } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import type { Host } from '../program.ts';
import { settingsFor } from '../syntax/desugar/settings.ts';
import { JsonFile, isJsonObject, type JsonObject } from '../syntax/json.ts';
import { exportedTarget } from './conditions.ts';
import { enclosingFolders, isDeclarationFile, isDependency, isTypeScript, nearestFile } from './file-system.ts';
import { localCopyOf, percentDecoded, type LocalCopies } from './urls.ts';
import { addressOf, isUrlLike, mappedSpecifier, pageBases, type ImportMap } from './import-maps.ts';
import { Site } from './site.ts';
import { withReferences, type Project } from './project.ts';

export type Resolution =
  | { kind: 'file'; path: string; packageName: string | undefined }
  | { kind: 'builtin'; name: string }
  | { kind: 'missing'; why: string };

export type FileGoal = 'module' | 'commonjs' | 'detect' | 'json' | 'addon';

type Mode = 'require' | 'import';

/** Which endings a search tries: only Node's, or all, with these first. */
type Endings = 'node' | 'compiled' | 'sources';

/** Why a module is missing that a bundler replaces with an empty object. */
export const LEFT_OUT = 'its package leaves it out of browser builds';

/** What one search found. `absent` lists the paths that it tried in vain. */
interface Lookup {
  readonly path: string | undefined;
  readonly why: string;
  readonly absent: ReadonlySet<string>;
}

const JAVASCRIPT_ENDINGS = ['.js', '.json', '.node', '.mjs', '.cjs', '.jsx'];
/** Node tries these, and then a folder, before any that only other tools know. */
const NODE_ENDINGS = ['.js', '.json', '.node'];
const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'];
const TYPESCRIPT_ENDINGS = ['.ts', '.tsx', '.mts', '.cts'];

/** TypeScript imports a file under the name that it will have once compiled. */
const SOURCE_ENDINGS = { '.js': ['.ts', '.tsx'], '.jsx': ['.tsx'], '.mjs': ['.mts'], '.cjs': ['.cts'] };

const GOALS: ReadonlyMap<string, FileGoal> = new Map([
  ['.mjs', 'module'],
  ['.mts', 'module'],
  ['.cjs', 'commonjs'],
  ['.cts', 'commonjs'],
  ['.json', 'json'],
  ['.node', 'addon'],
]);

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

const rebased = (reference: string, base: string): string =>
  URL.canParse(reference, base) ? new URL(reference, base).href : base + reference;

/** `@scope/name` or `name`, from the start of a specifier. */
const leadingPackage = (specifier: string): string | undefined => /^(@[^/]+\/)?[^/.#@][^/]*/.exec(specifier)?.[0];

/** A broken package.json or tsconfig.json that merely lies near a file says nothing about it. */
export function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Finds the file that a specifier names, as Node and TypeScript do, and as bundlers do where those two give up. */
export class Resolver {
  readonly #searchers = new Map<string, EnhancedResolve.Resolver>();
  readonly #manifests = new Map<string, JsonObject>();
  readonly #projects = new Map<string, readonly Project[]>();
  readonly #commonJsFolders = new Map<string, boolean>();
  #importMap: ImportMap = new Map();

  constructor(
    private readonly host: Host,
    readonly urls: LocalCopies = {},
  ) {}

  get importMap(): ImportMap {
    return this.#importMap;
  }

  /** Has the specifiers that a page's import map names resolve as it says. */
  addImportMap(map: ImportMap): void {
    this.#importMap = new Map([...map, ...this.#importMap]);
  }

  resolve(written: string, importerPath: string, mode: Mode): Resolution {
    const mapped = this.#importsTarget(written, importerPath, mode) ?? this.#mapped(written, importerPath);
    const copy = localCopyOf(mapped, this.urls);
    const specifier = copy === undefined ? mapped : pathToFileURL(copy).href;
    const builtin = isBuiltin(specifier) ? specifier.replace(/^(node:)?/, 'node:') : undefined;
    if (builtin && this.host === 'node') return { kind: 'builtin', name: builtin };
    if (specifier === '') return { kind: 'missing', why: 'the specifier is empty' };
    if (specifier.startsWith('node:')) return { kind: 'missing', why: 'the host has no such built-in module' };
    if (/^(\/\/|(?!file:\/\/\/)[a-z][a-z\d+.-]+:)/i.test(specifier))
      return { kind: 'missing', why: 'it is not a local file' };

    const lookup = this.#find(specifier, importerPath, mode);
    const path = lookup.path ?? this.#uncompiled(lookup.absent, importerPath, mode);
    if (!path) return { kind: 'missing', why: lookup.why };
    if (isDeclarationFile(path)) return { kind: 'missing', why: 'it has only type declarations' };
    // A linked workspace package is known by the name that imports it.
    const installedAs = isDependency(path) ? path.split(`${sep}node_modules${sep}`).at(-1) : undefined;
    return {
      kind: 'file',
      path,
      packageName: leadingPackage(installedAs?.replaceAll(sep, '/') ?? (copy ? '' : written)),
    };
  }

  /** Whether it is neither a path nor a URL, and no import map makes one of it. */
  isBare(specifier: string, importerPath: string): boolean {
    return (
      !isRelative(specifier) && !/^(\/|[a-z][a-z\d+.-]*:)/i.test(specifier) && this.#mapped(specifier, importerPath) === specifier
    );
  }

  goalOf(path: string): FileGoal {
    const goal = GOALS.get(extname(path).toLowerCase());
    if (goal) return goal;
    const { type } = this.#manifestOf(path);
    // The package's type is about `.js` files. `require` takes one without an ending for CommonJS.
    if (type === 'module') return extname(path) === '' ? 'detect' : 'module';
    if (this.host === 'node' && isTypeScript(path) && this.#compilesToCommonJs(path)) return 'commonjs';
    // Code that goes through a compiler or bundler may use `import` in a CommonJS package.
    return type === 'commonjs' && this.host === 'node' && /\.js$/i.test(path) ? 'commonjs' : 'detect';
  }

  #compilesToCommonJs(path: string): boolean {
    const folder = dirname(path);
    if (!this.#commonJsFolders.has(folder)) this.#commonJsFolders.set(folder, settingsFor(path).modules !== undefined);
    return this.#commonJsFolders.get(folder)!;
  }

  /** An entry of `imports` may name a built-in module, which the searcher would look for as a package. */
  #importsTarget(specifier: string, importerPath: string, mode: Mode): string | undefined {
    const { imports } = specifier.startsWith('#') && this.host === 'node' ? this.#manifestOf(importerPath) : {};
    const target = isJsonObject(imports) && exportedTarget(imports[specifier], [mode, ...NODE_CONDITIONS, 'default']);
    return target && isBuiltin(target) ? target : undefined;
  }

  /** What the page makes of a specifier: its import map, and for its inline modules its base. */
  #mapped(written: string, importerPath: string): string {
    if (this.#importMap.size === 0) return written;
    const base = isRelative(written) ? pageBases(this.#importMap).get(importerPath) : undefined;
    const based = base === undefined ? written : isAbsolute(base) ? join(base, written) : rebased(written, base);
    const isPath = isUrlLike(based) && (base === undefined || !isAbsolute(base));
    const specifier = isPath ? addressOf(new Site(this.urls).locate(based, importerPath)) : based;
    const hasOwnBase = base !== undefined && base !== join(dirname(importerPath), sep);
    return mappedSpecifier(this.#importMap, specifier, importerPath) ?? (hasOwnBase ? based : written);
  }

  #find(specifier: string, importerPath: string, mode: Mode): Lookup {
    const sourceFirst = isTypeScript(importerPath);
    // What Node itself finds for a plain script, no tool's settings can change.
    if (this.host === 'node' && !sourceFirst && !specifier.includes('%') && !specifier.startsWith('file:')) {
      const lookup = this.#search(specifier, importerPath, mode, 'node');
      if (lookup.path) return lookup;
    }
    const endings = sourceFirst ? 'sources' : 'compiled';
    for (const alias of this.#aliasesOf(specifier, importerPath)) {
      const lookup = this.#search(alias, importerPath, mode, endings);
      if (lookup.path && !isDeclarationFile(lookup.path)) return lookup;
    }
    const search = (request: string): Lookup =>
      this.#search(request, importerPath, mode, isRelative(specifier) ? endings : 'compiled');
    // What a module imports is a URL, in which a space may be written `%20`.
    const decoded = mode === 'import' && isRelative(specifier) ? percentDecoded(specifier) : specifier;
    const lookup = search(decoded);
    return lookup.path || decoded === specifier ? lookup : search(specifier);
  }

  #aliasesOf(specifier: string, importerPath: string): string[] {
    if (isRelative(specifier)) return [];
    if (specifier.startsWith('file:')) return localPath(specifier);
    // In a page, `/` is the site's root: some folder above the importer.
    if (isAbsolute(specifier)) {
      return this.host === 'node' ? [] : new Site().placesFromRoot(specifier, importerPath);
    }
    return this.#projectsOf(importerPath).flatMap((project) => unlessBroken(() => project.aliasesOf(specifier)) ?? []);
  }

  /** A package of the same workspace names its compiled files, which may not have been built. */
  #uncompiled(absent: ReadonlySet<string>, importerPath: string, mode: Mode): string | undefined {
    for (const wanted of absent) {
      if (!/\.[cm]?js$/.test(wanted)) continue;
      const output = throughLinks(wanted);
      for (const project of [...this.#projectsOf(output), ...buildProjectsOf(output)]) {
        for (const source of unlessBroken(() => project.sourcesOf(output)) ?? []) {
          const { path } = this.#search(source, importerPath, mode, 'sources');
          if (path) return path;
        }
      }
    }
    return undefined;
  }

  #search(request: string, importerPath: string, mode: Mode, endings: Endings): Lookup {
    const absent = new Set<string>();
    let lookup: Lookup = { path: undefined, why: 'it was not found', absent };
    const searcher = this.#searcher(mode, endings);
    searcher.resolve({}, dirname(importerPath), request, { missingDependencies: absent }, (error, _, found) => {
      if (found?.path) lookup = { ...lookup, path: found.path };
      else if (found?.path === false) lookup = { ...lookup, why: LEFT_OUT };
      else if (/not exported/.test(error?.message ?? '')) lookup = { ...lookup, why: 'its package does not export it' };
    });
    return lookup;
  }

  #searcher(mode: Mode, endings: Endings): EnhancedResolve.Resolver {
    const key = `${mode} ${endings}`;
    let searcher = this.#searchers.get(key);
    if (searcher) return searcher;
    const { ResolverFactory, CachedInputFileSystem } = lazyRequire('enhanced-resolve') as typeof EnhancedResolve;
    const ordered = (compiled: string[], sources: string[]): string[] =>
      ({ node: compiled, compiled: [...compiled, ...sources], sources: [...sources, ...compiled] })[endings];
    const inBrowser = this.host === 'browser' || this.host === 'extension';
    searcher = ResolverFactory.createResolver({
      fileSystem: new CachedInputFileSystem(fs, Infinity),
      useSyncFileSystemCalls: true,
      conditionNames: [mode, ...(inBrowser ? ['browser', 'module'] : NODE_CONDITIONS)],
      mainFields: inBrowser ? ['browser', 'module', 'main'] : ['main'],
      extensions: endings === 'node' ? NODE_ENDINGS : ordered(JAVASCRIPT_ENDINGS, TYPESCRIPT_ENDINGS),
      aliasFields: inBrowser ? ['browser'] : [],
      extensionAlias: Object.fromEntries(
        Object.entries(SOURCE_ENDINGS).map(([ending, sources]) => [ending, ordered([ending], sources)]),
      ),
    });
    this.#searchers.set(key, searcher);
    return searcher;
  }

  #manifestOf(path: string): JsonObject {
    let manifest = this.#manifests.get(dirname(path));
    if (manifest) return manifest;
    const file = nearestFile(path, 'package.json');
    const value = file && unlessBroken(() => new JsonFile(file).value);
    manifest = isJsonObject(value) ? value : {};
    this.#manifests.set(dirname(path), manifest);
    return manifest;
  }

  /** The nearest project, then those that it refers to: a solution file keeps its settings in them. */
  #projectsOf(path: string): readonly Project[] {
    const config = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json', 'jsconfig.json');
    if (!config) return [];
    let projects = this.#projects.get(config);
    if (!projects) this.#projects.set(config, (projects = unlessBroken(() => withReferences(config).reverse()) ?? []));
    return projects;
  }
}

/** A package is often built with a config of its own, such as tsconfig.build.json. */
function buildProjectsOf(path: string): Project[] {
  const manifest = isDependency(path) ? undefined : nearestFile(path, 'package.json');
  const names = manifest ? fs.readdirSync(dirname(manifest)).filter((name) => /^tsconfig\..+\.json$/.test(name)) : [];
  return names.sort().flatMap((name) => unlessBroken(() => withReferences(join(dirname(manifest!), name))) ?? []);
}

/** The real path of a file that need not exist. */
function throughLinks(path: string): string {
  const folder = enclosingFolders(path).find((each) => fs.existsSync(each));
  return folder ? join(fs.realpathSync(folder), path.slice(folder.length)) : path;
}

/** Empty for a URL that spells no path. */
function localPath(url: string): string[] {
  try {
    // The searcher would take a `#` for the start of a fragment.
    return [fileURLToPath(url).replaceAll('#', '\0#')];
  } catch {
    return [];
  }
}
