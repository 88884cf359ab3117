import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Measurement } from '../../bench/measure.ts';
import { asMarkdown, cell, ratio, type Pair } from '../../bench/tables.ts';

const run = (seconds: number, status: Measurement['status'] = 'complete') => ({ status, seconds, megabytes: 100 });

test('a ratio is a geometric mean, and says when it leaves out runs that did not finish', () => {
  const pairs: Pair[] = [
    [run(2), run(1)],
    [run(8), run(1)],
  ];
  assert.is(ratio(pairs, 'seconds'), '4.00');
  assert.is(ratio([...pairs, [run(10, 'partial'), run(1)]], 'seconds'), '4.00 (2 of 3)');
  assert.is(ratio([[run(1), run(1, 'failed')]], 'seconds'), '-');
});

test('a table marks the runs that did not finish', () => {
  const cells = [run(1), run(10, 'partial'), run(3, 'failed')].map((each) => cell(each, 'seconds'));
  assert.is(
    asMarkdown({ title: 'Time', rows: [['a', 'b', 'c'], cells] }),
    '### Time\n\n| a | b | c |\n| --- | --: | --: |\n| 1.00 | 10.00* | failed |',
  );
});

test.run();
