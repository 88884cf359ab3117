import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { configOf, explain, limitsOf, nextMove, type Standings } from '../../tuner/auto.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import type { Run } from '../../tuner/run.ts';
import { analyzeSource } from '../support/marks.ts';

const auto = loadConfig({ host: 'none' });

const move = (standings: Standings, { isSlow = false } = {}): string =>
  Object.values(nextMove(standings, isSlow)).join(' ');

test('a program that the baseline finishes quickly pays for one run', () =>
  assert.equal(
    [move({}), move({ baseline: 'running' }), move({ baseline: 'complete' }, { isSlow: true })],
    ['start baseline', 'wait', 'choose baseline'],
  ));

test('the tuned run starts once the baseline is slow or has given up', () =>
  assert.equal(
    [move({ baseline: 'running' }, { isSlow: true }), move({ baseline: 'memory' })],
    ['start tuned', 'start tuned'],
  ));

test('a complete baseline wins, whichever finishes first', () => {
  assert.is(move({ baseline: 'running', tuned: 'complete' }), 'wait');
  assert.is(move({ baseline: 'complete', tuned: 'complete' }), 'choose baseline');
  assert.is(move({ baseline: 'complete', tuned: 'running' }), 'choose baseline');
  assert.is(move({ baseline: 'effort', tuned: 'complete' }), 'choose tuned');
  assert.is(explain({ baseline: 'complete', tuned: 'complete' }), explain({ baseline: 'complete' }));
});

test('if neither finishes, the pre-analysis is the answer', () =>
  assert.is(move({ baseline: 'effort', tuned: 'time' }), 'salvage'));

test('two runs share the memory', () => {
  const both: Standings = { baseline: 'running', tuned: 'running' };
  const [baseline, tuned] = [limitsOf('baseline', both, auto), limitsOf('tuned', both, auto)];
  assert.ok(baseline.megabytes + tuned.megabytes < auto.budget.megabytes);
  assert.equal(limitsOf('baseline', { baseline: 'running' }, auto), baseline);
  assert.equal([baseline.seconds, tuned.seconds], [60, 60]);
  assert.equal(limitsOf('baseline', { ...both, tuned: 'complete' }, auto), {
    seconds: 60,
    megabytes: 2 * baseline.megabytes,
  });
});

test('auto is the default unless the config says which analyses run', () => {
  const isAuto = (...set: string[]): boolean => loadConfig({ set }).auto;
  assert.equal(
    [isAuto(), isAuto('sparse=false'), isAuto('preAnalysis=none'), isAuto('auto=false')],
    [true, true, false, false],
  );
  assert.ok(loadConfig({ preset: 'auto', set: ['preAnalysis=propagation'] }).auto);
  assert.throws(() => loadConfig({ preset: 'auto', set: ['baseline=false'] }), /auto needs both/);
});

const MIXIN = `
  const api = {};
  for (const name of ['open', 'shut']) api[name + 'Door'] = function door(then) { then(); };
  const table = { run() {} };
  table[['r', 'u', 'n'].join('')]();
  for (let i = 0; i < 1000; i++) api.count = i;
  api.openDoor(function afterwards() {});`;

test('the effort budget ends a run at the same step every time', () => {
  const flooded = (): Run => analyzeSource({ extends: 'baseline', host: 'none', budget: { effort: 2 } }, MIXIN);
  const [first, second] = [flooded(), flooded()];
  assert.equal([first.status, first.exhausted], ['partial', 'effort']);
  assert.match(first.cuts.at(-1)!.dropped, 'it was flooding');
  assert.is(first.observations.blocks.size, second.observations.blocks.size);
});

test('the tuned run is not given up for its effort', () => assert.is(configOf('tuned', auto).budget.effort, null));

test.run();
