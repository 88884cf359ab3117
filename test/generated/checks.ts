import { describeCrash, type Outcome } from '../../conformance/analyzer.ts';
import { ANALYSES, analysesFor, SOUND_ANALYSES } from './analyses.ts';
import { quote } from './syntax.ts';
import type { Trial } from './trial.ts';

/** Something that has to hold of every program. */
export interface Check {
  readonly name: string;
  readonly analyses: readonly string[];
  /** What contradicts it. Asked only if its analyses have all reached their fixpoint. */
  violations(trial: Trial): string[];
}

export interface Fault {
  readonly check: string;
  readonly kind: 'violation' | 'timeout' | 'crash';
  readonly message: string;
}

/** Each is put in words only if it is reported. */
type Facts = Map<unknown, () => string>;

function edgesOf({ observations }: Outcome): Facts {
  const facts: Facts = new Map();
  for (const [site, callees] of observations.edges) {
    for (const fn of callees.keys()) {
      facts.set(
        `${site.key} ${fn.key}`,
        () => `${quote(site.file.text, site)} calls ${quote(fn.site.file.text, fn.site)}`,
      );
    }
  }
  return facts;
}

/** The analyses of a trial share one program, so blocks compare by identity. */
function blocksOf({ observations }: Outcome): Facts {
  const facts: Facts = new Map();
  for (const block of observations.blocks) {
    const site = block.instructions.at(0)?.site;
    facts.set(block, () =>
      site ? `a block at ${quote(site.file.text, site)} is reached` : 'an empty block is reached',
    );
  }
  return facts;
}

function onlyIn(trial: Trial, analysis: string, other: string, factsOf: (outcome: Outcome) => Facts): string[] {
  const others = factsOf(trial.outcome(other));
  return [...factsOf(trial.outcome(analysis))].flatMap(([key, say]) =>
    others.has(key) ? [] : `only in ${analysis}: ${say()}`,
  );
}

export const COVERS_RUNS: readonly Check[] = SOUND_ANALYSES.map((analysis) => ({
  name: `covers ${analysis}`,
  analyses: [analysis],
  violations: (trial) => (trial.claimsAll(analysis) ? trial.misses(analysis).map(({ message }) => message) : []),
}));

export const STORES_AGREE: readonly Check[] = [...ANALYSES.keys()]
  .filter((name) => name.endsWith('/dense'))
  .map((dense) => {
    const sparse = dense.replace('/dense', '/sparse');
    return {
      name: `agrees ${dense.replace('/dense', '')}`,
      analyses: [dense, sparse],
      violations: (trial) =>
        [edgesOf, blocksOf].flatMap((facts) => [
          ...onlyIn(trial, dense, sparse, facts),
          ...onlyIn(trial, sparse, dense, facts),
        ]),
    };
  });

const TUNED = [...ANALYSES.keys()].filter((name) => name.startsWith('tuned'));

export const WITHIN_CONTOUR: readonly Check[] = TUNED.map((analysis) => ({
  name: `within-contour ${analysis}`,
  analyses: [analysis],
  violations(trial) {
    const outcome = trial.outcome(analysis);
    const allowed = new Set(
      [...outcome.contour!.callees].flatMap(([site, callees]) => [...callees].map((fn) => `${site} ${fn}`)),
    );
    return [...edgesOf(outcome)].flatMap(([edge, say]) => (allowed.has(edge as string) ? [] : say()));
  },
}));

/** Only under `fs`: other sensitivities choose their contexts by the values that they see. */
export const WITHIN_BASELINE: readonly Check[] = TUNED.filter((name) => name.endsWith('/fs')).map((analysis) => ({
  name: `within-baseline ${analysis}`,
  analyses: [analysis, 'fs/sparse'],
  violations: (trial) => onlyIn(trial, analysis, 'fs/sparse', edgesOf),
}));

export const REPORTS_ERRORS: Check = {
  name: 'reports-errors',
  analyses: [],
  violations: (trial) => trial.unreportedErrors(),
};

export const CHECKS = [...COVERS_RUNS, REPORTS_ERRORS, ...STORES_AGREE, ...WITHIN_CONTOUR, ...WITHIN_BASELINE];

export const checksFor = (seed: number, checks: readonly Check[] = CHECKS): Check[] =>
  checks.filter(({ analyses }) => analyses.every((analysis) => analysesFor(seed).includes(analysis)));

export function faultOf({ name, analyses, violations }: Check, trial: Trial): Fault | undefined {
  try {
    const unfinished = analyses.find((analysis) => trial.outcome(analysis).status !== 'complete');
    if (unfinished) return { check: name, kind: 'timeout', message: `${unfinished} reaches no fixpoint in time` };
    const message = violations(trial).at(0);
    return message === undefined ? undefined : { check: name, kind: 'violation', message };
  } catch (error) {
    return { check: name, kind: 'crash', message: describeCrash(error) };
  }
}
