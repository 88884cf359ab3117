import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createStage, loadStage } from '../../../index.ts';
import { loadConfig, type ConfigInput } from '../../../tuner/config/index.ts';
import { analyzeSource, expectCalls } from '../../support/marks.ts';
import { reachedNames, resultFor } from '../../support/results.ts';
import { workspace, type Files } from '../../support/workspace.ts';

const page = (script: string, before = ''): Files => ({
  'index.html': `${before}<script type="module" src="/${script}"></script>`,
});

const LIBRARY = {
  'node_modules/view/index.js': `
    if (process.env.NODE_ENV === 'production') module.exports = require('./production.js');
    else module.exports = require('./development.js');
    'production' !== process.env.NODE_ENV && require('./development.js');`,
  'node_modules/view/production.js': 'function fast(app) { app(); } exports.render = fast;',
  'node_modules/view/development.js': 'function checked(app) { app(); } exports.render = checked;',
};
const APP = { ...page('main.js'), 'main.js': `import { render } from 'view'; render(function app() {});`, ...LIBRARY };

const reachedWith = (define: ConfigInput['define'], files: Files): string[] =>
  reachedNames(resultFor({ extends: 'baseline', define }, files)).sort();

const cutsOf = (source: string, files: Files = {}): string[] =>
  resultFor('baseline', { ...page('main.js'), 'main.js': source, ...files }).cuts.map(({ dropped }) => dropped);

for (const preset of ['baseline', 'tuned-field', 'tuned-propagation', 'field', 'propagation'] as const) {
  test(`${preset} loads only the production build of a library`, () => {
    const result = resultFor(preset, APP);
    assert.equal(reachedNames(result).sort(), ['app', 'fast']);
    assert.not.ok(result.files.some(({ name }) => name.endsWith('development.js')));
  });
}

test('the environment is replaced, and there is still no process', () =>
  expectCalls('baseline', page('main.ts'), {
    'main.ts': `
      const { MODE, DEV, PROD, SSR, BASE_URL, VITE_KEY } = import.meta.env;
      if (SSR || BASE_URL !== '/' || typeof MODE !== 'string') (() => {})(); // @fn otherBuild dead
      if (DEV && import.meta.env?.DEV && process.env['NODE_ENV'] != 'production') (() => {})(); // @fn development reached
      if (PROD && MODE === 'production') (() => {})(); // @fn production reached
      if (typeof process !== 'undefined') (() => {})(); // @fn hasProcess dead
      if (VITE_KEY === 'a') (() => {})(); // @fn isSet reached
      if (import.meta.env.VITE_KEY === undefined) (() => {})(); // @fn isUnset reached
      if (process.env.DEBUG === 'a') (() => {})(); // @fn debugs reached
      if (!process.env.DEBUG) (() => {})(); // @fn isQuiet reached
      if ({ ...process.env }.DEBUG) (() => {})(); // @fn isCopied reached
      function shadow(process: any) {
        process.env.NODE_ENV(); // @calls own
      }
      shadow({ env: { NODE_ENV() {} /* @fn own */ } });`,
  }));

const PROBE = `try { process.env.NODE_ENV; (function bundled() {})(); } catch { (function native() {})(); }`;
const PACKAGE = { 'node_modules/a/index.js': 'export const a = 1;' };
const PROBING_PACKAGE = { 'node_modules/a/index.js': `export {}; ${PROBE}` };

const LOADERS: readonly (readonly [string, 'bundled' | 'native', Files])[] = [
  ['a module with relative imports', 'native', { 'main.js': `import './a.js'; ${PROBE}`, 'a.js': 'window.a = 1;' }],
  ['the importer of a package', 'bundled', { 'main.js': `import 'a'; ${PROBE}`, ...PACKAGE }],
  ['a module beside a package', 'bundled', { 'main.js': `import './b.js'; import 'a';`, 'b.js': PROBE, ...PACKAGE }],
  ['a package that is imported later', 'bundled', { 'main.js': `import('a');`, ...PROBING_PACKAGE }],
  ['the importer of a style sheet', 'bundled', { 'main.js': `import './a.css'; ${PROBE}`, 'a.css': 'a {}' }],
  ['CommonJS', 'bundled', { 'main.js': `import a from './a.js';`, 'a.js': `${PROBE} module.exports = 1;` }],
  ['what JSX imports', 'bundled', { ...page('a.jsx'), 'a.jsx': `import('./b.js');`, 'b.js': PROBE }],
  ['a classic script', 'native', { ...page('a.ts', `<script>${PROBE}</script>`), 'a.ts': '' }],
  [
    'a package in an import map',
    'native',
    {
      ...page('main.js', '<script type="importmap">{ "imports": { "a": "./node_modules/a/index.js" } }</script>'),
      'main.js': `import 'a';`,
      ...PROBING_PACKAGE,
    },
  ],
];

