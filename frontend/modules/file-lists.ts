// The files that a name which is only partly known may stand for.
import { readdirSync, type Dirent } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { ASSETS } from '../bundling/conventions.ts';
import { isFolder } from '../inputs/file-system.ts';
import { pathOfPlace } from '../inputs/urls.ts';

const SCRIPT = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;

export const isScript = (name: string): boolean => SCRIPT.test(name);

export const isLoadable = (name: string, withAssets: boolean): boolean =>
  isScript(name) || /\.json$/i.test(name) || (withAssets && ASSETS.some(([pattern]) => pattern.test(name)));

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const namesIn = (folder: string): string[] =>
  entriesOf(folder)
    .map(({ name }) => name)
    .sort();

/** A program may give a URL or a folder as the place that specifiers start from. */
export const asImporter = (place: string): string => pathOfPlace(place).replace(/[\\/]$/, '$&_');

/** The files below a folder whose names there, with forward slashes, start with `start`. In order of name. */
export function filesBelow(folder: string, start = '', isRecursive = true): string[] {
  const search = (inner: string): string[] =>
    entriesOf(join(folder, inner)).flatMap((entry) => {
      const name = inner + entry.name;
      if (!name.startsWith(start)) return [];
      // A link to a folder may lead round in a circle.
      if (!entry.isDirectory()) return entry.isSymbolicLink() && isFolder(join(folder, name)) ? [] : [name];
      return !isRecursive || entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : search(`${name}/`);
    });
  return search('').sort();
}

/** The names by which `require` or a bundler finds a file: also without its ending, and an index by its folder. */
export function spellingsOf(name: string): string[] {
  const stem = isLoadable(name, false) ? name.replace(/\.[^.]+$/, '') : name;
  return [...new Set([name, stem, ...(/\/index$/.test(stem) ? [stem.slice(0, -6), stem.slice(0, -5)] : [])])];
}

/** The specifiers that start with a relative or absolute `prefix` and name a file. */
export function namesWithPrefix(prefix: string, importerPath: string, withAssets: boolean): string[] {
  if (!/^\.\.?\//.test(prefix) && !isAbsolute(prefix)) return [];
  // What follows is a query, which does not change the file.
  if (/[?#]/.test(prefix)) return [prefix];
  const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const names = filesBelow(
    isAbsolute(folder) ? folder : join(dirname(importerPath), folder),
    prefix.slice(folder.length),
  );
  const spellings = names.filter((name) => isLoadable(name, withAssets)).flatMap((name) => spellingsOf(folder + name));
  return [...new Set(spellings)].filter((name) => name.startsWith(prefix));
}

/** Whether the text starts, goes on and ends with the parts, whatever lies between them. */
export function fits(text: string, parts: readonly string[]): boolean {
  if (parts.length === 1) return text === parts[0];
  let from = text.startsWith(parts[0]) ? parts[0].length : Infinity;
  for (const part of parts.slice(1, -1))
    from = text.includes(part, from) ? text.indexOf(part, from) + part.length : Infinity;
  return text.endsWith(parts.at(-1)!) && from <= text.length - parts.at(-1)!.length;
}

export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** How the importer names the file. */
export function specifierOf(path: string, importerPath: string): string {
  const name = withSlashes(relative(dirname(importerPath), path));
  return name.startsWith('../') || isAbsolute(name) ? name : `./${name}`;
}
