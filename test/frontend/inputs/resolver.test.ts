import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readPage } from '../../../frontend/inputs/page.ts';
import { Resolver } from '../../../frontend/inputs/resolver.ts';
import type { Host } from '../../../frontend/program.ts';
import { workspace } from '../../support/workspace.ts';

const json = JSON.stringify;

const root = workspace({
  'package.json': json({ imports: { '#own': './lib/own.js' } }),
  'lib/own.js': '',
  'lib/index.js': '',
  'data.json': '',
  'both.js': '',
  'both.ts': '',
  'only.ts': '',
  'odd#name.js': '',
  'node_modules/@scope/dual/package.json': json({
    exports: { '.': { browser: './web.js', import: './esm.mjs', require: './cjs.js' }, './parts/*': './p/*.js' },
  }),
  'node_modules/@scope/dual/web.js': '',
  'node_modules/@scope/dual/esm.mjs': '',
  'node_modules/@scope/dual/cjs.js': '',
  'node_modules/@scope/dual/p/a.js': '',
  'node_modules/broken/package.json': '{',
  'app/tsconfig.json': '{ "extends": "./config/base.json", /* a comment */ }',
  'app/config/base.json': json({
    compilerOptions: { paths: { '@/*': ['../none/*', '../src/*'], '@/x/*': ['../x/*'] } },
  }),
  'app/src/a.ts': '',
  'app/x/a.ts': '',
  'packages/unbuilt/package.json': json({ main: 'dist/index.js', type: 'module' }),
  'packages/unbuilt/tsconfig.json': json({ compilerOptions: { outDir: 'dist' }, include: ['source'] }),
  'packages/unbuilt/source/index.ts': '',
  'old/package.json': json({ type: 'commonjs' }),
});
symlinkSync(join(root, 'packages/unbuilt'), join(root, 'node_modules/linked'));

function resolve(specifier: string, from = 'main.js', mode: 'require' | 'import' = 'require', host: Host = 'node') {
  const found = new Resolver(host).resolve(specifier, join(root, from), mode);
  if (found.kind !== 'file') return found.kind === 'builtin' ? found.name : found.why;
  return relative(root, found.path) + (found.packageName ? ` of ${found.packageName}` : '');
}

test('relative specifiers get endings and index files', () =>
  assert.equal(
    ['./lib', './data', './lib/own', './odd#name.js'].map((specifier) => resolve(specifier)),
    ['lib/index.js', 'data.json', 'lib/own.js', 'odd#name.js'],
  ));

test('exports depend on the mode and the host', () => {
  assert.is(resolve('@scope/dual'), 'node_modules/@scope/dual/cjs.js of @scope/dual');
  assert.is(resolve('@scope/dual', 'main.js', 'import'), 'node_modules/@scope/dual/esm.mjs of @scope/dual');
  assert.is(resolve('@scope/dual', 'main.js', 'import', 'browser'), 'node_modules/@scope/dual/web.js of @scope/dual');
  assert.is(resolve('@scope/dual/parts/a'), 'node_modules/@scope/dual/p/a.js of @scope/dual');
  assert.is(resolve('#own'), 'lib/own.js');
});

test('TypeScript names its sources by their compiled names', () => {
  assert.is(resolve('./both.js', 'main.ts'), 'both.ts');
  assert.is(resolve('./both.js'), 'both.js');
  assert.is(resolve('./only.js'), 'only.ts');
});

test('the longest pattern of the inherited paths wins', () => {
  assert.is(resolve('@/a', 'app/main.ts'), 'app/src/a.ts');
  assert.is(resolve('@/x/a.js', 'app/main.ts'), 'app/x/a.ts');
});

test('a linked package that is not built resolves to its source', () =>
  assert.is(resolve('linked'), 'packages/unbuilt/source/index.ts of linked'));

test("in a page, a slash is the site's root", () =>
  assert.is(resolve('/lib/own.js?v=2', 'app/src/a.js', 'import', 'browser'), 'lib/own.js'));

test("a page's import map renames specifiers and prefixes", () => {
  const imports = { own: './lib/own.js', 'all/': './lib/', 'all/far/': 'https://cdn.example/' };
  const site = workspace({ 'a.html': `<script type="importmap">${json({ imports })}</script>`, 'lib/own.js': '' });
  const resolver = new Resolver('browser');
  resolver.addImportMap(readPage(join(site, 'a.html')).importMap);
  const found = ['own', 'all/own.js', 'all/far/a.js'].map((name) =>
    resolver.resolve(name, join(site, 'a.html'), 'import'),
  );
  assert.equal(
    found.map((each) => (each.kind === 'file' ? relative(site, each.path) : each.kind)),
    ['lib/own.js', 'lib/own.js', 'missing'],
  );
});

test('only Node has built-in modules', () => {
  assert.equal([resolve('fs'), resolve('node:fs/promises')], ['node:fs', 'node:fs/promises']);
  assert.is(resolve('node:fs', 'main.js', 'import', 'browser'), 'the host has no such built-in module');
});

test('what is missing says why', () => {
  assert.is(resolve('absent'), 'it was not found');
  assert.is(resolve('broken'), 'it was not found');
  assert.is(resolve('./a\0b'), 'it was not found');
  assert.is(resolve('@scope/dual/cjs.js'), 'its package does not export it');
  assert.is(resolve('https://cdn.example/a.js'), 'it is not a local file');
  assert.is(resolve('file://elsewhere/a.js'), 'it is not a local file');
  assert.is(resolve(''), 'the specifier is empty');
});

test("a file's goal follows its ending, then its package", () => {
  const names = ['a.mjs', 'a.cts', 'a.json', 'a.node', 'a.js', 'packages/unbuilt/a.js', 'old/a.js', 'old/a.ts'];
  assert.equal(
    names.map((name) => new Resolver('node').goalOf(join(root, name))),
    ['module', 'commonjs', 'json', 'addon', 'detect', 'module', 'commonjs', 'detect'],
  );
});

test.run();
