import { statSync } from 'node:fs';

/**
 * Reads a config once, though each file of its project asks. It is read again when it, or one of the `others` on which
 * the answer depends, has changed.
 */
export function remembered<T>(read: (path: string) => T): (path: string, ...others: string[]) => T {
  const answers = new Map<string, T>();
  return (...paths) => {
    const key = paths.map((path) => `${path} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`).join();
    if (!answers.has(key)) answers.set(key, read(paths[0]));
    return answers.get(key) as T;
  };
}
