import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource } from '../../support/marks.ts';
import type { Files } from '../../support/workspace.ts';

const runs = (name: string) => `(function ${name}() {})();`;

type Preset = 'baseline' | 'field' | 'propagation';

/** The first file is the entry. */
function reaches(title: string, files: Files, names: string[], presets: Preset[] = ['baseline']): void {
  test(title, () => {
    for (const preset of presets) {
      const { observations } = analyzeSource(preset, Object.fromEntries(Object.entries(files).slice(0, 1)), files);
      const reached = [...observations.functions].filter(({ role }) => role === 'source').map(({ name }) => name);
      assert.equal([preset, ...names.filter((name) => !reached.includes(name))], [preset]);
      assert.not.ok(reached.includes('never'), preset);
    }
  });
}

const WITH_FIELD: Preset[] = ['baseline', 'field'];
const NEVER = { 'other/never.js': runs('never') };
const PLUGINS = {
  'plugins/a.js': 'module.exports = function a() {};',
  'plugins/b/index.js': 'module.exports = function b() {};',
  ...NEVER,
};

reaches(
  'createRequire starts from a URL or a folder',
  {
    'main.mjs': `import { createRequire } from 'node:module';
      createRequire(new URL('./plugins/', import.meta.url))('./a.js')();
      createRequire(import.meta.dirname + '/plugins/b/')('./index.js')();`,
    ...PLUGINS,
  },
  ['a', 'b'],
);

reaches(
  'a path that is joined from constants names its module in every analysis',
  { 'main.js': `const { join } = require('path'); require(join(__dirname, 'plugins', 'a'))();`, ...PLUGINS },
  ['a'],
  ['baseline', 'field', 'propagation'],
);

reaches(
  'a name that is unknown below a known folder may be any module there',
  {
    'main.js': `const path = require('path'); const file = path.resolve('plugins', process.argv[2]); require(file)();`,
    ...PLUGINS,
  },
  ['a', 'b'],
  WITH_FIELD,
);

reaches(
  'a known end may be that of a folder',
  { 'main.js': 'require(`./plugins/${process.argv[2]}/index`)();', ...PLUGINS },
  ['b'],
);

reaches(
  'the modules of a folder that has been listed may be loaded',
  {
    'main.js': `require('loader')(require('path').join(__dirname, 'plugins'));`,
    'node_modules/loader/index.js': `module.exports = (folder) => {
      for (const name of require('fs').readdirSync(folder)) require(require('path').join(folder, name))(); };`,
    ...PLUGINS,
  },
  ['a', 'b'],
);

reaches(
  'or imported',
  {
    'main.mjs': `import { readdir } from 'node:fs/promises';
      const folder = new URL('./plugins/', import.meta.url);
      for (const name of await readdir(folder)) (await import(new URL(name, folder))).default();`,
    ...PLUGINS,
  },
  ['a', 'b'],
  WITH_FIELD,
);

reaches(
  'a child is a main module, whether or not its parent has loaded it',
  {
    'main.js': `require('./child'); require('child_process').fork('./child'); ${runs('after')}`,
    'child.js': `if (require.main === module) { process.on('message', function onJob() {}); }`,
    ...NEVER,
  },
  ['onJob', 'after'],
  WITH_FIELD,
);

reaches(
  'a worker thread runs its script',
  {
    'main.mjs': `import { Worker } from 'node:worker_threads'; new Worker(new URL('./job.mjs', import.meta.url));`,
    'job.mjs': `import { parentPort } from 'node:worker_threads'; parentPort.on('message', function onJob() {});`,
  },
  ['onJob'],
  WITH_FIELD,
);

