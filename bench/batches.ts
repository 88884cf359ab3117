import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from './parts.ts';
import { benchPath } from './subjects.ts';
import type { Table } from './tables.ts';

/** Each takes some tens of seconds on one worker, so that starting a thread is a small part of it. */
const CORPORA = [
  { name: 'small files, auto', file: 'subjects/kernel.js', copies: 1500, preset: 'auto' },
  { name: 'lodash, field', file: 'node_modules/lodash/lodash.js', copies: 100, preset: 'field' },
];

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function secondsOf(cli: string, args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [cli, ...args], { encoding: 'utf8' });
  if (status !== 0 || stderr.includes('warning')) throw new Error(`contour ${args.join(' ')} failed: ${stderr}`);
  return (performance.now() - start) / 1000;
}

function rowOf({ name, file, copies, preset }: (typeof CORPORA)[number], { cli, scratch, repeats }: Plan): string[] {
  const [list, output] = [join(scratch, 'list.txt'), join(scratch, 'rows.jsonl')];
  const subjects = Array.from({ length: copies }, (_, index) => join(scratch, `subject${index}.js`));
  for (const subject of subjects) copyFileSync(benchPath(file), subject);
  writeFileSync(list, subjects.join('\n'));

  const tables = new Set<string>();
  const jobsPerSecond = (workers: number): number => {
    const seconds = secondsOf(cli, ['batch', list, '--preset', preset, '--workers', `${workers}`, '--output', output]);
    tables.add(readFileSync(output, 'utf8').replace(/"seconds":[\d.]+/g, ''));
    return copies / seconds;
  };
  // They take turns, so that the runs in a ratio are close in time.
  const rounds = Array.from({ length: repeats }, () => ({
    command: 1 / secondsOf(cli, ['analyze', subjects[0], '--preset', preset, '--format', 'csv']),
    one: jobsPerSecond(1),
    two: jobsPerSecond(2),
  }));
  if (tables.size > 1) throw new Error(`${name}: the rows depend on the number of workers`);
  const rates = (['command', 'one', 'two'] as const).map((key) => median(rounds.map((round) => round[key])));
  const gain = median(rounds.map(({ one, two }) => two / one));
  return [name, `${copies}`, ...rates.map((rate) => rate.toFixed(1)), gain.toFixed(2)];
}

export const batches = (plan: Plan): Table[] => [
  {
    title: 'Jobs a second of a batch',
    rows: [
      ['Corpus', 'jobs', 'a command each', '1 worker', '2 workers', '2 to 1'],
      ...CORPORA.map((corpus) => rowOf(corpus, plan)),
    ],
  },
];
