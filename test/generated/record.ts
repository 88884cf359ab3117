import { types } from 'node:util';
import vm from 'node:vm';
import { Random } from '../../conformance/random.ts';
import type { Primitive } from '../../frontend/ir/instructions.ts';
import { instrument, withoutInstruments, type Instrumented } from './instrument.ts';
import { isFunction, keyOf, type Placed, type Range } from './syntax.ts';
import { watchErrors, type Thrown } from './thrown-errors.ts';

/** A value, as far as an abstract one can be held against it. */
export type Seen =
  | { readonly kind: 'primitive'; readonly value: Primitive }
  | { readonly kind: 'symbol' | 'proxy' | 'callable' }
  | { readonly kind: 'function'; readonly text: string }
  | { readonly kind: 'literal'; readonly range: Range }
  | { readonly kind: 'object'; readonly class: string | undefined };

export interface Call {
  readonly callee: Range;
  /** Where the calling code stood. A job has no caller, and that of a generator is gone when its body starts. */
  readonly from: number | undefined;
}

/** All that some runs of a program did. */
export class Trace {
  readonly calls = new Map<string, Call>();
  readonly values = new Map<string, { readonly at: Range; readonly seen: Seen }>();
  /** Those of the language and the built-ins, if they were asked for. */
  readonly errors = new Map<string, { readonly name: string; readonly offset: number | undefined }>();
  readonly endings = new Set<'returned' | 'threw' | 'stopped'>();

  constructor(readonly nodes: readonly Placed[]) {}
}

/** After this many draws every coin says "stop". */
const MAX_DRAWS = 60;
const LAST_DRAW = 0.999;
/** The analysis assumes that stack and memory suffice. A run that heads for their limits counts up to there. */
const MAX_CALLS = 400;
const MAX_VALUES = 5000;
const MAX_LENGTH = 2000;
const MAX_MILLISECONDS = 500;

const FILE_NAME = 'generated program';

const CLASSES: readonly [string, (value: unknown) => boolean][] = [
  ['Array', Array.isArray],
  ['Error', types.isNativeError],
  ['Map', types.isMap],
  ['Set', types.isSet],
  ['Promise', types.isPromise],
];

const SET_UP = new vm.Script(`(random, textOf) => {
  Math.random = { random: () => random() }.random;
  Function.prototype.toString = { toString() { return textOf(this); } }.toString;
}`);

const textOf = (fn: unknown): string => withoutInstruments(Function.prototype.toString.call(fn));

/** The frames of the program, innermost first. */
function programFrames(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, frames: unknown) => frames, stackTraceLimit: 16 });
  const frames = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return frames.filter((frame) => frame.getFileName() === FILE_NAME && !frame.isAsync());
}

/** One run. It looks at values without running any of their code. */
class Recording {
  readonly #literals = new WeakMap<object, Range>();
  #calls = 0;
  #values = 0;
  isStopped = false;

  constructor(
    private readonly program: Instrumented,
    private readonly trace: Trace,
  ) {}

  run(script: vm.Script, random: Random): void {
    const global = vm.createContext(vm.constants.DONT_CONTEXTIFY, { microtaskMode: 'afterEvaluate' });
    const { $enter, $value, $literal } = this;
    for (const [name, value] of Object.entries({ $enter, $value, $literal }))
      Object.defineProperty(global, name, { value });
    let draws = 0;
    const setUp = SET_UP.runInContext(global) as (random: () => number, text: typeof textOf) => void;
    setUp(() => (++draws > MAX_DRAWS ? LAST_DRAW : random.fraction()), textOf);
    try {
      script.runInContext(global, { timeout: MAX_MILLISECONDS, displayErrors: false });
      this.trace.endings.add(this.isStopped ? 'stopped' : 'returned');
    } catch (error) {
      this.trace.endings.add(this.isStopped || isExhaustion(error) ? 'stopped' : 'threw');
    }
  }

