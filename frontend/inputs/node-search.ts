// Node's resolution, as its documentation of CommonJS and of ES modules gives it. The searcher that bundlers use differs
// from it in many a corner: it goes on where Node stops, and takes the first target that exists.
import { realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { JsonObject } from '../syntax/json.ts';
import { targetOfExports, targetOfImports } from './conditions.ts';
import { enclosingFolders, isFile, isFolder } from './file-system.ts';
import { readManifest } from './manifests.ts';
import { NOT_FOUND, endingsInPlaceOf, type Found, type SearchRules } from './searchers.ts';

/** What searches have learnt of the file system. */
export class Disk {
  readonly #files = new Map<string, string | undefined>();
  readonly #manifests = new Map<string, JsonObject | undefined>();

  /** The real path, if it is that of a file. */
  file(path: string): string | undefined {
    if (!this.#files.has(path)) this.#files.set(path, isFile(path) ? realpathSync(path) : undefined);
    return this.#files.get(path);
  }

  manifestIn(folder: string): JsonObject | undefined {
    const path = join(folder, 'package.json');
    if (!this.#manifests.has(path)) this.#manifests.set(path, isFile(path) ? readManifest(path) : undefined);
    return this.#manifests.get(path);
  }
}

const isPath = (request: string): boolean => /^\.\.?(\/|$)/.test(request) || isAbsolute(request);

const hasField = (value: unknown): boolean => value !== undefined && value !== null;

/** One search. It may also find the name of a built-in module, which starts with `node:`. */
export class NodeSearch {
  readonly #absent = new Set<string>();
  #why = NOT_FOUND;

  constructor(
    private readonly disk: Disk,
    private readonly rules: SearchRules,
  ) {}

  find(request: string, folder: string): Found {
    const path = this.#find(request, folder);
    return { path, why: this.#why, absent: this.#absent };
  }

  #find(request: string, folder: string): string | undefined {
    const { isExact } = this.rules;
    if (isPath(request)) return isExact ? this.#atUrl(request, folder) : this.#fileOrFolder(request, folder);
    const scope = this.#scopeOf(folder);
    if (!request.startsWith('#') || !(isExact || hasField(scope?.fields.imports)))
      return this.#inPackages(request, folder, isExact ?? false);
    const target = scope && targetOfImports(scope.fields.imports, request, this.rules.conditions);
    if (!target) return undefined;
    if (target.startsWith('./')) return this.#atUrl(target, scope.folder);
    return isBuiltin(target) ? `node:${target}` : this.#inPackages(target, scope.folder, true);
  }

  /** `import` stops at the first folder of the package's name. `require` goes on until it finds a file. */
  #inPackages(request: string, start: string, isExact: boolean): string | undefined {
    const [, name, rest] = /^((?:@[^/]*\/)?[^/]*)(.*)$/s.exec(request)!;
    const scope = this.#scopeOf(start);
    if (scope?.fields.name === name && hasField(scope.fields.exports)) return this.#exported(scope.folder, rest);
    const above = enclosingFolders(join(start, '_')).filter((each) => isExact || basename(each) !== 'node_modules');
    const shelves = [...new Set([...this.rules.folders, 'node_modules'])].flatMap((shelf) =>
      isAbsolute(shelf) ? [shelf] : above.map((each) => join(each, shelf)),
    );
    for (const shelf of shelves) {
      const folder = join(shelf, name);
      if (hasField(this.disk.manifestIn(folder)?.exports)) return this.#exported(folder, rest);
      if (isExact && isFolder(folder)) return rest === '' ? this.#mainOf(folder) : this.#atUrl(`.${rest}`, folder);
      const found = isExact ? undefined : this.#fileOrFolder(request, shelf);
      // A package that names a main file which it lacks is an error.
      if (found || (!isExact && this.disk.manifestIn(join(shelf, request))?.main)) return found;
    }
    return undefined;
  }

  #exported(folder: string, rest: string): string | undefined {
    const target = targetOfExports(this.disk.manifestIn(folder)!.exports, `.${rest}`, this.rules.conditions);
    if (!target) this.#why = 'its package does not export it';
    return target ? this.#atUrl(target, folder) : undefined;
  }

  #scopeOf(start: string): { folder: string; fields: JsonObject } | undefined {
    for (const folder of enclosingFolders(join(start, '_'))) {
      if (basename(folder) === 'node_modules') break;
      const fields = this.disk.manifestIn(folder);
      if (fields) return { folder, fields };
    }
    return undefined;
  }

  #atUrl(reference: string, folder: string): string | undefined {
    try {
      const isNative = isAbsolute(reference) && !reference.startsWith('/');
      return this.#file(isNative ? reference : fileURLToPath(new URL(reference, pathToFileURL(join(folder, '_')))));
    } catch {
      return undefined;
    }
  }

  #fileOrFolder(request: string, folder: string): string | undefined {
    const path = resolve(folder, request);
    const namesFolder = /(^|\/)\.{0,2}$/.test(request);
    return (namesFolder ? undefined : (this.#file(path) ?? this.#withEnding(path))) ?? this.#mainOf(path);
  }

  #mainOf(folder: string): string | undefined {
    const main = this.disk.manifestIn(folder)?.main;
    const path = typeof main === 'string' && main !== '' ? resolve(folder, main) : undefined;
    const named = path && (this.#file(path) ?? this.#withEnding(path) ?? this.#withEnding(join(path, 'index')));
    return named ?? this.#withEnding(join(folder, 'index'));
  }

  #withEnding(stem: string): string | undefined {
    return this.#firstOf(this.rules.endings.map((ending) => stem + ending));
  }

  #file(path: string): string | undefined {
    const ending = extname(path);
    const stem = path.slice(0, path.length - ending.length);
    return this.#firstOf(endingsInPlaceOf(ending, this.rules).map((each) => stem + each));
  }

  #firstOf(paths: readonly string[]): string | undefined {
    for (const path of paths) {
      const found = this.disk.file(path);
      if (found) return found;
      this.#absent.add(path);
    }
    return undefined;
  }
}
