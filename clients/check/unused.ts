import type { Write } from '../../baseline/monitors/uses.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Run } from '../../tuner/run.ts';
import { functionName } from '../call-graph.ts';
import type { Draft } from './errors.ts';
import type { Rule } from './findings.ts';

/** That something never happens is certain only if the result covers every run. */
const draftOf = (rule: Rule, site: Site, subject: string, never: string, { sound }: Run): Draft => ({
  site,
  rule,
  certainty: sound ? 'definite' : 'possible',
  message: `${subject} is ${never}${sound ? '' : ' in the runs that the analysis covers'}`,
  error: null,
  uncaught: false,
  value: null,
  origin: null,
});

export const unreadWrite = ({ site, name, kind }: Write, run: Run): Draft =>
  draftOf('unread-write', site, `the ${kind} \`${name}\``, 'written here but never read', run);

/** What lies within a dead function is dead with it, and is not listed again. */
export function deadFunctions(run: Run): Draft[] {
  const { functions } = run.observations;
  return run.program.files
    .flatMap((file) => file.functions)
    .filter((fn) => !fn.isTopLevel && !functions.has(fn) && (!fn.site.owner || functions.has(fn.site.owner)))
    .map((fn) => draftOf('dead-function', fn.site, `\`${functionName(fn)}\``, 'never called', run));
}
