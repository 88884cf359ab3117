import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';

const under = (sensitivity: string) => ({ extends: 'baseline', host: 'none', sensitivity }) as const;

/** Determinate code would be followed exactly, so the calls are made in a loop with an unknown bound. */
const inRegion = (functions: string, first: string, second: string, areApart: boolean): string => `
  function a() {} // @fn a
  function b() {} // @fn b
  ${functions}
  while (Math.random() < 0.5) {
    ${first}(); // @calls ${areApart ? 'a' : 'a,b'}
    ${second}(); // @calls ${areApart ? 'b' : 'a,b'}
  }`;

const IDENTITY = ['function id(x) { return x; }', 'id(a)', 'id(b)'] as const;
const WRAPPED = ['function id(x) { return x; } function wrap(x) { return id(x); }', 'wrap(a)', 'wrap(b)'] as const;
const FACTORY = ['function box(x) { return { x }; }', 'box(a).x', 'box(b).x'] as const;

test('fs merges the calls of a function', () => expectCalls(under('fs'), inRegion(...IDENTITY, false)));

test('one call site of context keeps them apart', () => expectCalls(under('1.0-stack'), inRegion(...IDENTITY, true)));

test('a wrapper takes a second call site', () => {
  expectCalls(under('1.0-stack'), inRegion(...WRAPPED, false));
  expectCalls(under('2.0-stack'), inRegion(...WRAPPED, true));
});

test('the objects of a factory take a heap context', () => {
  expectCalls(under('1.0-stack'), inRegion(...FACTORY, false));
  expectCalls(under('1.1-stack'), inRegion(...FACTORY, true));
});

test('determinate tells calls and objects apart by their arguments', () => {
  for (const program of [IDENTITY, WRAPPED, FACTORY]) expectCalls(under('determinate'), inRegion(...program, true));
});

const DEEP = [
  'const id = (x) => x, f = (x) => id(x), g = (x) => (Math.random() < 0.5 ? g(x) : f(x));',
  'g(a)',
  'g(b)',
] as const;
const METHOD = [
  'function get() { return this.x; } const p = { x: a, get }, q = { x: b, get };',
  'p.get()',
  'q.get()',
] as const;
const DELEGATED = [
  `class Cell { constructor(x) { this.x = x; } get() { return this.x; } }
   class Box { constructor(x) { this.cell = new Cell(x); } get() { return this.cell.get(); } }`,
  'new Box(a).get()',
  'new Box(b).get()',
] as const;
const TYPED = ['function first(x) { return x; }', 'first(a, 1)', "first(b, 'text')"] as const;
const COUNTED = ['function first(x) { return x; }', 'first(a)', 'first(b, 1)'] as const;

/** A program that fs merges, a sensitivity that separates it, and a related one that does not. */
const SEPARATIONS = [
  [DEEP, '0-acyclic', '3.0-stack'],
  [METHOD, '1.0-obj', '1.0-sig'],
  [DELEGATED, '2.1-obj', '1.0-obj'],
  [IDENTITY, '1.0-mixed', '1.0-obj'],
  [METHOD, '1.0-mixed', 'arity'],
  [TYPED, '1.0-sig', 'arity'],
  [COUNTED, 'arity', '1.0-obj'],
] as const;

for (const [program, separating, merging] of SEPARATIONS) {
  test(`${separating} separates ${program[1]} from ${program[2]}, which fs and ${merging} merge`, () => {
    expectCalls(under(separating), inRegion(program[0], program[1], program[2], true));
    for (const name of ['fs', merging]) expectCalls(under(name), inRegion(program[0], program[1], program[2], false));
  });
}

test('a product separates what each of its factors does', () => {
  for (const [functions, first, second] of [METHOD, TYPED])
    expectCalls(under('1.0-obj*1.0-sig'), inRegion(functions, first, second, true));
});

test('unrolling keeps the first rounds of a loop apart, even if its condition is not known', () => {
  const rounds = (calls: string): string => `
    function a() {} // @fn a
    function b() {} // @fn b
    (function () {
      let isFirst = true, current = a;
      while (Math.random() < 0.5) {
        if (isFirst) current(); // @calls ${calls}
        [isFirst, current] = [false, b];
      }
    })();`;
  expectCalls(under('fs'), rounds('a,b'));
  expectCalls(under('1-unroll'), rounds('a'));
});

