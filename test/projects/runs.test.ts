import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { entryLines } from '../../cli/formats/project.ts';
import { analyzeProject, write } from './support.ts';

const SERVER_AND_PAGE = {
  'package.json': { scripts: { start: 'node server.js' } },
  'server.js': `require('./public/shared.js'); choose(function onServer() {}, function neverOnServer() {});`,
  'public/index.html': `<script src="shared.js"></script><script>choose(function neverInPage() {}, function inPage() {});</script>`,
  'public/shared.js': `
    globalThis.choose = function choose(a, b) { (typeof document === 'undefined' ? a : b)(); };
    function usedByPage() {}
    if (typeof window === 'object') usedByPage();`,
};

test('a server and a page are each run in their host, and make one result', async () => {
  const { result, dead, facts } = await analyzeProject(SERVER_AND_PAGE, { inquiry: 'findings' });
  assert.equal(dead, ['neverInPage', 'neverOnServer']);
  assert.ok(result.sound);
  const [site] = result.callSites.filter(({ location }) => location.file === 'public/shared.js');
  assert.equal(
    site.callees.map((id) => result.functions[id].name),
    ['inPage', 'onServer'],
  );
  assert.equal(
    result.edges.filter(({ callSite }) => callSite === site.id).map(({ to }) => to),
    site.callees,
  );
  assert.equal([result.metrics.totalFunctions, result.files.length, result.unreached], [6, 3, []]);
  assert.equal(facts.findings.filter(({ rule }) => rule === 'dead-function').length, 2);
  assert.equal(entryLines(result).slice(2), [
    '  node     server.js          the start script runs it',
    '  browser  public/index.html  it is a page of the package',
  ]);
});

test('an error is definite only if every program that gets there has it', async () => {
  const project = {
    ...SERVER_AND_PAGE,
    'public/shared.js': 'document.title;',
    'server.js': `require('./public/shared.js');`,
  };
  const { facts } = await analyzeProject(project, { inquiry: 'findings' });
  const inShared = facts.findings.filter(({ location }) => location.file === 'public/shared.js');
  assert.equal([...new Set(inShared.map(({ certainty }) => certainty))], ['possible']);
});

test('an inquiry of one program says that it leaves the other host out', async () => {
  const { result } = await analyzeProject(SERVER_AND_PAGE, { inquiry: 'values' });
  assert.equal(
    result.cuts.map(({ dropped }) => dropped),
    ['the entries that run in the host browser; choose them with --host browser'],
  );
});

test('a process that exits does not hide the others, and a preload is not the main module', async () => {
  const { dead } = await analyzeProject({
    'package.json': { scripts: { start: 'node -r ./first.js a.js', worker: 'node b.js' } },
    'first.js': 'if (require.main === module) (function preloadAsMain() {})();',
    'a.js': 'if (require.main === module) (function asMain() { process.exit(); })();',
    'b.js': '(function second() {})();',
  });
  assert.equal(dead, ['preloadAsMain']);
});

for (const preset of ['baseline', 'field'] as const) {
  test(`${preset}: a framework uses exports, props and results in depth`, async () => {
    const project = {
      'package.json': { scripts: { dev: 'next' } },
      'app/chart.js': 'export default function Chart() {}',
      'app/page.js': `
        import dynamic from 'next/dynamic';
        import { createElement, useEffect } from 'react';
        export default async function Page({ params }) {
          useEffect(function effect() { return function cleanUp() {}; });
          return createElement('a', { actions: { onClick() {} } }, (await params).id);
        }
        dynamic(() => import('./chart.js'));
        export async function load() { return { later() {} }; }
        function unused() {}`,
    };
    assert.equal((await analyzeProject(project, { preset })).dead, ['unused']);
  });

  test(`${preset}: a platform calls only the handlers that are named`, async () => {
    const project = {
      'serverless.yml': 'functions: { a: { handler: a.run } }',
      'a.js': 'exports.run = () => {}; exports.other = () => {};',
    };
    assert.equal((await analyzeProject(project, { preset })).dead, ['other']);
  });
}

test('auto-imports are the real functions', async () => {
  const { dead } = await analyzeProject({
    'nuxt.config.js': 'export default {};',
    'server/utils/db.js': 'export function query() {} export function drop() {}',
    'server/utils/log-in.js': 'export default function signIn() {}',
    'server/api/a.js': 'export default defineEventHandler((event) => query(getQuery(event), logIn()));',
  });
  assert.equal(dead, ['drop']);
});

test("Electron's pages get what its preload script exposes", async () => {
  const project = {
    'package.json': { main: 'main.js', devDependencies: { electron: '30' } },
    'main.js': `require('electron').app.whenReady().then(function open() { return { preload: 'preload.js' }; });`,
    'preload.js': `require('electron').contextBridge.exposeInMainWorld('api', { files: { save() {} } });`,
    'index.html': '<script>api.files.save().then(function saved() {}); function unused() {}</script>',
  };
  assert.equal((await analyzeProject(project, { entry: 'main.js' })).dead, ['unused']);
});

test('a config sets the entries', async () => {
  const folder = write({
    'index.js': 'function left() {}',
    'jobs.js': 'exports.nightly = () => report(); exports.never = () => {};',
  });
  const config = { entries: [{ path: join(folder, 'jobs.js'), calls: ['nightly'], globals: ['report'] }] };
  const { result, dead } = await analyzeProject({}, { config, entry: join('..', folder.split('/').at(-1)!) });
  assert.equal(dead, ['never']);
  assert.equal(result.entries, [{ file: 'jobs.js', host: 'node', reason: 'the config names it', calls: ['nightly'] }]);
});

test.run();
