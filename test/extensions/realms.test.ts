import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource } from '../support/marks.ts';
import { analyzeExtension, BACKGROUND, CONTENT, cutsOf, expectInExtension, POPUP, POPUP_PAGE } from './support.ts';

test('realms declare the same names without a clash, and each starts with its own', () =>
  expectInExtension(
    { ...BACKGROUND, ...CONTENT, ...POPUP },
    {
      ...POPUP_PAGE,
      'background.js': `
        const start = () => {}; // @fn inBackground
        start(); // @calls inBackground
        Array.prototype.map = () => {}; // @fn patch dead
      `,
      'content.js': `
        function start() {} // @fn inContent
        start(); // @calls inContent
        [1].map(() => {}); // @fn mapped reached
      `,
      'popup.js': `
        class start { constructor() {} } // @fn inPopup
        new start(); // @calls inPopup
      `,
    },
  ));

test("a later realm does not overwrite what an earlier one's listeners use", () =>
  expectInExtension(
    { ...BACKGROUND, ...CONTENT },
    {
      'background.js': `
        var handle = () => {}; // @fn first reached
        chrome.alarms.onAlarm.addListener(() => handle());
      `,
      'content.js': 'var handle = null;',
    },
  ));

test('a module that two realms import has its state in each', () =>
  expectInExtension(
    { background: { service_worker: 'worker.js', type: 'module' }, ...POPUP },
    {
      'popup.html': '<script type="module" src="/popup.js"></script>',
      'once.js': 'let done = false; export function once(action) { if (!done) action(); done = true; }',
      'worker.js': `
        import { once } from './once.js';
        once(() => {}); // @fn inWorker reached
        once(() => {}); // @fn again dead
      `,
      'popup.js': `
        import { once } from './once.js';
        once(() => {}); // @fn inPopup reached
      `,
    },
  ));

test('the scripts of a realm share their globals, and a content script may be without the others', () =>
  expectInExtension(
    {
      content_scripts: [
        { js: ['late.js'], run_at: 'document_idle' },
        { js: ['library.js', 'early.js'], run_at: 'document_start' },
      ],
    },
    {
      'library.js': 'function shared() {} // @fn shared',
      'early.js': `
        shared(); // @calls shared
        if (typeof shared === 'undefined') (() => {})(); // @fn never dead
      `,
      'late.js': `
        if (typeof shared === 'undefined') (() => {})(); // @fn alone reached
        else shared(); // @calls shared
      `,
    },
  ));

test('a service worker has no window, and imports scripts from beside its file', () =>
  expectInExtension(
    { background: { service_worker: 'worker/main.js' } },
    {
      'worker/main.js': `
        if (typeof window !== 'undefined') (() => {})(); // @fn inWindow dead
        importScripts('first.js', '/lib/second.js');
        second(); // @calls second
        self.addEventListener('install', (event) => {
          event.waitUntil(skipWaiting());
          first(); // @calls first
        });
      `,
      'worker/first.js': 'const first = () => {}; // @fn first',
      'lib/second.js': 'function second() {} // @fn second',
    },
  ));

test('every page runs, named in the manifest or not, and a frame within the extension is no cut', () => {
  const manifest = { devtools_page: 'tools.html?x=1', sidebar_action: { default_panel: 'side/bar.html' } };
  const files = {
    'tools.html': '<iframe src="panel.html"></iframe>',
    'side/bar.html': '<script src="bar.js"></script>',
    'side/bar.js': '(() => {})(); // @fn bar reached',
    'panel.html': '<script src="panel.js"></script>',
    'panel.js': '(() => {})(); // @fn panel reached',
    'node_modules/x/demo.html': '<script src="missing.js"></script>',
  };
  expectInExtension(manifest, files);
  assert.equal(cutsOf(manifest, files), []);
});

test('a page reaches the globals of the background page', () =>
  expectInExtension(
    { ...BACKGROUND, ...POPUP },
    {
      ...POPUP_PAGE,
      'background.js': 'function count() {} // @fn count',
      'popup.js': `
        const background = chrome.extension.getBackgroundPage();
        background.count(); // @calls count
      `,
    },
  ));

