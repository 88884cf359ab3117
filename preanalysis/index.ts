import type { Budget } from '../baseline/budget.ts';
import type { Observations } from '../baseline/observations.ts';
import type { Program } from '../frontend/program.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from './contour.ts';
import { Analysis } from './field/analysis.ts';
import { Propagation } from './propagation/propagation.ts';

export { Analysis as FieldAnalysis };
export { intersectContours, joinContours } from './contour-algebra.ts';
export { contourFromJson, contourToJson } from './contour-json.ts';

export interface PreAnalysisOptions {
  readonly budget: Budget;
  /** Filled as the analysis goes, and valid even if BudgetExceeded ends it. */
  readonly observations: Observations;
  /** For `propagation`: cut the user's property accesses whose name is not known. */
  readonly ignoreComputed?: boolean;
}

export function runPreAnalysis(
  kind: 'field' | 'propagation',
  program: Program,
  realm: Realm,
  { budget, observations, ignoreComputed = false }: PreAnalysisOptions,
): Contour {
  if (kind === 'field') return new Analysis({ program, realm, budget, observations }).run();
  return new Propagation(program, realm, ignoreComputed).solve(budget, observations).contour;
}