for (const [what, loader, files] of LOADERS)
  test(`${what} is ${loader}`, () => assert.equal(reachedWith({}, { ...page('main.js'), ...files }), [loader]));

test('Node has an environment of its own', () =>
  expectCalls('baseline', { 'main.ts': `if (process.env.NODE_ENV !== 'production') (() => {})(); // @fn a reached` }));

test('define chooses the build, or leaves it open', () => {
  assert.equal(reachedWith({ 'process.env.NODE_ENV': 'development' }, APP), ['app', 'checked']);
  assert.equal(reachedWith({ 'process.env.NODE_ENV': null }, APP), ['app', 'checked', 'fast']);
});

test('define replaces globals, and the mode follows NODE_ENV', () =>
  expectCalls(
    { extends: 'baseline', define: { 'process.env.NODE_ENV': 'development', __LEVEL__: 2, __FLAGS__: null } },
    page('main.ts'),
    {
      'main.ts': `
        if (import.meta.env.PROD || import.meta.env.MODE !== 'development') (() => {})(); // @fn production dead
        if (typeof __LEVEL__ !== 'number' || __LEVEL__ + 1 !== 3) (() => {})(); // @fn otherLevel dead
        if (__FLAGS__?.beta) (() => {})(); // @fn beta reached
        else (() => {})(); // @fn stable reached`,
    },
  ));

test('define takes only paths of names, and only constants', () => {
  assert.throws(
    () => loadConfig({ config: { define: { 'a b': 1 } } }),
    /^config: a key of define must be of the form [^\n]*, not "a b"$/,
  );
  assert.throws(
    () => loadConfig({ set: ['define={"a":[]}'] }),
    /define.a must be a string, a number, true or false or null/,
  );
});

test('styles and assets neither stop a page nor make a cut', () => {
  const files = {
    'main.tsx': `
      import './index.css';
      import 'theme';
      import styles, { title } from './app.module.scss';
      import * as all from './app.module.scss';
      import logo from './logo.svg';
      import icon from '/public-icon.png';
      import text from './other.js?raw';
      if ([styles.box, title, all.box, logo, icon, text].every((each) => each === 'a')) (() => {})(); // @fn a reached
      if (typeof logo !== 'string' || typeof text !== 'string') (() => {})(); // @fn b dead`,
    'index.css': 'a { color: red }',
    'app.module.scss': '.box {}',
    'logo.svg': '<svg/>',
    'other.js': 'throw 1;',
    'node_modules/theme/package.json': '{ "main": "theme.css" }',
    'node_modules/theme/theme.css': 'b {}',
  };
  expectCalls('baseline', page('main.tsx'), files);
  for (const preset of ['baseline', 'propagation'] as const)
    assert.ok(analyzeSource(preset, page('main.tsx'), files).sound);
});

test('code that only the build can make is a cut', () => {
  const svg = { 'a.svg': '<svg/>' };
  assert.match(cutsOf(`import.meta.glob(location.hash);`).join(), 'the modules of a pattern that is not understood');
  assert.match(cutsOf(`import { Icon } from './a.svg';`, svg).join(), 'the export Icon that a plug-in gives an asset');
  assert.match(cutsOf(`import Icon from './a.svg?react';`, svg).join(), 'a.svg');
});

test('a stage keeps its defines for what is added to it', async () => {
  const folder = workspace({
    ...APP,
    'main.js': `import './a.css'; import styles from './a.module.css'; ${APP['main.js']}`,
    'more.js': `import './a.css'; import 'view'; import.meta.env.DEV ? (function dev() {})() : (function prod() {})();`,
  });
  const base = await createStage(join(folder, 'index.html'), {
    config: { define: { 'process.env.NODE_ENV': 'test' } },
  });
  const stage = await loadStage(await base.serialize());
  base.close();
  await stage.extend(join(folder, 'more.js'));
  assert.equal(reachedNames(await stage.result()).sort(), ['app', 'checked', 'dev']);
  const refusal = await stage.result({ set: ['define={"a":1}'] }).catch((error: Error) => error.message);
  stage.close();
  assert.match(refusal as string, 'the stage was made with define');
});

test.run();
