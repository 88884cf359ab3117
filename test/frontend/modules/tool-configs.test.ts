import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { reachedNames, resultFor } from '../../support/results.ts';
import type { Files } from '../../support/workspace.ts';

const json = JSON.stringify;
const using = (...names: string[]) => ({ devDependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
const runs = (name: string) => `(function ${name}() {})();`;

/** The functions that are reached from `src/main.js` in a page, and the cuts. */
function built(files: Files, preset: 'baseline' | 'field' = 'baseline') {
  const result = resultFor(preset, { 'index.html': '<script type="module" src="/src/main.js"></script>', ...files });
  return { reached: reachedNames(result).sort(), cuts: result.cuts.map(({ dropped }) => dropped) };
}

const reaches = (files: Files, ...names: string[]) => assert.equal(built(files), { reached: names.sort(), cuts: [] });

test("Vite's aliases and defines", () =>
  reaches(
    {
      'vite.config.js': `
        import { defineConfig } from 'vite';
        import react from '@vitejs/plugin-react';
        import path from 'node:path';
        export default defineConfig(({ mode }) => ({
          plugins: [react()],
          define: { __NAME__: JSON.stringify('shop'), __FAST__: mode === 'fast', global: 'window' },
          resolve: { alias: [
            { find: '@', replacement: path.resolve(import.meta.dirname, 'src') },
            { find: /^~(\\w+)$/, replacement: '/src/parts/$1.js' },
            { find: 'heavy', replacement: 'light' },
          ] },
        }));`,
      'src/main.js': `import '@/a'; import '~b'; import 'kit';
        if (__NAME__ !== 'shop' || global !== window) ${runs('wrong')}
        if (__FAST__) ${runs('fast')} else ${runs('slow')}`,
      'src/a.js': runs('a'),
      'src/parts/b.js': runs('b'),
      'node_modules/kit/index.js': `require('heavy');`,
      'node_modules/heavy/index.js': runs('heavy'),
      'node_modules/light/index.js': runs('light'),
    },
    ...['a', 'b', 'light', 'fast', 'slow'],
  ));

test("webpack's aliases, folders, endings, plug-ins, externals and loaders", () =>
  reaches(
    {
      'index.html': `<script>window.Maps = { draw() {} };</script><script type="module" src="/src/main.js"></script>`,
      'webpack.config.js': `
        const webpack = require('webpack');
        module.exports = {
          resolve: {
            alias: { exact$: __dirname + '/src/exact.js', gone: false },
            fallback: { path: require.resolve('path-shim'), fs: false },
            modules: ['node_modules', __dirname + '/shared'],
            extensions: ['.web.js', '...'],
          },
          externals: { maps: 'Maps' },
          module: { rules: [{ test: /\\.glsl$/, type: 'asset/source' }, { test: /\\.js$/, use: ['babel-loader'] }] },
          plugins: [new webpack.DefinePlugin({ LEVEL: '2' }), new webpack.ProvidePlugin({ $: 'query', pick: ['query', 'pick'] })],
        };`,
      'src/main.js': `
        import 'exact'; import 'exact/more'; import 'gone'; import 'path'; import 'fs'; import 'common'; import './view';
        import shader from './a.glsl';
        import text from '!!raw-loader!./exact.js';
        import { draw } from 'maps';
        if (module.hot || LEVEL !== 2 || typeof shader !== 'string' || typeof text !== 'string') ${runs('wrong')}
        require('./late'); draw(); $(); pick();`,
      'src/exact.js': runs('exact'),
      'src/late.js': runs('late'),
      'src/view.web.js': runs('web'),
      'src/view.js': runs('plain'),
      'src/a.glsl': 'void main() {}',
      'shared/common.js': runs('common'),
      'node_modules/exact/more.js': runs('more'),
      'node_modules/gone/index.js': runs('gone'),
      'node_modules/path-shim/index.js': runs('shim'),
      'node_modules/query/index.js':
        'function query() {} function pick() {} module.exports = query; query.pick = pick;',
    },
    ...['exact', 'more', 'shim', 'common', 'web', 'late', 'Maps.draw', 'query', 'pick'],
  ));

test("esbuild's flags", () =>
  reaches(
    {
      'package.json': json({
        scripts: { build: `esbuild src/main.js --define:KIND=\\"a\\" --alias:old=new --conditions=lean` },
      }),
      'src/main.js': `import 'old'; if (KIND !== 'a') ${runs('wrong')}`,
      'node_modules/new/package.json': json({ exports: { lean: './lean.js', default: './full.js' } }),
      'node_modules/new/lean.js': runs('lean'),
    },
    'lean',
  ));

test('what is not understood is a cut that names it', () => {
  const { cuts } = built({
    'vite.config.js': `
      import pages from 'vite-plugin-pages';
      import { names } from 'elsewhere';
      export default { plugins: [pages(), { name: 'own', transform() {} }, { name: 'idle' }], resolve: { alias: names } };`,
    'src/main.js': `import 'virtual:pages'; import './notes.md';`,
    'src/notes.md': 'hello',
  });
  assert.equal(cuts.sort(), [
    "the module 'virtual:pages': a plug-in makes it up",
    'what a plug-in or loader makes of src/notes.md',
    'what only running it would tell, in vite.config.js',
    'what the plug-in own does, in vite.config.js',
    'what the plug-in vite-plugin-pages does, in vite.config.js',
  ]);
  const rules = `[{ test: /\\.js$/, loader: 'macro-loader' }, { test: /\\.tpl$/, use: { loader: 'tpl-loader' } }]`;
  const files = { 'webpack.config.js': `exports.module = { rules: ${rules} };`, 'src/main.js': `import './a.tpl';` };
  assert.equal(built(files).cuts.sort(), [
    'what the loader macro-loader does, in webpack.config.js',
    "what the loader tpl-loader makes of './a.tpl'",
  ]);
  assert.equal(built({ 'vite.config.js': '(', 'src/main.js': '' }).cuts, [
    'what vite.config.js says, which cannot be read',
  ]);
});

test("a framework's aliases and assets hold on its server too", () => {
  const reached = (name: string, files: Files) =>
    reachedNames(resultFor('baseline', { ...files, 'package.json': json(using(name)) })).sort();
  const kit = {
    'src/hooks.js': `import '$lib/a'; import '$parts/b'; import './a.css'; if (import.meta.env.SSR) ${runs('onServer')}`,
    'svelte.config.js': `export default { kit: { alias: { '$parts/*': 'src/parts/*' } } };`,
    'src/lib/a.js': runs('a'),
    'src/parts/b.js': runs('b'),
  };
  assert.equal(reached('@sveltejs/kit', kit), ['a', 'b', 'onServer']);
  const nuxt = { 'server/a.js': `import '~/a'; import '~~/a';`, 'app/a.js': runs('inApp'), 'a.js': runs('inRoot') };
  assert.equal(reached('nuxt', nuxt), ['inApp', 'inRoot']);
});

test('the default import of a compiled package is as each tool has it', () => {
  const reached = (manifest: object) =>
    built({
      'package.json': json(manifest),
      'src/main.js': `import lib from 'lib'; if (typeof lib === 'function') ${runs('marked')} else ${runs('whole')}`,
      'node_modules/lib/index.js': `exports.__esModule = true; exports.default = () => {};`,
    }).reached;
  assert.equal(reached(using('webpack')), ['marked']);
  assert.equal(reached({ ...using('webpack'), type: 'module' }), ['whole']);
  assert.equal(reached({ ...using('rollup'), type: 'module' }), ['marked']);
  assert.equal(reached({ ...using('vite'), type: 'module' }), ['marked', 'whole']);
});

test('a universal module sets its global where it runs as an ES module', () => {
  const files = {
    'src/main.js': `import './umd.js';`,
    'src/umd.js': `if (typeof module === 'object') ${runs('exported')} else ${runs('global')}`,
  };
  reaches(files, 'global');
  reaches({ ...files, 'package.json': json(using('vite')) }, 'global');
  reaches({ ...files, 'package.json': json(using('webpack')) }, 'exported');
});

const PARTS = {
  'src/parts/a.js': 'export default function a() {} export function unused() {}',
  'src/parts/deep/b.js': 'export default function b() {}',
  'src/parts/skipped.js': 'export default function skipped() {}',
};

test('a glob is a table of modules', () => {
  const files = (code: string) => ({ ...PARTS, 'src/main.js': code });
  const eager = files(`
    const parts = import.meta.glob(['./parts/**/*.js', '!**/skipped.js'], { eager: true, import: 'default' });
    for (const key in parts) parts[key]();`);
  reaches(eager, 'a', 'b');
  const lazy = files(`(await import.meta.glob('/src/parts/*.js')['/src/parts/a.js']()).default();`);
  reaches(lazy, 'a');
  assert.ok(built(lazy, 'field').reached.includes('a'));
  const raw = `const texts = import.meta.glob('./parts/*.js', { eager: true, query: '?raw', import: 'default' });`;
  reaches(files(`${raw} if (typeof texts['./parts/a.js'] === 'string') ${runs('text')}`), 'text');
  const never = `function never() { import.meta.glob('./early.js', { eager: true }); }`;
  reaches({ 'src/main.js': never, 'src/early.js': runs('early') }, 'early');
});

test('a context is a function that finds modules', () => {
  const files = (code: string) => ({ ...PARTS, 'package.json': json(using('webpack')), 'src/main.js': code });
  const all = `const find = require.context('./parts', true, /\\/[ab]\\.js$/); for (const key of find.keys()) find(key).default();`;
  reaches(files(all), 'a', 'b');
  reaches(files(`require.context('./parts', false)('./a').default();`), 'a');
  const lazy = `import.meta.webpackContext('./parts', { regExp: /b/, mode: 'lazy' })`;
  reaches(files(`(await ${lazy}('./deep/b.js')).default();`), 'b');
});

test('a member of a workspace is found although nothing is installed or built', () => {
  const result = resultFor('baseline', {
    'apps/a/main.js': `require('@own/kit/extra'); require('plain');`,
    'apps/a/package.json': '{}',
    'package.json': json({ workspaces: ['apps/*', 'libs/*'] }),
    'libs/kit/package.json': json({ name: '@own/kit', exports: { './extra': './dist/extra.js' } }),
    'libs/kit/src/extra.js': runs('extra'),
    'libs/plain/package.json': json({ name: 'plain' }),
    'libs/plain/index.js': runs('plain'),
  });
  assert.equal(reachedNames(result).sort(), ['extra', 'plain']);
});

test('a package is known by its package.json', () => {
  const { files } = resultFor('baseline', {
    'main.js': `require('old/lib/a.js');`,
    'node_modules/old/package.json': json({ name: 'rows' }),
    'node_modules/old/lib/package.json': json({ name: 'inner' }),
    'node_modules/old/lib/a.js': '',
  });
  assert.equal(
    files.map((file) => file.package),
    [undefined, 'rows'],
  );
});

test.run();
