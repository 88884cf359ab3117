import { dirname, join, posix, resolve } from 'node:path';
import { enclosingFolders, isFile } from '../inputs/file-system.ts';
import { localCopyOf, type LocalCopies } from '../inputs/urls.ts';
import { staticAt, staticMembers, staticStrings, type StaticValue } from '../syntax/static-value.ts';

export interface Shim {
  readonly dependencies: readonly string[];
  /** The dotted name of the global that is the script's value. */
  readonly exports: string | undefined;
}

const isRemote = (url: string): boolean => /^([a-z][a-z\d+.-]+:)?\/\//i.test(url);

/** `a/b`, and then `a`. */
const prefixesOf = (id: string): string[] =>
  id.split('/').map((_, index, parts) => parts.slice(0, parts.length - index).join('/'));

/** What `requirejs.config` has been told about where modules lie. */
export class AmdConfig {
  readonly shims = new Map<string, Shim>();
  #base: string | undefined;
  readonly #paths = new Map<string, string[]>();
  /** By package: the id of its main module. */
  readonly #mains = new Map<string, string>();
  /** By the prefix of the asking module, or `*`: the ids that stand for others. */
  readonly #maps = new Map<string, Map<string, StaticValue>>();

  constructor(
    private readonly page: string,
    private readonly urls: LocalCopies,
  ) {}

  add(config: StaticValue): void {
    this.#base = staticStrings(config, 'baseUrl').at(0) ?? this.#base;
    for (const [id, targets] of staticMembers(config, 'paths')) this.#paths.set(id, staticStrings(targets));
    for (const [id, map] of staticMembers(config, 'map'))
      this.#maps.set(id, new Map([...(this.#maps.get(id) ?? []), ...staticMembers(map)]));
    for (const [id, shim] of staticMembers(config, 'shim'))
      this.shims.set(id, {
        dependencies: [...staticStrings(shim), ...staticStrings(shim, 'deps')],
        exports: staticStrings(shim, 'exports').at(0),
      });
    for (const entry of staticAt(config, 'packages')) {
      const name = typeof entry === 'string' ? entry : staticStrings(entry, 'name').at(0);
      if (name === undefined) continue;
      if (staticStrings(entry, 'location').length > 0) this.#paths.set(name, staticStrings(entry, 'location'));
      this.#mains.set(name, posix.join(name, staticStrings(entry, 'main').at(0) ?? 'main').replace(/\.js$/, ''));
    }
  }

  /** The id of the module that `data-main` names. Its folder is the base, unless one has been set. */
  mainAt(reference: string): string {
    const path = reference.replace(/\?.*/s, '').replace(/\.js$/, '');
    if (this.#base !== undefined) return path;
    this.#base = posix.dirname(path);
    return posix.basename(path);
  }

  /** The full id of what the module `asker` calls `name`. */
  idOf(name: string, asker: string | undefined): string {
    const full = /^\.\.?\//.test(name) && !name.endsWith('.js') ? posix.join(posix.dirname(asker ?? '.'), name) : name;
    for (const scope of [...prefixesOf(asker ?? ''), '*']) {
      const prefix = prefixesOf(full).find((each) => this.#maps.get(scope)?.has(each));
      const target = prefix === undefined ? undefined : staticStrings(this.#maps.get(scope)!.get(prefix)).at(0);
      if (target !== undefined)
        return this.#mains.get(target + full.slice(prefix!.length)) ?? target + full.slice(prefix!.length);
    }
    return this.#mains.get(full) ?? full;
  }

  /** The path of a module's script, or its URL if it is remote. Of several, that is the first that is at hand. */
  locationOf(id: string): string {
    if (id.endsWith('.js') || id.startsWith('/') || isRemote(id)) return this.#locate(id, '.');
    const prefix = prefixesOf(id).find((each) => this.#paths.get(each)?.length);
    const stems =
      prefix === undefined ? [id] : this.#paths.get(prefix)!.map((target) => target + id.slice(prefix.length));
    const locations = stems.map((stem) => this.#locate(stem.includes('?') ? stem : `${stem}.js`, this.#base ?? '.'));
    return locations.find(isFile) ?? locations[0];
  }

  #locate(reference: string, base: string): string {
    const url =
      isRemote(reference) || reference.startsWith('/')
        ? reference
        : `${base.replace(/\/$/, '') || (base ? '' : '.')}/${reference}`;
    if (isRemote(url)) return localCopyOf(url, this.urls) ?? url;
    const path = url.replace(/\?.*/s, '');
    // The site's root is some folder above the page.
    const roots = path.startsWith('/') ? enclosingFolders(this.page) : [];
    return roots.map((root) => join(root, path)).find(isFile) ?? resolve(dirname(this.page), `./${path}`);
  }
}
