import type { Resource } from '../baseline/budget.ts';
import { SHARE_OF_MEMORY, SLOW_EFFORT, SLOW_SHARE_OF_TIME } from '../configs/thresholds.ts';
import type { Config } from './config/index.ts';

/** The runs that `auto` may make, best first. */
export type Contender = 'baseline' | 'tuned';

/** How a run ended: at its fixpoint, for want of a resource, or with an internal error. */
export type Ending = 'complete' | Resource | 'error';

/** A run that has not been started is left out. */
export type Standings = Partial<Record<Contender, Ending | 'running'>>;

export interface Limits {
  readonly seconds: number;
  readonly megabytes: number;
}

export type Move =
  | { readonly kind: 'wait' }
  | { readonly kind: 'start' | 'choose'; readonly contender: Contender }
  /** Nothing finished: take the pre-analysis, as far as it got. */
  | { readonly kind: 'salvage' };

export const isSlow = (effort: number): boolean => effort > SLOW_EFFORT;

export const secondsUntilSlow = ({ budget }: Config): number => budget.seconds * SLOW_SHARE_OF_TIME;

/** A better run is always waited for, so the choice does not depend on which finishes first. */
export function nextMove({ baseline, tuned }: Standings, baselineIsSlow: boolean): Move {
  if (!baseline) return { kind: 'start', contender: 'baseline' };
  if (baseline === 'complete') return { kind: 'choose', contender: 'baseline' };
  if (!tuned && (baselineIsSlow || baseline !== 'running')) return { kind: 'start', contender: 'tuned' };
  if (baseline === 'running' || tuned === 'running') return { kind: 'wait' };
  return tuned === 'complete' ? { kind: 'choose', contender: 'tuned' } : { kind: 'salvage' };
}

/** What a run may use as things stand. The seconds count from the start of the first run. */
export function limitsOf(contender: Contender, { baseline, tuned }: Standings, { budget }: Config): Limits {
  const rival = contender === 'baseline' ? tuned : baseline;
  const isAlone = rival !== undefined && rival !== 'running';
  return {
    seconds: budget.seconds,
    megabytes: budget.megabytes * SHARE_OF_MEMORY * (isAlone ? 2 : 1),
  };
}

/** A tuned run answers a flood by widening, so it is not given up for its effort. */
export function configOf(contender: Contender, config: Config): Config {
  const single = { ...config, auto: false };
  if (contender === 'baseline') return { ...single, preAnalysis: 'none', contour: null };
  return { ...single, budget: { ...config.budget, effort: null } };
}

/** The name of a run in results: that of its preset, where it has one. */
export function nameOf({ baseline, preAnalysis, contour }: Config): string {
  if (!baseline) return preAnalysis;
  if (contour !== null) return 'tuned-saved';
  if (preAnalysis === 'trace') return 'blended';
  return preAnalysis === 'none' ? 'baseline' : `tuned-${preAnalysis}`;
}

const ENDINGS: Record<Ending, string> = {
  complete: 'reached its fixpoint',
  effort: 'was flooding',
  time: 'ran out of time',
  memory: 'ran out of memory',
  error: 'hit an internal error',
};

const SUBJECTS: Record<Contender, string> = {
  baseline: 'the baseline',
  tuned: 'the tuned analysis',
};

/** How the runs ended, down to the first that finished. */
export function explain(standings: Standings): string {
  const clauses: string[] = [];
  for (const contender of ['baseline', 'tuned'] as const) {
    const ending = standings[contender];
    if (ending && ending !== 'running') clauses.push(`${SUBJECTS[contender]} ${ENDINGS[ending]}`);
    if (ending === 'complete') break;
  }
  return clauses.join('; ');
}
