import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadProgram } from '../../../frontend/load-program.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { analyzeSource, expectCalls } from '../../support/marks.ts';
import { workspace, type Files } from '../../support/workspace.ts';
import { programOf } from '../lowering/lower.ts';
import { expectExact } from '../lowering/run-exactly.ts';

const expectInNode = (files: Files): void => assert.equal(expectExact(files, 'node').cuts, []);

test('CommonJS modules run once, and a cycle sees partial exports', () =>
  expectInNode({
    'main.js': `
      exports.early = 1;
      same(require('./other').seen, '1 undefined');
      exports.late = 2;
      same(require('./other'), require(require.resolve('./other')));
      done();`,
    'other.js': "const main = require('./main'); module.exports = { seen: `${main.early} ${main.late}` };",
  }));

test('a module that throws is run again', () =>
  expectInNode({
    'main.js': "throws(RangeError, () => require('./flaky')); same(require('./flaky'), 'second'); done();",
    'flaky.js':
      "if (!globalThis.tried) { globalThis.tried = true; throw new RangeError(); } module.exports = 'second';",
  }));

test('JSON modules and computed specifiers', () =>
  expectInNode({
    'main.js': "const name = 'data'; same(require('./' + name + '.json').list[1], 2); done();",
    'data.json': '{ "__proto__": null, "list": [1, 2] }',
  }));

test('imports are live, also through stars and namespaces', () =>
  expectInNode({
    'main.mjs': `
      import step, { count } from './counter.mjs';
      import * as all from './all.mjs';
      step();
      same(count + all.count + all.counter['co' + 'unt'], 3);
      same(Object.keys(all).join(), 'count,counter');
      throws(TypeError, () => { count = 0; });
      done();`,
    'counter.mjs': 'export let count = 0; export default function () { count++; }',
    'all.mjs': "export * from './counter.mjs'; export * as counter from './counter.mjs';",
  }));

test('in a cycle, functions exist before their modules run and constants do not', () =>
  expectInNode({
    'main.mjs': `
      import './first.mjs';
      import { later } from './second.mjs';
      export const constant = 1;
      export function early() { return later(); }
      done();`,
    'first.mjs': `
      import { early, constant } from './main.mjs';
      same(early(), 'hoisted');
      throws(ReferenceError, () => constant);`,
    'second.mjs': "export function later() { return 'hoisted'; }",
  }));

test('an importer waits for top-level await, and so does import()', () =>
  expectInNode({
    'main.mjs': `
      import { value } from './slow.mjs';
      same(value + (await import('./slower.mjs')).value, 3);
      same(import.meta.url.endsWith('/main.mjs'), true);
      done();`,
    'slow.mjs': 'export const value = await 1;',
    'slower.mjs': 'export const value = await 2;',
  }));

test('the two kinds of module import each other', () =>
  expectInNode({
    'main.mjs': `
      import whole, { named } from './old.cjs';
      import * as namespace from './old.cjs';
      same(whole.default + named + namespace.named, 'new11');
      done();`,
    'old.cjs': "exports.__esModule = true; exports.named = 1; exports.default = require('./new.mjs').default;",
    'new.mjs': "export default 'new';",
  }));

test('a required ES module may choose its exports, and a default export is marked', () =>
  expectInNode({
    'main.cjs': `
      same(require('./chosen.mjs'), 'chosen');
      same(require('./named.mjs').__esModule, undefined);
      const marked = require('./default.mjs');
      same(marked, require('./default.mjs'));
      same(marked.__esModule, true);
      marked.default();
      same(marked.count, 1);
      done();`,
    'chosen.mjs': "const value = 'chosen'; export { value as 'module.exports' };",
    'named.mjs': 'export const value = 1;',
    'default.mjs': 'export let count = 0; export default () => count++;',
  }));

test("a compiled importer takes a compiled module's default export", () =>
  expectInNode({
    'main.ts': "import value from './old.cjs'; same(value, 1); done();",
    'old.cjs': 'exports.__esModule = true; exports.default = 1;',
  }));

