import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from './parts.ts';
import { benchPath } from './subjects.ts';
import type { Table } from './tables.ts';

/** Each takes some tens of seconds on one worker, so that starting a thread is a small part of it. */
const CORPORA = [
  { name: 'small files, auto', file: 'subjects/kernel.js', copies: 1500, preset: 'auto' },
  { name: 'lodash, field', file: 'node_modules/lodash/lodash.js', copies: 150, preset: 'field' },
];

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** V8 compiles and collects garbage on other threads, so one worker uses more than one core unless it is held to one. */
const ON_ONE_CORE = ['taskset', '--cpu-list', '0'];

function secondsOf(cli: string, args: readonly string[], launcher: readonly string[] = []): number {
  const [program, ...words] = [...launcher, process.execPath, cli, ...args];
  const start = performance.now();
  const { status, stderr } = spawnSync(program, words, { encoding: 'utf8' });
  if (status !== 0 || stderr.includes('warning')) throw new Error(`contour ${args.join(' ')} failed: ${stderr}`);
  return (performance.now() - start) / 1000;
}

function rowOf({ name, file, copies, preset }: (typeof CORPORA)[number], { cli, scratch, repeats }: Plan): string[] {
  const [list, output] = [join(scratch, 'list.txt'), join(scratch, 'rows.jsonl')];
  const subjects = Array.from({ length: copies }, (_, index) => join(scratch, `subject${index}.js`));
  for (const subject of subjects) copyFileSync(benchPath(file), subject);
  writeFileSync(list, subjects.join('\n'));

  const tables = new Set<string>();
  const jobsPerSecond = (workers: number, launcher?: readonly string[]): number => {
    const seconds = secondsOf(
      cli,
      ['batch', list, '--preset', preset, '--workers', `${workers}`, '--output', output],
      launcher,
    );
    tables.add(readFileSync(output, 'utf8').replace(/"seconds":[\d.]+/g, ''));
    return copies / seconds;
  };
  const canPin = spawnSync(ON_ONE_CORE[0], [...ON_ONE_CORE.slice(1), 'true']).status === 0;
  // They take turns, so that the runs in a ratio are close in time.
  const rounds = Array.from({ length: repeats }, () => ({
    command: 1 / secondsOf(cli, ['analyze', subjects[0], '--preset', preset, '--format', 'csv']),
    pinned: canPin ? jobsPerSecond(1, ON_ONE_CORE) : NaN,
    one: jobsPerSecond(1),
    two: jobsPerSecond(2),
  }));
  if (tables.size > 1) throw new Error(`${name}: the rows depend on the number of workers`);
  const rates = (['command', 'pinned', 'one', 'two'] as const).map((key) => median(rounds.map((round) => round[key])));
  const gains = (['one', 'pinned'] as const).map((key) => median(rounds.map((round) => round.two / round[key])));
  const cell = (value: number): string => (Number.isNaN(value) ? '-' : value.toFixed(2));
  return [name, `${copies}`, ...[...rates, ...gains].map(cell)];
}

export const batches = (plan: Plan): Table[] => [
  {
    title: 'Jobs a second of a batch',
    rows: [
      ['Corpus', 'jobs', 'a command each', '1 worker, 1 core', '1 worker', '2 workers', '2 to 1', '2 to 1 on 1 core'],
      ...CORPORA.map((corpus) => rowOf(corpus, plan)),
    ],
  },
];
