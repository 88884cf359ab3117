import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { PRESETS } from '../tuner/config/index.ts';
import { Meter } from './measure.ts';
import { PARTS, type Plan } from './parts.ts';
import { SIDES, readPrograms, selectPrograms } from './programs.ts';
import { SUBJECTS, benchPath } from './subjects.ts';
import { LEGEND, asMarkdown, asText } from './tables.ts';
import { contour, installPackages, jelly } from './tools.ts';

interface Flags {
  readonly parts: string[];
  readonly subjects: string[];
  readonly presets?: string[];
  readonly side?: string[];
  readonly programs?: string[];
  readonly recordOnly?: boolean;
  readonly sizes: number[];
  readonly timeout: number;
  readonly soundTimeout: number;
  readonly repeats: number;
  readonly jelly: boolean;
  readonly markdown?: boolean;
  readonly cli?: string;
}

/** On a program that floods them, these use all the time they get. */
const SOUND_PRESETS = ['baseline', 'tuned-propagation', 'propagation'];

const STATIC_PRESETS = PRESETS.filter((preset) => preset !== 'blended');

const SCORED_PRESETS = ['auto', 'tuned-field', 'field'];

const TIMING_PARTS = [...PARTS.keys()].filter((name) => name !== 'accuracy');

const PROGRAMS = readPrograms();

const someOf =
  (choices: readonly string[]) =>
  (text: string): string[] => {
    const names = text.split(',');
    if (names.every((name) => choices.includes(name))) return names;
    throw new InvalidArgumentError(`Choose among ${choices.join(', ')}.`);
  };

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number above 0.');
}

function parseFlags(): Flags {
  const [parts, subjects] = [[...PARTS.keys()], SUBJECTS.map(({ name }) => name)];
  const programs = PROGRAMS.map(({ name }) => name);
  const presetDefaults = `all; for accuracy ${SCORED_PRESETS.join(', ')}`;
  return new Command('npm run bench --')
    .option(
      '--parts <names>',
      'which tables to make; accuracy is long, and runs only if named',
      someOf(parts),
      TIMING_PARTS,
    )
    .option('--subjects <names>', 'which programs to analyze', someOf(subjects), subjects)
    .option('--presets <names>', `which presets to run (default: ${presetDefaults})`, someOf(STATIC_PRESETS))
    .option('--side <names>', `for accuracy: ${SIDES.join(', ')} (default: all but spare)`, someOf(SIDES))
    .option('--programs <names>', 'for accuracy: which programs of the corpus to score', someOf(programs))
    .option('--record-only', 'for accuracy: bring the traces up to date, and score nothing')
    .option('--sizes <copies>', 'of lodash, for scaling', (text) => text.split(',').map(positive), [1, 3, 10])
    .option('--timeout <seconds>', 'for one run', positive, 60)
    .option('--sound-timeout <seconds>', `for one run of ${SOUND_PRESETS.join(', ')}`, positive, 10)
    .option('--repeats <count>', 'take the median of this many runs', positive, 1)
    .option('--no-jelly', 'leave Jelly out')
    .option('--markdown', 'print the tables as Markdown')
    .option('--cli <file>', 'measure another build of cli/main.js')
    .parse()
    .opts<Flags>();
}

const takesTimings = ({ parts }: Flags): boolean => parts.some((name) => TIMING_PARTS.includes(name));

function planOf(flags: Flags, scratch: string): Plan {
  const cli = resolve(flags.cli ?? benchPath('../dist/cli/main.js'));
  const secondsFor = (preset: string): number => (SOUND_PRESETS.includes(preset) ? flags.soundTimeout : flags.timeout);
  return {
    meter: new Meter(scratch, flags.repeats),
    subjects: SUBJECTS.filter(({ name }) => flags.subjects.includes(name)),
    presets: flags.presets ?? STATIC_PRESETS,
    programs: selectPrograms(PROGRAMS, flags.side, flags.programs),
    scoredPresets: flags.recordOnly ? [] : (flags.presets ?? SCORED_PRESETS),
    peers: flags.jelly && takesTimings(flags) ? [jelly([], flags.timeout), jelly(['--approx'], flags.timeout)] : [],
    sizes: flags.sizes,
    scratch,
    cli,
    repeats: flags.repeats,
    secondsFor,
    contour: (preset, set) => contour(cli, preset, secondsFor(preset), set),
  };
}

function describeMachine(): string {
  const gigabytes = Math.round(totalmem() / 2 ** 30);
  return `Measured on ${cpus().length} cores of ${cpus()[0]?.model}, ${gigabytes} GB, Node ${process.versions.node}.`;
}

const flags = parseFlags();
if (takesTimings(flags)) installPackages(benchPath());
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'contour-bench-')));
try {
  const plan = planOf(flags, scratch);
  const tables = flags.parts.flatMap((name) => PARTS.get(name)!(plan));
  console.log([...tables.map(flags.markdown ? asMarkdown : asText), `${describeMachine()} ${LEGEND}`].join('\n\n'));
} finally {
  rmSync(scratch, { recursive: true });
}
