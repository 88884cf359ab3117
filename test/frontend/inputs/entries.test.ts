import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { expandEntries } from '../../../frontend/inputs/entries.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { workspace, type Files } from '../../support/workspace.ts';

const json = JSON.stringify;

function expand(files: Files, ...entries: string[]) {
  const folder = workspace(files);
  const { host, root, paths } = expandEntries(entries.map((entry) => join(folder, entry)));
  return { host, root: relative(folder, root), paths: paths.map((path) => relative(folder, path)) };
}

function errorOf(files: Files, entry: string): string {
  const folder = workspace(files);
  return inputErrorOf(() => expandEntries([join(folder, entry)]), folder);
}

test('the root is the common folder, and a page means a browser', () => {
  const files = { 'site/a/x.js': '', 'site/ab/y.html': '' };
  assert.equal(expand(files, 'site/a/x.js'), { host: 'node', root: 'site/a', paths: ['site/a/x.js'] });
  assert.equal(expand(files, 'site/a/x.js', 'site/ab/y.html', 'site/a/x.js'), {
    host: 'browser',
    root: 'site',
    paths: ['site/a/x.js', 'site/ab/y.html'],
  });
});

test('a wildcard export stands for every script that it matches', () => {
  const files = { 'lib/a.js': '', 'lib/a.d.ts': '', 'lib/b/c.js': '', 'lib/d.mjs': '', 'lib/e.txt': '', 'f.js': '' };
  const pathsOf = (target: string) =>
    expand({ ...files, 'package.json': json({ exports: { './*': target } }) }, '.').paths;
  assert.equal(pathsOf('./lib/*.js'), ['lib/a.js', 'lib/b/c.js']);
  assert.equal(pathsOf('./lib/*'), ['lib/a.js', 'lib/b/c.js', 'lib/d.mjs']);
});

test('a package is its exports, or its main file, and its commands', () => {
  const exports = {
    '.': { types: './a.d.ts', require: './a.js' },
    './b': './b.js',
    './package.json': './package.json',
  };
  const files = { 'a.js': '', 'b.js': '', 'lib/index.js': '', 'bin/run': '' };
  const pathsOf = (manifest: object) => expand({ ...files, 'package.json': json(manifest) }, '.').paths;
  assert.equal(pathsOf({ exports, main: 'lib' }), ['a.js', 'b.js']);
  assert.equal(pathsOf({ main: 'lib', bin: { run: 'bin/run' } }), ['lib/index.js', 'bin/run']);
});

test('an application that exports nothing is what it starts', () => {
  const pathsOf = (manifest: object) =>
    expand({ 'package.json': json(manifest), 'server.js': '', 'lib/app.ts': '' }, '.').paths;
  assert.equal(pathsOf({ main: 'absent.js', scripts: { start: 'PORT=80 tsx --watch "./lib/app.ts"' } }), [
    'lib/app.ts',
  ]);
  assert.equal(pathsOf({}), ['server.js']);
});

test('a project is its files, after those of its references', () => {
  const files = {
    'app/tsconfig.json': json({ include: ['src'], exclude: ['**/*.spec.ts'], references: [{ path: '../core' }] }),
    'app/src/main.ts': '',
    'app/src/main.spec.ts': '',
    'app/src/types.d.ts': '',
    'core/tsconfig.json': json({ references: [{ path: '../app' }] }),
    'core/index.ts': '',
  };
  assert.equal(expand(files, 'app/tsconfig.json').paths, ['core/index.ts', 'app/src/main.ts']);
});

test("an extension is its manifest, but a web app's manifest is no entry", () => {
  const extension = { 'manifest.json': json({ manifest_version: 3 }), 'index.html': '' };
  assert.equal(expand(extension, '.'), { host: 'extension', root: '', paths: ['manifest.json'] });
  const app = { 'manifest.json': json({ name: 'App', start_url: '/' }), 'index.html': '' };
  assert.equal(expand(app, '.'), { host: 'browser', root: '', paths: ['index.html'] });
});

test('a bad entry is named with its cause', () => {
  assert.is(errorOf({}, 'a.js'), 'a.js: no such file or folder');
  assert.is(
    errorOf({ 'p/package.json': '{\n  "main" 1 }' }, 'p'),
    'p/package.json:2:10: not valid JSON: colon expected',
  );
  assert.is(
    errorOf({ 'p/package.json': '{}' }, 'p'),
    'p/package.json: it names no source file that exists; give the script or page that starts the program',
  );
  assert.is(
    errorOf({ 'p/a.js': '' }, 'p'),
    'p: the folder has none of package.json, tsconfig.json, manifest.json, index.html, index.js, index.ts; name its files',
  );
  assert.is(
    errorOf({ 'a.json': '{}' }, 'a.json'),
    'a.json: not an entry; give a script, a page, a package folder, a tsconfig.json or a manifest.json',
  );
});

test.run();
