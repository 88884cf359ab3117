import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { unreachedCode } from '../../clients/unreached.ts';
import { analyzeSource } from '../support/marks.ts';

/** What is not reached stands between « and ». */
function expectUnreached(marked: string): void {
  const source = marked.replace(/[«»]/g, '');
  const ranges = unreachedCode(analyzeSource('baseline', source).observations);
  const found = ranges.reduceRight(
    (text, { start, end }) => `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
    source,
  );
  assert.fixture(found, marked);
}

test('a branch that is never taken is one stretch, and the code between two is none of it', () =>
  expectUnreached(`
    function run(debug, x) {
      if (debug) { «Date.now(); if (x) x.a(); else x.b(); x.c()»; }
      let copy = x;
      if (debug) «copy.d()»;
      return debug && «Date.now()»;
    }
    run(false, {});`));

test('text that is lowered twice is reached if either copy is', () =>
  expectUnreached(`
    function* steps(fail) {
      try { yield 1; } finally { Date.now(); }
      if (fail) «Date.now()»;
    }
    [...steps(false)];
    function never() { Date.now(); }`));

test.run();
