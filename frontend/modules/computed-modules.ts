import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { NODE_COMMAND } from '../bundling/conventions.ts';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { enclosingFolders, isDependency, isFile, isFolder, nearestFile } from '../inputs/file-system.ts';
import { pageBases } from '../inputs/import-maps.ts';
import { Site } from '../inputs/site.ts';
import { pathOfPlace } from '../inputs/urls.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import { NestingError } from '../limits.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile } from '../source-file.ts';
import { SourceSyntaxError } from '../syntax/parse.ts';
import {
  asImporter,
  namesIn,
  filesBelow,
  fits,
  isLoadable,
  isScript,
  namesWithPrefix,
  spellingsOf,
  withSlashes,
} from './file-lists.ts';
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

/** The scripts that a command line has Node run. */
const COMMAND = '(command)';
/** Has the user's modules run again when they are next loaded. */
const FORGOTTEN = '(forgotten)';
/** What a specifier resolves to, as a path or as a URL. The importer follows. */
const RESOLVED = /^\((path|url) from\)/;

export const isComputedRequest = (importer: string): boolean =>
  [LISTED, STARTED, IMPORTED, COMMAND, FORGOTTEN].includes(importer) || RESOLVED.test(importer);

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
    if (request === COMMAND) return this.#command(place);
    if (request === FORGOTTEN) return this.#forgetting();
    if (RESOLVED.test(request)) return this.#resolution(place, request);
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
      if (request === IMPORTED) return this.#emitScript(b, path, false) ?? this.#emitModule(b, path);
      // A script may start itself.
      new StaticCell(key, 'started').firstTime(b, () => {
        b.run(this.#forgetting().loader('require'), b.range);
        return this.#emitScript(b, path, true) ?? this.#emitModule(b, path);
      });
      return NONE;
    });
  }

  namesWithPrefix(prefix: string, request: string): string[] {
    const bases = request === STARTED || request === IMPORTED ? this.#basesOf(request) : [];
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
    if (isDependency(importerPath)) return undefined;
    if (/^(@[^/]+\/[^/]*|[\w-]{2,}[^/]*)$/.test(first)) {
      const packages = this.#packagesFitting([first, ...others], importerPath, mode);
      if (packages) return packages;
    }
    if (written === '') return undefined;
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

  /** Plug-ins are often packages whose names start alike. */
  #packagesFitting(pattern: readonly string[], importerPath: string, mode: Mode): IRFunction | undefined {
    const scope = pattern[0].slice(0, pattern[0].indexOf('/') + 1);
    const installed = enclosingFolders(importerPath).flatMap((folder) => namesIn(join(folder, 'node_modules', scope)));
    const paths = [...new Set(installed)].flatMap((name) => {
      const found = fits(scope + name, pattern) ? this.graph.lookUp(scope + name, importerPath, mode) : undefined;
      return found?.kind === 'file' ? [found.path] : [];
    });
    const key = `(any of ${pattern.join('*')} for ${this.graph.nameOf(importerPath)} by ${mode})`;
    return paths.length > 0 ? this.#anyOf(key, '', paths).loader(mode) : undefined;
  }

  #command(line: string): Module {
    const words = (line.match(/"[^"]*"|'[^']*'|[^\s"']+/g) ?? []).map((word) => word.replace(/^["']|["']$/g, ''));
    const operands = words.some((word) => NODE_COMMAND.test(word))
      ? words.filter((word) => isScript(word) || word.includes('/'))
      : [];
    const paths = operands
      .flatMap((word) => (NODE_COMMAND.test(word) ? [] : (this.#scriptOfPath(word) ?? [])))
      .filter(isScript);
    return this.#glue(`(command ${paths.map((path) => this.graph.nameOf(path)).join()})`, (b) => {
      for (const path of paths) b.helper('startScript', [b.constant(path, b.range)], b.range);
      return NONE;
    });
  }

  /** Those that have been read so far. To run the dependencies again would cost much and tell little. */
  #forgetting(): Module {
    const own = [...this.graph.modules.values()].filter(
      ({ file, loaded }) => loaded && file.kind === 'user' && !isDependency(file.path),
    );
    return this.#glue(`(forget ${own.length} modules)`, (b) => {
      for (const module of own) module.body().emitForgetting?.(b);
      return NONE;
    });
  }

  #resolution(specifier: string, request: string): Module {
    const [mark, form] = RESOLVED.exec(request)!;
    const importerPath = asImporter(request.slice(mark.length));
    const found = this.graph.lookUp(specifier, importerPath, form === 'path' ? 'require' : 'import');
    return this.#glue(`(${form} of ${specifier} from ${this.graph.nameOf(importerPath)})`, (b) => {
      if (found.kind !== 'file' || found.isGuess) return b.helper('resolveSpecifier', [], b.range);
      return b.constant(form === 'path' ? found.path : pathToFileURL(found.path).href + found.suffix, b.range);
    });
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
  #emitScript(b: Builder, path: string, isEnclosed: boolean): Register | undefined {
    if (!this.graph.isForBrowser || !/\.js$/i.test(path)) return undefined;
    try {
      const { file, loaded } = this.graph.moduleAt(path);
      const isBundled = this.graph.resolver.builds.of(path)?.bundler && /\brequire\s*\(/.test(file.text);
      if (loaded || isBundled) return undefined;
      const top = isEnclosed ? this.graph.enclosedScriptAt(path) : this.graph.scriptAt(path);
      return b.call(b.closure(top, NONE, b.range), b.builtin('globalThis', b.range), [], b.range);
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
