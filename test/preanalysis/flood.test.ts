import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Flood, Precise } from '../../preanalysis/propagation/precise.ts';
import { generatedTrials } from '../generated/expect.ts';
import { preAnalyze } from './support.ts';

const SEEDS = Number(process.env.FLOOD_SEEDS ?? 20);

test('a flood is a cut, and keeps apart the functions that do not escape', () => {
  const { edges, cuts, contour, named } = preAnalyze(
    'propagation',
    `
    function local() {}
    function stored() {}
    const table = { stored, get size() {} };
    globalThis[process.argv[2]](table);
    local();
    table.size;`,
  );
  assert.equal(cuts(), ['globalThis[process.argv[2]](table): unmodelled']);
  assert.equal(edges(), [
    'globalThis[process.argv[2]](table): call get size',
    'globalThis[process.argv[2]](table): call stored',
    'local(): call local',
  ]);
  assert.equal(
    [contour.sound, contour.bounds, contour.anyProperty.has(named('local').key)],
    [false, 'functions', false],
  );
  assert.ok([...contour.callees].filter(([, callees]) => callees.has(named('get size').key)).length > 1);
});

test('the contour of a flood covers all that Node does with generated programs', () => {
  const { run } = Precise.prototype;
  Precise.prototype.run = () => {
    throw new Flood({ site: undefined, what: 'a test asked for one' });
  };
  try {
    for (const [seed, trial] of generatedTrials(1, SEEDS)) {
      assert.is(trial.outcome('tuned-propagation').contour.bounds, 'functions');
      assert.equal(
        trial.misses('tuned-propagation').map(({ message }) => message),
        [],
        `seed ${seed}`,
      );
    }
  } finally {
    Precise.prototype.run = run;
  }
});

test.run();