reaches(
  'web workers run, with what they import',
  {
    'index.html': '<script type="module" src="main.js"></script>',
    'main.js': `import Bundled from './bundled.js?worker'; import url from './named.js?url';
      new Bundled(); new Worker('jobs/classic.js'); new SharedWorker(url); navigator.serviceWorker.register('/sw.js');
      if (typeof window === 'undefined') ${runs('never')}`,
    'bundled.js': `import './shared.js';`,
    'shared.js': `self.onmessage = function onMessage() {};`,
    'named.js': 'onconnect = function onConnect() {};',
    'jobs/classic.js': `importScripts('helper.js'); if (typeof document === 'undefined') help();`,
    'jobs/helper.js': 'function help() {}',
    'public/sw.js': `addEventListener('fetch', (event) => event.respondWith(fetch(event.request).then(function onReply() {})));`,
  },
  ['onMessage', 'onConnect', 'help', 'onReply'],
);

reaches(
  'a hook is called, and may stand in for a module or say where one is',
  {
    'main.js': `const Module = require('module');
      const { _load, _resolveFilename } = Module;
      Module._load = function load(name) { return name === './db' ? { fake() {} } : _load.apply(this, arguments); };
      Module._resolveFilename = (name, ...rest) => _resolveFilename(name.replace('~', __dirname), ...rest);
      require('./db').fake?.(); require('~/plugins/a')();`,
    'db.js': '',
    ...PLUGINS,
  },
  ['load', 'fake', 'a'],
);

reaches(
  'the loader of an ending makes the exports of such a file',
  {
    'main.js': `require.extensions['.txt'] = function load(module) { module.exports = function text() {}; };
      require('./a.txt')(); ${runs('after')}`,
    'a.txt': 'hello',
  },
  ['load', 'text', 'after'],
);

reaches(
  'registered hooks are called',
  {
    'main.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
    'hooks.mjs': 'export function resolve() {} export function never() {}',
  },
  ['resolve'],
);

reaches(
  'what only a tool finds may also be missing',
  { 'main.js': `try { require('./a'); } catch { ${runs('fallback')} }`, 'a.cjs': runs('found') },
  ['fallback', 'found'],
);

reaches(
  'a module runs again under another query',
  {
    'main.mjs': `import { id as a } from './a.mjs'; import { id as b } from './a.mjs?again';
      if (a !== b) ${runs('apart')}
      (await import('./b.mjs?t=' + Date.now())).fresh();`,
    'a.mjs': 'export const id = {};',
    'b.mjs': 'export function fresh() {}',
  },
  ['apart', 'fresh'],
);

reaches(
  'a child finds the modules fresh, however Node is told to run it',
  {
    'main.js': `const { spawn, exec } = require('child_process'); require('./once')();
      spawn(process.execPath, ['--no-warnings', require.resolve('./a')]); exec('node b.js'); exec('cat other/never.js');`,
    'once.js': 'let isDone = false; module.exports = (work) => { if (!isDone) work?.(); isDone = true; };',
    'a.js': `require('./once')(function a() {});`,
    'b.js': runs('b'),
    ...NEVER,
  },
  ['a', 'b'],
);

reaches(
  'an entry of the cache may be deleted or replaced',
  {
    'main.js': `require('./a'); delete require.cache[require.resolve('./a')]; globalThis.isLater = true; require('./a');
      require.cache[require.resolve('./b')] = { exports: { fake() {} } };`,
    'a.js': `if (globalThis.isLater) ${runs('again')}`,
    'b.js': '',
  },
  ['again', 'fake'],
);

reaches(
  'a package whose name starts with known text may be any that is installed',
  {
    'main.js': `require('kit-plugin-' + process.argv[2]);`,
    'node_modules/kit-plugin-a/index.js': runs('a'),
    'node_modules/kit/index.js': runs('never'),
  },
  ['a'],
);

reaches(
  "a worker's variables do not clash with the page's",
  { 'index.html': `<script>const name1 = 1; new Worker('a.js');</script>`, 'a.js': `const name1 = 2; ${runs('a')}` },
  ['a'],
);

reaches(
  'a remote script may define what the others use',
  {
    'index.html': `<script src="https://cdn.example/a.js"></script>
      <script>if (typeof $ === 'undefined') ${runs('absent')} $(function ready() {});</script>`,
  },
  ['ready', 'absent'],
);

test.run();
