import { resolve } from 'node:path';
import { InputError, displayPath } from '../../frontend/input-error.ts';
import { expandEntries } from '../../frontend/inputs/entries.ts';
import type { Host } from '../../frontend/program.ts';
import { ForeignRecording, isTraceData, locateTrace, readRecording } from '../../frontend/tracing/trace-file.ts';
import { isJellyData, referenceOfJelly } from './jelly-reference.ts';
import type { Reference } from './reference.ts';
import { referenceOfTrace } from './trace-reference.ts';

function readReference(path: string, entries: readonly string[]): Reference {
  const data = readRecording(path);
  if (isTraceData(data)) return referenceOfTrace(locateTrace(data, path, entries));
  if (isJellyData(data)) return referenceOfJelly(data, path, entries);
  throw new InputError(`${displayPath(path)}: neither a trace nor a call graph in Jelly's format`);
}

/** Throws an InputError for a file that is stale, damaged or of another program. */
export function readReferences(paths: readonly string[], entries: readonly string[], host?: Host): Reference[] {
  const { paths: files } = expandEntries(entries, host);
  return [...new Set(paths.map((path) => resolve(path)))].map((path) => readReference(path, files));
}

/**
 * Finds out which of several programs each file has recorded, and returns a function that picks a program's own from a
 * list of them. Throws an InputError for a file that suits none.
 */
export function assignRecordings(
  paths: readonly string[],
  programs: readonly (readonly string[])[],
  host?: Host,
): (program: readonly string[], candidates: readonly string[]) => string[] {
  const ownersOf = (path: string): (readonly string[])[] => {
    const refusals: InputError[] = [];
    const owners = programs.filter((entries) => {
      try {
        return readReferences([path], entries, host);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void refusals.push(error);
      }
    });
    if (owners.length > 0) return owners;
    throw refusals.find((error) => !(error instanceof ForeignRecording)) ?? refusals[0];
  };
  const owners = new Map([...new Set(paths)].map((path) => [path, ownersOf(path)]));
  return (program, candidates) => candidates.filter((path) => owners.get(path)?.includes(program));
}
