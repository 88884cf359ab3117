import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatReport, withCause } from '../../conformance/test262/report.ts';
import { createWorker as createNodeWorker } from '../../conformance/test262/run-in-node.ts';
import { listTests, parseTest, reasonToLeaveOut } from '../../conformance/test262/suite.ts';
import { createWorker as createAnalysisWorker } from '../../conformance/test262/verdicts.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';

const header = (yaml: string): string => `/*---\n${yaml}\n---*/\n`;
const NEGATIVE = 'negative:\n  phase: runtime\n  type: TypeError';

const checkout = workspace({
  'harness/assert.js': 'function assert(holds) { if (holds !== true) throw new Test262Error(); }',
  'harness/sta.js': 'function Test262Error() {}',
  'harness/two.js': 'var two = 2;',
  'test/built-ins/Math/random.js': 'assert(Math.random() !== 0.25);',
  'test/built-ins/Math/wrong.js': 'assert(Math.abs(-1) === -1);',
  'test/language/includes.js': `${header('includes: [two.js]')}assert(two === 2);`,
  'test/language/strict.js': `${header('flags: [onlyStrict]')}assert((function () { return this; })() === undefined);`,
  'test/language/raw.js': `${header('flags: [raw]')}if (typeof assert === 'function') throw 0;`,
  'test/language/async.js': `${header('flags: [async]')}Promise.resolve().then($DONE);`,
  'test/language/async-error.js': `${header('flags: [async]')}Promise.resolve(new Error()).then($DONE);`,
  'test/language/async-silent.js': `${header('flags: [async]')}new Promise(() => {}).then($DONE);`,
  'test/language/negative.js': `${header(NEGATIVE)}null.a;`,
  'test/language/negative-missing.js': `${header(NEGATIVE)}null?.a;`,
  'test/language/module.js': `${header('flags: [module]')}import { a } from './a_FIXTURE.js'; assert(await a === 1);`,
  'test/language/module-negative.js': `${header(`flags: [module]\n${NEGATIVE}`)}this.a;`,
  'test/language/a_FIXTURE.js': 'export const a = 1;',
  'test/language/cut.js': 'eval(String(Math.random()));',
  'test/language/cut-wrong.js': 'eval(String(Math.random())); throw 0;',
  'test/language/long.js': 'for (let i = 0; i < 1000; i++) assert(i >= 0);',
});

const analyze = createAnalysisWorker({ checkout, timeout: 20 }, workspace({}));
const verdictOf = async (name: string): Promise<string> => (await analyze(name)).verdict;

test('front matter gives flags, includes and the expected error', () => {
  const parsed = parseTest(
    'a.js',
    header(`info: |\n  flags: [raw]\nflags: [async, module]\nincludes:\n  - a.js\n${NEGATIVE}`),
  );
  assert.equal(parsed.flags, ['async', 'module']);
  assert.equal(parsed.includes, ['assert.js', 'sta.js', 'a.js']);
  assert.equal(parsed.negative, { phase: 'runtime', type: 'TypeError' });
});

test('tests of syntax errors, of the host and of shared memory are left out', () => {
  const reasonOf = (text: string): string | undefined => reasonToLeaveOut(parseTest('language/a.js', text));
  assert.is(reasonOf(header('negative:\n  phase: parse\n  type: SyntaxError')), 'negative syntax');
  assert.is(reasonOf(header('includes: [detachArrayBuffer.js]')), '$262');
  assert.is(reasonOf(header('features: [SharedArrayBuffer]')), 'shared memory');
  assert.is(reasonOf(header(NEGATIVE)), undefined);
});

test('a fixture is no test, and a folder without tests is no checkout', () => {
  assert.equal(
    listTests(checkout).filter((name) => /FIXTURE|Math/.test(name)),
    ['built-ins/Math/random.js', 'built-ins/Math/wrong.js'],
  );
  assert.match(
    inputErrorOf(() => listTests(workspace({}))),
    /not a test262 checkout; it has no harness/,
  );
});

test('Node passes a script only if it ends as it should', async () => {
  const passes = createNodeWorker({ checkout }, workspace({}));
  const failing: string[] = [];
  for (const name of listTests(checkout)) if (!name.includes('module') && !(await passes(name))) failing.push(name);
  assert.equal(failing, [
    'built-ins/Math/wrong.js',
    'language/async-error.js',
    'language/async-silent.js',
    'language/cut-wrong.js',
    'language/negative-missing.js',
  ]);
});

test('a determinate test of any kind is exact', async () => {
  for (const name of ['includes', 'strict', 'raw', 'async', 'negative', 'module', 'module-negative']) {
    assert.is(`${name} ${await verdictOf(`language/${name}.js`)}`, `${name} exact`);
  }
});

test('a test that may fail is inexact', async () => assert.is(await verdictOf('built-ins/Math/random.js'), 'inexact'));

test('a test that cannot pass is unsound', async () => {
  for (const name of [
    'built-ins/Math/wrong',
    'language/async-error',
    'language/async-silent',
    'language/negative-missing',
  ]) {
    assert.is(`${name} ${await verdictOf(`${name}.js`)}`, `${name} unsound`);
  }
});

test('a run with a cut is never exact, and is unsound if it cannot reach the end', async () => {
  assert.is(await verdictOf('language/cut.js'), 'cut');
  assert.is(await verdictOf('language/cut-wrong.js'), 'unsound');
});

test('a run that is out of time has no result', async () => {
  const hurried = createAnalysisWorker({ checkout, timeout: 1e-6 }, workspace({}));
  assert.is((await hurried('language/long.js')).verdict, 'timeout');
});

test('the report counts by folder, and sets apart the faults without a cause', () => {
  const causes = [{ cause: 'no stack limit', tests: ['language/a/deep'] }];
  const verdicts = { 'a/1': 'exact', 'a/2': 'inexact', 'a/3': 'cut', 'a/deep': 'unsound', 'b/1': 'crash' } as const;
  const results = Object.entries(verdicts).map(([name, verdict]) =>
    withCause(`language/${name}.js`, { verdict, detail: verdict === 'cut' ? 'unknown-source' : undefined }, causes),
  );
  assert.equal(formatReport(results, new Map()).split('\n'), [
    'folder      tests  sound      %  with cut  exact      %  unsound  timeout  crash',
    'language/a      4      3  75.00         1      1  25.00        1        .      .',
    'language/b      1      0   0.00         .      0   0.00        .        .      1',
    'all             5      3  60.00         1      1  20.00        1        .      1',
    '',
    'Sound runs with a cut:',
    '  1 unknown-source',
    '',
    'Known cause: no stack limit',
    '  unsound language/a/deep.js',
    '',
    'Without a cause in known-unsound.json:',
    '  crash language/b/1.js',
  ]);
});

test.run();
