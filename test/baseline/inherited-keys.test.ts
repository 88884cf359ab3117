import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const KEY = 'const key = process.argv[2];\n';

const cutLines = (source: string): number[] =>
  analyzeSource('baseline', KEY + source).cuts.map(({ site }) => site!.file.position(site!.start).line - 1);

test("an unknown key finds the program's own hidden methods, and passes tests for inherited ones", () =>
  expectCalls(
    'baseline',
    `${KEY}
    class Shape {
      valueOf() {} // @fn valueOf reached
    }
    new Shape()[key]();
    class Label {
      toString() {} // @fn described reached
    }
    Object.getOwnPropertyDescriptor(Label.prototype, key)?.value();
    if (key in {}) (() => {})(); // @fn inOperator reached
    if (typeof {}[key] === 'function') (() => {})(); // @fn typeTest reached
    if ({}[key] === Object) (() => {})(); // @fn identity reached
    if ({}['on' + key]) (() => {})(); // @fn prefixed dead
  `,
  ));

test('what is stored under an unknown key may be found under a special name', () =>
  expectCalls(
    'baseline',
    `${KEY}
    const table = {};
    table[key] = () => ''; // @fn converts reached
    String(table);
    const heir = {};
    heir[key] = { greet() {} }; // @fn adopted reached
    heir.greet();
    new Map([[key, () => {}]]).get('constructor')(); // @fn mapped reached
  `,
  ));

test('to write through an inherited member, or to call a constructor of code, is a cut', () => {
  assert.equal(cutLines('({})[key].seen = true;'), [1]);
  assert.equal(cutLines('const run = () => {};\nrun[key](key);').includes(2), true);
  assert.equal(cutLines('({ run() {} })[key]();'), []);
  assert.equal(cutLines('Object.create(null)[key].seen = true;'), []);
});

test('a test of membership rules the inherited members out', () => {
  const tests = ['Object.hasOwn(table, key)', 'table.hasOwnProperty(key)', '({}).hasOwnProperty.call(table, key)'];
  const source = [...tests, "['a'].includes(key)", "new Set(['a']).has(key)"].map(
    (condition) => `{ const table = { a: {} }; if (${condition}) table[key].seen = true; }`,
  );
  assert.equal(cutLines(source.join('\n')), []);
});

test.run();
