import type { Protocol } from '../instrument/probes.ts';
import type { Host, Recorder } from './recorder.ts';

declare let $ct$s: number;

export interface CodeRecorder {
  /** The first argument of what looks like a direct `eval`. */
  direct(site: number, callee: unknown, text: unknown): unknown;
  /** The value of the variable `eval`, where it is not called directly. */
  indirect(value: unknown): unknown;
  /** The text to run in place of one that the site has made. */
  generated(site: number, text: string): string;
  /** Has a stand-in for a built-in show the built-in's source text. */
  disguise<T extends object>(standIn: T, original: T): T;
}

/** Puts the recorder in the way of `eval` and the constructors of functions, and hides its insertions from `toString`. */
export function watchGeneratedCode(host: Host, recorder: Recorder, protocol: Protocol): CodeRecorder {
  /** A site that makes more texts than this is most likely parsing data. */
  const MAX_TEXTS = 64;

  type Method = (...args: never[]) => unknown;
  const { apply, construct, defineProperty, getPrototypeOf, setPrototypeOf } = Reflect;
  function uncurried<Result>(owner: object, name: string): (self: unknown, ...args: unknown[]) => Result {
    const method = Reflect.get(owner, name) as Method;
    return (self, ...args) => apply(method, self, args) as Result;
  }
  const indexOf = uncurried<number>(String.prototype, 'indexOf');
  const slice = uncurried<string>(String.prototype, 'slice');
  const sourceOf = uncurried<string>(Function.prototype, 'toString');
  const lookUp = uncurried<object | undefined>(WeakMap.prototype, 'get');
  const remember = uncurried<void>(WeakMap.prototype, 'set');
  const table = <T>(): Record<string, T | undefined> => ({ __proto__: null }) as unknown as Record<string, T>;

  const { capacity, opening, closing } = protocol;
  const { eval: realEval, Function: realFunction } = globalThis;
  const originals = new WeakMap<object, object>();
  const instrumented = table<ReturnType<Host['instrument']> | null>();
  const reported = table<true>();
  const textCounts = table<number>();

  function disguise<T extends object>(standIn: T, original: T): T {
    remember(originals, standIn, original);
    return standIn;
  }

  function generated(marked: number, text: string): string {
    const site = marked & (capacity - 1);
    $ct$s = 0;
    if (instrumented[text] === undefined) {
      const count = (textCounts[site] = (textCounts[site] ?? 0) + 1);
      if (count === MAX_TEXTS + 1) host.report('code', site, null);
      if (count > MAX_TEXTS) return text;
      instrumented[text] = host.instrument(text) ?? null;
    }
    const script = instrumented[text];
    const base = script?.base ?? null;
    if (!reported[`${site} ${base}`]) host.report('code', site, base);
    reported[`${site} ${base}`] = true;
    return script?.code ?? text;
  }

  const evaluate = (site: number, code: string): unknown => recorder.evaluatorOf(site & (capacity - 1))(realEval, code);

  const indirectEval = new Proxy(realEval, {
    apply(_target, _receiver, args: unknown[]) {
      const site = $ct$s;
      return typeof args[0] === 'string' ? evaluate(site, generated(site, args[0])) : args[0];
    },
  });

  function watchConstructor(example: object, keyword: string): FunctionConstructor {
    const real = example.constructor as FunctionConstructor;
    const make = (args: unknown[], newTarget: object): object => {
      const site = $ct$s;
      let parameters = '';
      for (let i = 0; i + 1 < args.length; i++) parameters += `${i > 0 ? ',' : ''}${args[i] as string}`;
      const body = args.length > 0 ? `${args[args.length - 1] as string}` : '';
      // The engine checks the parts, and picks the prototype.
      const plain = construct(real, [parameters, body], newTarget as Method) as object;
      const text = `(${keyword} anonymous(${parameters}\n) {\n${body}\n})`;
      const code = generated(site, text);
      if (code === text) return plain;
      const made = evaluate(site, code) as object;
      setPrototypeOf(made, getPrototypeOf(plain));
      return made;
    };
    if (real !== realFunction) setPrototypeOf(real, Function);
    const standIn = new Proxy(real, {
      apply: (_target, _receiver, args: unknown[]) => make(args, real),
      construct: (_target, args: unknown[], newTarget) => make(args, newTarget),
    });
    defineProperty(real.prototype, 'constructor', { value: disguise(standIn, real) });
    return standIn;
  }

  function withoutInsertions(text: string): string {
    let plain = '';
    let done = 0;
    for (let at = indexOf(text, opening); at >= 0; at = indexOf(text, opening, done)) {
      const end = indexOf(text, closing, at);
      plain += slice(text, done, at);
      // An arrow function that was given a block ends inside an insertion.
      if (end < 0) return plain;
      done = end + closing.length;
    }
    return plain + slice(text, done);
  }

  const realToString = Reflect.get(Function.prototype, 'toString') as Method;
  const toString = new Proxy(realToString, {
    apply: (_target, fn: object) => withoutInsertions(sourceOf(lookUp(originals, fn) ?? fn)),
  });
  defineProperty(Function.prototype, 'toString', { value: disguise(toString, realToString) });
  defineProperty(globalThis, 'eval', { value: disguise(indirectEval, realEval) });
  defineProperty(globalThis, 'Function', { value: watchConstructor(function () {}, 'function') });
  watchConstructor(function* () {}, 'function*');
  watchConstructor(async function () {}, 'async function');
  watchConstructor(async function* () {}, 'async function*');

  return {
    direct: (site, callee, text) => (callee === realEval && typeof text === 'string' ? generated(site, text) : text),
    indirect: (value) => (value === realEval ? indirectEval : value),
    generated,
    disguise,
  };
}
