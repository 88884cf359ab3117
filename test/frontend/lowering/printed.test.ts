import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { printCode } from '../../../frontend/ir/printer.ts';
import { functionIn, scriptOf } from './lower.ts';

function expectCode(source: string, expected: string): void {
  assert.fixture(printCode(functionIn(scriptOf(source), 'f').code()), expected.replace(/^ {4}/gm, '').trim());
}

test('a variable is its own operand and target', () =>
  expectCode(
    'function f(a, b) { var c = a + b; c = c.next; return c; }',
    `
    b0:
      r6 = r4 + r5
      r6 = r6.next
      return r6`,
  ));

test('an operand is copied only if a later one assigns to it', () =>
  expectCode(
    'function f(a) { return a + (a = 1); }',
    `
    b0:
      r5 = r4
      r4 = 1
      r6 = r5 + r4
      return r6`,
  ));

test('a var that may be read first starts as undefined', () =>
  expectCode(
    'function f(a) { if (a) var b = 1; return b; }',
    `
    b0:
      r5 = undefined
      branch r4 ? b1 : b2
    b1:
      r5 = 1
      jump b2
    b2:
      return r5`,
  ));

test('captured parameters and this get their values with the scope', () =>
  expectCode(
    'function f(a, b) { "use strict"; return () => [this, a]; }',
    `
    b0:
      r6 = newScope {a: r4, this: this} in _
      r7 = closure (anonymous) in r6
      return r7`,
  ));

test('a branch tells what it has learned', () =>
  expectCode(
    'function f(a) { return typeof a === "string" ? a.length : a ?? 0; }',
    `
    b0:
      r7 = typeof r4
      r8 = "string"
      r9 = r7 === r8
      branch r9 ? b1 : b2
    b1:
      assume r4 is of type string
      r6 = r4.length
      jump b6
    b2:
      assume r4 is not of type string
      r10 = null
      r11 = r4 == r10
      branch r11 ? b3 : b4
    b3:
      r5 = 0
      jump b5
    b4:
      assume r4 is not nullish
      r5 = r4
      jump b5
    b5:
      r6 = r5
      jump b6
    b6:
      return r6`,
  ));

test('the dead zone is checked only where it can show', () =>
  expectCode(
    'function f() { g(early); let early = 1, late = 2; return late; }',
    `
    b0:
      r4 = uninitialized
      r5 = loadGlobal g
      checkInitialized r4 early
      r6 = call r5(r4)
      r7 = 2
      return r7`,
  ));

test('for-in takes its keys one at a time', () =>
  expectCode(
    'function f(to, from) { for (const key in from) to[key] = from[key]; }',
    `
    b0:
      r10 = null
      r11 = r5 == r10
      branch r11 ? b7 : b1
    b1:
      assume r5 is not nullish
      r6 = $toObject(r5)
      r12 = builtin enumerateKeys
      r7 = implicit call r12(r6)
      r8 = 0
      jump b2
    b2:
      r13 = r7.length
      r14 = r8 < r13
      branch r14 ? b3 : b7
    b3:
      r9 = r7[r8]
      assume r9 is of type string
      split r9, b4
    b4:
      r15 = r9 in r6
      branch r15 ? b5 : b6
    b5:
      r16 = r9
      r17 = r5[r16]
      r4[r16] = r17
      jump b6
    b6:
      r8 = increment r8
      jump b2
    b7:
      r18 = undefined
      return r18`,
  ));

test('each way out of a try has its own finalizer', () =>
  expectCode(
    'function f(a) { try { return a(); } finally { a.done = true; } }',
    `
    b0:
      jump b1
    b1 throws to b3:
      r5 = call r4()
      jump b2
    b2:
      r7 = true
      r4.done = r7
      return r5
    b3 catch r6:
      r8 = true
      r4.done = r8
      throw r6`,
  ));

test.run();
