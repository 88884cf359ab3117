import { realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, displayPath } from '../../frontend/input-error.ts';
import { expandEntries, isPage, planProgram, type Entries } from '../../frontend/inputs/entries.ts';
import { enclosingFolders, isInside } from '../../frontend/inputs/file-system.ts';
import type { Input } from '../../frontend/load-program.ts';
import type { Host } from '../../frontend/program.ts';
import { entriesOf } from '../../frontend/projects/plan.ts';
import type { Addition, InlineText } from './public-types.ts';

/** An addition, and what it stands for. */
export type Expanded = { readonly label: string; readonly entries: Entries } | InlineText;

export const commonRoot = (first: string, others: readonly string[]): string =>
  [first, ...enclosingFolders(first)].find((root) => others.every((folder) => isInside(folder, root))) ?? first;

export const rootsOf = (additions: readonly Expanded[]): string[] =>
  additions.flatMap((addition) => ('entries' in addition ? addition.entries.root : []));

function checkText(addition: InlineText): InlineText {
  const { text, name } = addition ?? {};
  if (typeof text !== 'string') throw new InputError('an addition must be a path, or an object with a text');
  if (
    name !== undefined &&
    (typeof name !== 'string' || name !== basename(name) || /^\.*$/.test(name) || isPage(name))
  ) {
    throw new InputError(`${JSON.stringify(name)}: the name of a text must be that of a script, without a folder`);
  }
  return addition;
}

/** The base is expanded as one, exactly as `analyze` would. */
export function expandBase(
  additions: readonly Addition[],
  host: Host | undefined,
): { host: Host; root: string; base: Expanded[] } {
  if (additions.length === 0) throw new InputError('no entry was given');
  const paths = additions.filter((addition) => typeof addition === 'string');
  const texts = additions.filter((addition) => typeof addition !== 'string').map(checkText);
  if (paths.length === 0) return { host: host ?? 'node', root: realpathSync('.'), base: texts };
  const entries = expandEntries(paths, host);
  const called = entriesOf(planProgram(paths, { host }).launches).find(({ calls }) => calls === 'all');
  if (called)
    throw new InputError(`${displayPath(called.path)}: a stage cannot hold what a framework calls (${called.reason})`);
  return { host: entries.host, root: entries.root, base: [{ label: paths.join(' '), entries }, ...texts] };
}

export function expandAdditions(additions: readonly Addition[], host: Host, isInferred: boolean): Expanded[] {
  return additions.map((addition) => {
    if (typeof addition !== 'string') return checkText(addition);
    const entries = expandEntries([addition], host);
    if (isInferred && host === 'node' && entries.paths.some(isPage)) {
      throw new InputError(`${addition}: a page needs a stage that was saved with --host browser`);
    }
    return { label: addition, entries };
  });
}

/** What the addition brings that the program does not have yet, and its name for people. */
export function inputsOf(
  addition: Expanded,
  root: string,
  known: readonly Input[],
): { label: string; inputs: Input[] } {
  const entered = new Set(known.flatMap(({ path, preload }) => (preload ? [] : path)));
  if ('entries' in addition) {
    const paths = addition.entries.paths.filter((path) => !entered.has(path));
    return { label: addition.label, inputs: paths.map((path) => ({ path })) };
  }
  const { text, name = `(text ${known.filter((input) => input.text !== undefined).length + 1})` } = addition;
  return { label: name, inputs: [{ path: join(root, name), text }] };
}
