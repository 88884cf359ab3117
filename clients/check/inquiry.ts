import type { Monitor } from '../../baseline/monitor.ts';
import { FaultLog, isAccess, isCall, type FaultKind, type Visit } from '../../baseline/monitors/faults.ts';
import { UseLog } from '../../baseline/monitors/uses.ts';
import { witnessEntry, witnessResult } from '../../baseline/monitors/witnesses.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Run } from '../../tuner/run.ts';
import { bySite, locationOf, placed } from '../call-graph.ts';
import type { Inquiry } from '../inquiries.ts';
import { Lines } from './code-frames.ts';
import { draftOfFault, type Draft } from './errors.ts';
import { exposureOf } from './exposure.ts';
import type { CheckFacts, Share } from './findings.ts';
import { reliabilityOf } from './reliability.ts';
import { deadFunctions, unreadWrite } from './unused.ts';

/** A pre-analysis keeps no values, and a run that has widened to one has left its own unfinished. */
const hasValues = ({ config, widened }: Run): boolean => config.baseline && !widened;

function visitsBySite({ visits }: FaultLog): Map<Site, Visit[]> {
  const bySite = new Map<Site, Visit[]>();
  for (const visit of visits.values()) bySite.set(visit.step.site, [...(bySite.get(visit.step.site) ?? []), visit]);
  return bySite;
}

function shareOf(log: FaultLog, kind: FaultKind, counts: (step: Visit['step']) => boolean): Share {
  const sites = new Set([...log.visits.keys()].filter(counts).map(({ site }) => site));
  const isSafe = (site: Site): boolean => !log.faults.get(site)?.some((fault) => fault.kind === kind);
  return { safe: [...sites].filter(isSafe).length, reached: sites.size };
}

const safetyOf = (log: FaultLog): NonNullable<CheckFacts['safety']> => ({
  calls: shareOf(log, 'callee', (step) => isCall(step) && step.explicit),
  accesses: shareOf(log, 'base', isAccess),
});

function errorDrafts(log: FaultLog, run: Run): Draft[] {
  const { observations } = run;
  const visits = visitsBySite(log);
  const setting = {
    observations,
    isReliable: reliabilityOf(run, visits),
    isExposed: exposureOf(visits, observations),
  };
  return [...log.faults].flatMap(([site, faults]) =>
    faults.map((fault) => draftOfFault(fault, site, visits.get(site) ?? [], setting)),
  );
}

function factsOf(drafts: readonly Draft[], safety: CheckFacts['safety']): CheckFacts {
  const lines = new Lines();
  const located = drafts.flatMap((draft) => {
    const site = placed(draft.site);
    return site ? { ...draft, site } : [];
  });
  const shown = located.filter(({ site, rule }) => !lines.suppresses(site, rule));
  const findings = shown
    .sort((a, b) => bySite(a.site, b.site) || a.rule.localeCompare(b.rule))
    .map(({ site, ...finding }) => ({ ...finding, location: locationOf(site)!, frame: lines.frameOf(site) }));
  return { findings, suppressed: located.length - shown.length, safety };
}

export function findingsInquiry(): Inquiry<CheckFacts> {
  const [faults, uses] = [new FaultLog(), new UseLog()];
  const monitor: Monitor = {
    step: (step, result, machine) =>
      witnessResult(step, uses.step(step, faults.step(step, result, machine), machine), machine),
    error: (name, machine) => faults.error(name, machine),
    entered: (machine) => (uses.entered(machine), witnessEntry(machine)),
    read: (label, key) => uses.read(label, key),
  };
  const conclude = (run: Run): CheckFacts => {
    const unread = hasValues(run) ? uses.unreadWrites().map((write) => unreadWrite(write, run)) : [];
    return factsOf(
      [...errorDrafts(faults, run), ...unread, ...deadFunctions(run)],
      hasValues(run) ? safetyOf(faults) : null,
    );
  };
  return { monitor, notes: 'variables', conclude };
}

/** The number of calls and accesses that may fail their check. It costs little, so that timings stay comparable. */
export function warningsInquiry(): Inquiry<number | undefined> {
  const faults = new FaultLog();
  const conclude = (run: Run): number | undefined => {
    const { calls, accesses } = safetyOf(faults);
    return hasValues(run) ? calls.reached - calls.safe + accesses.reached - accesses.safe : undefined;
  };
  return { monitor: faults, conclude };
}
