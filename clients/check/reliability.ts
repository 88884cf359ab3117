import { NULLISH } from '../../baseline/domains/values.ts';
import type { Fault, Visit } from '../../baseline/monitors/faults.ts';
import type { Witness } from '../../baseline/monitors/witnesses.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { didYouMean } from '../../tuner/config/index.ts';
import type { Run } from '../../tuner/run.ts';
import { strayNameTest } from './stray-names.ts';

type Visits = ReadonlyMap<Site, readonly Visit[]>;

/** Code that was not read may define any global, and give any object further members. */
const UNREAD_CODE: ReadonlySet<CutReason> = new Set([
  'unresolved-module',
  'excluded-module',
  'native-addon',
  'syntax-error',
  'unknown-source',
]);

/** Whether the fault is that a global or a property is missing. */
function isForWantOfName({ kind, values }: Fault, visits: readonly Visit[]): boolean {
  if (kind === 'variable') return visits.some(({ step }) => step.op === 'loadGlobal' || step.op === 'storeGlobal');
  if (kind !== 'callee' && kind !== 'base') return kind === 'absence';
  return values[0].has(NULLISH) && (values[0].provenance as Witness | undefined)?.cause === 'property';
}

/** Another version of the host may have a member that the model lacks, but hardly one spelt almost like another. */
const mayBeInHost = ({ missingMember }: Fault): boolean =>
  missingMember !== undefined && didYouMean(missingMember.name, missingMember.others) === '';

/** Tells whether the run can vouch for what it has seen of a fault. */
export function reliabilityOf(run: Run, visits: Visits): (fault: Fault, site: Site) => boolean {
  if (!run.isFollowed) return () => false;
  const hasUnreadCode = run.cuts.some(({ reason }) => UNREAD_CODE.has(reason));
  const isThinned = run.cuts.some(({ reason }) => reason === 'contour');
  const isStray = isThinned ? strayNameTest(visits, run.program.files) : undefined;
  return (fault, site) =>
    !mayBeInHost(fault) &&
    !(hasUnreadCode && isForWantOfName(fault, visits.get(site) ?? [])) &&
    (isStray?.(fault, site) ?? true);
}
