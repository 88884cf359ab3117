import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Primitive } from '../../frontend/ir/instructions.ts';
import { findFold, GIVE_UP } from '../../models/folds.ts';

const run = (name: string, ...args: Primitive[]) => (findFold(name) ?? assert.unreachable(name))?.run(...args);

test('only declared names are folds', () => {
  for (const name of ['constructor', '__proto__', 'Math.random', 'Date.now']) assert.is(findFold(name), undefined);
});

test('a fold computes, and throws, what the host does', () => {
  assert.is(run('String.slice', 'contour', 3, undefined), 'tour');
  assert.is(run('relativeIndex', -2, 5), 3);
  assert.throws(
    () => run('String.repeat', 'a', -1),
    (error: unknown) => error instanceof RangeError,
  );
  assert.throws(
    () => run('RegExp.validate', '(', ''),
    (error: unknown) => error instanceof SyntaxError,
  );
});

test('objects come back as maps, whatever their keys', () => {
  assert.equal(run('JSON.parse', '{"__proto__": [1, null]}'), new Map([['__proto__', [1, null]]]));
});

test('large results are given up', () => {
  assert.is(run('String.repeat', 'ab', 2 ** 27), GIVE_UP);
  assert.is(run('String.padEnd', '', 2 ** 28, ' '), GIVE_UP);
  assert.is(run('String.split', 'a'.repeat(5000), '', 2 ** 32 - 1), GIVE_UP);
  assert.is(run('String.replaceAll', 'a'.repeat(50_000), 'a', "$'"), GIVE_UP);
  assert.is(run('RegExp.replace', '', 'g', 'a'.repeat(50_000), '$`'), GIVE_UP);
  assert.is(run('JSON.parse', '['.repeat(5000) + ']'.repeat(5000)), GIVE_UP);
  assert.is(run('BigInt.asUintN', 2 ** 29, -1n), GIVE_UP);
  assert.is(run('bytes.resize', '', 2 ** 30), GIVE_UP);
});

test('a search that would not end is given up', () => {
  assert.is(run('RegExp.test', '^(a+)+$', '', `${'a'.repeat(64)}b`), GIVE_UP);
  assert.is(run('RegExp.exec', `${'a*'.repeat(12)}b`, '', 'a'.repeat(200), 0), GIVE_UP);
});

test('a pattern that would take long to compile does not', () => {
  const slow = '(?:a|b?)'.repeat(40) + 'a'.repeat(40);
  assert.is(run('RegExp.test', `x${slow}`, '', ''), false);
  assert.is(run('RegExp.test', `x\\b${slow}`, '', ''), GIVE_UP);
  assert.is(run('RegExp.captureCount', `[^]*?${slow}`, ''), GIVE_UP);
});

test('a pattern that only looks dangerous is still run', () => {
  assert.is(run('RegExp.test', '^(a+)+$', '', 'a'.repeat(64)), true);
});

test('groups are counted without a search', () => {
  assert.is(run('RegExp.captureCount', '(a)(?:b)[(](?<name>c)', ''), 2);
  assert.equal(run('RegExp.groupNames', '(a)(?<name>c)', ''), ['name']);
  assert.is(run('RegExp.groupNames', '(a)', ''), null);
});

test('nothing that depends on the time zone is folded', () => {
  assert.is(run('Date.parse', '2020-01-02T03:04:05Z'), Date.UTC(2020, 0, 2, 3, 4, 5));
  assert.is(run('Date.parse', '2020-01-02T03:04:05'), GIVE_UP);
  assert.is(run('Date.parse', 'January 2, 2020'), GIVE_UP);
  assert.is(run('Date.local', 0), GIVE_UP);
  assert.ok(Number.isNaN(run('Date.local', 2020, NaN)));
});

test('case is folded only where every locale agrees', () => {
  assert.is(run('String.toLocaleUpperCase', 'contour'), 'CONTOUR');
  assert.is(run('String.toLocaleUpperCase', 'join'), GIVE_UP);
});

test('bytes are read as they were written, and never out of bounds', () => {
  const bytes = run('bytes.write', run('bytes.resize', '', 4) as string, 'Int16', 2, true, -2) as string;
  assert.is(run('bytes.readNumber', bytes, 'Uint16', 2, false), 0xfeff);
  assert.is(run('bytes.readNumber', bytes, 'Uint16', 3, false), GIVE_UP);
});

test.run();
