import { test } from 'uvu';
import { checksFor, STORES_AGREE } from '../generated/checks.ts';
import { expectOfAll, generatedTrials } from '../generated/expect.ts';

test('sparse and dense find the same edges and reach the same blocks in generated programs', () =>
  expectOfAll(generatedTrials(101, 14), (seed) => checksFor(seed, STORES_AGREE)));

test.run();
