import { readdirSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type * as TinyGlobby from 'tinyglobby';
import { isDependency, isFile } from '../inputs/file-system.ts';
import { Resolver } from '../inputs/resolver.ts';
import { lazyRequire } from '../lazy-require.ts';
import { isJsonObject, readJsonObject, type JsonObject } from '../syntax/json.ts';
import { commandsOf, scriptsOf, type Command } from './commands.ts';
import { NEVER_SEARCHED } from './conventions/layout.ts';
import type { Signs } from './conventions/tool.ts';
import type { ProjectWarning } from './plan.ts';
import { scriptAt, sourceByConvention } from './unbuilt.ts';

export const isPage = (path: string): boolean => /\.x?html?$/i.test(path);

export const isCode = (path: string): boolean => !/\.(json|node|s?css|sass|less|map|md|wasm|svg|png)$/i.test(path);

/** What the packages of one project share while their entries are looked for. */
export class Survey {
  readonly warnings: ProjectWarning[] = [];
  readonly resolver = new Resolver('node');

  constructor(readonly root: string) {}

  /** A path as reasons and warnings show it. */
  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, '/') || '.';
  }

  notUnderstood(message: string): void {
    if (!this.warnings.some((each) => each.message === message)) this.warnings.push({ kind: 'tool-chain', message });
  }
}

/** A folder that tools are run in. It need not have a package.json. */
export class PackageFolder {
  readonly manifestPath: string;
  readonly manifest: JsonObject;
  readonly scripts: ReadonlyMap<string, string>;
  #commands: Command[] | undefined;
  #listing: string[] | undefined;

  /** Throws an InputError if its package.json is broken. */
  constructor(
    readonly path: string,
    readonly survey: Survey,
  ) {
    this.manifestPath = join(path, 'package.json');
    this.manifest = isFile(this.manifestPath) ? readJsonObject(this.manifestPath) : {};
    this.scripts = scriptsOf(this.manifest);
  }

  dependencies(kind = 'dependencies'): string[] {
    const listed = this.manifest[kind];
    return isJsonObject(listed) ? Object.keys(listed) : [];
  }

  dependsOn(name: string): boolean {
    return this.dependencies().includes(name) || this.dependencies('devDependencies').includes(name);
  }

  /** The commands with these names that any of its scripts runs here. */
  commands(names: readonly string[] = []): Command[] {
    this.#commands ??= [...this.scripts.values()].flatMap((line) => commandsOf(line, this.path));
    return this.#commands.filter(({ name, folder }) => names.includes(name) && folder === this.path);
  }

  shows({ configs = [], packages = [], commands }: Signs): boolean {
    return packages.some((name) => this.dependsOn(name)) || this.commands(commands).length > 0 || !!this.first(configs);
  }

  /** The names of the files that match, in order. A pattern that starts with `!` takes files away. */
  names(patterns: readonly string[], ignored: readonly string[] = []): string[] {
    const local = patterns.map((pattern) => pattern.replace(/^(!?)(\.\/)+/, '$1'));
    if (local.length === 0) return [];
    const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
    return globSync(local, {
      cwd: this.path,
      ignore: [...NEVER_SEARCHED, ...ignored],
      expandDirectories: false,
    }).sort();
  }

  /** The same as real paths. */
  glob(patterns: readonly string[], ignored: readonly string[] = []): string[] {
    return this.names(patterns, ignored).map((name) => realpathSync(resolve(this.path, name)));
  }

  /** A file that matches the first pattern that any does. */
  first(patterns: readonly string[]): string | undefined {
    this.#listing ??= readdirSync(this.path);
    // Most packages have none of a tool's files, and their listing shows that at less cost than a search.
    const mayMatch = (pattern: string): boolean => {
      const starts = /^\{([^{}]*)\}/.exec(pattern)?.[1].split(',') ?? [pattern];
      return starts.some((start) => this.#listing!.some((name) => name.startsWith(start.replace(/[{*/].*/s, ''))));
    };
    for (const pattern of patterns.filter(mayMatch)) {
      const [found] = this.glob([pattern]);
      if (found) return found;
    }
    return undefined;
  }

  /** The project's own file that a script or config names. One that has not been built stands for its source. */
  file(name: string, from = this.path): string | undefined {
    const path = isAbsolute(name) ? name : resolve(from, name.replaceAll('\\', '/'));
    const specifier = `./${relative(this.path, path).replaceAll(sep, '/')}`;
    const resolved = isFile(path) ? undefined : this.survey.resolver.resolve(specifier, this.manifestPath, 'require');
    const found = resolved?.kind === 'file' ? resolved.path : (scriptAt(path) ?? sourceByConvention(path));
    const isOwn = found && isCode(found) && !isDependency(sep + relative(this.path, found));
    return isOwn ? realpathSync(found) : undefined;
  }
}
