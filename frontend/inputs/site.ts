import { existsSync } from 'node:fs';
import nodePath, { type PlatformPath } from 'node:path';
import { PUBLIC_FOLDERS } from '../bundling/conventions.ts';
import { localCopyOf, percentDecoded, type LocalCopies } from './urls.ts';

export type Target = { kind: 'file'; path: string } | { kind: 'remote'; url: string };

/** Stands for the site that serves the files. Its paths have no drive letter, as those of `file:` URLs would. */
const ORIGIN = 'https://site.invalid';

const startsAtRoot = (reference: string): boolean => /^\s*[/\\]/.test(reference);

/** Finds the files that the URLs of a site name. Where the site's root is, nothing says. */
export class Site {
  constructor(
    private readonly urls: LocalCopies = {},
    private readonly path: PlatformPath = nodePath,
    private readonly exists: (path: string) => boolean = existsSync,
  ) {}

  /** `from` is the page or module that has the reference, and `base` the `href` of a page's `<base>`. */
  locate(reference: string, from: string, base = ''): Target {
    const { root } = this.path.parse(from);
    const segments = from.slice(root.length).split(this.path.sep);
    const own = `${ORIGIN}/${segments.map(encodeURIComponent).join('/')}`;
    const baseUrl = URL.canParse(base, own) ? new URL(base, own).href : own;
    if (!URL.canParse(reference, baseUrl)) return { kind: 'remote', url: reference };
    const url = new URL(reference, baseUrl);
    if (url.protocol === 'file:' && url.host === '') return this.#firstOf([this.#pathOfFileUrl(url)]);
    if (url.origin !== ORIGIN) return this.#remote(reference.startsWith('//') ? reference : url.href);

    const served = url.pathname.split('/').map(percentDecoded).join('/');
    if (!startsAtRoot(reference) && !startsAtRoot(base)) return this.#firstOf([this.path.join(root, served)]);
    // A site that is served below a prefix says so in its base, and has no folder of that name.
    const prefix = percentDecoded(new URL('.', baseUrl).pathname);
    const isBelowBase = startsAtRoot(base) && served.startsWith(prefix);
    const paths = isBelowBase ? [served, `/${served.slice(prefix.length)}`] : [served];
    return this.#firstOf(paths.flatMap((each) => this.placesFromRoot(each, from)));
  }

  /** Where a path from the site's root may lie, best first: in a folder above `from`, or in one that is served as it is. */
  placesFromRoot(served: string, from: string): string[] {
    const { path } = this;
    const folders = [path.dirname(from)];
    while (path.dirname(folders.at(-1)!) !== folders.at(-1)) folders.push(path.dirname(folders.at(-1)!));
    return folders.flatMap((folder) => ['', ...PUBLIC_FOLDERS].map((inner) => path.join(folder, inner, served)));
  }

  #pathOfFileUrl({ pathname }: URL): string {
    const path = percentDecoded(pathname);
    return this.path.normalize(this.path.sep === '\\' ? path.replace(/^\/(?=[a-z]:)/i, '') : path);
  }

  #remote(url: string): Target {
    const copy = localCopyOf(url, this.urls);
    return copy === undefined ? { kind: 'remote', url } : { kind: 'file', path: copy };
  }

  #firstOf(places: readonly string[]): Target {
    // Some systems store an accent apart from its letter.
    const candidates = places.flatMap((place) => [place, place.normalize('NFC'), place.normalize('NFD')]);
    return { kind: 'file', path: candidates.find((each) => this.exists(each)) ?? candidates[0] };
  }
}
