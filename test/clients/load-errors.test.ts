import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatAnswer, formatResult } from '../../cli/formats/index.ts';
import { toSarif } from '../../cli/formats/sarif.ts';
import type { Result } from '../../clients/result-schema.ts';
import { why } from '../../clients/why/index.ts';
import { expectFindings } from '../check/support.ts';
import { expectCalls } from '../support/marks.ts';
import { reachedNames, resultFor } from '../support/results.ts';

const summaryOf = ({ loadErrors = [] }: Result): string[] =>
  loadErrors.map(({ entry, location, error, certain }) => `${entry} ${location?.file} ${error} ${certain}`);

test('a global that the host lacks is said first, and the analysis goes on behind it', () => {
  const result = resultFor('baseline', {
    'index.html': '<script src="lib.js"></script><script>start()</script>',
    'lib.js': 'const mode = process.env.MODE;\nwindow.start = function start() {};\nfunction unused() {}',
  });
  assert.equal(summaryOf(result), ['lib.js lib.js ReferenceError false']);
  assert.equal(reachedNames(result), ['start']);
  assert.is(result.sound, false);
  const first = /^lib\.js cannot finish loading .*`process` is not defined, at lib\.js:1:14\n/;
  assert.match(formatResult(result), first);
  assert.match(formatAnswer(why(result, { function: 'unused' })), first);
  assert.match(toSarif(result, {}, [], undefined), 'lib.js cannot finish loading');
});

test('an error that needs no host is certain, and leaves the result sound', () => {
  const result = resultFor('baseline', {
    'main.js': "require('./lib.js');\n(function behind() {})();",
    'lib.js': "console.log('loading');\nthrow new RangeError('too old');",
  });
  assert.equal(summaryOf(result), ['main.js lib.js RangeError true']);
  assert.is(result.loadErrors![0].message, 'too old');
  assert.equal([result.sound, reachedNames(result)], [true, []]);
});

test('an error that follows a test of the host is not certain', () => {
  const result = resultFor('baseline', {
    'main.js': "require('./lib.js');\n(function behind() {})();",
    'lib.js': "if (!globalThis.Runtime) throw new Error('unsupported');",
  });
  assert.equal(summaryOf(result), ['main.js lib.js Error false']);
  assert.equal([result.sound, reachedNames(result)], [false, ['behind']]);
});

test('a function that needs what the host lacks is a cut, unless it tries or tests first', () => {
  const source = (use: string): Result =>
    resultFor('baseline', {
      'main.js': `const { novel } = require('path');\nsetTimeout(() => { ${use} }); function behind() {}`,
    });
  const plain = source('novel(); behind();');
  assert.equal([plain.sound, plain.loadErrors, reachedNames(plain).includes('behind')], [false, undefined, true]);
  for (const use of ['try { novel(); behind(); } catch {}', 'if (novel) behind();']) {
    const guarded = source(use);
    assert.equal([guarded.sound, reachedNames(guarded).includes('behind')], [true, false]);
  }
});

test('a program that exits or loops for ever has loaded', () => {
  for (const end of ['process.exit(0);', 'for (;;) JSON.parse(process.argv[2]);']) {
    const result = resultFor('baseline', { 'main.js': `if (!process.argv[2]) throw new Error('usage');\n${end}` });
    assert.equal([result.sound, result.loadErrors], [true, undefined]);
  }
});

test('a listener for uncaught errors sees the error, and the state in which it was thrown', () =>
  expectCalls(
    'baseline',
    `
    let rollBack = () => {}; // @fn rollBack reached
    process.on('uncaughtException', (error) => { rollBack?.(); error.describe?.(); });
    if (process.argv[2]) throw { describe() {} }; // @fn describe reached
    rollBack = undefined;
  `,
  ));

test('what a host or unread code may have is not definitely missing', () => {
  const node = { host: 'node' } as const;
  expectFindings("setTimeout(() => require('path').joim('a')); // @definite call-non-function", node);
  expectFindings("setTimeout(() => require('path').crossReference('a')); // @possible call-non-function", node);
  expectFindings("require('not-installed'); setTimeout(() => provided); // @possible undeclared-variable", node);
});

test('under `field`, an eval is a cut even if its text has been lost on the way', () => {
  const { cuts } = resultFor('field', {
    'main.js': "const lost = {}.text;\neval(lost);\n(0, eval)(lost);\neval('1');",
  });
  const lines = cuts.filter(({ reason }) => reason === 'unknown-source').map(({ location }) => location?.line);
  assert.equal(lines, [2, 3]);
});

test.run();
