import { relative, resolve, sep } from 'node:path';
import type { EdgeKind } from '../../baseline/observations.ts';
import { evaluatedName } from '../../frontend/modules/evaluated-code.ts';
import type { LocatedTrace } from '../../frontend/tracing/trace-file.ts';
import { isTracedFile, rangeKey, type GeneratedScript, type TracedCall } from '../../frontend/tracing/trace.ts';
import type { Contour } from '../contour.ts';
import type { Hints } from '../hints.ts';

/** Text that evaluates itself would otherwise have names without end. */
const MAX_NESTING = 4;

/** For each script, the file names that the keys of its sites start with. Generated code has one for each maker. */
function namesOfScripts({ scripts, root }: LocatedTrace, programRoot: string): string[][] {
  const names = scripts.map((): string[] => []);
  const add = (position: number, name: string, depth: number): void => {
    names[position].push(name);
    if (depth === MAX_NESTING) return;
    const { generations, calls } = scripts[position];
    for (const site of generations) {
      const isNamedEval = calls.some((call) => rangeKey(call) === rangeKey(site) && call.name === 'eval');
      for (const made of site.scripts) {
        const { text } = scripts[made] as GeneratedScript;
        // Both `eval(text)` and `window.eval(text)` have that name.
        for (const isDirect of isNamedEval ? [true, false] : [false]) {
          add(made, evaluatedName(`${name}:${rangeKey(site)}`, text, isDirect), depth + 1);
        }
      }
    }
  };
  scripts.forEach((script, position) => {
    if (isTracedFile(script)) add(position, relative(programRoot, resolve(root, script.file)).replaceAll(sep, '/'), 0);
  });
  return names;
}

function addAll(bounds: Map<string, Set<string>>, place: string, origins: readonly string[]): void {
  const known = bounds.get(place) ?? new Set();
  for (const origin of origins) known.add(origin);
  if (known.size > 0) bounds.set(place, known);
}

/**
 * The calls of recorded runs, as a contour to be joined with a static one. A callee counts as a value of the property
 * through which it was called. A trace knows nothing of other values.
 */
export function contourOfTraces(
  traces: readonly LocatedTrace[],
  programRoot: string,
): { contour: Contour; hints: Hints } {
  const callees = new Map<string, Set<string>>();
  const properties = new Map<string, Set<string>>();
  const edges = new Map<string, Map<string, EdgeKind>>();
  for (const trace of traces) {
    const names = namesOfScripts(trace, programRoot);
    const originsOf = (call: TracedCall): string[] =>
      call.callees.flatMap(([script, fn]) =>
        names[script].map((name) => `${name}:${rangeKey(trace.scripts[script].functions[fn])}`),
      );
    trace.scripts.forEach(({ calls, keys, allocations }, position) => {
      const constructions = new Set(allocations.map(rangeKey));
      // The callee `table[name]` starts where its call does.
      const computed = new Map(keys.toReversed().map((access) => [access.start, access.names ?? []]));
      for (const call of calls.filter((each) => each.callees.length > 0)) {
        const origins = originsOf(call);
        for (const name of call.name === undefined ? (computed.get(call.start) ?? []) : [call.name])
          addAll(properties, name, origins);
        const kind: EdgeKind = constructions.has(rangeKey(call)) ? 'construct' : 'call';
        for (const site of names[position].map((name) => `${name}:${rangeKey(call)}`)) {
          addAll(callees, site, origins);
          edges.set(site, new Map([...(callees.get(site) ?? [])].map((origin) => [origin, kind])));
        }
      }
    });
  }
  return {
    contour: {
      source: 'trace',
      sound: false,
      bounds: 'functions',
      callees,
      properties,
      anyProperty: new Set(),
      variables: new Map(),
    },
    hints: { properties, edges },
  };
}
