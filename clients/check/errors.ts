import { isAccess, isCall, type Fault, type FaultKind, type Visit } from '../../baseline/monitors/faults.ts';
import { checkedRegister } from '../../baseline/flow/plan.ts';
import type { Observations } from '../../baseline/observations.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Finding, Rule } from './findings.ts';
import { describeValue, originOf, quoted } from './wording.ts';

/** A finding that still has its site. */
export type Draft = Omit<Finding, 'location' | 'frame'> & { readonly site: Site };

const RULE_OF: Record<FaultKind, Rule> = {
  callee: 'call-non-function',
  base: 'nullish-access',
  variable: 'undeclared-variable',
  absence: 'absent-property',
  length: 'invalid-array-length',
  misuse: 'builtin-misuse',
};

const VARIABLE_USES: ReadonlySet<string> = new Set(['loadGlobal', 'storeGlobal', 'checkInitialized']);

/** Lowering copies some code, so there may be several visits to one step of the source. */
function isDefinite({ kind }: Fault, site: Site, visits: readonly Visit[], { edges }: Observations): boolean {
  const neverPasses = (checked: readonly Visit[]): boolean =>
    checked.length > 0 && checked.every((visit) => !visit.passesCheck);
  if (kind === 'callee') return neverPasses(visits.filter(({ step }) => isCall(step) && step.explicit));
  if (kind === 'base') return neverPasses(visits.filter(({ step }) => isAccess(step)));
  if (kind === 'absence') return visits.every((visit) => !visit.findsProperty);
  // With a callback, it may be that which never returns.
  if (edges.has(site)) return false;
  const throwsAtOnce = ({ step, block }: Visit): boolean =>
    step.op === 'builtin' && block.terminator.op === 'throw' && visits.every((other) => other.block === block);
  const failsAlways = ({ step }: Visit): boolean =>
    visits.every((other) => other.step.op !== step.op || !other.completes);
  return visits.some((visit) => throwsAtOnce(visit) || failsAlways(visit));
}

/** The text of the expression whose value the step checks. */
function subjectOf({ step, block }: Visit): string | undefined {
  const register = isAccess(step) ? step.object : checkedRegister(step);
  const source = block.instructions
    .slice(0, block.instructions.indexOf(step))
    .findLast(
      (earlier) =>
        (earlier.op === 'move' && earlier.note ? earlier.source : (earlier as { target?: number }).target) === register,
    );
  const isPart =
    source && source.site !== step.site && source.site.start >= step.site.start && source.site.end <= step.site.end;
  return isPart ? quoted(source.site) : undefined;
}

function messageOf(
  { kind, error, builtin, values }: Fault,
  site: Site,
  visits: readonly Visit[],
  definite: boolean,
): string {
  const [is, throws] = definite ? ['is', 'throws'] : ['may be', 'may throw'];
  const value = values.length > 0 ? describeValue(values[0]) : '';
  const access = visits.find(({ step }) => isAccess(step));
  const key =
    access && isAccess(access.step) && typeof access.step.key === 'string' ? `\`${access.step.key}\`` : 'a property';
  switch (kind) {
    case 'callee': {
      const call = visits.find(({ step }) => isCall(step) && step.explicit);
      const what = call?.step.op === 'construct' ? 'a constructor' : 'a function';
      return `${(call && subjectOf(call)) ?? 'the callee'} ${is} ${value}, which is not ${what}`;
    }
    case 'base':
      return `${(access && subjectOf(access)) ?? 'the base'} ${is} ${value}, so ${key} cannot be accessed`;
    case 'absence':
      return `${(access && subjectOf(access)) ?? 'the object'} ${definite ? 'has' : 'may have'} no property ${key}`;
    case 'variable': {
      const use = visits.find(({ step }) => VARIABLE_USES.has(step.op))?.step;
      if (!use || !('name' in use)) return `${quoted(site)} ${throws} a ReferenceError`;
      return `\`${use.name}\` ${is} ${use.op === 'checkInitialized' ? 'used before it is initialized' : 'undeclared'}`;
    }
    case 'length':
      return `${quoted(site)} ${definite ? 'asks' : 'may ask'} for an array length that is not valid`;
    case 'misuse': {
      const isPublic = builtin !== undefined && visits.some(({ step }) => isCall(step) && step.explicit);
      return `${isPublic ? builtin : quoted(site)} ${throws} a ${error}`;
    }
  }
}

/** `isReliable` says whether the run can vouch for what it has seen of a fault. */
export function draftOfFault(
  fault: Fault,
  site: Site,
  visits: readonly Visit[],
  run: {
    observations: Observations;
    isReliable: (fault: Fault, site: Site) => boolean;
    isExposed: (site: Site) => boolean;
  },
): Draft {
  const definite = isDefinite(fault, site, visits, run.observations) && run.isReliable(fault, site);
  const { kind, error, values } = fault;
  return {
    site,
    rule: RULE_OF[kind],
    certainty: definite ? 'definite' : 'possible',
    message: messageOf(fault, site, visits, definite),
    error: error ?? null,
    uncaught: error !== undefined && run.isExposed(site),
    value: values.length > 0 && kind !== 'variable' ? values.map(describeValue).join('; ') : null,
    origin: kind === 'variable' ? null : originOf(values),
  };
}
