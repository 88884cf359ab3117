import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksFor, COVERS_RUNS, REPORTS_ERRORS } from './checks.ts';
import { expectOfAll, generatedTrials } from './expect.ts';

const trials = generatedTrials(1, 38);

test('the sound analyses cover every call, thrown error and value of generated programs', () =>
  expectOfAll(trials, (seed) => checksFor(seed, COVERS_RUNS)));

test('check --all reports every error that the language or a built-in throws in them', () =>
  expectOfAll(trials, () => [REPORTS_ERRORS]));

test('few results are excused by a cut', () => {
  const claims = [...trials].flatMap(([seed, trial]) =>
    checksFor(seed, COVERS_RUNS).map(({ analyses }) => trial.claimsAll(analyses[0])),
  );
  assert.ok(claims.filter(Boolean).length >= 0.9 * claims.length);
});

test('the programs do something, and most run to their end', () => {
  const traces = [...trials.values()].map(({ trace }) => trace);
  assert.ok(traces.filter(({ calls }) => calls.size >= 3).length >= 0.6 * traces.length);
  assert.ok(traces.filter(({ endings }) => endings.has('returned')).length >= 0.8 * traces.length);
});

test.run();
