import type { Protocol } from '../instrument/probes.ts';

// The functions in this folder run inside the traced program, which gets their source text. So each of them stands
// alone, and imports nothing but types.

/** The call that is under way, from the moment its arguments are known until a callee starts; otherwise 0. */
declare let $ct$s: number;
/** By probe: what it has last reported, so that instrumented code calls the recorder only with news. */
declare const $ct$m: Int32Array;

/** One line of a log. A site of 0 is none, and null says that a site had more to report than is kept. */
export type Fact =
  | [kind: 'script', base: number, table: string]
  | [kind: 'ran', probe: number]
  | [kind: 'call', site: number, callee: number]
  | [kind: 'count', probe: number, count: number]
  | [kind: 'key', probe: number, name: string | null]
  | [kind: 'code', site: number, base: number | null]
  | [kind: 'load', site: number, specifier: string]
  | [kind: 'instrumenting', seconds: number, what: string]
  | [kind: 'unrecorded', what: string, why: string];

export type Report = (...fact: Fact) => void;

/** Calls `run` with the text, from inside one of the program's scripts. */
export type Evaluator = (run: (text: string) => unknown, text: string) => unknown;

/** What the recorder needs of Node or a page. */
export interface Host {
  readonly report: Report;
  /** Undefined if the text is to run as it is. */
  instrument(text: string): { readonly code: string; readonly base: number } | undefined;
  /** Hears that a module is about to be imported. */
  prepareImport?(): void;
  /** Hears that the top level of a script starts to run. */
  scriptBegins?(): void;
}

/** What instrumented code calls. A method that is wrapped around a value takes it last, and returns it. */
export interface Recorder {
  begin(top: number, evaluator: Evaluator): void;
  ran(probe: number): void;
  /** Returns the site to put back when the function returns. */
  enter(site: number, callee: number): number;
  /** Enters a generator, and returns a property name. */
  start(callee: number): string;
  count(probe: number, count: number): void;
  key(probe: number, key: unknown): unknown;
  restore(site: number, value: unknown): unknown;
  spread(site: number, values: Iterable<unknown>): unknown[];
  imports(site: number, specifier: unknown): unknown;
  /** The object of a `with` statement. */
  scope(object: unknown): unknown;
  /** Hears of a `require` at the current site, and clears that: what a module does is no callback. */
  requires(specifier: string): void;
  /** That of the script that has the site. */
  evaluatorOf(site: number): Evaluator;
}

/** Each fact is written out at once, so that a crash loses none, and only once, so that hot code stays fast. */
export function createRecorder(host: Host, { capacity }: Protocol): Recorder {
  const MAX_NAMES = 512;
  const MAX_COUNTS = 64;
  const RECENT_PAIRS = 1 << 12;
  const FULL = -1;

  // The program may replace built-ins, so they are taken now.
  const { isArray } = Array;
  const { get, set } = Reflect;
  const [ProxyOf, toObject] = [Proxy, Object];
  class Known<T> extends Set<T> {}
  for (const name of ['has', 'add', 'size'] as const) {
    Object.defineProperty(Known.prototype, name, Object.getOwnPropertyDescriptor(Set.prototype, name)!);
  }

  const { report } = host;
  const calls = new Known<number>();
  const recentCalls = new Float64Array(RECENT_PAIRS);
  const counts = new Known<number>();
  const loads = new Known<string>();
  /** A key probe's entry in `$ct$m` is its position here. */
  const names = [new Known<unknown>()];
  const scripts: { top: number; evaluator: Evaluator }[] = [];

  function ran(probe: number): void {
    report('ran', probe);
    $ct$m[probe] = 1;
  }

  function noteCall(site: number, callee: number, pair: number, slot: number): void {
    if (!calls.has(pair)) report('call', site, callee);
    calls.add(pair);
    recentCalls[slot] = pair;
  }

  function enter(marked: number, callee: number): number {
    const site = marked & (capacity - 1);
    const pair = site * capacity + callee;
    const slot = (site * 31 + callee) & (RECENT_PAIRS - 1);
    if (recentCalls[slot] !== pair) noteCall(site, callee, pair, slot);
    if (site !== marked) return 0;
    $ct$m[site] = callee;
    return site;
  }

  function noteKey(probe: number, key: unknown): void {
    if ($ct$m[probe] === 0) names[($ct$m[probe] = names.length)] = new Known();
    const known = names[$ct$m[probe]];
    // Asking an object for its name would run its code once more.
    if (toObject(key) === key || known.size >= MAX_NAMES) {
      report('key', probe, null);
      $ct$m[probe] = FULL;
      return;
    }
    if (typeof key !== 'symbol') report('key', probe, `${key as string}`);
    known.add(key);
  }

  function noteLoad(site: number, specifier: string): void {
    if (!loads.has(`${site} ${specifier}`)) report('load', site, specifier);
    loads.add(`${site} ${specifier}`);
  }

  const isOwnName = (name: string | symbol): boolean =>
    typeof name === 'string' && name[0] === '$' && name[1] === 'c' && name[2] === 't' && name[3] === '$';

  return {
    ran,
    enter,
    begin(top, evaluator) {
      $ct$s = 0;
      if ($ct$m[top] !== 0) return;
      host.scriptBegins?.();
      ran(top);
      scripts[scripts.length] = { top, evaluator };
    },
    start(callee) {
      $ct$s = enter($ct$s, callee);
      return 'length';
    },
    count(probe, count) {
      const pair = count * capacity + probe;
      if (count <= MAX_COUNTS && !counts.has(pair)) {
        report('count', probe, count);
        counts.add(pair);
      }
      $ct$m[probe] = count + 1;
    },
    key(probe, key) {
      const position = $ct$m[probe];
      if (position !== FULL && !names[position].has(key)) noteKey(probe, key);
      return key;
    },
    restore(site, value) {
      $ct$s = site;
      return value;
    },
    spread(site, values) {
      const all = isArray(values) ? values : ((...each: unknown[]) => each)(...values);
      $ct$s = site;
      return all as unknown[];
    },
    imports(site, specifier) {
      host.prepareImport?.();
      if (typeof specifier === 'string' || specifier instanceof URL) noteLoad(site, `${specifier as string}`);
      return specifier;
    },
    requires(specifier) {
      if ($ct$s !== 0) noteLoad($ct$s & (capacity - 1), specifier);
      $ct$s = 0;
    },
    scope(object) {
      // A sandbox claims to have every name, and would hide those that instrumented code needs.
      if (toObject(object) !== object || !('$ct$x' in (object as object))) return object;
      return new ProxyOf(object as object, {
        has: (target, name) => !isOwnName(name) && name in target,
        get: (target, name) => get(target, name) as unknown,
        set: (target, name, value) => set(target, name, value),
      });
    },
    evaluatorOf(site) {
      let found: (typeof scripts)[number] = { top: 0, evaluator: (run, text) => run(text) };
      for (let i = 0; i < scripts.length; i++)
        if (scripts[i].top <= site && scripts[i].top > found.top) found = scripts[i];
      return found.evaluator;
    },
  };
}

/** Makes a function that writes each fact as a line of JSON, which no `toJSON` of the program's can change. */
export function reportingTo(write: (line: string) => void): Report {
  const { stringify } = JSON;
  return (kind, first, second = null) => write(`["${kind}",${stringify(first)},${stringify(second)}]\n`);
}
