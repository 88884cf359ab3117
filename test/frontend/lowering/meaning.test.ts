import { test } from 'uvu';
import { expectExact } from './run-exactly.ts';

const PROGRAMS: Record<string, string> = {
  'operands are evaluated from left to right': `
    (function (a, list) {
      same(a + (a = 10) + a++, 21);
      list[a] = a = 0;
      same(list[11], 0);
      var { a, b } = (a = { a: 1, b: 2 });
      same(a + b, 3);
    })(1, [])`,

  'what a branch assumes loses no value': `
    (function (zero, nan) {
      if (zero === 0) same(1 / zero, -Infinity);
      if (nan !== NaN) return same(nan !== nan, true);
      same(0, 1);
    })(-0, NaN)`,

  'each iteration has its own let': `
    const made = [];
    for (let i = 0, first = () => i; i < 2; i++) made.push(() => i, first);
    same(made[0]() + ':' + made[2]() + ':' + made[3](), '0:1:0')`,

  'the dead zone shows in closures, cases and loop heads': `
    throws(ReferenceError, () => { read(); let late; function read() { return late; } });
    throws(ReferenceError, () => { switch (1) { case 0: let skipped; case 1: skipped; } });
    throws(ReferenceError, () => { for (const own of [own]); });
    throws(ReferenceError, () => ((a = b, b) => {})());
    throws(TypeError, () => { const fixed = 1; fixed = 2; })`,

  'a function in a block is also a var, unless that would clash': `
    (function () {
      same(typeof inner, 'undefined');
      { function inner() {} }
      same(typeof inner, 'function');
      let taken = 1;
      { function taken() {} }
      same(taken, 1);
    })()`,

  'with looks in its object, except for unscopable names': `
    var keys = 'outer', object = { self() { return this; }, count: 1 };
    with (object) { same(self(), object); count++; }
    with ([]) same(keys, 'outer');
    same(object.count, 2)`,

  'jumps run the finalizers and close the iterators that they pass': `
    let log = '';
    const endless = { [Symbol.iterator]: () => ({ next: () => ({}), return: () => ((log += 'close '), {}) }) };
    outer: for (const a of [1]) for (const b of endless) try { continue outer; } finally { log += 'finally '; }
    same(log, 'finally close ');
    same((function (a) { try { return a; } finally { a = 2; } })(1), 1)`,

  'parameters and arguments are aliased in sloppy code': `
    same((function (a) { a = 2; return arguments[0]; })(1), 2);
    same((function (a) { a = 2; return arguments[0]; })(), undefined);
    same((function (a) { arguments[0] = 2; return a; })(1), 2);
    same((function (a) { delete arguments[0]; arguments[0] = 2; return a; })(1), 1);
    same((function (a, b) { [].shift.call(arguments); return a; })(1, 2), 2);
    same((function (a) { 'use strict'; a = 2; return arguments[0]; })(1), 1)`,

  'direct eval sees the scope and can add to it': `
    (function (a) {
      same(eval('var b = a + 1; if (a) b * 2; else 0'), 4);
      same(b, 2);
      same((0, eval)('typeof a'), 'undefined');
      eval('"use strict"; var c');
      same(typeof c, 'undefined');
      throws(SyntaxError, () => { let d; eval('var d'); });
    })(1)`,

  'anonymous functions take the names of their places': `
    const key = Symbol('s'), { fallback = () => {} } = {}, object = { [key]: class {}, get size() {} };
    same(fallback.name + object[key].name, 'fallback[s]');
    same(Object.getOwnPropertyDescriptor(object, 'size').get.name, 'get size')`,

  'patterns, spread and optional chains': `
    const [first, , [second] = [2], ...others] = [1, 0, undefined, ...'ab'];
    const { a, ...rest } = { a: 1, ...{ b: 2 } };
    same(first + second + others.join(''), '3ab');
    same(rest.a?.x.y ?? rest.b, 2);
    same((rest?.hasOwnProperty)('b'), true)`,

  'a tag gets the same frozen strings each time': `
    const strings = () => ((parts) => parts)\`a\${1}\\n\`;
    same(strings(), strings());
    same(strings().raw[1], '\\\\n');
    same(Object.isFrozen(strings()), true)`,

  'classes: fields, private members, super and static blocks': `
    class Base { kind = new.target; describe() { return 'base'; } static make() { return new this(); } }
    class Derived extends Base {
      #count = 1;
      static total;
      static { Derived.total = 5; }
      get #twice() { return this.#count * 2; }
      describe = () => super.describe() + this.#twice;
      static owns(object) { return #count in object; }
    }
    same(Derived.make().describe() + Derived.total, 'base25');
    same(Derived.owns(new Base()), false);
    throws(ReferenceError, () => new (class extends Base { constructor() { this.early; super(); } })());
    throws(ReferenceError, () => new (class extends Base { constructor() { super(); super(); } })())`,

  'each evaluation of a class has its own private names': `
    const make = () => class { #own; static owns = (object) => #own in object; };
    const [One, Other] = [make(), make()];
    same(One.owns(new One()), true);
    same(One.owns(new Other()), false)`,

  'a generator keeps its variables, and runs finalizers on return': `
    let cleaned = false;
    function* inner() { return (yield 1) + 1; }
    function* outer(sum) { try { sum += yield* inner(); yield sum; } finally { cleaned = true; } }
    const steps = outer(10);
    same(steps.next().value + steps.next(2).value, 14);
    same(steps.return(7).value, 7);
    same(cleaned && steps.next().done, true)`,
};

for (const [title, source] of Object.entries(PROGRAMS)) test(title, () => void expectExact(source));

test('async functions and generators run in the order of their jobs', () => {
  expectExact({
    'main.js': `
      let log = '';
      async function* numbers() { try { yield 1; yield await 2; } finally { log += 'closed '; } }
      (async () => {
        log += 'start ';
        for await (const n of numbers()) if (n === 2) break;
        try { await Promise.reject('error '); } catch (error) { log += error; }
        same(log, 'start end closed error ');
        done();
      })();
      log += 'end ';`,
  });
});

test.run();
