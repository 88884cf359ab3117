import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Builds, aliased } from '../bundling/builds.ts';
import { INLINE_LOADERS } from '../bundling/conventions.ts';
import type { Host } from '../program.ts';
import { sourceByConvention } from '../projects/unbuilt.ts';
import { settingsFor, type Settings } from '../syntax/desugar/settings.ts';
import { isComponent } from '../syntax/languages.ts';
import { CompilerProjects, throughLinks } from './compiler-projects.ts';
import { isDeclarationFile, isDependency, isFile, isTypeScript } from './file-system.ts';
import { addressOf, isUrlLike, mappedSpecifier, pageBases, type ImportMap } from './import-maps.ts';
import { Manifests } from './manifests.ts';
import { Disk, NodeSearch } from './node-search.ts';
import { nodeFlagsOf, nodeRules, toolRules, type Asker, type Mode, type NodeFlags } from './search-rules.ts';
import { LEFT_OUT, NOT_FOUND, Searchers, endingsInPlaceOf, type Found, type SearchRules } from './searchers.ts';
import { Site } from './site.ts';
import { WorkspaceMembers } from './workspace-members.ts';
import { localCopyOf, pathOfPlace, percentDecoded, type LocalCopies } from './urls.ts';

export { unlessBroken } from './manifests.ts';

export type Resolution =
  | {
      kind: 'file';
      path: string;
      /** The name by which its package is imported. */
      packageName: string | undefined;
      /** The query and fragment of its URL. */
      suffix: string;
      /** Node itself would not find it, though a hook or a tool may. */
      isGuess: boolean;
    }
  | { kind: 'builtin'; name: string }
  | { kind: 'missing'; why: string };

export type FileGoal = 'module' | 'commonjs' | 'detect' | 'json' | 'addon';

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

const missing = (why: string): Resolution => ({ kind: 'missing', why });

const sourceBeside = (path: string): string | undefined =>
  endingsInPlaceOf(extname(path), { sources: 'last' })
    .map((ending) => path.slice(0, -extname(path).length) + ending)
    .find(isFile);

/** One way to read a specifier: the name of a file, and what comes after it. */
type Reading = readonly [request: string, suffix: string];

