import { basename, join } from 'node:path';
import { InputError } from '../input-error.ts';
import { enclosingFolders, isFile } from '../inputs/file-system.ts';
import { readJsonObject, stringsAt, type JsonObject } from './json.ts';

export interface Version {
  readonly major: number;
  readonly minor: number;
  readonly isInstalled: boolean;
}

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies'];

export function manifestIn(...folder: string[]): JsonObject {
  const path = join(...folder, 'package.json');
  try {
    return isFile(path) ? readJsonObject(path) : {};
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

/** The first of these packages that the package of a file depends on, or else one around that. */
export function dependsOn(path: string, ...names: string[]): string | undefined {
  for (const folder of enclosingFolders(path)) {
    if (basename(folder) === 'node_modules') break;
    const manifest = manifestIn(folder);
    const found = names.find((name) => SECTIONS.some((section) => stringsAt(manifest, section, name).length > 0));
    if (found) return found;
  }
  return undefined;
}

/** The version of a package as a file finds it: the one that is installed, or else the least that is asked for. */
export function versionOf(name: string, path: string): Version | undefined {
  for (const folder of enclosingFolders(path)) {
    const installed = stringsAt(manifestIn(folder, 'node_modules', name), 'version');
    const declared = SECTIONS.flatMap((key) => stringsAt(manifestIn(folder), key, name));
    const numbers = /^\D{0,3}(\d+)(?:\.(\d+))?/.exec([...installed, ...declared].at(0) ?? '');
    if (numbers)
      return { major: Number(numbers[1]), minor: Number(numbers[2] ?? 0), isInstalled: installed.length > 0 };
  }
  return undefined;
}
