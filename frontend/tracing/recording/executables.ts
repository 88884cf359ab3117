import { accessSync, constants } from 'node:fs';
import path, { type PlatformPath } from 'node:path';
import { isFile } from '../../inputs/file-system.ts';

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return isFile(file);
  } catch {
    return false;
  }
}

const WINDOWS_ENDINGS = '.COM;.EXE;.BAT;.CMD';

/**
 * Where a shell looks for a command, in order. Windows ignores the case of variables, and runs only files with certain
 * endings: `npm.cmd`, and not the `npm` beside it.
 */
export function placesOfCommand(
  name: string,
  cwd: string,
  env: NodeJS.ProcessEnv,
  platform: PlatformPath = path,
): string[] {
  const isWindows = platform.sep === '\\';
  const variable = (wanted: string): string | undefined =>
    Object.entries(env).find(([key]) => (isWindows ? key.toUpperCase() : key) === wanted)?.[1];
  const folders = /[/\\]/.test(name) ? ['.'] : (variable('PATH') ?? '').split(platform.delimiter);
  const known = isWindows ? (variable('PATHEXT') ?? WINDOWS_ENDINGS).toLowerCase().split(';').filter(Boolean) : [''];
  const endings = known.some((ending) => name.toLowerCase().endsWith(ending)) ? [''] : known;
  return folders.flatMap((folder) => endings.map((ending) => platform.resolve(cwd, folder, name + ending)));
}

/** The program that a shell would start for the name. */
export const findExecutable = (name: string, cwd: string, env: NodeJS.ProcessEnv): string | undefined =>
  placesOfCommand(name, cwd, env).find(isExecutable);

export const isBatchFile = (command: string): boolean => /\.(cmd|bat)$/i.test(command);

/** The line with which cmd.exe runs a batch file. Within quotes it still expands `%`, which therefore stands outside. */
export const batchCommandLine = (words: readonly string[]): string =>
  words
    .map((word) =>
      word
        .split('%')
        .map((part) => `"${part.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`)
        .join('^%'),
    )
    .join(' ');
