import { relative, resolve } from 'node:path';
import { packageFinder } from '../../clients/places.ts';
import type { Result, ResultFunction } from '../../clients/result-schema.ts';
import { abbreviate, printable } from './escape.ts';
import { counted, grouped } from './table.ts';

const NAMED_ENTRIES = 3;
const ENTRIES_WIDTH = 90;

function entryFiles({ entries, functions }: Result): string[] {
  const ofFunctions = (): string[] =>
    functions.flatMap(({ entry, location }) => (entry && location ? location.file : []));
  return [...new Set(entries?.map(({ file }) => file) ?? ofFunctions())];
}

function entriesText(files: readonly string[]): string {
  const more = files.length > NAMED_ENTRIES ? ` and ${grouped(files.length - NAMED_ENTRIES)} more` : '';
  return files.length === 0
    ? 'unknown'
    : abbreviate(printable(files.slice(0, NAMED_ENTRIES).join(', ')), ENTRIES_WIDTH) + more;
}

const reachText = (functions: readonly ResultFunction[]): string =>
  `${grouped(functions.filter((fn) => fn.reachable).length)} of ${counted(functions.length, 'function')} may run`;

function ownCodeText({ status, sound }: Result, own: readonly ResultFunction[]): string {
  if (status === 'partial') return `unknown: the analysis did not finish; so far, ${reachText(own)}`;
  if (own.length === 0) return 'has no functions';
  if (own.every((fn) => fn.reachable)) return reachText(own);
  return `${reachText(own)}; the rest ${sound ? 'never do' : 'probably do not, but calls may be missing'}`;
}

function nextStep(result: Result, own: readonly ResultFunction[], files: readonly string[]): string {
  if (result.status === 'partial') return 'give it more time with --timeout, or try --preset field';
  const isOneFile = files.length === 1 && result.entries?.every(({ reason }) => reason === 'it was given');
  const path = isOneFile ? relative('', resolve(result.root, files[0])) : '';
  // Any other name would need the quoting of one shell or another.
  const entry = /^\w[\w./-]{0,50}$/.test(path) ? path : '<entry>';
  return own.some((fn) => !fn.reachable)
    ? `contour check ${entry} --unused lists what is not used`
    : `contour check ${entry} looks for errors`;
}

/** The first rows of the summary: what the result says of the user's program, in their terms. */
export function standingRows(result: Result): string[][] {
  const packageAt = packageFinder(result);
  const written = result.functions.filter((fn) => fn.location && !fn.topLevel);
  const own = written.filter((fn) => packageAt(fn.location!) === undefined);
  const foreign = written.filter((fn) => packageAt(fn.location!) !== undefined);
  const packages = new Set(foreign.map((fn) => packageAt(fn.location!)));
  const files = entryFiles(result);
  return [
    [files.length === 1 ? 'Entry' : 'Entries', entriesText(files)],
    ['Your code', ownCodeText(result, own)],
    ['Next', nextStep(result, own, files)],
    ...(foreign.length > 0 ? [['Packages', `${reachText(foreign)}, in ${counted(packages.size, 'package')}`]] : []),
  ];
}