  #stopIf(isTooMuch: boolean): void {
    if ((this.isStopped ||= isTooMuch)) throw new Error('the run is stopped');
  }

  readonly $enter = (id: number): void => {
    this.#stopIf(++this.#calls > MAX_CALLS);
    const { node } = this.program.nodes[id];
    const from = isFunction(node) && node.generator ? undefined : this.#caller();
    this.trace.calls.set(`${id} ${from}`, { callee: node, from });
  };

  #caller(): number | undefined {
    const { nodes, originalOffset } = this.program;
    const [, ...callers] = programFrames();
    // An implicit constructor stands where its class starts, and its calls count as those of whoever reached it.
    const isImplicit = (offset: number): boolean =>
      nodes.some(({ node }) => node.start === offset && /^Class(Expression|Declaration)/.test(node.type));
    return callers.map((frame) => originalOffset(frame.getPosition())).find((offset) => !isImplicit(offset));
  }

  readonly $literal = (id: number, object: object): object => {
    this.#literals.set(object, this.program.nodes[id].node);
    return object;
  };

  readonly $value = (id: number, value: unknown): unknown => {
    const hasLength = typeof value === 'string' || (!types.isProxy(value) && Array.isArray(value));
    this.#stopIf(++this.#values > MAX_VALUES || (hasLength && value.length > MAX_LENGTH) || isExhaustion(value));
    const seen = this.#describe(value);
    this.trace.values.set(`${id} ${nameOf(seen)}`, { at: this.program.nodes[id].node, seen });
    return value;
  };

  #describe(value: unknown): Seen {
    if (typeof value === 'symbol') return { kind: 'symbol' };
    if (value !== Object(value)) return { kind: 'primitive', value: value as Primitive };
    if (types.isProxy(value)) return { kind: 'proxy' };
    if (typeof value === 'function') {
      const text = Function.prototype.toString.call(value);
      return text.includes('$enter') && !/^class\b/.test(text)
        ? { kind: 'function', text: textOf(value) }
        : { kind: 'callable' };
    }
    const range = this.#literals.get(value as object);
    return range ? { kind: 'literal', range } : { kind: 'object', class: CLASSES.find(([, is]) => is(value))?.[0] };
  }
}

function isExhaustion(value: unknown): boolean {
  const message: unknown = types.isNativeError(value) && Object.getOwnPropertyDescriptor(value, 'message')?.value;
  return (
    typeof message === 'string' && /^(Maximum call stack|Invalid string length|Script execution timed)/.test(message)
  );
}

export function nameOf(seen: Seen): string {
  switch (seen.kind) {
    case 'primitive':
      if (typeof seen.value === 'string') return JSON.stringify(seen.value);
      return Object.is(seen.value, -0) ? '-0' : `${seen.value}${typeof seen.value === 'bigint' ? 'n' : ''}`;
    case 'function':
      return `the function \`${seen.text}\``;
    case 'literal':
      return `the literal at ${keyOf(seen.range)}`;
    case 'object':
      return `an object${seen.class ? ` of the class ${seen.class}` : ''}`;
    default:
      return `a ${seen.kind}`;
  }
}

/** Programs leave promises rejected. One of this realm is a fault of the checks themselves. */
process.on('unhandledRejection', (reason, promise) => {
  if (promise instanceof Promise) throw reason;
});

/** Has Node run the program with several sequences of inputs, which are the same each time. */
export function record(source: string, runs: number, withErrors = false): Trace {
  const program = instrument(source);
  const script = new vm.Script(program.code, { filename: FILE_NAME });
  const trace = new Trace(program.nodes);
  const lineStarts = [0, ...[...program.code.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const runAll = (thrown: Thrown[] = []): void => {
    for (let run = 0; run < runs; run++) {
      const recording = new Recording(program, trace);
      recording.run(script, new Random(run));
      // After a stop, the program meets errors that only our own has caused.
      for (const { name, at } of thrown.splice(0).filter(() => !recording.isStopped)) {
        const offset = at && program.originalOffset(lineStarts[at.line - 1] + at.column - 1);
        trace.errors.set(`${name} ${offset}`, { name, offset });
      }
    }
  };
  if (withErrors) watchErrors(FILE_NAME, runAll);
  else runAll();
  return trace;
}
