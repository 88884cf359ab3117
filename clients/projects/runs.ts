// A project may have several programs, such as a server and a page. Each gets a run, and the answers are merged.
import { InputError } from '../../frontend/input-error.ts';
import { isFolder, nearestFile } from '../../frontend/inputs/file-system.ts';
import { ELECTRON } from '../../frontend/projects/conventions/platforms.ts';
import type { PlannedProgram } from '../../frontend/projects/plan.ts';
import { asOneProgram } from '../../frontend/projects/programs.ts';
import { readDataText } from '../../frontend/syntax/decode.ts';
import { planOptionsOf } from '../../tuner/config/plan-options.ts';
import type { Job } from '../job.ts';
import type { Answer } from '../race.ts';
import { describePlan } from './description.ts';
import { FACT_MERGERS } from './merged-facts.ts';
import { mergedResult } from './merged-result.ts';

/** A budget cannot be zero. */
const LEAST_SECONDS = 0.001;

function mayBeSeveralPrograms(entry: string): boolean {
  if (isFolder(entry) || /package\.json$/i.test(entry)) return true;
  const manifest = nearestFile(entry, 'package.json');
  try {
    const text = manifest ? readDataText(manifest) : '';
    return ELECTRON.signs.packages.some((name) => text.includes(`"${name}"`));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Empty for files that are one program, which the analysis thread finds by itself. */
async function plansOf({ entries, config }: Job): Promise<PlannedProgram[]> {
  if (!entries.some(mayBeSeveralPrograms)) return [];
  const { planPrograms } = await import('../../frontend/inputs/entries.ts');
  return planPrograms(entries, planOptionsOf(config));
}

/** A contour and a trace are each of one program. */
const isDivisible = ({ config, wants, inquiry }: Job): boolean =>
  !wants.contour && config.contour === null && config.traces.length === 0 && (!inquiry || inquiry in FACT_MERGERS);

/** Does a job with `run`, once for each program. Each has an equal share of the time that is left. */
export async function runPrograms(job: Job, run: (job: Job) => Promise<Answer>): Promise<Answer> {
  const { config, inquiry } = job;
  const deadline = performance.now() + config.budget.seconds * 1000;
  const plans = await plansOf(job);
  if (plans.length === 0) return run(job);
  if (plans.length === 1 || !isDivisible(job)) return run({ ...job, planned: asOneProgram(plans) });
  const answers: Answer[] = [];
  for (const planned of plans) {
    const seconds = Math.max((deadline - performance.now()) / 1000 / (plans.length - answers.length), LEAST_SECONDS);
    const answer = await run({ ...job, planned, config: { ...config, budget: { ...config.budget, seconds } } });
    // A run that is stopped from outside does not know its program.
    const { host, root } = planned;
    answers.push({ ...answer, result: { ...describePlan(planned), ...answer.result, host, root } });
  }
  const results = answers.map(({ result }) => result);
  return {
    result: mergedResult(results, config),
    contour: undefined,
    facts: inquiry && FACT_MERGERS[inquiry]!(answers as never),
    profiles: answers.flatMap(({ profiles }) => profiles),
  };
}
