import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isPage } from '../frontend/inputs/entries.ts';
import type { Plan } from './parts.ts';
import type { Subject } from './subjects.ts';
import type { Table } from './tables.ts';

/** The runs are so short that one alone would mostly measure the machine's other work. */
const MIN_ROUNDS = 7;

const SUMMARY = /the run took ([\d.]+) s, of which instrumenting ([\d.]+) s/;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function timed(args: readonly string[], cwd: string): { seconds: number; stdout: string; stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

function rowOf({ name, entry, folder }: Subject, { cli, scratch, repeats }: Plan): string[] {
  const command = [cli, 'trace', entry, '--output', join(scratch, 'run.trace'), '--cache', join(scratch, name)];
  const expected = timed([entry], folder).stdout;
  const traced = (): { whole: number; run: number; instrumenting: number } => {
    const { seconds, stdout, stderr } = timed(command, folder);
    if (stdout !== expected) throw new Error(`${name} prints something else when it is traced`);
    const [, run, instrumenting] = SUMMARY.exec(stderr)!.map(Number);
    return { whole: seconds, run, instrumenting };
  };
  // The first run fills the cache. The others take turns with plain runs.
  const { instrumenting } = traced();
  const rounds = Array.from({ length: Math.max(repeats, MIN_ROUNDS) }, () => ({
    plain: timed([entry], folder).seconds,
    ...traced(),
  }));
  const [plain, run, whole] = (['plain', 'run', 'whole'] as const).map((key) =>
    median(rounds.map((round) => round[key])),
  );
  return [
    name,
    plain.toFixed(3),
    run.toFixed(3),
    (run / plain).toFixed(2),
    instrumenting.toFixed(3),
    (whole - run).toFixed(3),
  ];
}

/** What `contour trace` adds to the time of each Node subject. */
export function tracing(plan: Plan): Table[] {
  const rows = plan.subjects.filter(({ entry }) => !isPage(entry)).map((subject) => rowOf(subject, plan));
  const header = ['Subject', 'plain s', 'traced s', 'ratio', 'instrumenting s', 'rest of the command s'];
  return [{ title: 'The cost of tracing', rows: [header, ...rows] }];
}