/** An `import` names a URL, in which a space may be written `%20`. Bundlers also take it as it stands. */
function readingsOf(specifier: string, isUrl: boolean): Reading[] {
  const [, name, suffix] = /^(.[^?#]*)(.*)$/s.exec(specifier)!;
  if (name.startsWith('file:')) return [[pathOfPlace(name), suffix]];
  const asUrl: Reading = [/%(2f|5c)/i.test(name) ? name : percentDecoded(name), suffix];
  return asUrl[0] === specifier ? [asUrl] : isUrl ? [asUrl, [specifier, '']] : [[specifier, ''], asUrl];
}

/** Finds the file that a specifier names, as the project's tools do, or else as Node does. */
export class Resolver {
  readonly builds: Builds;
  readonly manifests = new Manifests();
  readonly #isForBrowser: boolean;
  readonly #searchers = new Searchers();
  readonly #disk = new Disk();
  readonly #projects = new CompilerProjects();
  readonly #members = new WorkspaceMembers();
  readonly #settings = new Map<string, Settings>();
  #importMap: ImportMap = new Map();
  /** Those of the first file that asks, since they hold for the whole process. */
  #flags: NodeFlags | undefined;

  constructor(
    private readonly host: Host,
    readonly urls: LocalCopies = {},
  ) {
    this.#isForBrowser = host === 'browser' || host === 'extension';
    this.builds = new Builds(this.#isForBrowser);
  }

  get importMap(): ImportMap {
    return this.#importMap;
  }

  /** Has the specifiers that a page's import map names resolve as it says. */
  addImportMap(map: ImportMap): void {
    this.#importMap = new Map([...map, ...this.#importMap]);
  }

  resolve(written: string, importerPath: string, mode: Mode): Resolution {
    const asker = this.#askerAt(importerPath, mode);
    const plain = written.replace(INLINE_LOADERS, '');
    const mapped = this.#mapped(plain, importerPath);
    const copy = localCopyOf(mapped, this.urls);
    const specifier = copy === undefined ? mapped : pathToFileURL(copy).href;
    if (this.host === 'node' && isBuiltin(specifier))
      return { kind: 'builtin', name: specifier.replace(/^(node:)?/, 'node:') };
    if (specifier === '') return missing(plain === '' ? 'the specifier is empty' : 'the import map blocks it');
    if (specifier.startsWith('node:') && !this.#isForBrowser) return missing(this.#whyAbsent(specifier, asker));

    const found = this.#find(specifier, importerPath, asker);
    if (!found.path) return missing(found.why === NOT_FOUND ? this.#whyAbsent(specifier, asker) : found.why);
    if (found.path.startsWith('node:')) return this.resolve(found.path, importerPath, mode);
    if (isDeclarationFile(found.path)) return missing('it has only type declarations');
    // A linked workspace package is known by the name that imports it.
    const installedAs = isDependency(found.path) ? found.path.split(`${sep}node_modules${sep}`).at(-1) : undefined;
    const packageName = leadingPackage(installedAs?.replaceAll(sep, '/') ?? (copy ? '' : plain));
    return { kind: 'file', path: found.path, packageName, suffix: found.suffix, isGuess: found.isGuess };
  }

  /** Whether it is neither a path nor a URL, and no import map makes one of it. */
  isBare(specifier: string, importerPath: string): boolean {
    return !isRelative(specifier) && !isUrlLike(specifier) && this.#mapped(specifier, importerPath) === specifier;
  }

  /** The paths that a specifier may stand for by an alias or from the site's root, whether they exist or not. */
  placesOf(specifier: string, importerPath: string): string[] {
    const asker = this.#askerAt(importerPath, 'import');
    if (isRelative(specifier)) return [join(dirname(importerPath), specifier)];
    const targets = aliased(asker.build?.settings.aliases ?? [], specifier).filter((target) => target !== false);
    const places = [...targets, specifier].flatMap((each) => this.#spellingsOf(each, importerPath, asker));
    return [...places, ...this.#projects.aliasesOf(specifier, importerPath)].filter((place) => isAbsolute(place));
  }

  goalOf(path: string): FileGoal {
    const goal = GOALS.get(extname(path).toLowerCase());
    if (goal) return goal;
    const { type } = this.manifests.of(path).fields;
    // The package's type is about `.js` files. `require` takes one without an ending for CommonJS.
    if (type === 'module') return extname(path) === '' ? 'detect' : 'module';
    if (this.host !== 'node' || this.builds.of(path)?.isInCharge) return 'detect';
    if (isTypeScript(path) && this.#settingsFor(path).modules !== undefined) return 'commonjs';
    // Code that goes through a compiler or bundler may use `import` in a CommonJS package.
    return type === 'commonjs' && /\.js$/i.test(path) ? 'commonjs' : 'detect';
  }

  #settingsFor(path: string): Settings {
    if (!this.#settings.has(dirname(path))) this.#settings.set(dirname(path), settingsFor(path));
    return this.#settings.get(dirname(path))!;
  }

  #askerAt(importerPath: string, mode: Mode): Asker {
    const build = this.host === 'none' ? undefined : this.builds.of(importerPath);
    const flags = (this.#flags ??= nodeFlagsOf(this.manifests.of(importerPath)));
    const customConditions = (isTypeScript(importerPath) && this.#settingsFor(importerPath).customConditions) || [];
    return { mode, isForBrowser: this.#isForBrowser, build, flags, customConditions };
  }

  #whyAbsent(specifier: string, { build }: Asker): string {
    const maker = build?.makerOf(specifier);
    if (maker) return `${maker} makes it up`;
    if (specifier.startsWith('node:')) return 'the host has no such built-in module';
    return /^(\/\/|(?!file:\/\/\/)[a-z][a-z\d+.-]+:)/i.test(specifier) ? 'it is not a local file' : NOT_FOUND;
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

  #find(specifier: string, importerPath: string, asker: Asker): Found & { suffix: string; isGuess: boolean } {
    const readings = readingsOf(specifier, asker.mode === 'import');
    // What Node itself finds for a plain script, no tool's settings can change.
    const isPlain = this.host === 'node' && !isTypeScript(importerPath) && !asker.build?.isInCharge;
    let first: Found = { path: undefined, why: NOT_FOUND, absent: new Set() };
    if (isPlain) {
      const request = asker.mode === 'import' ? specifier.replace(/^file:\/\/(?=\/)/, '') : specifier;
      const found = this.#searchFrom(importerPath, request, nodeRules(asker.mode, asker.flags));
      if (found.path) return { ...found, suffix: readings[0][1], isGuess: false };
    }
    for (const [index, [request, suffix]] of readings.entries()) {
      const found = this.#findAsTools(request, importerPath, asker);
      if (found.path) return { ...found, suffix, isGuess: isPlain };
      if (index === 0) first = found;
    }
    return { ...first, suffix: '', isGuess: false };
  }

  #findAsTools(request: string, importerPath: string, asker: Asker): Found {
    const { build } = asker;
    const { aliases = [], fallbacks = [] } = build?.settings ?? {};
    const isPath = isRelative(request) || isAbsolute(request);
    const ofCompiler = (): string[] => (isPath ? [] : this.#projects.aliasesOf(request, importerPath));
    const [ofBuild, none] = [(): (string | false)[] => aliased(aliases, request), (): string[] => []];
    const [early, late] = build?.isInCharge ? [ofBuild, none] : [none, ofBuild];
    const [compilerFirst, compilerLast] = build?.ignoresCompilerPaths ? [none, ofCompiler] : [ofCompiler, none];
    const tries = [early, compilerFirst, () => [request], compilerLast, late, () => aliased(fallbacks, request)];

    const absent = new Set<string>();
    let why = NOT_FOUND;
    for (const targetsOf of tries) {
      for (const target of targetsOf()) {
        const found = target === false ? undefined : this.#search(target, importerPath, asker);
        if (!found || found.why === LEFT_OUT) return { path: undefined, why: LEFT_OUT, absent };
        if (found.path && (target === request || !isDeclarationFile(found.path))) return found;
        for (const path of found.absent) absent.add(path);
        if (target === request) why = found.why;
      }
    }
    const member = why === NOT_FOUND && !isPath ? this.#members.requestFor(request, importerPath) : undefined;
    const linked = member && this.#search(member.request, member.from, asker);
    const path = linked?.path ?? this.#unbuilt(linked?.absent ?? absent, importerPath, asker);
    return { path, why, absent };
  }

  /** To a page or a bundler, `/` is the site's root: some folder above the importer. */
  #spellingsOf(request: string, importerPath: string, { build, isForBrowser }: Asker): string[] {
    if (!request.startsWith('/') || !(isForBrowser || build?.isInCharge)) return [request];
    const roots = build?.settings.roots ?? [];
    return [...roots.map((root) => join(root, request)), ...new Site().placesFromRoot(request, importerPath), request];
  }

  #search(request: string, importerPath: string, asker: Asker): Found {
    const isOwn =
      /^[.#]/.test(request) ||
      isAbsolute(request) ||
      (isTypeScript(importerPath) && leadingPackage(request) === this.manifests.of(importerPath).fields.name);
    const isPackage = isDependency(importerPath) || !isOwn;
    const prefersSources = (isTypeScript(importerPath) || isComponent(importerPath)) && !isPackage;
    const absent = new Set<string>();
    let why = NOT_FOUND;
    for (const rules of toolRules(asker, prefersSources, isPackage)) {
      for (const spelling of this.#spellingsOf(request, importerPath, asker)) {
        const found = this.#searchFrom(importerPath, spelling, rules);
        if (found.path || found.why === LEFT_OUT) return found;
        for (const path of found.absent) absent.add(path);
        ({ why } = found);
      }
    }
    return { path: undefined, why, absent };
  }

  #searchFrom(importerPath: string, request: string, rules: SearchRules): Found {
    const folder = dirname(importerPath);
    // The packages that `imports` names are looked for from its own package.
    const start = request.startsWith('#') ? (this.manifests.of(importerPath).folder ?? folder) : folder;
    if (this.#isForBrowser) return this.#searchers.search(request, start, rules);
    return new NodeSearch(this.#disk, rules).find(request, folder);
  }

  /** A package of the same workspace names its compiled files, which may not have been built. */
  #unbuilt(absent: ReadonlySet<string>, importerPath: string, asker: Asker): string | undefined {
    const outputs = [...absent].filter((path) => /\.[cm]?js$/.test(path)).map(throughLinks);
    const [rules] = toolRules(asker, true, false);
    for (const output of new Set(outputs)) {
      for (const source of this.#projects.sourcesOf(output)) {
        const { path } = this.#searchFrom(importerPath, source, rules);
        if (path) return path;
      }
    }
    return outputs
      .map((path) => sourceByConvention(path) ?? (isDependency(path) ? undefined : sourceBeside(path)))
      .find(Boolean);
  }
}