test('only the entry is the main module', () =>
  expectCalls('baseline', "require('./other'); if (require.main === module) (() => {} /* @fn a reached */)();", {
    'other.js': 'if (require.main === module || !module.parent) (() => {} /* @fn b dead */)();',
  }));

test('a dependency that cannot be loaded is a cut, and the rest is analyzed', () => {
  const source =
    "require('absent'); require('./broken'); require('./native.node'); require('big'); (function end() {})();";
  const files = { 'broken.js': '\nlet let;', 'native.node': '', 'node_modules/big/index.js': '' };
  const { cuts, observations } = analyzeSource({ extends: 'baseline', exclude: ['big'] }, source, files);
  assert.equal(
    cuts.map(({ reason }) => reason),
    ['unresolved-module', 'syntax-error', 'native-addon', 'excluded-module'],
  );
  assert.match(cuts[1].dropped, /^the module broken\.js:2:5: /);
  assert.is(source.slice(cuts[0].site?.start, cuts[0].site?.end), "require('absent')");
  assert.ok([...observations.functions].some(({ name }) => name === 'end'));
});

test('a library has its exports called', () =>
  expectCalls(
    { extends: 'baseline', library: true },
    {
      'main.mjs': 'export function used() {} // @fn used reached\nfunction unused() {} // @fn unused dead',
    },
  ));

test('a page has a top level for each inline script and handler', () => {
  const page = `<script src="a.js"></script><script src="https://example.invalid/b.js"></script>
    <script>var one;</script><script type="module">import './c.js';</script><p onclick="return two()">`;
  const program = programOf({ 'index.html': page, 'a.js': '', 'c.js': '' });
  const described = program.entries.map(({ site }) => [
    site.file.name,
    site.start === 0,
    site.file.text.slice(0, site.end).slice(-8),
  ]);
  assert.equal(described, [
    ['a.js', true, ''],
    ['index.html', true, 'var one;'],
    ['index.html', false, "./c.js';"],
    ['index.html', false, 'rn two()'],
  ]);
  assert.equal(
    program.cuts.list().map(({ dropped }) => dropped),
    ['the remote script https://example.invalid/b.js'],
  );
});

test('a dependency is parsed only when its loader is lowered', () => {
  const program = programOf({ 'main.js': '', 'lib/a.js': '', 'lib/b/c.json': '1', 'lib/d.txt': '', 'other.js': '' });
  const importer = program.files[0].path;
  assert.equal(program.specifiersWithPrefix('./lib/', importer), [
    './lib/a.js',
    './lib/a',
    './lib/b/c.json',
    './lib/b/c',
  ]);
  const loader = program.moduleLoader('./lib/a', importer, 'require');
  assert.is(program.files.length, 1);
  loader.code();
  assert.equal(
    program.files.map(({ name }) => name),
    ['main.js', 'lib/a.js'],
  );
});

test('a page follows its import map, and reports frames as cuts', () => {
  const page = `
    <script type="importmap">{ "imports": { "own": "./lib.js" }, "scopes": { "./old/": { "own": "./old.js" } } }</script>
    <script type="module">import 'own';</script>
    <iframe src="inner.html"></iframe><iframe srcdoc="<b onclick='go()'>"></iframe>
    <iframe src="about:blank"></iframe><iframe srcdoc="<b>text"></iframe>`;
  const { program, cuts } = analyzeSource('baseline', { 'page.html': page }, { 'lib.js': '' });
  assert.equal(
    program.files.map(({ name }) => name),
    ['page.html', 'lib.js'],
  );
  assert.equal(
    cuts.map(({ dropped }) => dropped),
    ['the code of the framed page inner.html', 'the code in the srcdoc of a frame'],
  );
});

test('a syntax error in an entry names its place', () => {
  const folder = workspace({ 'main.js': 'let a;\n  a b' });
  const errorIn = (name: string): string => inputErrorOf(() => loadProgram({ entries: [`${folder}/${name}`] }), folder);
  assert.match(errorIn('main.js'), /^main\.js:2:5: Unexpected token/);
  assert.is(errorIn('absent.js'), 'absent.js: no such file or folder');
});

test.run();
