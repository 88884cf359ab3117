import type * as Fs from 'node:fs';
import type * as Threads from 'node:worker_threads';
import type { Goal } from '../../syntax/tree.ts';
import type { Protocol } from '../instrument/probes.ts';
import type { Report } from './recorder.ts';

export interface NodeSettings {
  readonly protocol: Protocol;
  readonly logFolder: string;
  /** Holds instrumented code, and the tables of its probes. */
  readonly cacheFolder: string;
  /** The URL of the module hooks. */
  readonly hooks: string;
  /** A script that starts the instrumenter's thread. */
  readonly instrumenter: string;
  /** The folder of the command that starts the program, such as npm's, which is not recorded. */
  readonly launcher: string | undefined;
  /** Whether the entry is TypeScript or JSX, which Node does not run by itself. */
  readonly compiles: boolean;
}

export type Source =
  | { readonly kind: 'file'; readonly text: string; readonly path: string; readonly goal: Goal | 'detect' }
  | { readonly kind: 'generated'; readonly text: string };

export type Question =
  /** The answer is kept in the file `entry`, unless it is undefined. */
  | { readonly kind: 'instrument'; readonly source: Source; readonly compiles: boolean; readonly entry?: string }
  | {
      readonly kind: 'resolve';
      readonly specifier: string;
      readonly importer: string;
      readonly mode: 'require' | 'import';
    };

/** Without a table the code is not instrumented, for the reason given. */
export interface Prepared {
  readonly code: string;
  readonly goal?: Goal;
  readonly table?: string;
  readonly size?: number;
  readonly why?: string;
}

/** The first line of a cache entry. The original text and then the code follow, in an encoding that is quick to read. */
export interface CacheHeader extends Omit<Prepared, 'code'> {
  readonly path?: string;
  /** Of the original text. */
  readonly length: number;
  readonly encoding: 'latin1' | 'utf16le';
}

export interface InstrumenterClient {
  /** With the probes given their ids. The base is undefined if the code is not instrumented. */
  prepare(source: Source): { code: string; goal?: Goal; base?: number };
  /** The file that the TypeScript compiler would have a specifier name. */
  resolve(specifier: string, importer: string, mode: 'require' | 'import'): string | undefined;
}

/**
 * The instrumenter has a thread of its own, out of the program's sight and reach. It is started only for code that is
 * not in the cache. `nextId` is shared with the thread of the module hooks.
 */
export function connectInstrumenter(
  load: (name: string) => unknown,
  settings: NodeSettings,
  report: Report,
  nextId: Int32Array,
): InstrumenterClient {
  const PATIENCE_MS = 300_000;
  const { readFileSync, existsSync } = load('node:fs') as typeof Fs;
  const { parse } = JSON;
  const { uptime } = process as { uptime: () => number };
  const { protocol } = settings;
  let channel: { port: Threads.MessagePort; answered: Int32Array; threads: typeof Threads } | undefined;

  function connect(): NonNullable<typeof channel> {
    const threads = load('node:worker_threads') as typeof Threads;
    const { port1, port2 } = new threads.MessageChannel();
    const answered = new Int32Array(new SharedArrayBuffer(4));
    const worker = new threads.Worker(settings.instrumenter, {
      workerData: { port: port2, answered, cacheFolder: settings.cacheFolder },
      transferList: [port2],
      env: {},
      execArgv: [],
      stdout: true,
      stderr: true,
      resourceLimits: { stackSizeMb: 256 },
    });
    worker.on('error', () => {}).unref();
    return { port: port1, answered, threads };
  }

  function ask(question: Question, what: string): unknown {
    const started = uptime();
    const { port, answered, threads } = (channel ??= connect());
    // It is 1 after an answer, and stays at -1 once the thread has ended.
    Atomics.compareExchange(answered, 0, 1, 0);
    port.postMessage(question);
    // The notice of the previous answer may come late, so being woken does not mean that this one is there.
    let waited = 'ok';
    while (waited === 'ok') waited = Atomics.wait(answered, 0, 0, PATIENCE_MS);
    if (waited === 'timed-out') channel = undefined;
    report('instrumenting', uptime() - started, what);
    return threads.receiveMessageOnPort(port)?.message;
  }

  /** FNV-1a. A clash costs only time, since an entry holds what it was made from. */
  function entryOf(identity: string): string {
    let hash = 0x811c9dc5;
    for (let i = 0; i < identity.length; i++) hash = Math.imul(hash ^ identity.charCodeAt(i), 0x01000193);
    return `${settings.cacheFolder}/${(hash >>> 0).toString(16)}.code`;
  }

  function cached(entry: string, source: Source): Prepared | undefined {
    if (!existsSync(entry)) return undefined;
    const bytes = readFileSync(entry);
    const bodyStart = bytes.indexOf(0x0a) + 1;
    const header = parse(bytes.toString('utf8', 0, bodyStart)) as CacheHeader;
    const body = bytes.toString(header.encoding, bodyStart);
    const isSame = header.path === (source as { path?: string }).path && body.slice(0, header.length) === source.text;
    return isSame ? { ...header, code: body.slice(header.length) } : undefined;
  }

  function obtain(source: Source, what: string): Prepared {
    const compiles = settings.compiles && source.kind === 'file' && /\.([cm]?ts|[jt]sx)$/i.test(source.path);
    // What the compiler emits also depends on a tsconfig.json.
    const entry = compiles ? undefined : entryOf(source.kind === 'file' ? source.goal + source.path : source.text);
    const known = entry === undefined ? undefined : cached(entry, source);
    const answer = known ?? (ask({ kind: 'instrument', source, compiles, entry }, what) as Prepared | undefined);
    return answer ?? { code: source.text, why: 'the instrumenter did not answer' };
  }

  return {
    prepare(source) {
      const what = source.kind === 'file' ? source.path : 'generated code';
      if (settings.launcher !== undefined && what.startsWith(settings.launcher)) return { code: source.text };
      const { code, goal, table, size = 0, why } = obtain(source, what);
      if (why !== undefined) report('unrecorded', what, why);
      if (table === undefined) return { code, goal };
      const base = Atomics.add(nextId, 0, size);
      if (base + size > protocol.capacity) {
        report('unrecorded', what, 'the process has loaded more code than can be recorded');
        return { code: source.text, goal };
      }
      report('script', base, table);
      return { code: code.replaceAll(protocol.base, `${base}`), goal, base };
    },
    resolve: (specifier, importer, mode) =>
      ask({ kind: 'resolve', specifier, importer, mode }, importer) as string | undefined,
  };
}
