import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkSource, expectFindings } from './support.ts';

const COIN = 'const coin = () => Math.random() < 0.5;';

test('a callee that is not a function', () =>
  expectFindings(`${COIN}
    class Shape {}
    if (coin()) ({ size: 1 }).size(); // @definite call-non-function
    if (coin()) [].frist(); // @definite call-non-function
    if (coin()) Shape(); // @definite call-non-function
    if (coin()) new coin(); // @definite call-non-function
    (coin() ? coin : 5)(); // @possible call-non-function
    [1].at(0);`));

test('a base that is nullish', () =>
  expectFindings(`${COIN}
    let nothing;
    if (coin()) nothing.size; // @definite nullish-access
    if (coin()) nothing['a' + 1] = 1; // @definite nullish-access
    if (coin()) { const { size } = null; } // @definite nullish-access
    nothing?.size;
    'text'.match(coin() ? /t/ : /z/).length; // @possible nullish-access`));

test('a variable that does not exist, or not yet', () =>
  expectFindings(`${COIN}
    if (coin()) missing + 1; // @definite undeclared-variable
    if (coin()) (function () { 'use strict'; stray = 1; })(); // @definite undeclared-variable
    if (coin()) { early; let early; } // @definite undeclared-variable
    typeof missing;
    if (coin()) sloppy = 1;
    sloppy; // @possible undeclared-variable`));

test('an array length that is not valid', () =>
  expectFindings(`${COIN}
    if (coin()) new Array(-1); // @definite invalid-array-length
    if (coin()) [].length = 1.5; // @definite invalid-array-length
    Array(Math.random()); // @possible invalid-array-length
    new Array(3).length = 0;`));

test('a value that a built-in or an operator rejects', () =>
  expectFindings(`${COIN}
    const fixed = 1;
    if (coin()) [1].map(5); // @definite builtin-misuse
    if (coin()) (1).toFixed(200); // @definite builtin-misuse
    if (coin()) Map.prototype.get.call({}, 1); // @definite builtin-misuse
    if (coin()) 1n + 1; // @definite builtin-misuse
    if (coin()) for (const each of 5); // @definite builtin-misuse
    if (coin()) (() => { const one = 1; one = 2; })(); // @definite builtin-misuse
    [1].forEach(coin() ? coin : null); // @possible builtin-misuse`));

test('a property that is absent', () =>
  expectFindings(
    `${COIN}
    const point = { x: 1, z: undefined };
    if (coin()) point.y = 2;
    point.x, point.z, point.toString;
    point.y; // @possible absent-property
    point.w; // @definite absent-property`,
    {},
    ['absent-property'],
  ));

test('a write that nothing reads', () =>
  expectFindings(
    `function main() {
      const options = { used: 1, unused: 2 }; // @definite unread-write
      options.late = 3; // @definite unread-write
      let idle = options.used; // @definite unread-write
      const listed = { a: 1 }, told = { set b(value) {} };
      told.b = JSON.stringify(listed);
      let shared = 1;
      return () => shared;
    }
    main()();
    var unseen = 1; // @definite unread-write`,
    {},
    ['unread-write'],
  ));

test('what the host is given counts as read', () =>
  expectFindings('console.log({ outer: { inner: 1 } });', { host: 'node' }, ['unread-write']));

test('a function that never runs, without those within it', () =>
  expectFindings(
    `function live() {}
    function dead() { // @definite dead-function
      return () => live();
    }
    if (1 > 2) (() => {})(); // @definite dead-function
    live();`,
    {},
    ['dead-function'],
  ));

test('nothing is definitely dead under a result that is not sound', () => {
  const source = 'function f() {} // @possible dead-function\n(0, eval)(String(Math.random()));';
  expectFindings(source, {}, ['dead-function']);
  assert.match(checkSource(source).findings[0].message, 'in the runs that the analysis covers');
});

test('a step that fails in only one of its contexts is not definite', () =>
  expectFindings(`
    function size(list) { return list.length; } // @possible nullish-access
    size([]);
    size();`));

test('an error is caught if every path to it has a catch', () =>
  expectFindings(`${COIN}
    function guarded() { null.x; } // @definite nullish-access caught
    function exposed() { null.x; } // @definite nullish-access
    async function rejects() { null.x; } // @definite nullish-access caught
    try { guarded(); } catch {}
    try { exposed(); } catch {}
    rejects().then(coin).catch(coin);
    try { Promise.resolve().then(() => null.x); } catch {} // @definite nullish-access
    if (coin()) try { null.x; } finally { coin(); } // @definite nullish-access
    if (coin()) exposed();`));

test('a finding names the value and where it came from', () => {
  const source = `function find(names) {
      if (names.length > 0) return { name: names[0] };
      return null;
    }
    const show = (user, style) => (Math.random() < 0.5 ? user.name : style.bold);
    if (Math.random() < 0.5) ({ limit: 5 }).limit();
    const cache = { user: find([]) };
    show(cache.user);`;
  const said = checkSource(source)
    .findings.filter(({ error }) => error)
    .map(({ message, value, origin }) => [message, value, `${origin!.location.line}: ${origin!.message}`]);
  assert.equal(said, [
    ['`user` is null, so `name` cannot be accessed', 'null', '3: it comes from `null`'],
    ['`style` is undefined, so `bold` cannot be accessed', 'undefined', '8: it is not passed to `show(cache.user)`'],
    ['`({ limit: 5 }).limit` is 5, which is not a function', '5', '6: it comes from `5`'],
  ]);
});

test('a comment suppresses all findings of a line, or those of the rules that it names', () => {
  const source = `${COIN}
    if (coin()) null.a; // contour-ignore
    // contour-ignore-next-line call-non-function, nullish-access
    if (coin()) null.b;
    if (coin()) null.c; /* contour-ignore dead-function */ // @definite nullish-access
    if (coin()) null['contour-ignore']; // @definite nullish-access`;
  expectFindings(source);
  assert.is(checkSource(source).suppressed, 2);
});

test('the shares count the calls and accesses that are reached', () =>
  assert.equal(checkSource('const o = Math.random() < 0.5 ? { f() {} } : null; o.f(); if (false) o.g();').safety, {
    calls: { safe: 2, reached: 2 },
    accesses: { safe: 1, reached: 2 },
  }));

test("after a contour's cut, only an error from a stray name is definite", () =>
  expectFindings(
    `class Job { open() {} }
    const job = new Job(); job['nepo'.split('').reverse().join('')] = function () { this.file = { size: 1 }; };
    job.open();
    if (Math.random() < 0.5) job.file.size; // @possible nullish-access
    if (Math.random() < 0.5) job.opne(); // @definite call-non-function
    if (Math.random() < 0.5) jbo; // @definite undeclared-variable`,
    { preAnalysis: 'field', tuning: { above: 0 } },
  ));

test.run();
