import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resultOf } from '../../clients/result.ts';
import type { Result } from '../../clients/result-schema.ts';
import { mod } from '../../clients/mod.ts';
import { sealTrace } from '../../frontend/tracing/trace-file.ts';
import type { TracedScript } from '../../frontend/tracing/trace.ts';
import { selectTraces } from '../../preanalysis/traces/selection.ts';
import { loadConfig, type ConfigOptions } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';
import { record, shared } from './support.ts';

const folder = workspace({
  // Figure 1 of Wei and Ryder's paper.
  'blog.js': `
    function Blog(text) { this.text = text; }
    function Comment(text, index) { this.text = text; this.index = index; }
    function newblog(v) { v.shown = true; return v.text; }
    function updateblog(v) { v.edited = true; return v.text; }
    function findIndex(log) { log.found = {}; return 0; }
    const document = { write() {} }, log = {};
    function blog(input) {
      if (arguments.length == 1) {
        var v = new Blog(input);
        var process = newblog;
      } else if (arguments.length == 2) {
        var i = eval(arguments[1]);
        var v = new Comment(input, i);
        var process = updateblog;
      }
      p = process(v);
      document.write(p);
    }
    blog('first');
    blog('second', process.argv[2]);`,
  'shapes.js': `
    const shapes = { circle() {}, square() {}, star() {} };
    function warn() {}
    const [name, plugin] = process.argv.slice(2);
    shapes[name]();
    if (name === 'star') warn();
    if (plugin) require(plugin)();`,
  'plugin.js': `module.exports = function plugin() {};`,
});
const cache = workspace({});
const blog = shared(() => record(folder, 'blog.js', { args: ['log.index = findIndex(log)'], cache }));
const shapes = (...args: string[]) => record(folder, 'shapes.js', { args, cache });
const [circle, star] = [shared(() => shapes('circle')), shared(() => shapes('star', './plugin.js'))];

const analyzed = (entry: string, options: ConfigOptions, root = folder): Result =>
  resultOf(runAnalysis([join(root, entry)], loadConfig({ preset: 'blended', ...options })));

