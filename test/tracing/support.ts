import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { trace, type TraceOptions, type TracedRun } from '../../frontend/tracing/record.ts';
import { formatTrace } from '../../frontend/tracing/trace-file.ts';
import { isTracedFile, type TracedScript } from '../../frontend/tracing/trace.ts';
import { workspace } from '../support/workspace.ts';

export interface Recorded extends TracedRun {
  /** Of the trace file. */
  readonly path: string;
  readonly output: string;
}

/** Traces a program in `folder`, and keeps what it prints. */
export async function record(folder: string, entry: string, options: TraceOptions = {}): Promise<Recorded> {
  const scratch = workspace({});
  const [path, outputPath] = [join(scratch, 'run.trace'), join(scratch, 'output')];
  const descriptor = openSync(outputPath, 'w');
  const onConsole = (line: string) => writeFileSync(descriptor, `${line}\n`);
  const run = await trace(entry, { cwd: folder, stdio: ['ignore', descriptor, 'ignore'], onConsole, ...options });
  closeSync(descriptor);
  writeFileSync(path, formatTrace(run.trace));
  return { ...run, path, output: readFileSync(outputPath, 'utf8') };
}

export const runPlain = (folder: string, ...args: string[]) =>
  spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

/** The text of a range, cut short at its first brace or line break. */
export function excerpt({ trace }: TracedRun, script: TracedScript, { start, end }: { start: number; end: number }) {
  const text = isTracedFile(script) ? readFileSync(join(trace.root, script.file), 'utf8') : script.text;
  return text
    .replace('\ufeff', '')
    .slice(start, end)
    .replace(/\s*[{\n][^]*/, '');
}

/** Each edge as `site -> callee`. */
export function edgesOf(run: TracedRun): string[] {
  const { scripts } = run.trace;
  return scripts.flatMap((script) =>
    script.calls.flatMap((call) =>
      call.callees.map(
        ([at, fn]) => `${excerpt(run, script, call)} -> ${excerpt(run, scripts[at], scripts[at].functions[fn])}`,
      ),
    ),
  );
}

export const filesOf = ({ trace }: TracedRun) => trace.scripts.filter(isTracedFile).map(({ file }) => file);

/** Runs `make` once, when the first test needs it. */
export function shared<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}
