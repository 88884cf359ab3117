import { truncateSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatResult } from '../../../cli/formats/index.ts';
import type { Result } from '../../../clients/result-schema.ts';
import { expandEntries } from '../../../frontend/inputs/entries.ts';
import { localCopyOf } from '../../../frontend/inputs/urls.ts';
import { LIMITS } from '../../../frontend/limits.ts';
import { loadProgram } from '../../../frontend/load-program.ts';
import { loadConfig } from '../../../tuner/config/index.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { reachedNames, resultFor } from '../../support/results.ts';
import { workspace, type Files } from '../../support/workspace.ts';

/** All that a result says, less the names of its files. */
function essence({ sound, functions, edges, metrics }: Result): unknown {
  const written = functions.filter((fn) => !fn.topLevel);
  return {
    sound,
    metrics,
    functions: written.map(({ name, reachable, location }) => [name, reachable, location!.line, location!.column]),
    edges: edges.map(({ to, kind, location }) => [functions[to].name, kind, location?.line, location?.column]),
  };
}

const SCRIPT = `// A menu.
var menu = { café() {}, thé() {} };
menu[\`caf\${'é'}\`]();
if (\`a
b\` !== 'a\\nb') menu.thé();
`;

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const TEXT_FORMS: Record<string, (text: string) => string | Buffer> = {
  'UTF-8 with a BOM': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a BOM': utf16,
  'windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
};

const CLEAN: Record<string, string> = {
  'main.js': SCRIPT,
  'main.ts': SCRIPT,
  'page.html': `<!doctype html>\n<p>Menu</p>\n<script>\n${SCRIPT}</script>`,
};

for (const [name, text] of Object.entries(CLEAN)) {
  test(`${name} gives the same result in every form`, () => {
    const clean = resultFor('baseline', { [name]: text });
    assert.equal(reachedNames(clean), ['menu.café']);
    const forms: Record<string, Files> = {
      ...Object.fromEntries(Object.entries(TEXT_FORMS).map(([form, save]) => [form, { [name]: save(text) }])),
      'an upper-case name': { [name.toUpperCase()]: text },
      'an odd path': { [`mes données #1 [50%]/l'été ${name}`]: text },
      'a hashbang': { [name]: text.replace(/^\/\/.*/, '#!/usr/bin/env node') },
      'a hashbang after a BOM': { [name]: text.replace(/^\/\/.*/, '\ufeff#!/usr/bin/env node') },
      'upper-case tags': { [name]: text.replace(/<[^>]*>/g, (tag) => tag.toUpperCase()) },
    };
    for (const [form, files] of Object.entries(forms))
      assert.equal(essence(resultFor('baseline', files)), essence(clean), form);
  });
}

test('a script is found however its URL is written', () => {
  const URLS = {
    'app.js?v=3&x=a/b#top': 'app.js',
    'my%20libs/%C3%A9t%C3%A9.JS': 'my libs/été.JS',
    ' my libs\\été.js ': 'my libs/été.js',
    'été.js': 'été.js'.normalize('NFD'),
    '100%.js': '100%.js',
  };
  for (const [url, name] of Object.entries(URLS)) {
    const result = resultFor('baseline', {
      'page.html': `<SCRIPT SRC="${url}"></SCRIPT>`,
      [name]: '(function ran() {})()',
    });
    assert.equal([reachedNames(result), result.cuts], [['ran'], []], url);
  }
});

test('a module is found however its URL is written', () => {
  const main = `import './a.js?v=1'; import './my%20b.js'; import './é c.js';`;
  const ran = (name: string): string => `(function ${name}() {})();`;
  const files = { 'é #1/main.mjs': main, 'é #1/a.js': ran('a'), 'é #1/my b.js': ran('b'), 'é #1/é c.js': ran('c') };
  assert.equal(reachedNames(resultFor('field', files)), ['a', 'b', 'c']);
});

test('a script in a legacy code page is read in the one that its page or tag declares', () => {
  // 表 in Shift_JIS ends with the byte of a backslash, which would swallow the quote.
  const script = Buffer.concat([
    Buffer.from('var o = { "'),
    Buffer.from([0x95, 0x5c]),
    Buffer.from('"() {} }; o["\\u8868"]();'),
  ]);
  for (const page of [
    '<meta charset="Shift_JIS"><script src="a.js"></script>',
    '<script src="a.js" charset="sjis"></script>',
  ]) {
    const result = resultFor('baseline', { 'page.html': page, 'a.js': script });
    assert.equal(reachedNames(result), ['o.表']);
    assert.match(formatResult(result, 'html'), '\\"表\\"() {}');
  }
});

