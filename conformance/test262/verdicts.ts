import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRealm } from '../../models/realm.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { Analyzer, describeCrash, type Outcome } from '../analyzer.ts';
import type { CreateWorker } from '../pool.ts';
import { decideEdition } from './edition.ts';
import { FAILED, PASSED, Stage, type Staged } from './stage.ts';
import { readTest } from './suite.ts';

/**
 * The first three are sound: the test may pass.
 * - `exact`: it cannot fail, and the run has no cut.
 * - `inexact`: it may also fail.
 * - `cut`: the run says that it dropped behaviour, so it cannot rule out a failure.
 * - `unsound`: the test cannot pass, with or without a cut, although it does in Node.
 */
export type Verdict = 'exact' | 'inexact' | 'cut' | 'unsound' | 'timeout' | 'crash';

export interface Judgement {
  readonly verdict: Verdict;
  readonly detail?: string;
  readonly milliseconds?: number;
}

function judge({ program, observations, cuts, endings }: Outcome, { ending, reports }: Staged): Judgement {
  if (!endings) return { verdict: 'timeout' };
  const isEntered = (name: string): boolean =>
    reports && program.files[0].functions.some((fn) => fn.name === name && observations.functions.has(fn));
  const mayReturn = endings.returning.has(program.entries.at(-1)!);
  const [mayEndWell, mayEndBadly] =
    ending === 'returns' ? [mayReturn, endings.mayCrash] : [endings.mayCrash, mayReturn];
  const reachesEnd = mayEndWell && (!reports || isEntered(PASSED));
  if (cuts.length > 0)
    return { verdict: reachesEnd ? 'cut' : 'unsound', detail: `${cuts[0].reason}: ${cuts[0].dropped}` };
  if (!reachesEnd) return { verdict: 'unsound' };
  return { verdict: mayEndBadly || isEntered(FAILED) ? 'inexact' : 'exact' };
}

/** Analyzes a test with the preset `baseline`. */
export const createWorker: CreateWorker<{ checkout: string; timeout: number; newer?: boolean }, string, Judgement> = (
  { checkout, timeout, newer = false },
  scratch,
) => {
  const config = loadConfig({ preset: 'baseline', host: 'none', timeout });
  const analyzer = new Analyzer(decideEdition(createRealm('none'), newer));
  const stage = new Stage(checkout, scratch);
  const reporters = join(scratch, '$reporters.js');
  writeFileSync(reporters, `function ${PASSED}() {}\nfunction ${FAILED}() {}`);
  return (name) => {
    const start = performance.now();
    const staged = stage.set(readTest(checkout, name));
    try {
      const program = analyzer.load(staged.reports ? [reporters, ...staged.scripts] : staged.scripts);
      return { ...judge(analyzer.run(program, config), staged), milliseconds: Math.round(performance.now() - start) };
    } catch (error) {
      return { verdict: 'crash', detail: describeCrash(error) };
    }
  };
};
