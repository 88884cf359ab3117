import { InputError, displayPath } from '../../frontend/input-error.ts';
import { readSourceText } from '../../frontend/syntax/decode.ts';
import type { Subject } from './jobs.ts';

function parseEntries(line: string): string[] | undefined {
  try {
    const entries = JSON.parse(line) as unknown[];
    return entries.every((entry) => typeof entry === 'string' && entry !== '') ? (entries as string[]) : undefined;
  } catch {
    return undefined;
  }
}

/** The subjects of a list: an entry on each line, or a JSON array of entries. Throws an InputError. */
export function readList(path: string): Subject[] {
  const lines = readSourceText(path).split(/\r\n?|\n/);
  const subjects = lines.flatMap((written, index): Subject[] => {
    const line = written.trim();
    const fault = (cause: string): InputError => new InputError(`${displayPath(path)}:${index + 1}: ${cause}`);
    if (line === '' || line.startsWith('#')) return [];
    if (line.includes('\0')) throw fault('it is not text; a list has one entry on each line');
    // A file may be called `[id].js`.
    if (!/^\[\s*"/.test(line)) return [line];
    const entries = parseEntries(line);
    if (!entries) throw fault('expected a JSON array of entries, such as ["a.js", "b.js"]');
    return [entries];
  });
  if (subjects.length === 0) throw new InputError(`${displayPath(path)}: it lists no entry`);
  return subjects;
}
