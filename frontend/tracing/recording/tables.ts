import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Probe } from '../instrument/probes.ts';
import { sha256 } from '../trace-file.ts';

/** What the ids of an instrumented script stand for. */
export type Table = { readonly probes: readonly Probe[] } & (
  { readonly path: string; readonly hash: string; readonly added?: true } | { readonly text: string }
);

/** Several processes share a cache, and none may read half a file. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  writeFileSync(temporary, content);
  renameSync(temporary, path);
}

/** Returns the name by which logs refer to it. */
export function saveTable(folder: string, table: Table): string {
  const content = JSON.stringify(table);
  const name = `${sha256(content).slice(0, 32)}.table`;
  writeAtomically(join(folder, name), content);
  return name;
}

export const loadTable = (folder: string, name: string): Table =>
  JSON.parse(readFileSync(join(folder, name), 'utf8')) as Table;
