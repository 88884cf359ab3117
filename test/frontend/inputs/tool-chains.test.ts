import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { expandEntries } from '../../../frontend/inputs/entries.ts';
import { expectCalls } from '../../support/marks.ts';
import { workspace } from '../../support/workspace.ts';

const json = JSON.stringify;
const tsconfig = (compilerOptions, manifest = {}) => ({
  'tsconfig.json': json({ compilerOptions }),
  'package.json': json(manifest),
});

const DUAL = {
  'node_modules/dual/package.json': json({ exports: { import: './a.mjs', require: './a.cjs' } }),
  'node_modules/dual/a.mjs': 'export function run() {} // @fn imported',
  'node_modules/dual/a.cjs': 'exports.run = function () {}; // @fn required',
};

test('TypeScript gets the half of a dual package that its output loads', () => {
  const expectHalf = (half, project) =>
    expectCalls(
      'baseline',
      { 'main.ts': `import { run } from 'dual';\nrun(); // @calls ${half}` },
      { ...DUAL, ...project },
    );
  expectHalf('required', tsconfig({ module: 'commonjs' }));
  expectHalf('required', tsconfig({ module: 'nodenext' }));
  expectHalf('required', tsconfig({}, { devDependencies: { typescript: '^5.4.0' } }));
  expectHalf('imported', tsconfig({ module: 'nodenext' }, { type: 'module' }));
  expectHalf('imported', tsconfig({ module: 'esnext' }));
});

test('compiled to CommonJS, an import runs where it stands', () =>
  expectCalls(
    'baseline',
    { 'main.ts': `globalThis.hook = () => {}; // @fn hook reached\nimport './plugin';` },
    { ...tsconfig({ module: 'commonjs' }), 'plugin.ts': 'globalThis.hook();\nexport {};' },
  ));

test('compiled to CommonJS, a variable that a cycle reads too early is undefined', () =>
  expectCalls(
    'baseline',
    { 'main.ts': `import './a';\n(function () {} /* @fn after reached */)();` },
    {
      ...tsconfig({ module: 'commonjs' }),
      'a.ts': `import './b';\nexport let value = 1;`,
      'b.ts': `import { value } from './a';\nconsole.log(value);`,
    },
  ));

test('where modules are left to Node, the default import of CommonJS is all of its exports', () =>
  expectCalls(
    'baseline',
    { 'main.ts': `import lib from './lib.cjs';\nlib.default(); // @calls f` },
    {
      ...tsconfig({ module: 'nodenext' }, { type: 'module' }),
      'lib.cjs': 'exports.__esModule = true;\nexports.default = () => {}; // @fn f',
    },
  ));

test('strict makes a file without imports strict', () =>
  expectCalls(
    'baseline',
    { 'main.ts': `function sloppy() {} // @fn sloppy dead\n(function (this: unknown) { if (this) sloppy(); })();` },
    tsconfig({ strict: true }),
  ));

test("what Node finds wins over other tools' endings and aliases", () =>
  expectCalls('baseline', `require('./store')(); // @calls folder\nrequire('config')(); // @calls installed`, {
    'jsconfig.json': json({ compilerOptions: { baseUrl: '.' } }),
    'store.mjs': 'export default () => {};',
    'store/index.js': 'module.exports = () => {}; // @fn folder',
    'config.js': 'module.exports = () => {};',
    'node_modules/config/index.js': 'module.exports = () => {}; // @fn installed',
  }));

test('a file without an ending may be CommonJS in a package of ES modules', () =>
  expectCalls('baseline', `require('lib/start')(); // @calls start`, {
    'node_modules/lib/package.json': json({ type: 'module' }),
    'node_modules/lib/start': 'module.exports = () => {}; // @fn start',
  }));

test('the browser field replaces files, and leaves modules out', () =>
  expectCalls(
    'baseline',
    { 'index.html': '<script type="module" src="app.js"></script>' },
    {
      'app.js': `import open from 'wire';\nopen(); // @calls web`,
      'node_modules/wire/package.json': json({ browser: { './net.js': './web.js', fs: false } }),
      'node_modules/wire/index.js': `module.exports = require('fs').open || require('./net.js');`,
      'node_modules/wire/net.js': 'module.exports = () => {};',
      'node_modules/wire/web.js': 'module.exports = () => {}; // @fn web',
    },
  ));

function entriesOf(files) {
  const { root, paths, host } = expandEntries([join(workspace(files), '.')]);
  return [host, ...paths.map((path) => relative(root, path).replaceAll('\\', '/'))];
}

test('a start script gives its preloads and its file, built or not', () => {
  const started = (scripts) =>
    entriesOf({ ...tsconfig({ outDir: 'dist', rootDir: 'src' }, { scripts }), 'src/main.ts': '', 'src/env.ts': '' });
  assert.equal(started({ start: 'NODE_ENV=production node dist/main' }), ['node', 'src/main.ts']);
  assert.equal(started({ dev: 'tsc && tsx watch --import ./src/env.ts src/main.ts' }), [
    'node',
    'src/env.ts',
    'src/main.ts',
  ]);
});

test("a folder's page wins over its tsconfig.json", () =>
  assert.equal(entriesOf({ ...tsconfig({}, { scripts: { dev: 'vite' } }), 'index.html': '', 'a.ts': '' }), [
    'browser',
    'index.html',
  ]));

test('a workspace stands for what its members start', () => {
  const members = {
    'apps/api/package.json': json({ scripts: { start: 'node run.js' } }),
    'apps/api/run.js': '',
    'apps/shared/package.json': '{}',
    'apps/shared/index.js': '',
  };
  const expected = ['node', 'apps/api/run.js'];
  assert.equal(entriesOf({ ...members, 'package.json': json({ workspaces: ['apps/*'] }) }), expected);
  assert.equal(
    entriesOf({ ...members, 'package.json': '{}', 'pnpm-workspace.yaml': "packages:\n  - 'apps/*'\n" }),
    expected,
  );
});

test.run();
