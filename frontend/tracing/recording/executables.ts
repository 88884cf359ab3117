import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { isFile } from '../../inputs/file-system.ts';

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** The program that a shell would start for the name. */
export function findExecutable(name: string, cwd: string, env: NodeJS.ProcessEnv): string | undefined {
  const folders = /[/\\]/.test(name) ? ['.'] : (env.PATH ?? '').split(delimiter);
  const endings = ['', ...(env.PATHEXT?.split(delimiter) ?? [])];
  return folders.flatMap((folder) => endings.map((ending) => resolve(cwd, folder, name + ending))).find(isExecutable);
}
