import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { functionName } from '../../clients/call-graph.ts';
import { loadProgram } from '../../frontend/load-program.ts';
import { workspace } from '../support/workspace.ts';

/** Each line ends with the names of the functions that start on it. */
function expectNames(source: string, name = 'main.js'): void {
  const [file] = loadProgram({ entries: [join(workspace({ [name]: source }), name)] }).files;
  const functions = file.functions.filter((fn) => !fn.isTopLevel).sort((a, b) => a.site.start - b.site.start);
  const named = source.split('\n').map((line, index) => {
    const names = functions.filter(({ site }) => file.position(site.start).line === index + 1).map(functionName);
    return line.replace(/ \/\/ .*/, '') + (names.length > 0 ? ` // ${names.join(', ')}` : '');
  });
  assert.fixture(named.join('\n'), source);
}

test('a function is named after where it is stored', () =>
  expectNames(`
    function declared() {} // declared
    var variable = function inner() {}; // variable
    a.b.c = a.b.c || (() => {}); // a.b.c
    var tools = { text: { trim() {}, get size() {} } }; // tools.text.trim, get tools.text.size
    table[key] = table['x-y'] = function () {}; // table[key]
    steps[0] = () => {}; types['text/html'] = () => {}; // steps[0], types['text/html']
    var first = exports = module.exports = function () {}; // first
    module.exports = second = function () {}; // second
    module.exports = function create() {}; // create
    module.exports = { parse() {} }; // parse
    exports.print = window.print = function () {}; // print
    var Store = (function () { return { load() {} }; })(); // (anonymous), Store.load`));

test('a method is named after its class', () =>
  expectNames(`
    function Router() { this.bound = () => {}; } // Router, Router#bound
    Router.prototype.handle = function () { this.later = function () {}; }; // Router#handle, Router#later
    Router.prototype = { use: function () {} }; // Router#use
    var proto = Router.prototype;
    proto.route = function () {}; // Router#route
    class Shape {
      constructor() {} // Shape
      area() {} static unit() {} // Shape#area, Shape.unit
      set size(n) {} #check() {} // set Shape#size, Shape#check
      onClick = () => {}; // Shape#onClick
      [Symbol.iterator]() {} // Shape#[Symbol.iterator]
    }`));

test('members that are copied to an object are named after it', () =>
  expectNames(`
    lib.fn.extend({ addClass: function () {} }); // lib.fn.addClass
    Object.assign(Queue.prototype, { push() {} }); // Queue#push
    var Book = Model.extend({ title() {} }); // Book#title
    var Tabs = new Class({ show() {} }); // Tabs#show
    Object.defineProperty(Queue.prototype, 'size', { get() {} }); // get Queue#size
    Object.defineProperties(api, { open: { value() {} } }); // api.open
    lib.request({ success() {} }); // success`));

test('a function without a name is known by its surroundings', () =>
  expectNames(`
    app.get('/users', (request) => {}); // app.get('/users') callback
    items.filter((x) => x).map((x) => x); // items.filter callback, map callback
    function curry() { return () => () => {}; } // curry, (anonymous in curry), (anonymous in curry)
    [function () {}]; // (anonymous)`));

test('what TypeScript compiles away does not show', () =>
  expectNames(
    `
    namespace Geo { export const area = () => 1; export function size() {} } // area, size
    @logged class Cart {
      constructor(private id: number) {} // Cart
      @bound add() {} // Cart#add
      total = () => 0; // Cart#total
    }
    export default function () {} // default`,
    'main.ts',
  ));

test('names that objects inherit are names like any other', () =>
  expectNames(`
    var constructor = { __proto__() {}, toString: function () {} }; // constructor.__proto__, constructor.toString
    hasOwnProperty.valueOf = () => {}; // hasOwnProperty.valueOf`));

test.run();
