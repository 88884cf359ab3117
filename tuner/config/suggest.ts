import type * as Levenshtein from 'fastest-levenshtein';
import { lazyRequire } from '../../frontend/lazy-require.ts';

/** The candidate closest to a wrong word, if any is close enough to have been meant. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const { distance } = lazyRequire('fastest-levenshtein') as typeof Levenshtein;
  const lastKey = (dotted: string): string => dotted.slice(dotted.lastIndexOf('.') + 1);
  const apart = (a: string, b: string): number => distance(a.toLowerCase(), b.toLowerCase());
  // A right key in the wrong section is a near miss too.
  const cost = (candidate: string): number =>
    Math.min(apart(word, candidate), apart(lastKey(word), lastKey(candidate)) + 0.5);
  const best = candidates
    .filter((candidate) => !word.startsWith(`${candidate}.`))
    .sort((a, b) => cost(a) - cost(b))
    .at(0);
  return best !== undefined && cost(best) <= Math.max(2, lastKey(word).length / 2) ? best : undefined;
}

/** The end of a message about a wrong word; empty if nothing is close. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const suggestion = nearest(word, candidates);
  return suggestion === undefined ? '' : `; did you mean "${suggestion}"?`;
}
