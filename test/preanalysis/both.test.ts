import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget, BudgetExceeded } from '../../baseline/budget.ts';
import { Observations } from '../../baseline/observations.ts';
import { contourFromJson, contourToJson } from '../../preanalysis/index.ts';
import { expectCalls } from '../support/marks.ts';
import { preAnalyze } from './support.ts';

for (const kind of ['field', 'propagation']) {
  const test = suite(kind);

  test('parameters, results and captured variables carry functions', () =>
    expectCalls(
      kind,
      `
      function a() {} // @fn a
      function unused() {} // @fn unused dead
      const constant = (value) => () => value;
      const get = constant(a);
      const got = get();
      got(); // @calls a
    `,
    ));

  test('a reassigned local holds what reaches each use', () =>
    expectCalls(
      kind,
      `
      let f = function () {}; // @fn a
      f(); // @calls a
      if (Math.random() < 0.5) f = function () {}; // @fn b
      f(); // @calls a,b
      try {
        f = function () {}; // @fn c
        JSON.parse(process.argv[2]);
        f = function () {}; // @fn d
      } catch {
        f(); // @calls a,b,c,d
      }
    `,
    ));

  test('call, apply and bind are seen through, with their arguments', () =>
    expectCalls(
      kind,
      `
      function a() {} // @fn a
      function b() {} // @fn b
      function second(x, y) { // @fn second
        y(); // @calls b
      }
      function forward() { // @fn forward
        second.apply(this, arguments); // @calls second
      }
      forward.call(null, a, b); // @calls forward
      const bound = a.bind(null);
      bound(); // @calls a
      ((...all) => second.apply(null, all))(a, b);
    `,
    ));

  test('an endless chain of call and apply ends', () =>
    expectCalls(
      kind,
      `
      function a() {} // @fn a
      const { call } = Function.prototype;
      call.call(call, call, call, call, a); // @calls a
    `,
    ));

  test('each use of a built-in has its own callbacks', () =>
    expectCalls(
      kind,
      `
      function a() {} // @fn a
      function b() {} // @fn b
      [1].forEach(a); // @calls a
      [2].forEach(b); // @calls b
      for (const f of [a]) {
        f(); // @calls a
      }
    `,
    ));

  test('classes, implicit constructors and generators', () =>
    expectCalls(
      kind,
      `
      function a() {} // @fn a
      class Base {
        constructor(f) { // @fn Base
          f(); // @calls a
        }
      }
      class Derived extends Base {}
      new Derived(a); // @calls Base
      function* produce() { yield a; }
      for (const f of produce()) {
        f(); // @calls a
      }
    `,
    ));

  test('listeners run where their event is emitted', () =>
    expectCalls(
      kind,
      `
      const emitter = new (require('node:events'))();
      emitter.on('go', () => {}); // @fn listener
      emitter.emit('go'); // @calls listener
    `,
    ));

  test('each module has its own exports', () =>
    expectCalls(
      kind,
      `
      require('./a.js')(); // @calls a
      require('./b.js')(); // @calls b
    `,
      {
        'a.js': 'module.exports = function () {}; // @fn a',
        'b.js': 'module.exports = function () {}; // @fn b',
      },
    ));

  test('an edge says how the site makes its callee run', () => {
    const { edges } = preAnalyze(kind, {
      'main.js': `
        function f() {}
        const o = { get p() {} };
        f(); new f(); [1].map(f); o.p; setTimeout(f); require('./other.js');
        Promise.resolve().then(f);
      `,
      'other.js': '',
    });
    assert.equal(edges(), [
      'Promise.resolve().then(f): async f',
      '[1].map(f): callback f',
      'f(): call f',
      'new f(): construct f',
      'o.p: accessor get p',
      "require('./other.js'): import other.js",
      'setTimeout(f): async f',
    ]);
  });

  test('the contour bounds callees, properties and variables, and survives saving', () => {
    const { contour, named } = preAnalyze(kind, 'function f() {} const o = { p: f }, kept = f; (() => kept())();');
    const { key } = named('f');
    const saved = contourFromJson(JSON.parse(JSON.stringify(contourToJson(contour))), 'saved.json');
    assert.equal([...saved.properties.get('p')], [key]);
    assert.equal([...saved.callees.get('main.js:53:59')], [key]);
    assert.equal([...[...saved.variables].find(([variable]) => variable.endsWith(':kept'))[1]], [key]);
    assert.is(saved.sound, kind === 'propagation');
  });

  test('a run that the budget ends leaves what it has found', () => {
    const observations = new Observations();
    const chain = Array.from({ length: 2000 }, (_, i) => `function f${i}() { f${i + 1}(); }`).join('\n');
    const budget = new Budget(Infinity, Infinity, () => {
      if (observations.functions.size > 100) throw new BudgetExceeded('time');
    });
    assert.throws(
      () => preAnalyze(kind, `${chain} f0();`, { budget, observations }),
      (error) => error instanceof BudgetExceeded,
    );
    assert.ok(observations.edges.size >= 100 && observations.edges.size < 2000);
  });

  test.run();
}
