import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { isDependency, isFile, isFolder, nearestFile } from '../inputs/file-system.ts';
import { pageBases } from '../inputs/import-maps.ts';
import { Site } from '../inputs/site.ts';
import { pathOfPlace } from '../inputs/urls.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import { NestingError } from '../limits.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile } from '../source-file.ts';
import { SourceSyntaxError } from '../syntax/parse.ts';
import { filesBelow, fits, isLoadable, isScript, namesWithPrefix, spellingsOf, withSlashes } from './file-lists.ts';
import { StaticCell } from './glue.ts';
import type { ModuleGraph } from './module-graph.ts';
import { Module, type Mode } from './module.ts';
import { CommonJsModule } from './value-modules.ts';

// What the models give as the importer, to ask for something other than a module by its specifier.
/** Any script below a folder. */
const LISTED = '(listed)';
/** The main script of a child process or of a worker, by its path or URL. */
const STARTED = '(started)';
/** What a worker takes in with `importScripts`. */
const IMPORTED = '(imported)';

export const isComputedRequest = (importer: string): boolean => [LISTED, STARTED, IMPORTED].includes(importer);

/** Beyond this many, the scripts of a folder are no list of plug-ins. */
const MAX_CANDIDATES = 400;

function emitCut(b: Builder, reason: CutReason, dropped: string): Register {
  b.intrinsic('cut', [b.constant(dropped, b.range)], b.range, reason);
  return NONE;
}

