import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DEVICES, tradeOff } from './devices.ts';
import type { Plan } from './parts.ts';
import type { InMemory } from './stage-in-memory.ts';
import { benchPath } from './subjects.ts';
import type { Table } from './tables.ts';

const BASES = {
  'jQuery and lodash': ['jquery/dist/jquery.js', 'lodash/lodash.js'],
  'the same, minified': ['jquery/dist/jquery.min.js', 'lodash/lodash.min.js'],
  'jQuery alone': ['jquery/dist/jquery.js'],
  underscore: ['underscore/underscore-umd.js'],
};

const ADDED_KILOBYTES = [1, 5, 25, 125];
const MIN_ROUNDS = 3;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const kilobytes = (bytes: number): string => (bytes / 1000).toFixed(1);

function timed(args: readonly string[]): { seconds: number; stdout: string } {
  const start = performance.now();
  const stdout = execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return { seconds: (performance.now() - start) / 1000, stdout };
}

/** Code that uses the base: the benchmark's drivers in turn, each in a function of its own, up to at least that size. */
function additionOf(bytes: number): string {
  const read = (name: string): string => readFileSync(benchPath('subjects', name), 'utf8');
  const drivers = ['page/tabs.js', 'lodash.js', 'kernel.js', 'underscore.js'].map((name) =>
    read(name).replace(/^.*\brequire\(.*\n/m, ''),
  );
  let text = '';
  for (let i = 0; text.length < bytes; i++) text += `(function () {\n${drivers[i % drivers.length]}})();\n`;
  return text;
}

interface Base {
  readonly files: readonly string[];
  readonly stage: string;
  readonly sourceBytes: number;
  readonly stageBytes: number;
}

function saveBase(names: readonly string[], folder: string, cli: string): Base {
  mkdirSync(folder, { recursive: true });
  const files = names.map((name) => join(folder, name.split('/').at(-1)!));
  names.forEach((name, i) => copyFileSync(benchPath('node_modules', name), files[i]));
  const stage = join(folder, 'base.stage');
  timed([cli, 'stage', 'save', ...files, '--host', 'browser', '--output', stage]);
  const sourceBytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  return { files, stage, sourceBytes, stageBytes: statSync(stage).size };
}

/** In seconds. */
interface Times extends InMemory {
  readonly bytes: number;
  readonly wholeCommand: number;
  readonly stagedCommand: number;
}

/** The commands and the library take turns, in fresh processes. */
function measure({ files, stage }: Base, addedKilobytes: number, { cli, repeats }: Plan): Times {
  const addition = join(stage, '..', 'addition.js');
  const text = additionOf(addedKilobytes * 1000);
  writeFileSync(addition, text);
  const library = pathToFileURL(join(cli, '../../index.js')).href;
  const inMemory = [
    '--import',
    import.meta.resolve('tsx'),
    benchPath('stage-in-memory.ts'),
    library,
    addition,
    ...files,
  ];
  const rounds = Array.from({ length: Math.max(repeats, MIN_ROUNDS) }, () => ({
    wholeCommand: timed([cli, 'analyze', ...files, addition, '--host', 'browser', '--preset', 'propagation']).seconds,
    stagedCommand: timed([cli, 'stage', 'extend', stage, addition]).seconds,
    ...(JSON.parse(timed(inMemory).stdout) as InMemory),
  }));
  const of = (key: keyof (typeof rounds)[number]): number => median(rounds.map((round) => round[key]));
  const [whole, staged, wholeCommand, stagedCommand] = [
    of('whole'),
    of('staged'),
    of('wholeCommand'),
    of('stagedCommand'),
  ];
  return { bytes: text.length, whole, staged, result: of('result'), wholeCommand, stagedCommand };
}

/** Full against incremental analysis, the size of stages, and on which devices a stage pays. */
export function stages(plan: Plan): Table[] {
  const bases = Object.entries(BASES).map(([name, files], i) => ({
    name,
    ...saveBase(files, join(plan.scratch, `stage-${i}`), plan.cli),
  }));
  const [base] = bases;
  const times = ADDED_KILOBYTES.map((size) => measure(base, size, plan));
  const pair = (whole: number, staged: number): string[] => [
    whole.toFixed(2),
    staged.toFixed(3),
    (whole / staged).toFixed(1),
  ];
  return [
    {
      title: `Adding code to ${base.name}`,
      rows: [
        ['Added KB', 'analyze() s', 'extend() s', 'speed-up', 'result() s', 'analyze s', 'stage extend s', 'speed-up'],
        ...times.map((each) => [
          kilobytes(each.bytes),
          ...pair(each.whole, each.staged),
          each.result.toFixed(3),
          ...pair(each.wholeCommand, each.stagedCommand),
        ]),
      ],
    },
    {
      title: 'The size of a stage',
      rows: [
        ['Base', 'source KB', 'stage KB', 'ratio'],
        ...bases.map(({ name, sourceBytes, stageBytes }) => [
          name,
          kilobytes(sourceBytes),
          kilobytes(stageBytes),
          (stageBytes / sourceBytes).toFixed(2),
        ]),
      ],
    },
    {
      title: 'Seconds on a device: analyzing it all, against fetching the stage and extending it',
      rows: [
        ['Device', ...times.map(({ bytes }) => `${kilobytes(bytes)} KB`)],
        ...DEVICES.map((device) => [
          device.name,
          ...times.map((each) => tradeOff(device, each.wholeCommand, each.stagedCommand, base.stageBytes)),
        ]),
      ],
    },
  ];
}
