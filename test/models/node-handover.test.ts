import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const expectInNode = (source) => expectCalls('baseline', source);

test('a value that one API keeps does not come out of another', () =>
  expectInNode(`
    function chunk() {} // @fn chunk
    function detail() {} // @fn detail
    performance.mark('a', { detail: { run: detail } });
    new ReadableStream({ start: (controller) => controller.enqueue({ run: chunk }) }).getReader().read().then(({ value }) => {
      value.run(); // @calls chunk
    });
  `));

test('an empty object is read like any other', () =>
  expectInNode(`
    require('v8').serialize({ inner: {} });
    require('fs').statSync('.', {});
    (function () {})(); // @fn after reached
  `));

test("Node calls a subclass's overrides, and not its further methods", () =>
  expectInNode(`
    class Pool extends require('http').Agent {
      createConnection() {} // @fn override reached
      report() {} // @fn further dead
    }
    new Pool();
  `));

test('the error of a stage reaches its pipeline, and no other', () =>
  expectInNode(`
    const { Readable, PassThrough, pipeline } = require('stream');
    function first() {} // @fn first
    const failing = new Readable({ read() { this.destroy({ explain: first }); } });
    pipeline(failing, new PassThrough(), (error) => {
      error.explain(); // @calls first
    });
    pipeline(Readable.from([]), new PassThrough(), (error) => {
      error.explain(); // @calls -
    });
  `));

test('a member of later versions may be there or not, and an import keeps the others apart', () =>
  expectCalls('baseline', {
    'main.mjs': `
      import * as fs from 'node:fs';
      function newer() {} // @fn newer reached
      function older() {} // @fn older reached
      function never() {} // @fn never dead
      (fs.globSync ? newer : older)();
      if (fs.readFileSync === fs.writeFileSync) never();
    `,
  }));

test('a method that a host object never has is a cut, and one that the program adds later is none', () => {
  const cutsIn = (source) =>
    analyzeSource('baseline', source)
      .observations.cuts.list()
      .map(({ reason }) => reason);
  const call = `process.on('warning', (warning) => { try { warning.explain(); } catch {} });`;
  assert.equal(cutsIn(call), ['unmodelled']);
  assert.equal(cutsIn(`${call} process.on('warning', (warning) => { warning.explain = () => {}; });`), []);
});

test.run();
