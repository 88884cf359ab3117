import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, displayPath } from '../input-error.ts';
import { expandEntries, isPage } from '../inputs/entries.ts';
import { isFolder } from '../inputs/file-system.ts';
import { checkActions, type PageAction } from './recording/actions.ts';
import { assembleTrace } from './recording/assemble.ts';
import { findExecutable, isExecutable } from './recording/executables.ts';
import type { NodeTarget } from './recording/node-session.ts';
import type { Session } from './recording/session.ts';
import type { Trace } from './trace.ts';

export interface TraceOptions {
  /** For a Node program or a command. */
  readonly args?: readonly string[];
  /** Where the program runs, and what relative paths start from. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** For all three streams or for each, where a number is an open file. By default they are those of this process. */
  readonly stdio?: 'inherit' | 'ignore' | ('inherit' | 'ignore' | number)[];
  /** A folder in which instrumented Node code is kept for later runs. */
  readonly cache?: string;
  /** For a page: what to do once it has loaded, or the path of a JSON file that lists it. */
  readonly actions?: string | readonly PageAction[];
  /** For a page: show the browser, and record until its user closes the page. */
  readonly interactive?: boolean;
  /** For a page: the seconds to go on recording after the last action. */
  readonly wait?: number;
  /** The path of the browser. By default it is looked for on PATH. */
  readonly chromium?: string;
  /** Receives what a page logs. */
  readonly onConsole?: (line: string) => void;
  /** The seconds after which the program is ended. */
  readonly timeout?: number;
  /** Ends the program, and still gives the trace so far. A reason such as `SIGINT` names the signal to send. */
  readonly signal?: AbortSignal;
}

export interface TracedRun {
  readonly trace: Trace;
  /** The program's own, or 128 plus the number of the signal that ended it. For a page, 1 if an action failed. */
  readonly exitCode: number;
  /** What went wrong in a page, and the code that was not recorded. */
  readonly warnings: string[];
  /** In seconds. `instrumenting` is the part of `run` that went into code which was not in the cache. */
  readonly timings: { readonly run: number; readonly instrumenting: number };
}

export const DEFAULT_WAIT_SECONDS = 0.5;

/** A longer timer would fire at once. */
const LONGEST_SECONDS = 2 ** 31 / 1000 - 1;

const isSource = (path: string): boolean => isPage(path) || /\.([cm]?[jt]s|[jt]sx|json)$/i.test(path);

function targetOf(name: string, cwd: string, env: NodeJS.ProcessEnv): NodeTarget {
  const path = resolve(cwd, name);
  const isEntry = isSource(path) || (name !== '' && existsSync(path) && !isExecutable(path));
  if (!isEntry) {
    const command = isExecutable(path) ? path : findExecutable(name, cwd, env);
    if (command) return { command };
    const hint = /\s/.test(name) ? '; put a command and its arguments after --, without quotes' : '';
    throw new InputError(`${name}: no such file or command${hint}`);
  }
  const { paths } = expandEntries([path]);
  if (paths.length > 1)
    throw new InputError(`${displayPath(path)}: it stands for ${paths.length} files; name the one to run`);
  return { entry: paths[0] };
}

function checkOptions(options: TraceOptions, forPage: boolean): void {
  const { args = [], cache, actions, interactive, wait, chromium, timeout } = options;
  const foreign = forPage
    ? { arguments: args.length > 0 || undefined, '--cache': cache }
    : { '--actions': actions, '--interactive': interactive || undefined, '--wait': wait, '--chromium': chromium };
  const [name] = Object.entries(foreign).find(([, value]) => value !== undefined) ?? [];
  if (name) throw new InputError(`${forPage ? 'a page' : 'a Node program'} takes no ${name}`);
  if (wait !== undefined && !(wait >= 0 && wait < LONGEST_SECONDS))
    throw new InputError('--wait: expected a number of seconds');
  if (timeout !== undefined && !(timeout > 0)) throw new InputError('--timeout: expected a number of seconds above 0');
}

async function runSession(name: string, options: TraceOptions, stop: AbortSignal): Promise<Session> {
  const { args = [], env = process.env, stdio = 'inherit', cache, actions = [], chromium, onConsole } = options;
  const { interactive = false, wait = DEFAULT_WAIT_SECONDS, cwd: folder = '.' } = options;
  if (!isFolder(folder)) throw new InputError(`${displayPath(folder)}: no such folder`);
  const cwd = realpathSync(folder);
  const target = targetOf(name, cwd, env);
  const page = 'entry' in target && isPage(target.entry) ? target.entry : undefined;
  checkOptions(options, page !== undefined);
  if (page === undefined) {
    const { runInNode } = await import('./recording/node-session.ts');
    return runInNode(target, { args, cwd, env, stdio, cache, stop });
  }
  const steps = checkActions(typeof actions === 'string' ? resolve(cwd, actions) : actions);
  const { runInBrowser } = await import('./recording/page-session.ts');
  return runInBrowser(page, { actions: steps, interactive, wait, chromium, env, onConsole, stop });
}

/**
 * EXECUTES a Node program, a command or a page, with all the rights of this process, and records what it does. A program
 * that fails or is ended still gives the trace so far. Rejects with an InputError if it cannot be started.
 */
export async function trace(entryOrCommand: string, options: TraceOptions = {}): Promise<TracedRun> {
  const { timeout = 0, signal } = options;
  const deadline = new AbortController();
  const timer = timeout > 0 ? setTimeout(() => deadline.abort(), Math.min(timeout, LONGEST_SECONDS) * 1000) : undefined;
  const stop = AbortSignal.any([deadline.signal, ...(signal ? [signal] : [])]);
  const session = await runSession(entryOrCommand, options, stop).finally(() => clearTimeout(timer));
  const { logs, origin, exitCode, seconds, problems } = session;
  const recorded = assembleTrace(logs.scripts.values(), origin);
  const warnings = [
    ...(deadline.signal.aborted ? [`the program was ended after ${timeout} seconds`] : []),
    ...problems,
    ...[...logs.omissions].map((omission) => `not recorded: ${omission}`),
    ...(recorded.scripts.length === 0 ? ['no JavaScript was recorded'] : []),
  ];
  return { trace: recorded, exitCode, warnings, timings: { run: seconds, instrumenting: logs.instrumentingSeconds } };
}
