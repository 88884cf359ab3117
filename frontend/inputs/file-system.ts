import { statSync, type Stats } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';

function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => stat(path)?.isFile() ?? false;

export const isFolder = (path: string): boolean => stat(path)?.isDirectory() ?? false;

export const isInside = (path: string, folder: string): boolean => join(path, sep).startsWith(join(folder, sep));

export const isDependency = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

export const isTypeScript = (path: string): boolean => /\.([cm]?ts|tsx)$/i.test(path);

export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/i.test(path);

/** The folders that hold `path`, innermost first. */
export function enclosingFolders(path: string): string[] {
  const folders = [dirname(resolve(path))];
  for (let last = folders[0]; dirname(last) !== last; last = dirname(last)) folders.push(dirname(last));
  return folders;
}

/** The closest file with one of these names beside or above `path`. A dependency does not see its user's files. */
export function nearestFile(path: string, ...names: string[]): string | undefined {
  for (const folder of enclosingFolders(path)) {
    if (folder.endsWith(`${sep}node_modules`)) break;
    const found = names.map((name) => join(folder, name)).find(isFile);
    if (found) return found;
  }
  return undefined;
}
