import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { InputError, analyze, formatAnswer, formatResult, why } from '../../index.ts';
import { reachedNames, resultFor } from '../support/results.ts';
import { workspace } from '../support/workspace.ts';

const INHERITED = ['__proto__', 'constructor', 'toString', 'hasOwnProperty'];

for (const preset of ['baseline', 'tuned-field', 'tuned-propagation', 'field', 'propagation'] as const) {
  test(`under ${preset}, names that objects inherit upset no table`, () => {
    const uses = INHERITED.map(
      (name) => `{ function ${name}() {} ${name}: { (() => ${name}())(); } }
        ({ ${name}() {} }).${name}(); require('${name}')(); require('./${name}');`,
    );
    const files = INHERITED.flatMap((name) => [
      [`node_modules/${name}/index.js`, 'module.exports = function imported() {};'],
      [name, '(function required() {})();'],
    ]);
    const result = resultFor(preset, { 'main.js': `'use strict'; ${uses.join('\n')}`, ...Object.fromEntries(files) });
    const count = (name: string): number => reachedNames(result).filter((each) => each === name).length;
    assert.equal([...INHERITED, 'imported', 'required'].map(count), [2, 2, 2, 2, 4, 4]);
    for (const name of INHERITED) {
      assert.is(why(result, { package: name }).reachable.length, 1);
      assert.is(why(result, { function: name }).functions.length, 2);
      assert.match(formatResult(result, 'dot'), `label="${name}";`);
    }
  });
}

test('folding gives up on a search without end and on a huge string', () => {
  const result = resultFor('baseline', {
    'main.js': `function after() {}
      /^(a+)+$/.test('a'.repeat(60) + '!');
      let text = 'ab';
      for (let i = 0; i < 27; i++) text = i % 2 ? text + text : \`\${text}\${text}\`;
      try { 'x'.repeat(2 ** 28).padEnd(2 ** 29).split(''); Array(2 ** 28).join('x'); 2n ** 999999999n; 1n << 999999999n; } catch {}
      after();`,
  });
  assert.equal([result.status, reachedNames(result)], ['complete', ['after']]);
});

test('an answer cannot drive the terminal', () => {
  const odd = '\x1b[2J\u202e\r';
  const result = resultFor('baseline', {
    'main.js': `require(${JSON.stringify(odd)})[${JSON.stringify(odd)}]();`,
    [`node_modules/${odd}/index.js`]: `exports[${JSON.stringify(odd)}] = () => {};`,
  });
  for (const question of [{ function: odd }, { package: odd }, { package: 'other' }, { site: 'main.js:1' }]) {
    assert.match(formatAnswer(why(result, question)), /^[ -~\n]*\\u001b\[2J\\u202e\\u000d[ -~\n]*$/);
  }
});

const folder = workspace({
  'sum.js': `const x = Date.now(); ${'x + '.repeat(50_000)}(function last() {})();`,
  'deep.js': `x${'+x'.repeat(100_001)}`,
  'long.js': '(function () { if (Math.random()) Date.now(); })();'.repeat(1000),
  'importer.js': 'require("./deep.js");',
});

test('an expression of 50,000 terms is analyzed', async () => {
  const result = await analyze(join(folder, 'sum.js'), { preset: 'baseline' });
  assert.equal([result.sound, reachedNames(result)], [true, ['last']]);
});

test('a bundle of 10 MB is analyzed', async () => {
  const library = readFileSync(packagePath('node_modules/jquery/dist/jquery.js'), 'utf8');
  const bundle = `[${`function () {\n${library}\n},`.repeat(36)}]; (function main() {})();`;
  assert.ok(bundle.length > 1e7);
  const result = await analyze(join(workspace({ 'bundle.js': bundle }), 'bundle.js'), { preset: 'baseline' });
  assert.equal([result.sound, reachedNames(result), result.metrics.totalFunctions > 20_000], [true, ['main'], true]);
});

test('nesting past the limit is refused in an entry, and is a cut in an import', async () => {
  const error = await analyze(join(folder, 'deep.js'), { preset: 'field' }).catch((error) => error);
  assert.instance(error, InputError);
  assert.is(
    error.message,
    'deep.js: it nests too deeply; the limits are 100,000 expressions and 10,000 functions or blocks',
  );
  const { cuts } = await analyze(join(folder, 'importer.js'), { preset: 'field' });
  assert.ok(cuts.some(({ dropped }) => dropped === `the module ${error.message}`));
});

test('running out of memory gives a partial result that says so', async () => {
  const { status, cuts } = await analyze(join(folder, 'long.js'), { preset: 'baseline', set: ['budget.megabytes=1'] });
  assert.equal([status, cuts.map(({ reason }) => reason)], ['partial', ['budget']]);
  assert.match(cuts[0].dropped, 'memory');
});

test.run();