test('what is missing, broken or shared with a web page is a cut at its place in the manifest', () =>
  assert.equal(
    cutsOf(
      {
        background: { scripts: ['gone.js', 'broken.js', '../outside.js'] },
        content_scripts: [{ js: ['main.js'], world: 'MAIN' }],
        options_page: 'gone.html',
      },
      { 'broken.js': '(', 'main.js': '' },
    ).map((cut) => cut.replace(/(:1:\d+):.*/, '$1')),
    [
      'manifest.json:13 unknown-code: what the scripts of a web page share with main.js, in the main world',
      'manifest.json:5 unresolved-module: the script gone.js: no such file or folder',
      'manifest.json:6 syntax-error: the script broken.js:1:1',
      'manifest.json:7 unresolved-module: the script outside.js: no such file or folder',
      'manifest.json:18 unresolved-module: the page gone.html: no such file or folder',
    ],
  ));

test('an extension that is given with another entry is no longer sound', () => {
  const { cuts } = analyzeSource('baseline', { 'manifest.json': '{ "manifest_version": 3 }', 'other.js': '' });
  assert.equal(
    cuts.map(({ dropped }) => dropped),
    ['that an extension has globals of its own, apart from the other entries'],
  );
});

test('a theme, and a manifest whose keys have the wrong form, give an empty result', () => {
  const odd = { background: 7, content_scripts: [null, { js: {} }, 'a.js'], permissions: [{}], action: [] };
  for (const manifest of [{ theme: {} }, odd]) {
    const { sound, program } = analyzeExtension(manifest, {});
    assert.equal([sound, program.entries], [true, []]);
  }
});

const INJECTING = { ...BACKGROUND, permissions: ['scripting', 'activeTab'] };

for (const analysis of ['baseline', 'propagation', 'tuned-field']) {
  test(`injected files and functions run, under ${analysis}`, () =>
    expectInExtension(
      INJECTING,
      {
        'background.js': `
          const name = 'background';
          chrome.action.onClicked.addListener(async (tab) => {
            await chrome.scripting.executeScript({ target: { tabId: tab.id }, files: ['/a.js'] });
            chrome.tabs.executeScript(tab.id, { file: 'b.js' });
            chrome.scripting.executeScript({ target: { tabId: tab.id }, func: () => {} }); // @fn injected reached
          });
          chrome.scripting.registerContentScripts([{ id: 'c', js: ['c.js'] }]);
        `,
        'a.js': `
          const name = 'a';
          (() => {})(); // @fn a reached
        `,
        'b.js': '(() => {})(); // @fn b reached',
        'c.js': '(() => {})(); // @fn c reached',
      },
      analysis,
    ));
}

test('an injection takes arguments, and gives its result', () =>
  expectInExtension(INJECTING, {
    'background.js': `
      const actions = {
        a() {}, // @fn a
        b() {}, // @fn b
        c() {}, // @fn c
      };
      chrome.scripting.executeScript({ func: async (x) => x, args: ['a'] }).then(([{ result }]) => {
        actions[result](); // @calls a
      });
      browser.tabs.executeScript({ file: 'last.js' }).then(([result]) => {
        actions[result](); // @calls b
      });
      chrome.tabs.executeScript(1, { code: '"c"' }, (results) => {
        actions[results[0]](); // @calls c
      });
    `,
    'last.js': '"a"; "b";',
  }));

test('a content script imports a module by its URL', () =>
  expectInExtension(CONTENT, {
    'content.js': `
      import(chrome.runtime.getURL('lib/main.js')).then(({ main }) => {
        main(); // @calls main
      });
    `,
    'lib/main.js': 'export function main() {} // @fn main',
  }));

test('a script that cannot be known is a cut', () =>
  assert.equal(
    cutsOf(
      { background: { service_worker: 'worker.js' } },
      {
        'worker.js': `importScripts('https://example.com/a.js');
          chrome.tabs.executeScript({ file: 'gone.js' });
          chrome.tabs.executeScript({ file: location.hash });
          chrome.tabs.executeScript({ code: location.hash });`,
      },
    ).sort(),
    [
      'worker.js:1 unresolved-module: the remote script https://example.com/a.js',
      'worker.js:2 unresolved-module: the script gone.js: no such file or folder',
      'worker.js:3 unresolved-module: a script whose name is computed',
      'worker.js:4 unknown-source: the code that is injected into a page',
    ],
  ));

test.run();
