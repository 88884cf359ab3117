import { isTracedFile, rangeKey, type Trace, type TracedScript } from '../../frontend/tracing/trace.ts';

const FACTORS = ['generatedCode', 'functions', 'objectTypes'] as const;
type Factor = (typeof FACTORS)[number];

export interface SelectionSettings {
  readonly threshold: number;
  readonly weights: Readonly<Record<Factor, number>>;
}

/** What a trace has seen, under names that all traces of a program share. */
type Coverage = Record<Factor, ReadonlySet<string>>;

const nameOf = (script: TracedScript): string => (isTracedFile(script) ? script.hash : `text ${script.text}`);

/** Code that the text of the program does not name: made from strings, added to a page, or loaded by a computed name. */
function generatedCodeOf(script: TracedScript): string[] {
  const loaded = script.loads.flatMap((load) => [...load.specifiers, ...load.files].map((name) => `load ${name}`));
  return !isTracedFile(script) || script.added ? [nameOf(script), ...loaded] : loaded;
}

function coverageOf({ scripts }: Trace): Coverage {
  const inScripts = (names: (script: TracedScript) => string[]): Set<string> => new Set(scripts.flatMap(names));
  return {
    generatedCode: inScripts(generatedCodeOf),
    functions: inScripts((script) => script.functions.map((fn) => `${rangeKey(fn)} ${nameOf(script)}`)),
    // Each object literal has a shape of its own, and so counts as a type.
    objectTypes: inScripts((script) =>
      script.allocations.map((made) => (made.type === 'Object' ? `${rangeKey(made)} ${nameOf(script)}` : made.type)),
    ),
  };
}

const byFactor = <T>(make: (factor: Factor) => T): Record<Factor, T> =>
  Object.fromEntries(FACTORS.map((factor) => [factor, make(factor)])) as Record<Factor, T>;

/**
 * The traces worth analyzing, best first (Wei and Ryder, figure 3). A trace's distance from those chosen so far is the
 * weighted sum, over the factors, of the share that it adds of all that any trace has seen. The paper starts with a
 * random trace; the most distant one keeps results repeatable.
 */
export function selectTraces<T extends Trace>(traces: readonly T[], { threshold, weights }: SelectionSettings): T[] {
  if (traces.length <= 1) return [...traces];
  const remaining = new Map(traces.map((trace) => [trace, coverageOf(trace)]));
  const totals = byFactor((factor) => new Set([...remaining.values()].flatMap((each) => [...each[factor]])).size);
  const covered = byFactor(() => new Set<string>());
  const distanceOf = (coverage: Coverage): number =>
    FACTORS.reduce((sum, factor) => {
      const added = [...coverage[factor]].filter((name) => !covered[factor].has(name)).length;
      return added === 0 ? sum : sum + (weights[factor] * added) / totals[factor];
    }, 0);

  const selected: T[] = [];
  while (remaining.size > 0) {
    const candidates = [...remaining].map(([trace, coverage]) => ({ trace, coverage, distance: distanceOf(coverage) }));
    const best = candidates.reduce((a, b) => (b.distance > a.distance ? b : a));
    if (selected.length > 0 && best.distance < threshold) break;
    selected.push(best.trace);
    remaining.delete(best.trace);
    for (const factor of FACTORS) for (const name of best.coverage[factor]) covered[factor].add(name);
  }
  return selected;
}
