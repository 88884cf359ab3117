import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { empty, launchesOf, warningsOf } from './support.ts';

const PACKAGE = { 'package.json': {} };

test("Vite's inputs are relative to its root", () => {
  const config = (build) => `import { resolve } from 'path'; export default () => ({ root: 'site', build: ${build} });`;
  const files = { ...PACKAGE, ...empty('site/index.html', 'site/admin/index.html', 'index.html') };
  assert.equal(launchesOf({ ...files, 'vite.config.js': config('{}') }), ['browser site/index.html']);
  const inputs = `{ rollupOptions: { input: { a: resolve(__dirname, 'site/index.html'), b: 'admin/index.html' } } }`;
  assert.equal(launchesOf({ ...files, 'vite.config.js': config(inputs) }), [
    'browser site/index.html',
    'browser site/admin/index.html',
  ]);
});

test("webpack's entries have many forms, follow their page, and have the host of their target", () => {
  const files = { ...PACKAGE, ...empty('src/index.js', 'src/a.js', 'src/b.js') };
  const found = (config, more = {}) =>
    launchesOf({ ...files, ...more, 'webpack.config.js': `module.exports = ${config};` });
  assert.equal(found('{}', { 'public/index.html': '<script>var flag;</script>' }), [
    'browser public/index.html src/index.js',
  ]);
  for (const entry of [
    `['./src/a', './src/b']`,
    `{ a: './src/a', b: { import: ['./src/b'] } }`,
    `() => ['./src/a', './src/b']`,
  ])
    assert.equal(found(`{ entry: ${entry} }`), ['browser src/a.js src/b.js']);
  assert.equal(found(`[{ entry: './src/a' }, { target: 'node', context: __dirname + '/src', entry: './b' }]`), [
    'node src/b.js',
    'browser src/a.js',
  ]);
  assert.equal(
    warningsOf({ ...files, 'webpack.config.js': `module.exports = { entry: require('glob').sync('*') };` }),
    ['an entry of webpack that webpack.config.js computes'],
  );
});

test('Create React App, and Nest with several applications', () => {
  assert.equal(launchesOf({ 'package.json': { scripts: { start: 'react-scripts start' } }, 'src/index.jsx': '' }), [
    'browser src/index.jsx',
  ]);
  const projects = { api: { sourceRoot: 'apps/api/src' }, jobs: { sourceRoot: 'apps/jobs/src' } };
  const nest = { ...PACKAGE, 'nest-cli.json': { projects }, ...empty('apps/api/src/main.ts', 'apps/jobs/src/main.ts') };
  assert.equal(launchesOf(nest), ['node apps/api/src/main.ts', 'node apps/jobs/src/main.ts']);
});

test('Next has routes on the server, and pages and client modules in the browser', () => {
  const files = {
    'package.json': { scripts: { start: 'next start' } },
    'src/app/(shop)/[id]/page.js': `import './like'; import './save';`,
    'src/app/(shop)/[id]/like.js': `// A button.\n'use client';`,
    'src/app/(shop)/[id]/save.js': `"use server";`,
    'src/app/unused.js': `'use client';`,
    ...empty(
      'src/app/_draft/page.js',
      'src/app/feed/route.js',
      'src/pages/old.js',
      'src/pages/api/x.js',
      'src/middleware.js',
    ),
  };
  assert.equal(launchesOf(files), [
    'node src/app/feed/route.js src/app/(shop)/[id]/page.js src/pages/api/x.js src/pages/old.js src/middleware.js src/app/(shop)/[id]/save.js',
    'browser src/pages/old.js src/app/(shop)/[id]/like.js',
  ]);
});

test('Nuxt and SvelteKit, whose start scripts run what they build', () => {
  const nuxt = empty(
    'app/pages/index.vue',
    'app/utils/sum.js',
    'app/utils/sum.test.js',
    'server/api/a.get.js',
    '.output/server/index.mjs',
  );
  const manifest = { scripts: { start: 'node .output/server/index.mjs' } };
  assert.equal(
    launchesOf({ ...nuxt, 'package.json': manifest, 'nuxt.config.js': 'export default defineNuxtConfig({});' }),
    ['node server/api/a.get.js', 'browser app/utils/sum.js app/pages/index.vue'],
  );
  const mentions = {
    'nuxt.config.js': 'export default {};',
    'app.vue': '<script setup>inScript()</script><template>{{ shown(1) }}</template>',
    'utils/a.js': 'export function inScript() {} export const shown = () => {};',
  };
  assert.equal(launchesOf(mentions), ['browser utils/a.js#shown app.vue']);
  const kit = empty(
    'src/routes/+page.svelte',
    'src/routes/+page.server.js',
    'src/routes/Part.svelte',
    'src/hooks.server.js',
  );
  assert.equal(
    launchesOf({ ...kit, 'package.json': { devDependencies: { '@sveltejs/kit': '2' }, scripts: { dev: 'vite dev' } } }),
    ['node src/routes/+page.server.js src/hooks.server.js', 'browser src/routes/+page.svelte'],
  );
});

test('serverless platforms name handlers', () => {
  const functions =
    'functions:\n  a: { handler: src/users.add }\n  b:\n    handler: src/users.list\n    role: !Ref Role';
  assert.equal(launchesOf({ 'serverless.yml': functions, 'src/users.js': '' }), ['node src/users.js#add,list']);
  const template = `
Globals: { Function: { CodeUri: code/ } }
Resources:
  A: { Properties: { Handler: a.run } }
  B: { Properties: { Handler: a.go, CodeUri: other } }
  C: { Properties: { Handler: c.main, Runtime: python3.12 } }`;
  const sam = { 'template.yaml': template, ...empty('code/a.mjs', 'other/a.js') };
  assert.equal([launchesOf(sam), warningsOf(sam)], [['node code/a.mjs#run other/a.js#go'], []]);
  assert.equal(launchesOf({ 'netlify.toml': '[functions]\ndirectory = "fn"', 'fn/a.js': '' }), [
    'node fn/a.js#handler,default',
  ]);
  assert.match(
    launchesOf({ 'vercel.json': {}, ...empty('api/a.js', 'api/_db.js') }).join(),
    /^node api\/a.js#default,GET[A-Z,]*$/,
  );
  assert.equal(launchesOf({ 'a.js': 'module.exports = { other, handler };' }, 'a.js'), ['node a.js#handler']);
});

test('a config that cannot be read is named', () => {
  const [warning] = warningsOf({ ...PACKAGE, 'index.js': '', 'serverless.yml': 'functions: [' });
  assert.match(warning, /^what the config of Serverless says \(serverless.yml: /);
});

test('tests are entries on request, or if they are given', () => {
  const files = {
    'package.json': {
      devDependencies: { jest: '29' },
      jest: { setupFiles: ['<rootDir>/prepare.js'], testEnvironment: 'jsdom' },
    },
    'a.test.js': `test('x', () => {});`,
    ...empty('index.js', 'prepare.js', '__tests__/b.js'),
  };
  assert.equal(launchesOf(files), ['node index.js']);
  assert.equal(launchesOf(files, '.', { tests: true }), [
    'node index.js',
    'browser prepare.js __tests__/b.js a.test.js',
  ]);
  assert.equal(launchesOf(files, 'a.test.js'), ['browser prepare.js a.test.js']);
  const mocha = {
    'package.json': { scripts: { test: 'nyc mocha -r ./env checks' } },
    ...empty('env.js', 'checks/a.js', 'test/b.js'),
  };
  assert.equal(launchesOf(mocha, '.', { tests: true }), ['node env.js checks/a.js']);
});

test.run();
