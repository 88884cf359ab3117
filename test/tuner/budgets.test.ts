import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadConfig } from '../../tuner/config/index.ts';
import type { Progress } from '../../tuner/pipeline.ts';
import { runAnalysis, type Run } from '../../tuner/run.ts';
import { analyzeSource } from '../support/marks.ts';
import { workspace } from '../support/workspace.ts';

/** Long enough for every analysis to look at its budget between `first` and `last`. */
const LONG = `
  function first() {}
  function last() {}
  first();
  ${Array.from({ length: 600 }, (_, index) => `(function (o) { return o.p${index}; })({ p${index}: first });`).join('\n')}
  last();`;

const NO_TIME = { seconds: 1e-6 };
const NO_MEMORY = { megabytes: 1 };

const isEntered = ({ observations }: Run, name: string): boolean =>
  [...observations.functions].some((fn) => fn.name === name);

function expectPartial(run: Run, dropped: string): void {
  assert.equal([run.status, run.sound, run.endings], ['partial', false, undefined]);
  assert.equal(run.cuts.at(-1), { site: undefined, reason: 'budget', dropped });
}

test('within its budget, a run is complete', () => {
  const run = analyzeSource({ extends: 'baseline', host: 'none' }, LONG);
  assert.equal([run.status, run.sound, isEntered(run, 'last')], ['complete', true, true]);
});

test('when time runs out, the result is what was found until then', () => {
  const run = analyzeSource({ extends: 'baseline', host: 'none', budget: NO_TIME }, LONG);
  expectPartial(run, 'the rest of the main analysis: the time budget ran out');
  assert.equal([isEntered(run, 'first'), isEntered(run, 'last')], [true, false]);
});

test('so it is when memory runs out', () => {
  const run = analyzeSource({ extends: 'baseline', host: 'none', budget: NO_MEMORY }, LONG);
  expectPartial(run, 'the rest of the main analysis: the memory budget ran out');
  assert.ok(isEntered(run, 'first'));
});

test('a budget also ends a region, under either store', () => {
  for (const sparse of [false, true]) {
    const run = analyzeSource(
      { extends: 'baseline', host: 'none', sparse, budget: NO_TIME },
      `while (Math.random() < 0.5) {${LONG}}`,
    );
    expectPartial(run, 'the rest of the main analysis: the time budget ran out');
  }
});

test('a pre-analysis that is cut short gives no contour', () => {
  for (const preset of ['tuned-field', 'tuned-propagation']) {
    const run = analyzeSource({ extends: preset, host: 'none', budget: NO_TIME }, LONG);
    expectPartial(run, 'the rest of the pre-analysis: the time budget ran out');
    assert.is(run.contour, undefined);
  }
});

test('progress names the phases in order', () => {
  const heard: Progress[] = [];
  const entry = `${workspace({ 'main.js': LONG })}/main.js`;
  runAnalysis([entry], loadConfig({ preset: 'tuned-field', host: 'none' }), (progress) => heard.push(progress));
  assert.equal([...new Set(heard.map(({ phase }) => phase))], ['pre-analysis', 'main analysis']);
  assert.ok(heard.every(({ steps }, index) => index === 0 || steps > heard[index - 1].steps));
});

test.run();
