import { relative } from 'node:path';

/** Bad usage, config or input. The message names the cause and the place; the command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A path as a message shows it: relative to the working folder if it lies inside. */
export function displayPath(path: string): string {
  const shown = relative('.', path);
  return shown.startsWith('..') ? path : shown || '.';
}

const FILE_ERRORS: ReadonlyMap<string | undefined, string> = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EISDIR', 'it is a folder, not a file'],
  ['EACCES', 'permission denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'no space left on the device'],
  ['ELOOP', 'its symbolic links form a loop'],
]);

/** The cause of a failed file operation, in words. */
export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_ERRORS.get(code) ?? message;
}
