import { dirname, join, relative, resolve } from 'node:path';
import type * as TsMorph from 'ts-morph';
import type TypeScript from 'typescript';
import { InputError, displayPath } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { JsonFile, isJsonObject } from '../syntax/json.ts';
import { isDeclarationFile, isFile, isFolder, isInside } from './file-system.ts';

const tsMorph = (): typeof TsMorph => lazyRequire('ts-morph') as typeof TsMorph;

/** A tsconfig.json. Loading ts-morph takes half a second, so it waits for a question that the file alone leaves open. */
export class Project {
  readonly #file: JsonFile;
  #options: TypeScript.CompilerOptions | undefined;
  #sourceFiles: string[] | undefined;

  constructor(readonly path: string) {
    this.#file = new JsonFile(path);
  }

  /** The config files of the projects that this one refers to. */
  references(): string[] {
    const references = this.#setting('references');
    return (Array.isArray(references) ? references : []).flatMap((reference: unknown) => {
      if (!isJsonObject(reference) || typeof reference.path !== 'string') return [];
      const target = resolve(dirname(this.path), reference.path);
      return [isFolder(target) ? join(target, 'tsconfig.json') : target].filter(isFile);
    });
  }

  /** What `files`, `include` and `exclude` select, less the declaration files. */
  sourceFiles(): string[] {
    return (this.#sourceFiles ??= this.#read(() =>
      new (tsMorph().Project)({ tsConfigFilePath: this.path, skipFileDependencyResolution: true })
        .getSourceFiles()
        .map((file) => resolve(file.getFilePath()))
        .filter((path) => !isDeclarationFile(path) && !path.endsWith('.json'))
        .sort(),
    ));
  }

  /** Where `paths` and `baseUrl` say to look for a specifier that is not relative, best first. */
  aliasesOf(specifier: string): string[] {
    if (!this.#maySet('paths', 'baseUrl')) return [];
    const { paths = {}, baseUrl, pathsBasePath } = this.#compilerOptions();
    const base = baseUrl ?? (typeof pathsBasePath === 'string' ? pathsBasePath : dirname(this.path));
    const matches = Object.entries(paths).flatMap(([pattern, targets]) => {
      const [prefix, suffix] = pattern.split('*') as [string, string?];
      if (!Array.isArray(targets)) return [];
      if (suffix === undefined) return pattern === specifier ? [{ rank: Number.MAX_SAFE_INTEGER, targets }] : [];
      const rest = specifier.slice(prefix.length);
      if (!specifier.startsWith(prefix) || !rest.endsWith(suffix)) return [];
      const wildcard = rest.slice(0, rest.length - suffix.length);
      return [{ rank: prefix.length, targets: targets.map((target) => target.replace('*', () => wildcard)) }];
    });
    const best = matches.sort((a, b) => b.rank - a.rank).at(0);
    return [...(best?.targets ?? []), ...(baseUrl ? [specifier] : [])].map((target) => resolve(base, target));
  }

  /** Where the source of a compiled file may be, still with the compiled file's ending. */
  sourcesOf(output: string): string[] {
    if (!this.#maySet('outDir')) return [];
    const { outDir, rootDir } = this.#compilerOptions();
    if (!outDir || !isInside(output, outDir)) return [];
    const roots = rootDir ? [rootDir] : [dirname(this.path), ...new Set(this.sourceFiles().map(dirname))];
    return roots.sort((a, b) => a.length - b.length).map((root) => join(root, relative(outDir, output)));
  }

  #setting(key: string): unknown {
    return isJsonObject(this.#file.value) ? this.#file.value[key] : undefined;
  }

  #maySet(...options: string[]): boolean {
    const own = this.#setting('compilerOptions');
    return this.#setting('extends') !== undefined || (isJsonObject(own) && options.some((option) => option in own));
  }

  /** By the compiler that reads the sources anyway. A base that a tool has yet to generate is passed over. */
  #compilerOptions(): TypeScript.CompilerOptions {
    return (this.#options ??= this.#read(() => {
      const ts = lazyRequire('typescript') as typeof TypeScript;
      const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
      return ts.getParsedCommandLineOfConfigFile(this.path, undefined, host)?.options ?? {};
    }));
  }

  #read<T>(question: () => T): T {
    try {
      return question();
    } catch (error) {
      throw new InputError(`${displayPath(this.path)}: ${(error as Error).message}`);
    }
  }
}

/** A project and all that it refers to, each after its own references. */
export function withReferences(path: string, seen = new Set<string>()): Project[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const project = new Project(path);
  return [...project.references().flatMap((reference) => withReferences(reference, seen)), project];
}