test('a config gives the same in every form, with comments and trailing commas', () => {
  const text = '{\n  // Thé best.\n  "exclude": ["é",], /* two */\n  "tuning": { "above": 2, },\n}';
  const clean = loadConfig({ config: { exclude: ['é'], tuning: { above: 2 } } });
  for (const [form, save] of Object.entries(TEXT_FORMS)) {
    assert.equal(loadConfig({ config: join(workspace({ 'é.JSON': save(text) }), 'é.JSON') }), clean, form);
  }
});

const REMOTE = {
  'page.html': `<script src="//cdn.example/lib/a.js?v=2"></script>
    <script type="module">import 'https://cdn.example/b.mjs';</script>`,
};

test('a remote script is a cut', () =>
  assert.equal(
    resultFor('baseline', REMOTE).cuts.map(({ dropped }) => dropped),
    ['the remote script //cdn.example/lib/a.js?v=2', "the module 'https://cdn.example/b.mjs': it is not a local file"],
  ));

test('a remote script that the config maps is read from its local copy', () => {
  const folder = workspace({
    'contour.json':
      '{ "extends": "baseline", "urls": { "https://cdn.example/lib/": "vendor #1", "http://cdn.example/b.mjs": "vendor #1/b.mjs" } }',
    'vendor #1/a.js': '(function a() {})();',
    'vendor #1/b.mjs': '(function b() {})();',
  });
  const result = resultFor({ extends: join(folder, 'contour.json') }, REMOTE);
  assert.equal([reachedNames(result), result.sound], [['a', 'b'], true]);
});

test('the most specific copy wins', () => {
  const copies = {
    'https://x.example/': '/all',
    'https://x.example/a.js': '/a.js',
    'https://x.example/a.js?v=1': '/old.js',
  };
  const urls = ['a.js?v=1', 'a.js?v=2#top', 'my%20b.js'].map((path) => `https://X.example/${path}`);
  assert.equal(
    [...urls, 'https://y.example/a.js'].map((url) => localCopyOf(url, copies)),
    ['/old.js', '/a.js', '/all/my b.js', undefined],
  );
});

test('a glob stands for the scripts that it matches', () => {
  const names = [
    'lib/b.js',
    'lib/a.TS',
    'lib/a.d.ts',
    'lib/a.test.js',
    'lib/[id].js',
    'lib/notes.txt',
    'lib/node_modules/x/x.js',
  ];
  const folder = workspace(Object.fromEntries(names.map((name) => [name, ''])));
  const expand = (...patterns: string[]): string[] =>
    expandEntries(patterns.map((each) => each.replace(/^!?/, `$&${folder}/`))).paths.map((path) =>
      relative(folder, path),
    );
  assert.equal(expand('lib/**', '!**/*.test.js'), ['lib/[id].js', 'lib/a.TS', 'lib/b.js']);
  assert.equal(expand('lib/{a,b}.{js,ts}', 'lib/b.js'), ['lib/a.TS', 'lib/b.js']);
  assert.equal(expand('lib/*.js', '!lib/a.*'), ['lib/[id].js', 'lib/b.js']);
  assert.equal(expand('lib/[id].js'), ['lib/[id].js']);
  assert.equal(expand('**/node_modules/*/*.js'), ['lib/node_modules/x/x.js']);
  assert.is(
    inputErrorOf(() => expand('lib/*.jsx'), folder),
    'lib/*.jsx: no script or page matches this pattern',
  );
});

test('a file past the size limit is refused as an entry, and is a cut as an import', () => {
  const folder = workspace({ 'huge.js': '' });
  const huge = join(folder, 'huge.js');
  truncateSync(huge, (LIMITS.sourceMegabytes + 1) * 1e6);
  assert.is(
    inputErrorOf(() => loadProgram({ entries: [huge] }), folder),
    'huge.js: it has 51 MB, and the limit is 50 MB',
  );
  const { cuts } = resultFor('baseline', { 'main.js': `require(${JSON.stringify(huge)});` });
  assert.match(cuts[0].dropped, /huge\.js: it has 51 MB, and the limit is 50 MB$/);
});

test('too many files are refused before any is read', () =>
  assert.match(
    inputErrorOf(() => expandEntries(Array.from({ length: LIMITS.files + 1 }, (_, n) => `${n}.js`))),
    /^the program has more than 50,000 files/,
  ));

test.run();
