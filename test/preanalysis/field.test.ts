import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createRealm } from '../../models/realm.ts';
import { summarizedNames } from '../../preanalysis/field/summaries/index.ts';
import { analyzeSource, expectCalls } from '../support/marks.ts';

test('a mixin keeps each method under its own name', () =>
  expectCalls(
    'field',
    `
    function mix(to, from) {
      for (var key in from) to[key] = from[key];
      return to;
    }
    var f = { x: function () {} /* @fn a */, y: function () {} /* @fn b */ };
    var g = { x: function () {} /* @fn c */ };
    var h = mix({}, f);
    h.x(); // @calls a
  `,
  ));

test('it is never sound, and says why', () => {
  const { cuts, sound } = analyzeSource('field', 'const o = {}; o[process.argv[2]]();');
  assert.equal([sound, cuts.map(({ reason }) => reason)], [false, ['unmodelled']]);
});

test('lists and tables keep their own functions', () =>
  expectCalls(
    'field',
    `
    const queue = [], table = { go() {} /* @fn go */ };
    queue.push(function () {}); // @fn queued
    for (let i = 0; i < queue.length; i++) {
      queue[i](); // @calls queued
    }
    table[process.argv[2]](); // @calls go
  `,
  ));

test('a descriptor gives its function to its own name only', () =>
  expectCalls(
    'field',
    `
    const o = {};
    Object.defineProperty(o, 'x', { value: function () {} }); // @fn a
    Object.defineProperty(o, 'y', { value: function () {} }); // @fn b
    o.x(); // @calls a
  `,
  ));

test('a function stored under an unknown key is found under any name that the object lacks', () =>
  expectCalls(
    'field',
    `
    function Widget() {}
    Widget.prototype.known = function () {}; // @fn known
    Widget.prototype[process.argv[2]] = function () {}; // @fn anonymous
    new Widget().known(); // @calls known
    new Widget().other(); // @calls anonymous
  `,
  ));

test('a helper that stores under the name that it is given keeps the names apart, also through a chain of closures', () =>
  expectCalls(
    'field',
    `
    const exporter = (to, next) => (name, value) => (to[name] = next ? next(name, value) : value);
    const api = {}, publish = exporter({}, exporter(api));
    publish('open', function () {}); // @fn open
    publish('shut', function () {}); // @fn shut
    api.open(); // @calls open
  `,
  ));

test('a sloppy function that is called without a receiver has the global object', () =>
  expectCalls(
    'field',
    `
    (function () { this.Function.prototype.twice = function () {}; /* @fn twice */ })();
    (function () {}).twice(); // @calls twice
  `,
  ));

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('a flood keeps every method, and each method its own receiver', () =>
  expectCalls(
    'field',
    `
    const all = [];
    ${many(40, (i) => `all.push({ run() { this.own(); } /* @fn run${i} */, own() {} /* @fn own${i} reached */ });`).join('\n')}
    all.push({
      run() { // @fn last
        this.own(); // @calls lastOwn
      },
      own() {}, // @fn lastOwn
    });
    for (const item of all)
      item.run(); // @calls ${many(40, (i) => `run${i}`)},last
  `,
  ));

test('a spread of a flood has what any of its objects has', () =>
  expectCalls(
    'field',
    `
    const rules = [{ code() {} }];
    const add = (definition) => rules.push({ ...definition });
    [${many(40, (i) => `{ code() {} /* @fn code${i} reached */ }`)}].forEach(add);
    for (const rule of rules) rule.code();
  `,
  ));

test('a conversion to text runs the methods for it', () =>
  expectCalls(
    'field',
    `
    class Money { toString() {} /* @fn text reached */ toJSON() {} /* @fn json reached */ round() {} /* @fn round dead */ }
    String(new Money());
    JSON.stringify({ order: { total: new Money() } });
  `,
  ));

test('the fallback for a built-in that is always there never runs, and that for a newer one does', () =>
  expectCalls(
    'field',
    `
    const bind = Function.prototype.bind || function () {}; // @fn bind dead
    const create = typeof Object.create == 'function' ? Object.create : function () {}; // @fn create dead
    const Table = typeof Map !== 'undefined' ? Map : function () {}; // @fn table dead
    const group = Object.groupBy || function () {}; // @fn group reached
    bind(), create(null), new Table(), group();
  `,
  ));

test('a callback that is handed to a callee that cannot be found is reached, and one that is handed to nobody is not', () =>
  expectCalls(
    'field',
    `
    const api = JSON.parse(process.argv[2]);
    api.register(function () {}); // @fn direct reached
    api.configure({ routes: [{ handle() {} }] }); // @fn nested reached
    function ignore() {}
    ignore(function () {}); // @fn ignored dead
  `,
  ));

test('an emitter among many calls the listeners of the event, and no function of other lists', () =>
  expectCalls(
    'field',
    `
    const { EventEmitter } = require('node:events');
    const emitters = [], lists = [[function () {}]]; // @fn listed
    ${many(40, (i) => `class E${i} extends EventEmitter {} emitters.push(new E${i}()); lists.push([]);`).join('\n')}
    for (const list of lists) list.pop();
    for (const emitter of emitters) {
      ${many(20, () => `emitter.on('open', () => {});`).join(' ')}
      emitter.on('open', function () {}); // @fn opened
      emitter.on('close', function () {}); // @fn closed
      emitter.emit('open'); // @calls opened
    }
  `,
  ));

test('every summary stands for a model that some host has', () => {
  const realms = ['node', 'browser'].map(createRealm);
  assert.equal(
    summarizedNames().filter((name) => !realms.some((realm) => realm.template(name))),
    [],
  );
});

test.run();
