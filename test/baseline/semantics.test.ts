import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const BASELINE = { extends: 'baseline', host: 'none' } as const;

const A_AND_B = `
  function a() {} // @fn a
  function b() {} // @fn b`;

/** The marks have to hold where the code is followed exactly, and in a region under both stores. */
function expectEverywhere(body: string): void {
  expectCalls(BASELINE, `${A_AND_B}\n(function () {${body}})();`);
  const inRegion = `${A_AND_B}\nwhile (Math.random() < 0.5) (function () {${body}})();`;
  for (const sparse of [false, true]) expectCalls({ ...BASELINE, sparse }, inRegion);
}

const endingsOf = (source: string): string[] => {
  const { endings, program } = analyzeSource(BASELINE, source);
  return [endings!.returning.has(program.entries[0]) ? 'returns' : [], endings!.mayCrash ? 'crashes' : []].flat();
};

test('an own property hides an inherited one, unless it may be absent', () =>
  expectEverywhere(`
    const child = { __proto__: { run: a }, run: b };
    child.run(); // @calls b
    if (Math.random() < 0.5) delete child.run;
    child.run(); // @calls a,b
  `));

test('a getter runs with the receiver, and its result is the value', () =>
  expectEverywhere(`
    const parent = { own: a, get run() { return this.own; } };
    const child = { __proto__: parent, own: b };
    child.run(); // @calls b
  `));

test('an inherited setter takes the write', () =>
  expectEverywhere(`
    const parent = {
      get run() { return a; },
      set run(value) { value(); }, // @calls b
    };
    const child = { __proto__: parent };
    child.run = b;
    child.run(); // @calls a
  `));

test('a read-only property keeps its value', () =>
  expectCalls(
    BASELINE,
    `${A_AND_B}
    const o = Object.freeze({ run: a });
    o.run = b;
    o.run(); // @calls a
  `,
  ));

test('arithmetic asks valueOf first, and a key asks toString', () =>
  expectEverywhere(`
    const amount = {
      valueOf() { return 1; }, // @fn amountValue reached
      toString() { return 'x'; }, // @fn amountText dead
    };
    const key = {
      valueOf() { return 'x'; }, // @fn keyValue dead
      toString() { return 'y'; }, // @fn keyText reached
    };
    amount * 2;
    ({ x: a, y: b })[key](); // @calls b
  `));

test('a conversion goes on to toString if valueOf gives an object, and Symbol.toPrimitive comes before both', () =>
  expectEverywhere(`
    const stubborn = { valueOf() { return {}; }, toString() { return 'x'; } };
    const modern = {
      [Symbol.toPrimitive]: (hint) => hint,
      valueOf() {}, // @fn ignored dead
    };
    ({ xdefault: a, xstring: b })[stubborn + modern](); // @calls a
  `));

test('strict equality converts nothing', () =>
  expectEverywhere(`
    const strict = { valueOf() {} /* @fn strict dead */ }, loose = { valueOf() {} /* @fn loose reached */ };
    strict === 1;
    loose == 1;
  `));

test('a thrown value reaches the nearest handler, through callers', () =>
  expectEverywhere(`
    const fail = (error) => { throw error; };
    try {
      try {
        fail(a);
        b(); // @calls -
      } catch (inner) {
        inner(); // @calls a
        fail(b);
      }
    } catch (outer) {
      outer(); // @calls b
    }
  `));

test('a handler sees the state at each step that may throw, and at no other', () =>
  expectEverywhere(`
    const maybe = Math.random() < 0.5 ? null : {};
    let state = () => {}; // @fn initial dead
    try {
      state = a;
      maybe.x;
      state = b;
    } catch {
      state(); // @calls a
    }
  `));

test('a handler is dead if nothing can throw', () =>
  expectEverywhere(`
    try {
      a(Math.random() + 1); // @calls a
    } catch {
      b(); // @calls -
    }
  `));

test('finally runs on the way out, and its return wins', () =>
  expectEverywhere(`
    const kept = () => { try { return a; } finally { Math.random(); } };
    const replaced = () => { try { throw a; } finally { return b; } };
    kept()(); // @calls a
    replaced()(); // @calls b
  `));

test('the errors of the language have their own prototypes', () =>
  expectEverywhere(`
    try { null.x; } catch (error) {
      (error instanceof TypeError ? a : b)(); // @calls a
    }
    try { early; let early; } catch (error) {
      (error instanceof ReferenceError ? a : b)(); // @calls a
    }
  `));

test('the endings tell whether a program may finish, and whether it may crash', () => {
  assert.equal(endingsOf('({}).x;'), ['returns']);
  assert.equal(endingsOf('({}).x.y;'), ['crashes']);
  assert.equal(endingsOf('(Math.random() < 0.5 ? null : {}).x;'), ['returns', 'crashes']);
  assert.equal(endingsOf('for (;;);'), []);
});

test('a test narrows the variable in each branch', () =>
  expectEverywhere(`
    const given = Math.random() < 0.5 ? a : Math.random() < 0.5 ? 'x' : null;
    if (typeof given === 'function') (given ?? b)(); // @calls a
    else if (given) ({ x: b, null: a })[given](); // @calls b
    else (given ?? b)(); // @calls b
  `));

test('comparing with a constant narrows a string', () =>
  expectEverywhere(`
    const table = { x: a, y: b }, name = String(Math.random()) + String.fromCharCode(Math.random());
    if (name === 'x') table[name](); // @calls a
  `));

test('a guard keeps null from a read', () => {
  const maybe = 'const o = Math.random() < 0.5 ? null : {};';
  for (const guarded of ['if (o) o.x;', 'if (o != null) o.x;', 'o && o.x;', 'o?.x;', 'if (o === null) return; o.x;']) {
    assert.equal(endingsOf(`(function () { ${maybe} ${guarded} })();`), ['returns'], guarded);
  }
});

test('a predicate sends only the values that satisfy it down its branch', () =>
  expectEverywhere(`
    const isList = (value) => Array.isArray(value);
    const value = Math.random() < 0.5 ? Object.assign([], { run: a }) : { run: b };
    if (isList(value)) {
      value.run(); // @calls a
    } else {
      value.run(); // @calls b
    }
  `));

test('the kinds that a guard has told apart come together again', () =>
  expectEverywhere(`
    const value = Math.random() < 0.5 ? Object.assign([], { run: a }) : { run: b };
    let count = 0;
    if (Array.isArray(value)) count++;
    else count--;
    value.run(); // @calls a,b
  `));

test('a return through a finalizer leaves a loop with an unknown bound', () =>
  expectEverywhere(`
    function pick() {
      while (Math.random() < 0.5) {
        try {
          try {
            if (Math.random() < 0.5) return a;
          } finally {
            Math.random();
          }
        } catch {}
      }
      return b;
    }
    const picked = pick();
    picked(); // @calls a,b
  `));

test('a key that is partly known names only the properties that fit', () =>
  expectEverywhere(`
    const o = { onload: a, offline: b, 0: b };
    o['on' + String.fromCharCode(Math.random())](); // @calls a
    ({ 0: a, x: b })[Math.random()](); // @calls a
  `));

test.run();
