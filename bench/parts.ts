import { accuracy } from './accuracy.ts';
import { batches } from './batches.ts';
import { contours } from './contours.ts';
import type { Meter } from './measure.ts';
import type { Program } from './programs.ts';
import { stages } from './stages.ts';
import { scaledLodash, type Subject } from './subjects.ts';
import { cell, ratio, type Pair, type Quantity, type Table } from './tables.ts';
import { tracing } from './tracing.ts';
import { threads } from './threads.ts';
import { countWarnings, type Tool } from './tools.ts';

export interface Plan {
  readonly meter: Meter;
  readonly subjects: readonly Subject[];
  readonly presets: readonly string[];
  /** Those of the accuracy corpus. */
  readonly programs: readonly Program[];
  readonly scoredPresets: readonly string[];
  readonly peers: readonly Tool[];
  /** In copies of lodash. */
  readonly sizes: readonly number[];
  readonly scratch: string;
  /** The path of the built command. */
  readonly cli: string;
  readonly repeats: number;
  readonly secondsFor: (preset: string) => number;
  readonly contour: (preset: string, set?: string) => Tool;
}

const QUANTITIES: readonly [Quantity, string][] = [
  ['seconds', 'Time in seconds'],
  ['megabytes', 'Peak memory in MB'],
];

/** The presets that are meant for programs of any size. */
const SCALED_PRESETS = ['field', 'tuned-field'];

function presetsBesidePeers({ meter, subjects, presets, peers, contour }: Plan): Table[] {
  const tools = [...presets.map((preset) => contour(preset)), ...peers];
  // Subject by subject, so that the runs in a ratio are close in time.
  const runs = subjects.map((subject) => tools.map((tool) => meter.measure(tool, subject)));
  const against = (peer: Tool, column: number): Pair[] => runs.map((row) => [row[column], row[tools.indexOf(peer)]]);
  return QUANTITIES.map(([quantity, title]) => ({
    title,
    rows: [
      ['Subject', ...tools.map(({ name }) => name)],
      ...runs.map((row, index) => [subjects[index].name, ...row.map((run) => cell(run, quantity))]),
      ...peers.map((peer) => [`ratio to ${peer.name}`, ...tools.map((_, i) => ratio(against(peer, i), quantity))]),
    ],
  }));
}

function denseBesideSparse({ meter, subjects, contour }: Plan): Table[] {
  const [dense, sparse] = [contour('baseline'), contour('baseline', 'sparse=true')];
  const rows = subjects.map((subject) => {
    const pair: Pair = [meter.measure(dense, subject), meter.measure(sparse, subject)];
    const cells = QUANTITIES.flatMap(([quantity]) => pair.map((run) => cell(run, quantity)));
    return [subject.name, ...cells, ratio([pair], 'seconds')];
  });
  const header = ['Subject', 'dense s', 'sparse s', 'dense MB', 'sparse MB', 'speed-up'];
  return [{ title: 'The baseline, dense and sparse', rows: [header, ...rows] }];
}

function scaling({ meter, presets, sizes, scratch, contour }: Plan): Table[] {
  const programs = sizes.map((copies) => scaledLodash(copies, scratch));
  return SCALED_PRESETS.filter((preset) => presets.includes(preset)).map((preset) => {
    const runs = programs.map((program) => meter.measure(contour(preset), program));
    const rows = runs.map((run, index) => [
      programs[index].name,
      ...QUANTITIES.flatMap(([quantity]) => [cell(run, quantity), ratio([[run, runs[0]]], quantity)]),
    ]);
    return { title: `${preset} against program size`, rows: [['Program', 's', 'growth', 'MB', 'growth'], ...rows] };
  });
}

/** What `check --all` would report as `call-non-function` and `nullish-access`, with each mechanism off in turn. */
function mechanisms({ meter, subjects, contour, cli }: Plan): Table[] {
  const settings = [undefined, ...['refinement', 'recency', 'lazyPropagation'].map((key) => `${key}=false`)];
  const header = ['Subject', ...settings.map((setting) => setting ?? 'all on')];
  const runs = subjects.map((subject) =>
    settings.map((setting) => meter.measure(contour('baseline', setting), subject)),
  );
  const warnings = subjects.map((subject, row) =>
    settings.map((setting, column) =>
      runs[row][column].status === 'complete' ? countWarnings(cli, subject, setting) : '-',
    ),
  );
  const ratios = settings.map((_, column) =>
    ratio(
      runs.map((row): Pair => [row[column], row[0]]),
      'seconds',
    ),
  );
  const named = (rows: readonly string[][]): string[][] => rows.map((row, index) => [subjects[index].name, ...row]);
  return [
    { title: 'Warnings of the baseline', rows: [header, ...named(warnings)] },
    {
      title: 'Seconds of the baseline',
      rows: [header, ...named(runs.map((row) => row.map((run) => cell(run, 'seconds')))), ['ratio', ...ratios]],
    },
  ];
}

export const PARTS: ReadonlyMap<string, (plan: Plan) => Table[]> = new Map([
  ['presets', presetsBesidePeers],
  ['contours', contours],
  ['stores', denseBesideSparse],
  ['scaling', scaling],
  ['tracing', tracing],
  ['stages', stages],
  ['batches', batches],
  ['mechanisms', mechanisms],
  ['threads', threads],
  ['accuracy', accuracy],
]);