const reached = ({ functions }: Result) =>
  functions
    .filter((fn) => fn.reachable && !fn.topLevel)
    .map(({ name }) => name.replace(/.*[.#]/, ''))
    .sort();

function changedBy({ writes, origins }: Result, property: string): number[] {
  const { objects } = writes!.find((write) => write.property === property)!;
  return objects.map((position) => origins![position].location!.line);
}

test('figure 1: a call inside eval of a run-time string is found', async () => {
  assert.ok(reached(analyzed('blog.js', { trace: [(await blog()).path] })).includes('findIndex'));
  assert.not.ok(reached(analyzed('blog.js', { preset: 'baseline' })).includes('findIndex'));
});

test('figure 1: the two argument counts are kept apart, even where nothing else is', async () => {
  const { trace, path } = await blog();
  assert.equal(
    trace.scripts[0].functions.flatMap((fn) => fn.argumentCounts ?? []),
    [1, 2],
  );
  const set = ['sensitivity=fs', 'writes=true'];
  const [blogLine, commentLine] = [2, 3];
  const blended = analyzed('blog.js', { trace: [path], set });
  assert.equal([changedBy(blended, 'shown'), changedBy(blended, 'edited')], [[blogLine], [commentLine]]);
  assert.equal(changedBy(analyzed('blog.js', { preset: 'baseline', set }), 'shown').sort(), [blogLine, commentLine]);
});

test('mod measures a blended solution beside a static one', async () => {
  const options = { trace: [(await blog()).path], versus: 'baseline' } as const;
  const { versus, meanObjects, writes } = await mod(join(folder, 'blog.js'), options);
  assert.equal(
    writes.filter(({ location }) => !location).map(({ property }) => property),
    ['index'],
  );
  assert.equal(meanObjects, { inFiles: 1, inGeneratedCode: 1 });
  // The write in the evaluated text, and that in the function which it calls, are beyond the static solution.
  assert.equal(versus!.modified, { found: 7, static: 5, shared: 5, coverage: 1, additional: 0.2857 });
  assert.equal(versus!.pointsTo, { found: 1, static: 1, shared: 0, coverage: 0, additional: 0.5 });
});

test('keys and branches are confined to those of the run, and the cuts say so', async () => {
  const trace = [(await circle()).path];
  const result = analyzed('shapes.js', { trace });
  assert.equal([reached(result), result.sound], [['circle'], false]);
  const pruned = ({ cuts }: Result) =>
    cuts.filter((cut) => /branch/.test(cut.dropped)).map((cut) => cut.location!.line);
  assert.equal(pruned(result), [6, 7]);
  const unpruned = analyzed('shapes.js', { trace, set: ['blending.prune=false'] });
  assert.equal(pruned(unpruned), []);
  assert.ok(unpruned.metrics.reachableBlocks > result.metrics.reachableBlocks);
});

test('the solutions of several traces are merged, and what one of them covers is no cut', async () => {
  const result = analyzed('shapes.js', { trace: [(await circle()).path, (await star()).path] });
  assert.equal(reached(result), ['circle', 'plugin', 'star', 'warn']);
  assert.equal(
    result.cuts.filter((cut) => /branch|callees/.test(cut.dropped)),
    [],
  );
});

test('a trace below the threshold is left out, and that is a cut', async () => {
  const trace = [(await circle()).path, (await star()).path];
  const result = analyzed('shapes.js', { trace, set: ['blending.threshold=0.5'] });
  assert.equal(reached(result), ['plugin', 'star', 'warn']);
  assert.ok(result.cuts.some(({ dropped }) => dropped.includes(trace[0])));
});

test('joined with a static contour, a trace fills its holes and prunes nothing', async () => {
  const options = { preset: 'tuned-field', set: ['tuning.above=0'] } as const;
  const statically = reached(analyzed('shapes.js', options));
  assert.ok(statically.includes('square') && !statically.includes('plugin'));
  assert.equal(
    reached(analyzed('shapes.js', { ...options, trace: [(await star()).path] })),
    [...statically, 'plugin'].sort(),
  );
  assert.ok(reached(analyzed('blog.js', { ...options, trace: [(await blog()).path] })).includes('findIndex'));
});

function traceWith(functions: number[], texts: string[] = [], types: string[] = []) {
  const nothing = {
    functions: [],
    calls: [],
    allocations: [],
    keys: [],
    generations: [],
    loads: [],
    skipped: [],
    unrecorded: [],
  };
  const file: TracedScript = {
    ...nothing,
    file: 'a.js',
    hash: '',
    functions: functions.map((start) => ({ start, end: start })),
    allocations: types.map((type) => ({ start: 0, end: 0, type })),
  };
  return sealTrace({ root: '/', entry: 'a.js', scripts: [file, ...texts.map((text) => ({ ...nothing, text }))] });
}

test('traces are selected greedily, by weighted distance', () => {
  // Their first distances are 0.4 * 3/4, 0.4 * 2/4, 0.5 + 0.4 * 1/4, and 0.1.
  const traces = [traceWith([1, 2, 3]), traceWith([1, 2]), traceWith([4], ['f()']), traceWith([], [], ['Map'])];
  const selected = (...set: string[]) =>
    selectTraces(traces, loadConfig({ set }).blending).map((trace) => traces.indexOf(trace));
  assert.equal(selected(), [2, 0, 3]);
  assert.equal(selected('blending.threshold=0.2'), [2, 0]);
  assert.equal(selected('blending.threshold=0'), [2, 0, 3, 1]);
  assert.equal(selected('blending.threshold=1'), [2]);
  assert.equal(selected('blending.weights.generatedCode=0', 'blending.weights.objectTypes=0'), [0, 2]);
});

test('a trace goes with its project when that is moved, and is refused once a source has changed', async () => {
  const moved = workspace({});
  cpSync(folder, moved, { recursive: true });
  const trace = [(await star()).path];
  assert.equal(reached(analyzed('shapes.js', { trace }, moved)), ['plugin', 'star', 'warn']);
  writeFileSync(join(moved, 'plugin.js'), 'module.exports = () => {};');
  const error = inputErrorOf(() => analyzed('shapes.js', { trace }, moved), moved);
  assert.match(error, /run\.trace: the trace is stale: plugin\.js has changed since it was recorded; record it again$/);
});

test('a truncated, edited or foreign trace is refused with the reason', async () => {
  const text = readFileSync((await circle()).path, 'utf8');
  const errorOf = (content: string, entry = 'shapes.js') => {
    const scratch = workspace({ t: content });
    return inputErrorOf(() => analyzed(entry, { trace: [join(scratch, 't')] }), scratch);
  };
  for (let length = 1; length < text.length - 1; length += 97)
    assert.match(errorOf(text.slice(0, length)), /^t: the trace is truncated/);
  assert.is(errorOf(''), 't: the file is empty');
  assert.is(errorOf('hello'), 't: not a trace: it is not JSON');
  assert.is(errorOf('[]'), 't: not a trace: it was not written by contour trace');
  assert.match(
    errorOf(text.replace('"circle"', '"square"')),
    /^t: the trace is damaged: it does not match its checksum/,
  );
  assert.match(errorOf(text.replace('"formatVersion":1', '"formatVersion":2')), /^t: the trace has format version 2/);
  assert.match(
    errorOf(text, 'blog.js'),
    /^t: the trace is of another program: it recorded .*shapes\.js, which did not run .*blog\.js$/,
  );
  assert.match(
    inputErrorOf(() => analyzed('blog.js', {})),
    /^blended analysis needs a trace/,
  );
});

test.run();
