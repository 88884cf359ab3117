import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { instanceOrigin } from '../../preanalysis/origins.ts';
import { expectCalls } from '../support/marks.ts';
import { preAnalyze } from './support.ts';

test('a mixin keeps each method under its own name', () =>
  expectCalls(
    'propagation',
    `
    function mix(to, from) {
      for (var key in from) to[key] = from[key];
      return to;
    }
    var f = { x: function () {} /* @fn a */, y: function () {} /* @fn b */ };
    var g = { x: function () {} /* @fn c */ };
    var h = mix({}, f);
    h.x(); // @calls a
    var assigned = Object.assign({}, f), spread = { ...f };
    assigned.y(); // @calls b
    spread.x(); // @calls a
  `,
  ));

test('numeric keys are apart from names, and unknown keys cover both', () =>
  expectCalls(
    'propagation',
    `
    const o = { named() {} /* @fn named */, 0() {} /* @fn element */ };
    o[Math.floor(Math.random())](); // @calls element
    const key = 'named';
    o[key](); // @calls named
    const bare = { __proto__: null, named: o.named, 0: o[0] };
    bare[process.argv[2]](); // @calls named,element
  `,
  ));

test('a test narrows what it tests', () =>
  expectCalls(
    'propagation',
    `
    function run(task) {
      if (typeof task !== 'function') return;
      task.go(); // @calls onFunction
    }
    function f() {}
    f.go = function () {}; // @fn onFunction
    run(f);
    run({ go() {} }); // @fn onObject dead
  `,
  ));

test('a deleted property uncovers the inherited one', () =>
  expectCalls(
    'propagation',
    `
    const base = { m() {} }; // @fn inherited
    const kept = { __proto__: base, m() {} }; // @fn kept
    const lost = { __proto__: base, m() {} }; // @fn lost
    delete lost.m;
    kept.m(); // @calls kept
    lost.m(); // @calls lost,inherited
  `,
  ));

test('conversions, setters, traps and exceptions run code', () =>
  expectCalls(
    'propagation',
    `
    1 + { valueOf() { return 1; } }; // @fn valueOf reached
    Object.create({ set p(value) {} }).p = 1; // @fn setter reached
    const target = () => {}; // @fn target
    const proxy = new Proxy({}, { get: () => target });
    proxy.anything(); // @calls target
    try {
      throw target;
    } catch (thrown) {
      thrown(); // @calls target
    }
  `,
  ));

test('constant text is analyzed, and unknown text makes the contour unsound', () => {
  const known = preAnalyze('propagation', 'function f() {} eval("f()");');
  assert.ok(known.observations.functions.has(known.named('f')));
  assert.ok(known.contour.sound);
  const unknown = preAnalyze('propagation', 'eval(process.argv[2]);');
  assert.equal(unknown.cuts(), ['eval(process.argv[2]): unknown-source']);
  assert.not.ok(unknown.contour.sound);
});

test('a computed require and a write through arguments are cuts', () => {
  assert.not.ok(preAnalyze('propagation', 'require(process.argv[2]);').contour.sound);
  const aliasing = 'function write(list) { list[0] = 1; } (function (x) { write(arguments); return x; })(0);';
  assert.not.ok(preAnalyze('propagation', aliasing).contour.sound);
});

test('ignoreComputed cuts the keys that are not known', () => {
  const source = 'const o = { f() {} }; o[process.argv[2]]();';
  const { cuts, edges, contour } = preAnalyze('propagation', source, { ignoreComputed: true });
  assert.equal([cuts(), edges(), contour.sound], [['o[process.argv[2]]: unmodelled'], [], false]);
});

test('objects are bounded by their origins', () => {
  const source = 'function A() {} const o = { list: [], made: new A() }; Object.create(null)[process.argv[2]] = A;';
  const { contour, named } = preAnalyze('propagation', source);
  assert.equal([...contour.properties.get('list')], ['literal main.js:34:36']);
  assert.equal([...contour.properties.get('made')], [instanceOrigin(named('A'))]);
  assert.ok(contour.anyProperty.has(named('A').key));
});

test('a flood loses no call, write or getter', () => {
  const objects = Array.from({ length: 600 }, (_, i) => `{ m: function m${i}() {} }`);
  const { edges, contour } = preAnalyze(
    'propagation',
    `
    const first = { get g() {} };
    const any = [first, ${objects}][Date.now()];
    any.m(); any.g;
    any.added = function added() {};
    first.added();
  `,
  );
  assert.is(edges().filter((edge) => /^any\.m\(\): call m\d+$/.test(edge)).length, objects.length);
  assert.ok(edges().includes('any.g: accessor get g'));
  assert.ok(edges().includes('first.added(): call added'));
  assert.ok(contour.properties.get('m').size >= objects.length);
});

test('a flood of jobs leaves each with the site that queued it', () => {
  const timers = Array.from({ length: 150 }, (_, i) => `setTimeout(function t${i}() {})`);
  assert.equal(
    preAnalyze('propagation', timers.join(';')).edges(),
    timers.map((timer, i) => `${timer}: async t${i}`).sort(),
  );
});

test.run();