/** The code that a program loads other than by a specifier that stands in its text. */
export class ComputedModules {
  readonly #made = new Map<string, Module>();
  /** Those of the workers that have been asked for. `importScripts` starts from one of them. */
  readonly #workerPaths = new Set<string>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly root: string,
  ) {}

  /** Where the program is probably started. */
  get workingFolder(): string {
    return dirname(nearestFile(join(this.root, '_'), 'package.json') ?? join(this.root, '_'));
  }

  resolve(place: string, request: string): Module {
    if (request === LISTED) return this.#listed(resolve(this.workingFolder, pathOfPlace(place)));
    const path = this.graph.isForBrowser ? this.#scriptOfUrl(place, request) : this.#scriptOfPath(place);
    if (path === undefined) {
      const name =
        isAbsolute(pathOfPlace(place)) && place.includes(this.root) ? this.graph.nameOf(pathOfPlace(place)) : place;
      return this.#glue(`(start ${name})`, (b) =>
        emitCut(b, 'unresolved-module', `the script ${name}: it was not found`),
      );
    }
    if (request === STARTED) this.#workerPaths.add(path);
    const key = `(${request === STARTED ? 'start' : 'run'} ${this.graph.nameOf(path)})`;
    return this.#glue(key, (b) => {
      if (request === IMPORTED) return this.#emitScript(b, path) ?? this.#emitModule(b, path);
      // A script may start itself.
      new StaticCell(key, 'started').firstTime(b, () => this.#emitScript(b, path) ?? this.#emitModule(b, path));
      return NONE;
    });
  }

  namesWithPrefix(prefix: string, request: string): string[] {
    const bases = request === LISTED ? [] : this.#basesOf(request);
    return [...new Set(bases.flatMap((base) => namesWithPrefix(prefix, base, false)))].filter(isScript);
  }

  /** A loader of any one of the modules whose specifiers consist of the parts and of unknown text between them. */
  guessed(parts: readonly string[], importerPath: string, mode: Mode): IRFunction | undefined {
    if (parts.length === 1) {
      const isThere = parts[0] !== '' && this.graph.lookUp(parts[0], importerPath, mode).kind !== 'missing';
      return isThere ? this.graph.resolve(parts[0], importerPath, mode).loader(mode) : undefined;
    }
    const [first, ...others] = [pathOfPlace(parts[0]), ...parts.slice(1)].map(withSlashes);
    const written = first.slice(0, first.lastIndexOf('/') + 1);
    // What a dependency loads from its own folders, the baseline follows as far as it can tell.
    if (written === '' || isDependency(importerPath)) return undefined;
    const places = isAbsolute(written)
      ? [written]
      : this.graph.resolver.placesOf(`${written}_`, importerPath).map(dirname);
    const folder = places.find(isFolder);
    if (folder === undefined) return undefined;
    const pattern = [first.slice(written.length), ...others];
    const names = filesBelow(folder, pattern[0]).filter(
      (name) => isLoadable(name, false) && spellingsOf(name).some((each) => fits(each, pattern)),
    );
    const key = `(any of ${this.graph.nameOf(folder)}/${pattern.join('*')})`;
    return names.length > 0 ? this.#anyOf(key, folder, names).loader(mode) : undefined;
  }

  #listed(folder: string): Module {
    return this.#anyOf(`(any in ${this.graph.nameOf(folder)})`, folder, () => filesBelow(folder).filter(isScript));
  }

  #anyOf(key: string, folder: string, list: string[] | (() => string[])): Module {
    return this.#glue(key, (b, mode) => {
      const all = Array.isArray(list) ? list : list();
      const names = all.length > MAX_CANDIDATES ? all.filter((name) => !name.includes('/')) : all;
      const result = b.copy(b.builtin('unknownObject', b.range), b.range);
      for (const [index, name] of names.slice(0, MAX_CANDIDATES).entries()) {
        const [at, path] = [{ start: index, end: index }, join(folder, name)];
        if (!isFile(path)) continue;
        const loader = this.graph.moduleAt(realpathSync(path)).loader(mode);
        b.ifElse(b.intrinsic('anyBoolean', [], at), () => b.move(result, b.run(loader, at), at));
      }
      return result;
    });
  }

  #basesOf(request: string): string[] {
    if (!this.graph.isForBrowser) return [join(this.workingFolder, '_')];
    const pages = [...pageBases(this.graph.resolver.importMap).values()].filter((base) => isAbsolute(base));
    const ofPages = [...pages, this.root].map((base) => join(base, '_'));
    return request === IMPORTED ? [...[...this.#workerPaths].reverse(), ...ofPages] : ofPages;
  }

  #scriptOfUrl(url: string, request: string): string | undefined {
    const site = new Site(this.graph.resolver.urls);
    const targets = this.#basesOf(request).flatMap((base) => [url, `/${url}`].map((each) => site.locate(each, base)));
    const paths = targets.flatMap((target) => (target.kind === 'file' ? [target.path] : []));
    const found = paths.find(isFile);
    return found ? realpathSync(found) : paths.length > 0 ? this.#scriptOfPath(paths[0]) : undefined;
  }

  /** As Node finds its main script. One that has not been built stands for its source. */
  #scriptOfPath(place: string): string | undefined {
    const path = resolve(this.workingFolder, pathOfPlace(place));
    const found = this.graph.resolver.resolve(path, join(this.workingFolder, '_'), 'require');
    return found.kind === 'file' ? found.path : undefined;
  }

  /** Undefined if it is no classic script. */
  #emitScript(b: Builder, path: string): Register | undefined {
    if (!this.graph.isForBrowser || !/\.js$/i.test(path)) return undefined;
    try {
      if (this.graph.resolver.builds.of(path)?.bundler) this.graph.bundled.add(path);
      const { text } = this.graph.moduleAt(path).file;
      if (this.graph.bundled.has(path) && /\b(require\s*\(|process\.env\b)/.test(text)) return undefined;
      return b.call(b.closure(this.graph.scriptAt(path), NONE, b.range), b.builtin('globalThis', b.range), [], b.range);
    } catch (error) {
      const isNoScript =
        error instanceof SourceSyntaxError || error instanceof NestingError || error instanceof InputError;
      if (isNoScript) return undefined;
      throw error;
    }
  }

  #emitModule(b: Builder, path: string): Register {
    const module = this.graph.moduleAt(path);
    const body = module.body();
    return body instanceof CommonJsModule ? body.emitRunAsMain(b) : b.run(module.loader('import'), b.range);
  }

  #glue(key: string, emit: (b: Builder, mode: Mode) => Register): Module {
    const body = {
      emitExports: (b: Builder): Register => emit(b, 'require'),
      emitNamespace: (b: Builder): Register => emit(b, 'import'),
    };
    if (!this.#made.has(key)) this.#made.set(key, new Module(key, new TextFile(key, key, '', 'model'), () => body));
    return this.#made.get(key)!;
  }
}
