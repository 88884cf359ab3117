import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'uvu';

/** For each test that was left out, the program that it lacks. The runner reports them. */
export const lacking: string[] = [];

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Like `test`, for one that needs a program under one of these names. Without it, the test is reported as skipped. */
export function testNeeding(...names: string[]) {
  const path = findOnPath(...names);
  return (title: string, run: (path: string) => void | Promise<void>): void => {
    if (path) test(title, () => run(path));
    else lacking.push(names[0]);
  };
}

export const testInChromium = testNeeding('chromium', 'chromium-browser', 'google-chrome');
