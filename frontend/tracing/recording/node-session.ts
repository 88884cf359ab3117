import { spawn, type StdioOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, describeFileError, displayPath } from '../../input-error.ts';
import { isFile, isInside, nearestFile } from '../../inputs/file-system.ts';
import { Resolver } from '../../inputs/resolver.ts';
import { packagePath } from '../../package-root.ts';
import { readSourceText } from '../../syntax/decode.ts';
import { PROTOCOL } from '../instrument/probes.ts';
import type { NodeSettings } from '../runtime/instrumenter-client.ts';
import { hooksModule, preloadScript } from '../runtime/scripts.ts';
import { onlyRunsAsModule } from './compile.ts';
import { batchCommandLine, isBatchFile } from './executables.ts';
import { LogReader, factsIn } from './log.ts';
import type { Session } from './session.ts';
import { loadTable } from './tables.ts';

export interface NodeOptions {
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly stdio: StdioOptions;
  readonly cache: string | undefined;
  /** Ends the program, with the signal that the reason names, or else SIGTERM. */
  readonly stop: AbortSignal;
}

/** A script, or the path of an executable that starts Node in its turn. */
export type NodeTarget = { readonly entry: string } | { readonly command: string };

/** How long a program has to clean up after the signal that is to end it. */
const GRACE_MS = 5000;

const needsCompiler = (path: string): boolean => /\.([cm]?ts|[jt]sx)$/i.test(path);

/** Loads the instrumenter. If its thread ever ends, the program is told, rather than left waiting. */
function instrumenterScript(): string {
  const isSource = import.meta.url.endsWith('.ts');
  const thread = 'frontend/tracing/recording/instrumenter-thread';
  const url = pathToFileURL(isSource ? packagePath(`${thread}.ts`) : packagePath('dist', `${thread}.js`)).href;
  const compiler = isSource ? `(await import(${JSON.stringify(import.meta.resolve('tsx/esm/api'))})).register();` : '';
  return `import { workerData } from 'node:worker_threads';
process.on('exit', () => {
  Atomics.store(workerData.answered, 0, -1);
  Atomics.notify(workerData.answered, 0);
});
${compiler}
await import(${JSON.stringify(url)});`;
}

/** What one version of the instrumenter has made does not suit another. */
function cacheFolderIn(parent: string): string {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const folder = join(parent, version);
  try {
    if (isFile(parent)) throw new Error('it is a file, not a folder');
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot use ${displayPath(parent)} as a cache: ${describeFileError(error)}`);
  }
  return folder;
}

/** The package of a command that is installed outside the project, as npm is. */
function launcherOf(command: string, cwd: string): string | undefined {
  // On Windows the command is no link into its package, but a batch file beside the installed packages.
  const beside = join(dirname(command), 'node_modules', basename(command).replace(/\.\w+$/, ''), 'package.json');
  const real = isBatchFile(command) && isFile(beside) ? beside : realpathSync(command);
  const manifest = real.includes(`${sep}node_modules${sep}`) ? nearestFile(real, 'package.json') : undefined;
  return manifest && !isInside(manifest, cwd) ? dirname(manifest) + sep : undefined;
}

/** TypeScript runs as CommonJS unless its package, its ending or its syntax says otherwise. */
function flagsFor(entry: string): string[] {
  if (!needsCompiler(entry)) return [];
  const goal = new Resolver('node').goalOf(entry);
  const isModule = goal === 'module' || (!/\.cts$/i.test(entry) && onlyRunsAsModule(readSourceText(entry), entry));
  // With this flag, Node hands its entry to the module hooks whatever the ending.
  return isModule ? ['--import', 'data:text/javascript,'] : [];
}

function run(command: string, args: readonly string[], { cwd, env, stdio, stop }: NodeOptions): Promise<number> {
  return new Promise((done, fail) => {
    const child = isBatchFile(command)
      ? spawn(batchCommandLine([command, ...args]), { cwd, env, stdio, shell: true })
      : spawn(command, args, { cwd, env, stdio });
    let killer: NodeJS.Timeout | undefined;
    const end = (): void => {
      const reason: unknown = stop.reason;
      child.kill(typeof reason === 'string' && reason in constants.signals ? (reason as NodeJS.Signals) : 'SIGTERM');
      killer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
    };
    if (stop.aborted) end();
    else stop.addEventListener('abort', end);
    child.on('error', (error) =>
      fail(new InputError(`cannot run ${displayPath(command)}: ${describeFileError(error)}`)),
    );
    child.on('exit', (code, signal) => {
      stop.removeEventListener('abort', end);
      clearTimeout(killer);
      done(code ?? 128 + constants.signals[signal!]);
    });
  });
}

/** Writes the scripts that the program is to load, and returns the path of the first. */
function writeHooks(scratch: string, settings: Omit<NodeSettings, 'protocol' | 'hooks' | 'instrumenter'>): string {
  const [preload, hooks, instrumenter] = ['preload.cjs', 'hooks.mjs', 'instrumenter.mjs'].map((name) =>
    join(scratch, name),
  );
  const all = { ...settings, protocol: PROTOCOL, hooks: pathToFileURL(hooks).href, instrumenter };
  writeFileSync(preload, preloadScript(all));
  writeFileSync(hooks, hooksModule(all));
  writeFileSync(instrumenter, instrumenterScript());
  return preload;
}

/** Runs the target with every Node process and worker under it recorded. */
export async function runInNode(target: NodeTarget, options: NodeOptions): Promise<Session> {
  const { args, cwd, env, cache } = options;
  const entry = 'entry' in target ? target.entry : undefined;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'contour-trace-')));
  try {
    const cacheFolder = cache === undefined ? scratch : cacheFolderIn(resolve(cwd, cache));
    const launcher = 'command' in target ? launcherOf(target.command, cwd) : undefined;
    const preload = writeHooks(scratch, {
      logFolder: scratch,
      cacheFolder,
      launcher,
      compiles: needsCompiler(entry ?? ''),
    });
    const NODE_OPTIONS = `--require ${JSON.stringify(preload)} ${env.NODE_OPTIONS ?? ''}`.trim();
    const [command, ...leading] =
      'command' in target ? [target.command] : [process.execPath, ...flagsFor(target.entry), target.entry];
    const started = performance.now();
    const exitCode = await run(command, [...leading, ...args], { ...options, env: { ...env, NODE_OPTIONS } });
    const seconds = (performance.now() - started) / 1000;

    const logs = new LogReader((name) => loadTable(cacheFolder, name));
    for (const name of readdirSync(scratch))
      if (name.endsWith('.log')) logs.read(factsIn(readFileSync(join(scratch, name), 'utf8')));
    const origin = entry ? { root: dirname(entry), entry: basename(entry) } : { root: cwd, entry: null };
    return { origin, logs, exitCode, seconds, problems: [] };
  } finally {
    // A process that the program has left running may still be writing here.
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
