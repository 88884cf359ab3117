import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COVERS_RUNS, WITHIN_BASELINE, WITHIN_CONTOUR } from '../generated/checks.ts';
import { missesOf } from '../generated/coverage.ts';
import { expectOfAll, generatedTrials } from '../generated/expect.ts';
import { analyzeSource } from '../support/marks.ts';

const trials = generatedTrials(201, 8);

test('with above 0, the tuned call graph lies within the contour', () => expectOfAll(trials, () => WITHIN_CONTOUR));

test("with above 0, it also lies within the baseline's", () => expectOfAll(trials, () => WITHIN_BASELINE));

test('with a sound contour, it still covers every run', () => {
  expectOfAll(trials, () => COVERS_RUNS.filter(({ name }) => name.includes('tuned-propagation')));
  assert.ok([...trials.values()].filter((trial) => trial.claimsAll('tuned-propagation')).length >= 0.75 * trials.size);
});

test('under the default settings, the result covers every run that its contour covers', () => {
  const many = [...generatedTrials(301, 24)];
  const missesUnder = (preset, { source, trace }) =>
    missesOf(trace, analyzeSource({ extends: preset, host: 'none' }, { 'program.js': source }), undefined);
  const covered = many.filter(([, trial]) => missesUnder('field', trial).length === 0);
  assert.ok(covered.length >= many.length / 3, `the contour covers only ${covered.length}`);
  for (const [seed, trial] of covered) assert.equal(missesUnder('tuned-field', trial), [], `seed ${seed}`);
});

test.run();
