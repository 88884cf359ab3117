import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadConfig } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { workspace } from '../support/workspace.ts';
import { ANALYSES } from './analyses.ts';
import { missesOf, Results } from './coverage.ts';
import { startTrial } from './expect.ts';
import { unreportedErrors } from './findings.ts';
import { generateProgram } from './generator.ts';
import { trialsIn } from './trial.ts';
import { nameOf, record } from './record.ts';
import { shrink } from './shrink.ts';
import { nodesOf } from './syntax.ts';

/** Holds a run of one program against the analysis of another of the same layout, as if the analysis were wrong. */
function missesBetween(run: string, analyzed: string): string[] {
  const results = new Results();
  const entry = `${workspace({ 'main.js': analyzed })}/main.js`;
  const outcome = runAnalysis([entry], loadConfig({ preset: 'baseline', host: 'none' }), undefined, results.probe);
  return missesOf(record(run, 4), outcome, results).map(({ message }) => message);
}

const valuesOf = (source: string): string[] => [...record(source, 8).values.values()].map(({ seen }) => nameOf(seen));

test('an error that is caught, or that rejects a promise, needs a finding too', () => {
  const source =
    'try { null.x; } catch {}\nPromise.resolve().then(() => missing);\ntry { throw new RangeError(); } catch {}';
  assert.equal(
    unreportedErrors(source, record(source, 1, true), []).map((message) => /throws a (\w+)/.exec(message)![1]),
    ['TypeError', 'ReferenceError'],
  );
  assert.equal(startTrial(source).unreportedErrors(), []);
});

test('a seed always gives the same program, which parses', () => {
  const programs = Array.from({ length: 100 }, (_, seed) => generateProgram(seed));
  programs.forEach(nodesOf);
  assert.is(new Set(programs).size, programs.length);
  assert.is(generateProgram(7), programs[7]);
});

test('runs take both sides of a coin', () => {
  const values = valuesOf(`[Math.random() < 0.5 ? 'heads' : 'tails'][0];`);
  assert.ok(values.includes('"heads"') && values.includes('"tails"'));
});

test('recording changes neither receivers, strictness nor the text of functions', () => {
  assert.equal(
    valuesOf(`({ m() { 'use strict'; return typeof this; } }).m?.(); (function () { 'use strict'; return this; })();`),
    ['undefined'],
  );
  assert.equal(valuesOf('({ m() { return this.a; }, a: 1 }).m();'), ['1', '1']);
  assert.equal(valuesOf('String(() => [f()]);'), ['"() => [f()]"']);
});

test('a run that would overflow the stack is stopped, and what it did until then counts', () => {
  const { endings, calls } = record('(function f() { try { f(); } catch {} })();', 1);
  assert.equal([...endings], ['stopped']);
  assert.is(calls.size, 2);
});

test('a wrong value is missed', () => {
  assert.equal(missesBetween('[1][0];', '[1][0];'), []);
  assert.equal(missesBetween('[1][0];', '[2][0];'), ['`[2][0]` cannot be 1']);
  assert.equal(missesBetween('[-0][0];', '[+0][0];'), ['`[+0][0]` cannot be -0']);
  assert.equal(missesBetween('[{a:1}, {b:1}][0];', '[{a:1}, {b:1}][1];'), ['`[{a:1}, {b:1}][1]` cannot be `{a:1}`']);
});

test('a call from the wrong site is missed, even if the function is reached', () => {
  const functions = 'function f() {} function g() {}';
  assert.equal(missesBetween(`${functions} f(); g();`, `${functions} g(); f();`), [
    '`function f() {}` is not called from `g(); f();`',
    '`function g() {}` is not called from `f();`',
  ]);
});

test('an accessor or a job that is not reached is missed', () => {
  assert.equal(missesBetween('({ get a() {} }).a;', '({ get a() {} }).b;'), ['`() {}` is not reached']);
  assert.equal(missesBetween('Promise.resolve().then(() => 1);', 'Promise.reject( ).then(() => 1);'), [
    '`() => 1` is not reached',
  ]);
});

test('a wrong ending is missed', () => {
  assert.equal(missesBetween('if (1) throw 0;', 'if (0) throw 0;'), ['no error may go uncaught']);
  assert.equal(missesBetween('if (0) throw 0;', 'if (1) throw 0;'), ['the end is not reached']);
});

test('shrinking keeps just what the fault needs', () => {
  const source = 'var a = 1; try { if (a) { f(2, [a, bad.x]); g(); } } finally { a++; }';
  assert.is(shrink(source, (candidate) => candidate.includes('bad.x')).replace(/[()\s]/g, ''), 'bad.x;');
});

test('runs that share a realm find what separate runs do', () => {
  const source = generateProgram(3);
  const trial = startTrial(source);
  const edgesOf = ({ observations }) =>
    [...observations.edges]
      .flatMap(([site, callees]) => [...callees.keys()].map((fn) => `${site.key} ${fn.key}`))
      .sort();
  for (const name of ['determinate/dense', 'tuned-propagation', 'tuned-field/fs']) {
    // A trial does not widen, which a whole run does within a field-based contour.
    const alone = name.startsWith('tuned-field')
      ? trialsIn(workspace({}))(source).outcome(name)
      : runAnalysis([`${workspace({ 'program.js': source })}/program.js`], ANALYSES.get(name)!);
    assert.ok(edgesOf(alone).length > 0);
    assert.equal(edgesOf(trial.outcome(name)), edgesOf(alone));
    assert.is(trial.outcome(name).observations.blocks.size, alone.observations.blocks.size);
  }
});

test.run();
