import * as assert from 'uvu/assert';
import { loadConfig } from '../../../tuner/config/index.ts';
import { runAnalysis, type Run } from '../../../tuner/run.ts';
import { workspace, type Files } from '../../support/workspace.ts';

const PRELUDE = `
  globalThis.done = function done() {};
  globalThis.same = (actual, expected) => { if (actual !== expected) (function differs() {})(); };
  globalThis.throws = (type, action) => {
    try { action(); } catch (error) { return same(error instanceof type, true); }
    same(0, 1);
  };`;

/**
 * Follows a determinate program, the first of the files, with the baseline. It has to reach `done()` and no uncaught
 * error, and each `same(actual, expected)` and `throws(type, action)` has to hold for certain.
 */
export function expectExact(source: string | Files, host = 'none'): Run {
  const files = typeof source === 'string' ? { 'main.js': `${source};\ndone();` } : source;
  const folder = workspace({ ...files, 'prelude.js': PRELUDE });
  const entries = ['prelude.js', Object.keys(files)[0]].map((name) => `${folder}/${name}`);
  const run = runAnalysis(entries, loadConfig({ preset: 'baseline', set: [`host=${host}`] }));
  const entered = [...run.observations.functions].map(({ name }) => name);
  assert.not(entered.includes('differs'), 'a value may differ from the expected one');
  assert.is(run.endings?.mayCrash, false, 'an error may go uncaught');
  assert.ok(entered.includes('done'), 'the end is not reached');
  return run;
}
