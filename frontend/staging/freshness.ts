import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, displayPath } from '../input-error.ts';
import { isPage } from '../inputs/entries.ts';
import { isDependency, isFile, nearestFile } from '../inputs/file-system.ts';
import type { Resolution, Resolver } from '../inputs/resolver.ts';
import { readDataText, readPageText, readSourceText } from '../syntax/decode.ts';
import { JsonFile, isJsonObject } from '../syntax/json.ts';

/** What a stage was made from is no longer as it was. The message says what has changed. */
export class StaleStage extends Error {}

const DIGEST_BYTES = 12;

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest().toString('base64', 0, DIGEST_BYTES);
}

/** The text as the file has it now, or undefined if it cannot be read. */
export function currentText(path: string): string | undefined {
  try {
    return isPage(path) ? readPageText(path).text : readSourceText(path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Such a file may have been read in the encoding of the page that names it. */
const isLegacyText = (path: string): boolean => !isUtf8(readFileSync(path));

function checkedText(path: string, isSame: (text: string) => boolean): string {
  const text = currentText(path);
  if (text === undefined) {
    throw new StaleStage(`${displayPath(path)} ${existsSync(path) ? 'can no longer be read' : 'no longer exists'}`);
  }
  if (!isSame(text)) throw new StaleStage(`${displayPath(path)} has changed`);
  return text;
}

/** Gives the text of a staged file, if it still has the digest. */
export const unchangedText = (path: string, digest: string): string =>
  checkedText(path, (text) => digestOf(text) === digest);

const asciiOf = (text: string): string => text.replace(/[^\0-\x7f]+/g, '');

/** Whether the two may be one file's text. */
export const isSameText = (path: string, one: string, other: string): boolean =>
  one === other || (isLegacyText(path) && asciiOf(one) === asciiOf(other));

export function checkUnchanged(path: string, text: string): void {
  checkedText(path, (current) => isSameText(path, current, text));
}

export function checkStillUnreadable(path: string): void {
  if (currentText(path) !== undefined) throw new StaleStage(`${displayPath(path)} was missing, and is now there`);
}

export const describeResolution = (found: Resolution): string =>
  found.kind === 'file' ? found.path : found.kind === 'builtin' ? found.name : 'nothing';

/** A tsconfig.json, and the files by relative paths that it extends or refers to. */
function withBases(config: string): Set<string> {
  const paths = new Set([config]);
  for (const path of paths) {
    try {
      const { value } = new JsonFile(path);
      if (!isJsonObject(value)) continue;
      const references = [value.references].flat().map((each) => (isJsonObject(each) ? each.path : undefined));
      for (const other of [value.extends, ...references].flat()) {
        if (typeof other !== 'string') continue;
        const bases = [resolve(dirname(path), other), join(dirname(path), 'node_modules', other)];
        const found = bases.flatMap((base) => [base, `${base}.json`, join(base, 'tsconfig.json')]).find(isFile);
        if (found) paths.add(found);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return paths;
}

/** What decides, besides its text, how a file is read: its package's `type`, and the compiler's options. */
export function settingsOf(path: string, resolver: Resolver): string {
  const config = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json', 'jsconfig.json');
  const goal = resolver.goalOf(path);
  return config ? digestOf(goal, ...[...withBases(config)].map(readDataText)) : goal;
}
