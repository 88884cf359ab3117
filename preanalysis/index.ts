import type { Budget } from '../baseline/budget.ts';
import type { Observations } from '../baseline/observations.ts';
import type { Program } from '../frontend/program.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from './contour.ts';
import { FieldBased } from './field/field-based.ts';
import type { Hints } from './hints.ts';
import { Propagation } from './propagation/propagation.ts';

export { intersectContours, joinContours } from './contour-algebra.ts';
export { contourFromJson, contourToJson } from './contour-json.ts';

export interface PreAnalysisOptions {
  readonly budget: Budget;
  /** Filled as the analysis goes, and valid even if BudgetExceeded ends it. */
  readonly observations: Observations;
  /** For `propagation`: cut the user's property accesses whose name is not known. */
  readonly ignoreComputed?: boolean;
  /** For `field`: what it would miss by ignoring computed accesses. */
  readonly hints?: Hints;
}

export function runPreAnalysis(
  kind: 'field' | 'propagation',
  program: Program,
  realm: Realm,
  { budget, observations, ignoreComputed = false, hints }: PreAnalysisOptions,
): Contour {
  if (kind === 'field') return new FieldBased({ program, realm, budget, observations }, hints).run();
  return new Propagation(program, realm, ignoreComputed).solve(budget, observations).contour;
}
