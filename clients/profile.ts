import type { Label } from '../baseline/domains/labels.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Profiler } from '../tuner/profile.ts';
import { functionName, locationOf } from './call-graph.ts';
import type { Location, Profile } from './result-schema.ts';

const ROWS = 10;
const MEMBERS = 5;

const costliest = <Row extends { steps: number }>(rows: Row[]): Row[] =>
  rows.sort((a, b) => b.steps - a.steps).slice(0, ROWS);

function identify(fn: IRFunction): { name: string; location: Location | null } {
  if (fn.role === 'glue') return { name: `(built-in) ${fn.name}`.trimEnd(), location: null };
  return { name: functionName(fn), location: locationOf(fn.site) };
}

function describe({ fn, traits }: Label): string {
  if (traits.name !== undefined) return traits.name;
  const isSource = fn?.role === 'source';
  const object = traits.constructedBy ? `new ${functionName(traits.constructedBy)}` : traits.class;
  const what = isSource ? `function ${functionName(fn)}` : object;
  const place = locationOf(isSource ? fn.site : traits.site);
  return place ? `${what} at ${place.file}:${place.line}:${place.column}` : what;
}

/** The top of each of a profiler's lists, as plain data. */
export function profileOf(analysis: string, { steps, costs, largeSets }: Profiler): Profile {
  const functions = [...costs.values()];
  const contexts = functions.flatMap(({ fn, contexts }) => [...contexts].map(([key, steps]) => ({ fn, key, steps })));
  return {
    analysis,
    steps,
    functions: costliest(functions).map(({ fn, steps, exactSteps, contexts }) => ({
      ...identify(fn),
      steps,
      exactSteps,
      contexts: contexts.size,
    })),
    contexts: costliest(contexts).map(({ fn, key, steps }) => ({ ...identify(fn), context: key, steps })),
    largeSets: largeSets.map(({ site, step, members }) => ({
      location: locationOf(site),
      step,
      size: members.length,
      members: [...new Set(members.map(describe))].slice(0, MEMBERS),
    })),
  };
}
