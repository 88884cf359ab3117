import { join } from 'node:path';
import { Ajv } from 'ajv';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resultOf } from '../../clients/result.ts';
import { InputError, analyze, compare, resultSchema } from '../../index.ts';
import { analyzeSource } from '../support/marks.ts';
import { workspace } from '../support/workspace.ts';

const PROGRAM = `
  function a() {}
  const o = { get b() { return a; } };
  o.c = function () {};
  function dead() { if (o) a(); }
  (Math.random() < 0.5 ? o.b : o.c)();
  [1].map(a);`;

const folder = workspace({ 'main.js': PROGRAM, 'deep.js': `${'(function(){'.repeat(3000)}${'})()'.repeat(3000)}` });
const main = join(folder, 'main.js');

const rejection = (promise: Promise<unknown>): Promise<Error> =>
  promise.then(
    () => assert.unreachable() as never,
    (error) => error,
  );

test('a result names its functions, edges and metrics', () => {
  const { functions, edges, metrics } = resultOf(analyzeSource('baseline', PROGRAM));
  assert.equal(
    functions.map((fn) => `${fn.name}${fn.reachable ? '' : ' (dead)'}`),
    ['(top level)', 'a', 'get o.b', 'o.c', 'dead (dead)'],
  );
  assert.equal(functions[1].location, { file: 'main.js', line: 2, column: 3, endLine: 2, endColumn: 18 });
  assert.equal(
    edges.map(({ to, kind, callSite }) => [functions[to].name, kind, callSite !== null]),
    [
      ['a', 'call', true],
      ['o.c', 'call', true],
      ['get o.b', 'accessor', false],
      ['a', 'callback', true],
    ],
  );
  const { reachableBlocks, totalBlocks, ...counts } = metrics;
  assert.ok(reachableBlocks > 0 && reachableBlocks < totalBlocks);
  assert.equal(counts, {
    callSites: 3,
    meanCallees: 1.5,
    maxCallees: 2,
    monomorphicShare: 0.5,
    unresolvedCallSites: 0,
    reachableFunctions: 3,
    totalFunctions: 4,
  });
});

test('analyze gives plain data that fits its schema', async () => {
  const phases = new Set<string>();
  const result = await analyze(main, { preset: 'field', onProgress: ({ phase }) => phases.add(phase) });
  const ajv = new Ajv({ allowUnionTypes: true });
  assert.ok(ajv.validate(resultSchema, result), ajv.errorsText());
  assert.equal(JSON.parse(JSON.stringify(result)), result);
  assert.equal([result.status, result.sound, result.host], ['complete', false, 'node']);
  assert.ok(phases.size > 0);
});

test('deep nesting does not overflow the stack', async () =>
  assert.is((await analyze(join(folder, 'deep.js'), { preset: 'field' })).metrics.reachableFunctions, 3000));

test('bad input rejects with an InputError', async () => {
  assert.instance(await rejection(analyze(join(folder, 'absent.js'))), InputError);
  assert.instance(await rejection(analyze(main, { set: ['nothing=1'] })), InputError);
});

test('a signal stops a run', async () =>
  assert.is((await rejection(analyze(main, { signal: AbortSignal.timeout(1) }))).name, 'TimeoutError'));

test('compare runs each analyzer on each subject', async () => {
  const { runs } = await compare([main], { presets: ['field', 'baseline'] });
  assert.equal(
    runs.map(({ analyzer, sound }) => [analyzer, sound]),
    [
      ['field', false],
      ['baseline', true],
    ],
  );
});

test.run();
