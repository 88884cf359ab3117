import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

test('unknown code may call what it is given, and may throw', () =>
  expectCalls(
    'baseline',
    `
    const missing = require('not-installed');
    function kept() {} // @fn kept dead
    missing.start(function () {} /* @fn callback reached */, { onDone() {} /* @fn option reached */ });
    try { missing(); } catch { (function () {} /* @fn caught reached */)(); }
  `,
  ));

test('a component that is handed to unknown code gets its props', () =>
  expectCalls(
    'baseline',
    `
    function text() {} // @fn text
    function Heading(props) {
      props.text(); // @calls text
    }
    require('not-installed').createElement(Heading, { text });
  `,
  ));

test('an unknown base class may call the methods of its subclass', () =>
  expectCalls(
    'baseline',
    `
    class Page extends require('not-installed').Component {
      render() {} // @fn render reached
    }
    new Page();
  `,
  ));

test('a call of unknown code is a cut', () => {
  const { cuts, sound } = analyzeSource('baseline', `require('not-installed')()`);
  assert.equal(cuts.map((cut) => cut.reason).sort(), ['unknown-code', 'unresolved-module']);
  assert.is(sound, false);
});

test('the users of a library reach its classes and what its functions return', () =>
  expectCalls(
    { extends: 'baseline', library: true },
    `
    function hidden() {} // @fn hidden dead
    exports.parse = JSON.parse;
    exports.make = () => ({ inner() {} /* @fn inner reached */ });
    exports.Shape = class {
      area() {} // @fn area reached
    };
  `,
  ));

test.run();
