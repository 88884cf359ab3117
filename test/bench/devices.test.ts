import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { tradeOff } from '../../bench/devices.ts';

test('a stage pays where computing is slow and the link is not', () => {
  const link = { name: '', latencyMs: 500, kilobytesPerSecond: 10 };
  assert.is(tradeOff({ ...link, slowdown: 10 }, 3, 1, 100_000), '30.0 / 20.5 +');
  assert.is(tradeOff({ ...link, slowdown: 1 }, 3, 1, 100_000), '3.0 / 11.5 -');
});

test.run();
