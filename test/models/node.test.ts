import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const expectInNode = (source, files = {}) => expectCalls('baseline', source, files);

test('an emitter keeps its listeners by name, and forgets those that are removed', () =>
  expectInNode(`
    const emitter = new (require('events'))();
    function first() {} // @fn first
    function single() {} // @fn single
    function other() {} // @fn other dead
    emitter.on('a', first).once('a', single).on('b', other);
    emitter.emit('a'); // @calls first,single
    emitter.emit('a'); // @calls first
    emitter.off('a', first);
    emitter.emit('a'); // @calls -
  `));

test('an emitter can be extended in three ways', () =>
  expectInNode(`
    const { EventEmitter } = require('node:events');
    class Modern extends EventEmitter {}
    function Classic() { EventEmitter.call(this); }
    require('util').inherits(Classic, EventEmitter);
    const mixed = Object.assign(function () {}, EventEmitter.prototype);
    new Modern().on('a', function () {} /* @fn a */).emit('a'); // @calls a
    new Classic().on('a', function () {} /* @fn b */).emit('a'); // @calls b
    mixed.on('a', function () {} /* @fn c */).emit('a'); // @calls c
  `));

test('an error event without a listener throws', () =>
  expectInNode(`
    function caught() {} // @fn caught reached
    function after() {} // @fn after dead
    try { new (require('events'))().emit('error', new Error()); after(); } catch { caught(); }
  `));

test('objects flow through a pipeline of streams', () =>
  expectInNode(`
    const { Readable, Transform, Writable, pipeline } = require('stream');
    function job() {} // @fn job
    class Wrap extends Transform {
      _transform(chunk, encoding, done) { done(null, { wrapped: chunk.run }); }
      _flush(done) {} // @fn flush reached
    }
    const source = new Readable({ objectMode: true, read() { this.push({ run: job }); } });
    const sink = new Writable({ objectMode: true, write(chunk, encoding, done) {
      chunk.wrapped(); // @calls job
    } });
    pipeline(source, new Wrap({ objectMode: true }), sink, function () {} /* @fn done reached */);
  `));

test('a server and its requests emit their declared events', () =>
  expectInNode(`
    function onText() {} // @fn onText reached
    function onNumber() {} // @fn onNumber dead
    require('http').createServer((request, response) => {
      request.on('data', (chunk) => (typeof chunk.toString() === 'string' ? onText() : onNumber()));
      request.on('end', () => response.end('', function () {} /* @fn sent reached */));
    }).listen(0, function () {} /* @fn listening reached */);
  `));

test('promisify, callbackify and deprecate pass values on', () =>
  expectInNode(`
    const util = require('util');
    function value() {} // @fn value
    util.promisify((done) => done(null, value))().then((result) => {
      result(); // @calls value
    });
    util.callbackify(async () => value)((error, result) => {
      result(); // @calls value
    });
    const old = util.deprecate(value, 'old');
    old(); // @calls value
  `));

test('a path is folded, so a computed require loads one file', () =>
  expectInNode(
    `
    const path = require('path');
    require(path.join(__dirname, 'lib', '..', 'lib', path.basename('x/a.js')))(); // @calls a
    require('module').createRequire(path.resolve(__dirname, 'lib/index.js'))('./b.js')(); // @calls b
  `,
    { 'lib/a.js': '\nmodule.exports = () => {}; // @fn a', 'lib/b.js': '\nmodule.exports = () => {}; // @fn b' },
  ));

test('a tick runs before the promise reactions', () =>
  expectInNode(`
    function late() {} // @fn late reached
    let action = () => {};
    Promise.resolve().then(() => action());
    process.nextTick(() => { action = late; });
  `));

test('exit ends the path after its listeners', () =>
  expectInNode(`
    function after() {} // @fn after dead
    process.on('exit', function () {} /* @fn leaving reached */);
    process.exit(0);
    after();
  `));

test('an uncaught error reaches its listener', () =>
  expectInNode(`
    function report() {} // @fn report
    process.on('uncaughtException', (error) => {
      error.report(); // @calls report
    });
    setImmediate(() => { throw { report }; });
  `));

test('input from outside is unknown', () =>
  expectInNode(`
    if (process.argv[2] === 'a') (function () {} /* @fn argument reached */)();
    if (process.env.MODE === 'a') (function () {} /* @fn variable reached */)();
    if (require('fs').readFileSync('a')[0] === 1) (function () {} /* @fn byte reached */)();
    if (!Buffer.isBuffer(Buffer.from('a'))) (function () {} /* @fn notBuffer dead */)();
  `));

test('async resources and storages call through', () =>
  expectInNode(`
    const { AsyncLocalStorage, AsyncResource } = require('async_hooks');
    function stored() {} // @fn stored
    const storage = new AsyncLocalStorage();
    const read = () => storage.getStore()(); // @calls stored
    storage.run(stored, AsyncResource.bind(read));
  `));

test('code that vm runs is a cut', () =>
  assert.equal(
    analyzeSource('baseline', `require('vm').runInThisContext('1')`).cuts.map((cut) => cut.reason),
    ['unknown-source'],
  ));

test.run();
