import { createContext, Script } from 'node:vm';
import { GIVE_UP, type Folded } from './fold.ts';

const MAX_UNWATCHED_STEPS = 1e7;
const WATCHDOG_MILLISECONDS = 250;

/** Escapes, classes and group prefixes come first, so that what is left of the operators is real. */
const TOKENS = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?|\)[*+{]|[*+{?|]/gs;

/** A coarse bound on the steps of a backtracking search from every position. */
function stepBound(source: string, flags: string, inputLength: number): number {
  // Classes nest under this flag, and may hold strings.
  if (flags.includes('v')) return Infinity;
  let steps = (source.length + 1) * (inputLength + 1);
  for (const [token] of source.matchAll(TOKENS)) {
    if (token.startsWith(')')) return Infinity;
    if (token === '?' || token === '|') steps *= 2;
    else if ('*+{'.includes(token) || /^\\[1-9k]/.test(token)) steps *= inputLength + 2;
  }
  return steps;
}

/** Only a script's timeout can interrupt a running search. The context holds a task just while it runs. */
const watchedContext = createContext({});
const runTask = new Script('task()');

function watched(task: () => Folded): Folded {
  watchedContext.task = task;
  try {
    return runTask.runInContext(watchedContext, { timeout: WATCHDOG_MILLISECONDS }) as Folded;
  } finally {
    watchedContext.task = undefined;
  }
}

/**
 * The timeout cannot interrupt V8 while it compiles a pattern, and working out how a match may start takes it
 * exponential time in a run of optional parts. It does that for the whole pattern, unless there is an alternative such
 * as `NEVER`, and after every word boundary and lazy loop.
 */
const NEVER = '|(?!)';
const MAX_OPTIONAL_PARTS = 24;

const mayCompileSlowly = (source: string): boolean =>
  /\\[bB]|[*+}]\?/.test(source) &&
  [...source.matchAll(TOKENS)].filter(([token]) => /^\)?[*?{|]$/.test(token)).length > MAX_OPTIONAL_PARTS;

/** Searches with a regular expression of the program, and gives up if that takes too long or exhausts the engine. */
export function search(source: string, flags: string, input: string, task: (regexp: RegExp) => Folded): Folded {
  try {
    if (stepBound(source, flags, input.length) <= MAX_UNWATCHED_STEPS) return task(new RegExp(source, flags));
    return mayCompileSlowly(source) ? GIVE_UP : watched(() => task(new RegExp(source + NEVER, flags)));
  } catch {
    return GIVE_UP;
  }
}
