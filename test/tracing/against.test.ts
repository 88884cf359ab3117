import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatComparison, formatResult } from '../../cli/formats/index.ts';
import { withAccuracy } from '../../clients/accuracy/measure.ts';
import { readReferences } from '../../clients/accuracy/references.ts';
import { compare } from '../../clients/compare.ts';
import { resultSchema, type Result } from '../../clients/result-schema.ts';
import { resultOf } from '../../clients/result.ts';
import { loadConfig, type ConfigOptions } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { COMMAND } from '../support/command.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';
import { record, shared } from './support.ts';

const folder = workspace({
  'main.js': [
    'function left() { helper(); }',
    'function right() {}',
    'function helper() {}',
    'class Box { constructor() {} open() {} }',
    '(process.argv[2] ? left : right)();',
    '(new Box()).open();',
    'eval(process.argv[3]);',
    'function hidden() { helper(); }',
  ].join('\n'),
  'other.js': 'console.log("ran"); process.exitCode = 5;',
});
const entry = join(folder, 'main.js');
const cache = workspace({});
const left = shared(() => record(folder, 'main.js', { args: ['yes', 'hidden()'], cache }));
const right = shared(() => record(folder, 'main.js', { cache }));

const measured = (options: ConfigOptions, path: string): Result =>
  withAccuracy(resultOf(runAnalysis([entry], loadConfig(options))), readReferences([path], [entry]));

const scores = ({ metrics }: Pick<Result, 'metrics'>) => [
  metrics.edgeRecall,
  metrics.sitePrecision,
  metrics.functionRecall,
];

const misses = ({ against, cuts }: Result) =>
  against!.missedEdges.map(
    ({ site, name, cut }) =>
      `${site.line} ${name}: ${cut === null ? '-' : `${cuts[cut].location?.line} ${cuts[cut].dropped}`}`,
  );

const saved = (data: unknown) => join(workspace({ 'graph.json': JSON.stringify(data) }), 'graph.json');

test('recall and precision are measured, and a miss is traced back to its cut', async () => {
  const result = measured({ preset: 'baseline' }, (await left()).path);
  // Of five edges one lies in a function that only eval calls. Of four sites, one has a second callee.
  assert.equal(scores(result), [0.8, 0.875, 0.8]);
  assert.equal(misses(result), ['8 helper: 7 the code that `eval` is given']);
  assert.equal(
    result.against!.missedFunctions.map(({ name }) => name),
    ['hidden'],
  );
  assert.ok(new Ajv({ allowUnionTypes: true }).validate(resultSchema, result));
});

test('a blended analysis covers its own run, and says what it cut of another', async () => {
  const [own, other] = [(await left()).path, (await right()).path];
  assert.equal(scores(measured({ preset: 'blended', trace: [own] }, own)), [1, 1, 1]);
  assert.equal(misses(measured({ preset: 'blended', trace: [own] }, other)), ['5 right: 5 a branch that did not run']);
});

test('every format has the measures', async () => {
  const result = measured({ preset: 'baseline' }, (await left()).path);
  assert.match(
    formatResult(result, 'text'),
    /Edge recall +80\.0% \(4 of 5 recorded\)[^]*main\.js:8:21 +helper .* cut at main\.js:7:1/,
  );
  assert.match(formatResult(result, 'csv'), /edgeRecall,sitePrecision,functionRecall.*\n.*,0\.8,0\.875,0\.8,/);
  assert.match(formatResult(result, 'dot'), /label="Edge recall: 80\.0%/);
  assert.match(formatResult(result, 'html'), /Edge recall/);
  for (const format of ['json', 'jelly'] as const)
    assert.is(JSON.parse(formatResult(result, format)).metrics.edgeRecall, 0.8);
});

test("a call graph in Jelly's format is matched in spite of its other ranges", () => {
  const graph = {
    files: ['main.js'],
    // With columns from 0: the file, the class for its constructor, a method without its key, and `hidden`.
    functions: ['0:1:0:8:31', '0:4:0:4:40', '0:4:33:4:38', '0:8:0:8:31'],
    calls: ['0:6:0:6:11', '0:6:0:6:18', '0:7:0:7:21'],
    fun2fun: [
      [0, 1],
      [0, 2],
      [0, 3],
    ],
    call2fun: [
      [0, 1],
      [1, 2],
      [2, 3],
      [2, 0],
    ],
  };
  const result = measured({ preset: 'baseline' }, saved(graph));
  assert.equal(scores(result), [0.6667, 1, 0.6667]);
  assert.equal(misses(result), ['7 hidden: 7 the code that `eval` is given']);
  assert.equal(scores(measured({ preset: 'baseline' }, saved(JSON.parse(formatResult(result, 'jelly'))))), [1, 1, 1]);

  const errorOf = (data: unknown) => inputErrorOf(() => readReferences([saved(data)], [entry]));
  assert.match(errorOf({ ...graph, call2fun: [[9, 0]] }), /call2fun has \[9,0\], which is no pair of its indices$/);
  assert.match(errorOf({ ...graph, calls: ['0:99:1:99:2'] }), /the call graph is stale: .*main\.js has no 99:1$/);
  assert.match(errorOf({ ...graph, files: ['other.js'] }), /the call graph is of another program/);
  assert.match(errorOf({}), /neither a trace nor a call graph in Jelly's format$/);
});

test('compare gives the traces to blended alone, and measures each preset', async () => {
  const paths = [(await left()).path];
  const comparison = await compare([entry], { presets: ['baseline', 'blended'], trace: paths, against: paths });
  assert.equal(comparison.runs.map(scores), [
    [0.8, 0.875, 0.8],
    [1, 1, 1],
  ]);
  assert.match(formatComparison(comparison), /that baseline missed\n +main\.js:8:21 +helper/);
  assert.is(comparison.runs[0].missedEdges![0].cut!.reason, 'unknown-source');
  assert.match(formatComparison(comparison), /80\.0% \/ 87\.5% \/ 80\.0% +100\.0% \/ 100\.0% \/ 100\.0%/);
});

test('the command says that it executes the code, and passes on its output and exit code', () => {
  const contour = (...args: string[]) =>
    spawnSync(process.execPath, [...COMMAND, ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
  assert.match(contour('trace', '--help').stdout, /This command EXECUTES the code/);
  const output = join(workspace({}), 'run.trace');
  const { stdout, stderr, status } = contour('trace', 'other.js', '--output', output, '--', '--help');
  assert.equal([stdout, status, existsSync(output)], ['ran\n', 5, true]);
  assert.match(
    stderr,
    /^recorded 0 call edges to 0 functions in 1 file; the run took [\d.]+ s, of which instrumenting [\d.]+ s\n$/,
  );
});

test.run();
