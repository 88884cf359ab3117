import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError, displayPath } from '../input-error.ts';
import { isFile } from '../inputs/file-system.ts';
import { readDataText } from '../syntax/decode.ts';
import { isJsonObject } from '../syntax/json.ts';
import { TRACE_FORMAT, isTracedFile, type Trace, type TracedFile } from './trace.ts';

/** A trace that has been checked against the program that is being analyzed. */
export interface LocatedTrace extends Trace {
  /** The file that it was read from. */
  readonly path: string;
  /** Where its root is now. A project may have been moved or checked out elsewhere. */
  readonly root: string;
}

/** A trace or call graph that has nothing to do with the program. */
export class ForeignRecording extends InputError {}

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/** Undefined if there is no such file. */
export const hashOfFile = (path: string): string | undefined => (isFile(path) ? sha256(readFileSync(path)) : undefined);

export function sealTrace({ root, entry, scripts }: Pick<Trace, 'root' | 'entry' | 'scripts'>): Trace {
  const content = { format: TRACE_FORMAT, formatVersion: 1, root, entry, scripts } as const;
  return { ...content, checksum: sha256(JSON.stringify(content)) };
}

/** The text of a trace file: JSON, with a line for each script. */
export function formatTrace({ scripts, checksum, ...head }: Trace): string {
  const lines = scripts.map((script) => JSON.stringify(script)).join(',\n');
  return `${JSON.stringify(head).slice(0, -1)},"scripts":[\n${lines}\n],"checksum":"${checksum}"}\n`;
}

const refusal = (path: string, reason: string): InputError => new InputError(`${displayPath(path)}: ${reason}`);

/** The JSON in a file that should hold a trace or a call graph. */
export function readRecording(path: string): unknown {
  const text = readDataText(path);
  try {
    return JSON.parse(text);
  } catch {
    if (text.trim() === '') throw refusal(path, 'the file is empty');
    const opening = `{"format":"${TRACE_FORMAT}"`;
    const head = text.slice(0, 100).replace(/\s/g, '');
    if (!head.startsWith(opening) && !opening.startsWith(head)) throw refusal(path, 'not a trace: it is not JSON');
    throw refusal(path, 'the trace is truncated or damaged: its JSON does not parse; record it again');
  }
}

export const isTraceData = (data: unknown): boolean => isJsonObject(data) && data.format === TRACE_FORMAT;

function checkTrace(data: unknown, path: string): Trace {
  if (!isTraceData(data)) throw refusal(path, 'not a trace: it was not written by contour trace');
  const trace = data as Trace;
  if (trace.formatVersion !== 1) {
    throw refusal(path, `the trace has format version ${JSON.stringify(trace.formatVersion)}, and only 1 can be read`);
  }
  if (!Array.isArray(trace.scripts) || sealTrace(trace).checksum !== trace.checksum) {
    throw refusal(path, 'the trace is damaged: it does not match its checksum; record it again');
  }
  return trace;
}

/** The folders from which one of the files' names leads to an entry, the recorded root first. */
function possibleRoots(trace: Trace, files: readonly TracedFile[], entries: readonly string[]): string[] {
  const moved = entries.flatMap((entry) =>
    files.flatMap(({ file }) => {
      const ending = sep + file.replaceAll('/', sep);
      return entry.endsWith(ending) ? [entry.slice(0, -ending.length) || sep] : [];
    }),
  );
  const isInPlace = files.some(({ file }) => entries.includes(resolve(trace.root, file)));
  return isInPlace ? [trace.root] : [...new Set(moved)];
}

function describeChanges(changed: readonly TracedFile[], root: string): string {
  const path = resolve(root, changed[0].file);
  const others = changed.length > 1 ? `, and ${changed.length - 1} more of its files differ` : '';
  return `${displayPath(path)} ${isFile(path) ? 'has changed' : 'is gone'} since it was recorded${others}`;
}

/** `entries` are the real paths of the analyzed program's. Throws an InputError that says why a trace is of no use. */
export function locateTrace(data: unknown, path: string, entries: readonly string[]): LocatedTrace {
  const trace = checkTrace(data, path);
  const files = trace.scripts.filter(isTracedFile);
  const [best] = possibleRoots(trace, files, entries)
    .map((root) => ({ root, changed: files.filter(({ file, hash }) => hashOfFile(resolve(root, file)) !== hash) }))
    .sort((a, b) => a.changed.length - b.changed.length) as { root: string; changed: TracedFile[] }[];
  const recorded = trace.entry === null ? `a command in ${trace.root}` : resolve(trace.root, trace.entry);
  const foreign = `${displayPath(path)}: the trace is of another program: it recorded ${recorded}`;
  if (!best) throw new ForeignRecording(`${foreign}, which did not run ${displayPath(entries[0])}`);
  const { root, changed } = best;
  if (changed.length === 0) return { ...trace, path, root };
  if (root !== trace.root && changed.length === files.length)
    throw new ForeignRecording(`${foreign}, and no file here matches`);
  throw refusal(path, `the trace is stale: ${describeChanges(changed, root)}; record it again`);
}

export const readTrace = (path: string, entries: readonly string[]): LocatedTrace =>
  locateTrace(readRecording(path), path, entries);
