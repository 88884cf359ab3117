import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { expectCalls } from '../support/marks.ts';
import { preAnalyze } from './support.ts';

test('a method is any function of that name, whatever a mixin does', () =>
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
    h.x(); // @calls a,c
  `,
  ));

test('a computed access is a cut', () => {
  const { cuts, contour } = preAnalyze('field', 'const o = {}; o[process.argv[2]](); o.named = 1;');
  assert.equal(cuts(), ['o[process.argv[2]]: unmodelled']);
  assert.not.ok(contour.sound);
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

test('a function stored under a computed key is analyzed', () =>
  expectCalls(
    'field',
    `
    function helper() {} // @fn helper
    function Widget() {}
    Widget.prototype[process.argv[2]] = function () {
      helper(); // @calls helper
    };
  `,
  ));

test.run();
