/** When a host function calls a function that it is given. `anytime` is also inside later calls of the same API. */
export type Timing = 'now' | 'later' | 'nowOrLater' | 'anytime' | 'never';

type Table<Value> = readonly (readonly [RegExp, Value])[];

/** By the name of the built-in. The first match counts. */
const lookUp = <Value>(table: Table<Value>, name: string): Value | undefined =>
  table.find(([pattern]) => pattern.test(name))?.[1];

const TIMINGS: Table<Timing> = [
  [/\.(off|remove\w*|unsubscribe|unwatchFile|hasListener)$/, 'never'],
  [/\.(forEach|traceSync|runStores)$/, 'now'],
  [/^node:(assert|test|querystring)\b|Sync$/, 'nowOrLater'],
  [
    /^node:(domain|diagnostics_channel|async_hooks|readline|inspector)\b|^node:v8\.promiseHooks|^\{PromiseHooks/,
    'anytime',
  ],
  [/^(Readable|Writable|Transform)Stream$|^node:stream\/web\./, 'anytime'],
];

export const callbackTiming = (name: string): Timing | undefined => lookUp(TIMINGS, name);

/** The APIs that span several modules or classes. */
const APIS: Table<string> = [
  [/^node:stream\/web|^\{?(Readable|Writable|Transform)(Byte)?Stream|^\{Underlying|^\{Transformer/, 'web streams'],
  [/^node:perf_hooks|^\{?Performance/, 'performance'],
  [/^node:worker_threads|^\{?(Message(Port|Channel|Event)|BroadcastChannel)/, 'messages'],
  [/^node:(http|https|http2|net|tls)\b/, 'node:net'],
  [/^\{?Abort/, 'abort'],
];

export const sharedApiOf = (name: string): string | undefined => lookUp(APIS, name);

/** The module, namespace or class that a name starts with. */
export const ownApiOf = (name: string): string => /^\{?(node:\w+|chrome\.\w+|\w*)/.exec(name)![1];

/** Whether the function only asks what kind of value it is given. */
export const isInert = (name: string): boolean =>
  /^node:util\.(is(?!Deep)[A-Z]\w*|types\.\w+)$|^node:util\/types\.|\.is(Buffer|KeyObject|Context)$/.test(name);

/** Whether the function reads the values of no declared type that it is given, but does not call or iterate them. */
export const onlyReads = (name: string): boolean =>
  /^node:assert\b|^\{TestContextAssert|isDeep|^(node:)?console\./.test(name);

/** Whether the first argument, of whatever type, is what the API then fails with. */
export const takesReason = (name: string): boolean =>
  /\.prototype\.(error|abort|cancel)$/.test(name) && !name.includes('onsole');

/** Libraries test features inside `try`, so a needless exception edge makes their start-up indeterminate. */
const NEVER_THROWS: readonly RegExp[] = [
  /^(node:)?console\./,
  /^(chrome\.|\{\w+\.).*\.((add|remove|has)Listener|getMessage|getUILanguage)$/,
  /^node:os\.[a-zA-Z]+$/,
  /^node:util(\.types|\/types)?\.is[A-Z]/,
  /\.(preventDefault|stopPropagation|stopImmediatePropagation|ref|unref|hasRef|now)$/,
];

export const mayThrow = (name: string): boolean => !NEVER_THROWS.some((pattern) => pattern.test(name));

/** Whether the function writes to the typed arrays that it is given. */
export const fillsBytes = (name: string): boolean =>
  /\.(getRandomValues|randomFill(Sync)?|readv?(Sync)?|encodeInto|copy|connect|createConnection)$/.test(name);

/** Whether a number of that name is a count, and so a non-negative integer. */
export const isCount = (key: string): boolean => /^(length|size|byteLength)$/.test(key);
