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
