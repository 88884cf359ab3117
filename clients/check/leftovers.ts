import { readdirSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { isDeclarationFile, nearestFile } from '../../frontend/inputs/file-system.ts';
import { installedPackage } from '../../frontend/packages.ts';
import { isJsonObject, readJsonObject } from '../../frontend/syntax/json.ts';
import type { Result } from '../result-schema.ts';

/** What lies in the project, and the entries never load. */
export interface Leftovers {
  /** The source files below the result's root, relative to it. */
  readonly files: string[];
  /** Those under `dependencies` in the nearest package.json. */
  readonly dependencies: string[];
}

const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;

function listing(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

const sourceFilesIn = (folder: string): string[] =>
  listing(folder).flatMap((item) => {
    const path = join(folder, item.name);
    if (item.name.startsWith('.') || item.name === 'node_modules') return [];
    if (item.isDirectory()) return sourceFilesIn(path);
    return SOURCE_FILE.test(path) && !isDeclarationFile(path) ? [path] : [];
  });

function declaredDependencies(root: string): string[] {
  const manifest = nearestFile(join(root, 'package.json'), 'package.json');
  const dependencies = manifest && readJsonObject(manifest).dependencies;
  return isJsonObject(dependencies) ? Object.keys(dependencies).filter((name) => !name.startsWith('@types/')) : [];
}

export function leftoversOf({ root, files, functions, cuts }: Result): Leftovers {
  const originals = functions.flatMap(({ location }) => location?.original?.file ?? []);
  const loaded = new Set([...files.map(({ name }) => name), ...originals].map((name) => resolve(root, name)));
  const used = new Set(files.flatMap((file) => [file.package, installedPackage(file.name)]));
  // A package that is asked for, but is missing or excluded, has no file in the result.
  const words = new Set(cuts.flatMap(({ dropped }) => dropped.match(/(?:@[\w.-]+\/)?[\w.-]+/g) ?? []));
  return {
    files: sourceFilesIn(root)
      .filter((path) => !loaded.has(path))
      .map((path) => relative(root, path).replaceAll(sep, '/'))
      .sort(),
    dependencies: declaredDependencies(root).filter((name) => !used.has(name) && !words.has(name)),
  };
}
