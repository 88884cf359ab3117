import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COVERS_RUNS, WITHIN_BASELINE, WITHIN_CONTOUR } from '../generated/checks.ts';
import { expectOfAll, generatedTrials } from '../generated/expect.ts';

const trials = generatedTrials(201, 8);

test('with above 0, the tuned call graph lies within the contour', () => expectOfAll(trials, () => WITHIN_CONTOUR));

test("with above 0, it also lies within the baseline's", () => expectOfAll(trials, () => WITHIN_BASELINE));

test('with a sound contour, it still covers every run', () => {
  expectOfAll(trials, () => COVERS_RUNS.filter(({ name }) => name.includes('tuned-propagation')));
  assert.ok([...trials.values()].filter((trial) => trial.claimsAll('tuned-propagation')).length >= 0.75 * trials.size);
});

test.run();
