import type * as Fs from 'node:fs';
import type * as Path from 'node:path';
import type * as Url from 'node:url';
import type * as Threads from 'node:worker_threads';
import type { connectInstrumenter, NodeSettings } from './instrumenter-client.ts';
import type { Host, Recorder, reportingTo } from './recorder.ts';

/** What the thread of the module hooks shares with the thread that it serves. */
export interface HookData {
  readonly log: string;
  readonly nextId: Int32Array;
}

interface CommonJsModule {
  readonly filename: string | null;
  readonly id: string;
  require: (this: CommonJsModule, specifier: unknown) => unknown;
  _compile: (this: CommonJsModule, text: string, path: string, format?: string) => unknown;
}

/** The parts of Node's CommonJS loader that compilers and coverage tools hook into. */
interface Loader {
  readonly prototype: CommonJsModule;
  readonly _extensions: Record<string, (module: CommonJsModule, path: string) => void>;
  _resolveFilename: (specifier: string, parent: CommonJsModule | undefined, ...rest: unknown[]) => string;
  syncBuiltinESMExports(): void;
  register(url: string, options: { data: HookData }): void;
}

export interface NodeParts {
  readonly reportingTo: typeof reportingTo;
  readonly connectInstrumenter: typeof connectInstrumenter;
  /** Declares the globals of instrumented code. */
  readonly startRecorder: (host: Host) => Recorder;
}

/** Runs before the program, in each of its processes and workers. */
export function installNodeHooks(load: (name: string) => unknown, settings: NodeSettings, parts: NodeParts): void {
  const NEEDS_COMPILER = /\.([cm]?ts|[jt]sx)$/i;
  const fs = load('node:fs') as typeof Fs;
  const { openSync, writeSync, readFileSync, existsSync, realpathSync } = fs;
  const { dirname, join } = load('node:path') as { dirname: typeof Path.dirname; join: typeof Path.join };
  const loader = load('node:module') as Loader;

  // Node gives module hooks a thread too, and preloads this script there. Only the main thread has `process.abort`.
  const isMainThread = !('disabled' in Reflect.get(process, 'abort'));
  if (!isMainThread && !(load('node:worker_threads') as typeof Threads).parentPort) return;

  const log = join(settings.logFolder, `${process.pid}-${Math.random().toString(36).slice(2)}.log`);
  const descriptor = openSync(log, 'a');
  const report = parts.reportingTo((line) => void writeSync(descriptor, line));
  const nextId = new Int32Array(new SharedArrayBuffer(4)).fill(1);
  const instrumenter = parts.connectInstrumenter(load, settings, report, nextId);

  /** The thread of the hooks takes as long to start as Node does, so a CommonJS program goes without. */
  let hasHooks = false;
  function prepareImport(): void {
    if (hasHooks) return;
    hasHooks = true;
    loader.register(settings.hooks, { data: { log, nextId } });
  }

  function isInModulePackage(folder: string): boolean {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
    return dirname(folder) !== folder && isInModulePackage(dirname(folder));
  }

  function mayStartWithModule(main: string | undefined): boolean {
    const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;
    if (!isMainThread || main === undefined || !existsSync(main) || /--(import|loader|experimental-)/.test(flags))
      return true;
    const real = realpathSync(main);
    return /\.m[jt]s$/.test(real) || (!/\.c[jt]s$/.test(real) && isInModulePackage(dirname(real)));
  }

  // Node runs no hooks for what a required ES module imports. It reads all of that by URL before any of it runs.
  let readBeforeLinking: typeof readFileSync | undefined;

  function readWhileLinking(...args: Parameters<typeof readFileSync>): string | Buffer {
    const [url] = args;
    const content = (readBeforeLinking ?? readFileSync)(...args);
    if (!readBeforeLinking || !(url instanceof URL) || !/\.m?js$/.test(url.pathname)) return content;
    const path = (load('node:url') as typeof Url).fileURLToPath(url);
    const isModule = path.endsWith('.mjs') || isInModulePackage(dirname(path));
    const text = content.toString();
    const { code, goal } = instrumenter.prepare({ kind: 'file', text, path, goal: isModule ? 'module' : 'detect' });
    return goal === 'module' ? Buffer.from(code) : content;
  }

  function beginLinking(): void {
    readBeforeLinking ??= fs.readFileSync;
    Object.assign(fs, { readFileSync: readWhileLinking });
  }

  function endLinking(): void {
    if (!readBeforeLinking) return;
    Object.assign(fs, { readFileSync: readBeforeLinking });
    readBeforeLinking = undefined;
    loader.syncBuiltinESMExports();
  }

  function runTypeScript(): void {
    for (const ending of ['.ts', '.tsx', '.cts', '.mts', '.jsx']) {
      loader._extensions[ending] = (module, path) => void module._compile(readFileSync(path, 'utf8'), path, 'commonjs');
    }
    const resolve = loader._resolveFilename;
    loader._resolveFilename = function (specifier, parent, ...rest) {
      const importer = parent?.filename ?? '';
      const found = NEEDS_COMPILER.test(importer) ? instrumenter.resolve(specifier, importer, 'require') : undefined;
      return found ?? resolve.call(this, specifier, parent, ...rest);
    };
  }

  const recorder = parts.startRecorder({
    report,
    prepareImport,
    scriptBegins: endLinking,
    instrument(text) {
      const { code, base } = instrumenter.prepare({ kind: 'generated', text });
      return base === undefined ? undefined : { code, base };
    },
  });

  const { require: realRequire, _compile: realCompile } = loader.prototype;
  loader.prototype.require = function (specifier) {
    if (typeof specifier === 'string') recorder.requires(specifier);
    return realRequire.call(this, specifier);
  };
  loader.prototype._compile = function (text, path, format) {
    const wanted = format === 'module' || format === 'commonjs' ? format : 'detect';
    const { code, goal, base } = instrumenter.prepare({ kind: 'file', text, path, goal: wanted });
    if (goal === 'module' || (base === undefined && /\bimport\s*\(/.test(text))) prepareImport();
    if (goal === 'module' && this.id !== '.') beginLinking();
    try {
      return realCompile.call(this, code, path, format);
    } finally {
      endLinking();
    }
  };
  if (settings.compiles) runTypeScript();
  if (mayStartWithModule(process.argv[1])) prepareImport();
}
