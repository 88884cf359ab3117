// What inquiries have found in each program of a project, as one answer.
import type { CheckFacts, Finding, Share } from '../check/findings.ts';
import type { FactsOf, InquiryName } from '../inquiries.ts';
import type { PackedResult } from '../result.ts';
import { byLocation, groupedBy, placeKey } from './merged-graph.ts';
import { distinct, reachTest } from './merged-result.ts';

/** A run that had to be stopped from outside has no facts. */
interface Part<Facts> {
  readonly result: PackedResult;
  readonly facts: Facts | undefined;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

const sumOfShares = (shares: readonly Share[]): Share => ({
  safe: sum(shares.map(({ safe }) => safe)),
  reached: sum(shares.map(({ reached }) => reached)),
});

/** Code is unused only if no program uses it, and an error is definite only if each that gets there has it. */
function mergedFindings(parts: readonly Part<CheckFacts>[]): CheckFacts {
  const tests = parts.map(({ result }) => reachTest(result));
  const isSound = parts.every(({ result }) => result.sound);
  const found = parts.flatMap(({ facts }, part) => (facts?.findings ?? []).map((finding) => ({ finding, part })));
  const findings = groupedBy(found, ({ finding }) => `${finding.rule} ${placeKey(finding.location)}`).flatMap(
    (group): Finding[] => {
      const [{ finding }] = group;
      const isRefuted = tests.some(
        (reaches, part) => reaches(finding.location) && !group.some((each) => each.part === part),
      );
      const isUnused = finding.rule === 'dead-function' || finding.rule === 'unread-write';
      if (isUnused && isRefuted) return [];
      const isDefinite =
        !isRefuted && (isSound || !isUnused) && group.every((each) => each.finding.certainty === 'definite');
      const uncaught = group.some((each) => each.finding.uncaught);
      return [{ ...finding, uncaught, certainty: isDefinite ? 'definite' : 'possible' }];
    },
  );
  const safeties = parts.flatMap(({ facts }) => facts?.safety ?? []);
  const [calls, accesses] = (['calls', 'accesses'] as const).map((key) =>
    sumOfShares(safeties.map((each) => each[key])),
  );
  return {
    ...parts.find(({ facts }) => facts)?.facts,
    findings: findings.sort(byLocation),
    suppressed: sum(parts.map(({ facts }) => facts?.suppressed ?? 0)),
    safety: safeties.length === parts.length ? { calls, accesses } : null,
  };
}

function mergedFlows(parts: readonly Part<FactsOf<'flows'>>[]): FactsOf<'flows'> | undefined {
  const all = parts.flatMap(({ facts }) => facts ?? []);
  if (all.length === 0) return undefined;
  const isAll = (values: string): boolean => parts.every(({ facts }) => (facts?.values ?? 'none') === values);
  return {
    ...all[0],
    types: distinct(all.flatMap(({ types }) => types)).sort(),
    flows: distinct(all.flatMap(({ flows }) => flows)).sort((a, b) => byLocation(a.sink, b.sink)),
    apis: distinct(all.flatMap(({ apis }) => apis)).sort(byLocation),
    values: isAll('all') ? 'all' : isAll('none') ? 'none' : 'some',
  };
}

const mergedWarnings = (parts: readonly Part<number | undefined>[]): number | undefined =>
  parts.every(({ facts }) => facts !== undefined) ? sum(parts.map(({ facts }) => facts!)) : undefined;

/** An inquiry that is not here is made of one host's programs, in one run. */
export const FACT_MERGERS: {
  [Name in InquiryName]?: (parts: readonly Part<FactsOf<Name>>[]) => FactsOf<Name> | undefined;
} = {
  findings: mergedFindings,
  flows: mergedFlows,
  warnings: mergedWarnings,
};
