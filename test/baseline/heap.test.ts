import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';

const BASELINE = { extends: 'baseline', host: 'none' } as const;
const FS = { ...BASELINE, sensitivity: 'fs' };

const A_AND_B = `
  function a() {} // @fn a
  function b() {} // @fn b`;

test('exact code overwrites a property, and a branch keeps both values', () =>
  expectCalls(
    BASELINE,
    `${A_AND_B}
    const o = { run: a };
    o.run = b;
    o.run(); // @calls b
    if (Math.random() < 0.5) o.run = a;
    o.run(); // @calls a,b
  `,
  ));

test('a write through one of two objects is weak', () =>
  expectCalls(
    BASELINE,
    `${A_AND_B}
    const left = { run: a }, right = { run: a };
    (Math.random() < 0.5 ? left : right).run = b;
    left.run(); // @calls a,b
  `,
  ));

const INITIALIZED_IN_A_LOOP = (calls: string): string => `${A_AND_B}
  while (Math.random() < 0.5) {
    const o = { run: a };
    const same = o;
    o.run = b;
    same.run(); // @calls ${calls}
  }`;

test('with recency, the newest object of a loop is overwritten', () =>
  expectCalls(BASELINE, INITIALIZED_IN_A_LOOP('b')));

test('without recency, it is not', () => expectCalls({ ...BASELINE, recency: false }, INITIALIZED_IN_A_LOOP('a,b')));

test('a write to the newest object leaves the older ones as they were', () =>
  expectCalls(
    BASELINE,
    `${A_AND_B}
    (function () {
      let previous;
      while (Math.random() < 0.5) {
        const o = { run: a };
        if (previous) previous.run(); // @calls b
        const { run } = o;
        run(); // @calls a
        o.run = b;
        previous = o;
      }
    })();
  `,
  ));

test('an object that has escaped gets the writes of others', () =>
  expectCalls(
    FS,
    `${A_AND_B}
    let kept;
    function change() { kept.run = b; }
    while (Math.random() < 0.5) {
      const o = { run: a };
      kept = o;
      change();
      o.run(); // @calls a,b
    }
  `,
  ));

test('in a region, a field of a shared object holds what was just written', () =>
  expectCalls(
    FS,
    `${A_AND_B}
    function idle(o) { o.other = 1; }
    function use(o) {
      o.run = b;
      idle(o);
      o.run(); // @calls b
    }
    const shared = { run: a };
    while (Math.random() < 0.5) use(shared);
  `,
  ));

test('a field is forgotten when an alias, a callee or a setter may write it', () =>
  expectCalls(
    FS,
    `${A_AND_B}
    function viaAlias(o, alias) {
      o.run = b;
      alias.run = a;
      o.run(); // @calls a,b
    }
    function reset(o, key) { o[key] = a; }
    function viaCallee(o) {
      o.run = b;
      reset(o, 'run');
      o.run(); // @calls a,b
    }
    function viaSetter(o) {
      o.run = b;
      o.mode = 1;
      o.run(); // @calls a,b
    }
    const shared = { set mode(_) { this.run = a; } };
    while (Math.random() < 0.5) viaAlias(shared, shared), viaCallee(shared), viaSetter(shared);
  `,
  ));

test('a captured variable holds what was just written, until a closure may write it', () =>
  expectCalls(
    FS,
    `${A_AND_B}
    function outer() {
      let run = a;
      const reset = () => { run = a; };
      reset();
      run = b;
      run(); // @calls b
      reset();
      run(); // @calls a,b
    }
    while (Math.random() < 0.5) outer();
  `,
  ));

test('exact code after a region sees its writes, and overwrites them again', () =>
  expectCalls(
    BASELINE,
    `${A_AND_B}
    const touched = { run: a }, untouched = { run: a };
    while (Math.random() < 0.5) touched.run = b;
    touched.run(); // @calls a,b
    untouched.run(); // @calls a
    touched.run = a;
    touched.run(); // @calls a
  `,
  ));

const CROWD = `${A_AND_B}
  function c() {} // @fn c
  const make = (run) => ({ run });
  const lone = make(a);
  const all = [lone, ${Array(15).fill('make(b)').join(', ')}];
  const anyOne = () => all[Math.floor(Math.random() * all.length)];`;

test('a member of a crowd stays precise where it appears alone', () =>
  expectCalls(
    BASELINE,
    `${CROWD}
    while (Math.random() < 0.5) {
      anyOne().run(); // @calls a,b
      lone.run(); // @calls a
    }
    lone.run(); // @calls a
  `,
  ));

test('a write to a crowd reaches each member', () =>
  expectCalls(
    BASELINE,
    `${CROWD}
    while (Math.random() < 0.5) anyOne().run = c;
    lone.run(); // @calls a,c
    all[9].run(); // @calls b,c
  `,
  ));

test('a write to a member reaches its crowd', () =>
  expectCalls(
    BASELINE,
    `${CROWD}
    while (Math.random() < 0.5) {
      anyOne().run(); // @calls a,b,c
      lone.run = c;
    }
  `,
  ));

test.run();