test('a file or a function can have a sensitivity of its own', () => {
  const own = (override: object) => ({ ...under('fs'), overrides: [{ sensitivity: '1.0-stack', ...override }] });
  expectCalls(own({ functions: 'i*' }), inRegion(...IDENTITY, true));
  expectCalls(own({ files: '**/*.js' }), inRegion(...IDENTITY, true));
  expectCalls(own({ files: 'lib/**', functions: 'id' }), inRegion(...IDENTITY, false));
  expectCalls(
    { ...under('determinate'), overrides: [{ functions: 'id', sensitivity: 'fs' }] },
    inRegion(...IDENTITY, false),
  );
});

const selected = (key: string, calls: string): string => `
  function a() {} // @fn a
  function b() {} // @fn b
  const table = { onClick: a, onKey: a, 1: a, other: b }, coin = Math.random() < 0.5;
  table[${key}](); // @calls ${calls}`;

test('each part of the domains keeps a key from the other properties', () => {
  const cases = [
    ["coin ? 'onClick' : 1 + ''", { strings: ['sets'] }],
    ["'on' + Math.random()", { strings: ['prefixes'] }],
    ['String(Math.random())', { strings: ['classes'] }],
  ] as const;
  for (const [key, { strings }] of cases) {
    expectCalls({ ...under('fs'), domains: { strings: [...strings] } }, selected(key, 'a'));
    expectCalls({ ...under('fs'), domains: { strings: [] } }, selected(key, 'a,b'));
  }
});

test('each domain of numbers decides more conditions than the next', () => {
  const decides = (condition: string, numbers: 'ranges' | 'constants' | 'none', fate: string): void =>
    expectCalls({ ...under('fs'), domains: { numbers } }, `function f() {} // @fn f ${fate}\nif (${condition}) f();`);
  decides('String(Math.random()).length < 0', 'ranges', 'dead');
  decides('String(Math.random()).length < 0', 'constants', 'reached');
  decides('1 + 1 > 2', 'constants', 'dead');
  decides('1 + 1 > 2', 'none', 'reached');
});

const INSTALLED_BY_A_LOOP = (calls: string): string => `
  function a() {} // @fn a
  function b() {} // @fn b
  const names = ['x', 'y'], methods = [a, b], api = {};
  for (let i = 0; i < names.length; i++) api[names[i]] = methods[i];
  api.x(); // @calls ${calls}`;

test('determinate follows a loop round by round, where fs merges the rounds', () => {
  expectCalls(under('determinate'), INSTALLED_BY_A_LOOP('a'));
  expectCalls(under('fs'), INSTALLED_BY_A_LOOP('a,b'));
});

test('a key that is not known stays with its value', () =>
  expectCalls(
    under('determinate'),
    `
    const from = { x() {} /* @fn a */, y() {} /* @fn b */ }, to = {};
    while (Math.random() < 0.5) {
      const key = Math.random() < 0.5 ? 'x' : 'y';
      to[key] = from[key];
    }
    to.x(); // @calls a
    to.y(); // @calls b
  `,
  ));

test('a mixin in a region keeps each method under its own name', () =>
  expectCalls(
    under('determinate'),
    `
    function mix(to, from) { for (const key in from) to[key] = from[key]; }
    const from = { x() {} /* @fn a */, y() {} /* @fn b */ }, to = {};
    while (Math.random() < 0.5) {
      mix(to, from);
      to.x(); // @calls a
    }
  `,
  ));

test('each method gets only the receivers that have it', () =>
  expectCalls(
    under('fs'),
    `
    const cat = {
      sound() {}, // @fn meow
      speak() { this.sound(); }, // @calls meow
    };
    const dog = {
      sound() {}, // @fn bark
      speak() { this.sound(); }, // @calls bark
    };
    while (Math.random() < 0.5) (Math.random() < 0.5 ? cat : dog).speak();
  `,
  ));

for (const sensitivity of ['determinate', 'fs', '2.1-stack']) {
  test(`under ${sensitivity}, whatever grows without bound reaches a fixpoint`, () =>
    expectCalls(
      under(sensitivity),
      `
      function end() {} // @fn end
      function longer(...list) { return Math.random() < 0.5 ? longer(...list, 1) : end; }
      function deeper(inner) { return Math.random() < 0.5 ? deeper(() => inner()) : inner; }
      let text = '', chain = {}, count = 0;
      while (Math.random() < 0.5) chain = { [(text += 'x')]: count++, __proto__: chain };
      deeper(end)();
      longer()(); // @calls end
    `,
    ));
}

test.run();
