import type { Outcome } from '../../conformance/analyzer.ts';
import type { Label } from '../../baseline/domains/labels.ts';
import { Value } from '../../baseline/domains/values.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { nameOf, type Call, type Seen, type Trace } from './record.ts';
import { contains, isFunction, keyOf, quote, type Range } from './syntax.ts';

/** Behaviour of a run that a result leaves out. */
export interface Miss {
  readonly kind: 'call' | 'value' | 'ending';
  readonly message: string;
}

/** What the baseline has found for each call and property read of the program. */
export class Results {
  readonly #byStep = new Map<Instruction, Value[]>();

  readonly probe = (step: Instruction, result: Value): void => {
    if ((step.op !== 'get' && step.op !== 'call' && step.op !== 'construct') || step.site.file.kind !== 'user') return;
    // Lowering adds calls and reads of its own, under the site of their cause.
    if (step.op !== 'get' && !step.explicit) return;
    const known = this.#byStep.get(step);
    if (!known) this.#byStep.set(step, [result]);
    else if (known.at(-1) !== result) known.push(result);
  };

  byRange(): Map<string, Value[]> {
    const ranges = new Map<string, Value[]>();
    for (const [{ site }, values] of this.#byStep)
      ranges.set(keyOf(site), values.concat(ranges.get(keyOf(site)) ?? []));
    return ranges;
  }
}

function standsFor(label: Label, seen: Seen): boolean {
  const { fn, traits } = label;
  switch (seen.kind) {
    case 'proxy':
      return label.exotic === 'proxy';
    case 'callable':
      return label.isCallable;
    case 'function':
      return fn?.role === 'source' && fn.site.file.text.slice(fn.site.start, fn.site.end).endsWith(seen.text);
    case 'literal':
      return traits.site !== undefined && keyOf(traits.site) === keyOf(seen.range);
    case 'object':
      return seen.class === undefined ? !label.isCallable : traits.class === seen.class;
    default:
      return false;
  }
}

const RANGES = {
  index: [0, Infinity],
  positive: [1, Infinity],
  size: [0, Number.MAX_SAFE_INTEGER],
  positiveSize: [1, Number.MAX_SAFE_INTEGER],
};

/** Decided from the parts of the value, so that a fault in its `join` cannot hide itself. */
export function covers(value: Value, seen: Seen): boolean {
  if (seen.kind === 'symbol') return value.symbols.length > 0;
  if (seen.kind !== 'primitive') return value.objects.some((label) => standsFor(label, seen));
  const { numbers, bigints, strings } = value;
  const constant = seen.value;
  if (typeof constant === 'string') return strings?.has(constant) ?? false;
  if (typeof constant === 'bigint') return bigints === 'any' || bigints === constant;
  if (typeof constant !== 'number') return value.has(Value.of(constant).flags);
  if (numbers === 'any' || Object.is(numbers, constant)) return true;
  if (typeof numbers !== 'string' || !Number.isInteger(constant) || Object.is(constant, -0)) return false;
  const [least, greatest] = RANGES[numbers];
  return least <= constant && constant <= greatest;
}

/** The site of a method starts at its name, and its node at its parameters. */
const functionAt = (functions: readonly IRFunction[], { start, end }: Range): IRFunction | undefined =>
  functions.findLast((fn) => !fn.isTopLevel && fn.site.end === end && fn.site.start <= start);

function missedCall({ callee, from }: Call, { nodes }: Trace, { program, observations }: Outcome): string | undefined {
  const [{ text, functions }] = program.files;
  const fn = functionAt(functions, callee);
  if (!fn || !observations.functions.has(fn)) return `${quote(text, callee)} is not reached`;
  const edges = [...observations.edges].filter(([, callees]) => callees.has(fn));
  if (from === undefined) return edges.length > 0 ? undefined : `${quote(text, callee)} has no caller`;

  const functionAround = (offset: number): unknown =>
    nodes.findLast(({ node }) => isFunction(node) && contains(node, offset) && offset > node.start);
  // Node places a written call within its expression, but other calls only somewhere in the calling function.
  const fits = (site: Site, kind: string): boolean =>
    contains(site, from) ||
    (['implicit', 'accessor'].includes(kind) && functionAround(site.start) === functionAround(from));
  if (edges.some(([site, callees]) => fits(site, callees.get(fn)!))) return undefined;
  return `${quote(text, callee)} is not called from ${quote(text, { start: from, end: from + 30 })}`;
}

/** A pre-analysis has no `results`, and answers only for calls. */
export function missesOf(trace: Trace, outcome: Outcome, results: Results | undefined): Miss[] {
  const { program, endings } = outcome;
  const [{ text }] = program.files;
  const misses: Miss[] = [];
  const found = results?.byRange();
  for (const { at, seen } of found ? trace.values.values() : []) {
    const values = found!.get(keyOf(at));
    if (values?.some((value) => covers(value, seen))) continue;
    const what = seen.kind === 'literal' ? quote(text, seen.range) : nameOf(seen);
    misses.push({
      kind: 'value',
      message: `${quote(text, at)} ${values ? 'cannot be' : 'has no result, but is'} ${what}`,
    });
  }
  for (const call of trace.calls.values()) {
    const message = missedCall(call, trace, outcome);
    if (message) misses.push({ kind: 'call', message });
  }
  if (endings && trace.endings.has('threw') && !endings.mayCrash) {
    misses.push({ kind: 'ending', message: 'no error may go uncaught' });
  }
  if (endings && trace.endings.has('returned') && !endings.returning.has(program.entries[0])) {
    misses.push({ kind: 'ending', message: 'the end is not reached' });
  }
  return misses;
}
