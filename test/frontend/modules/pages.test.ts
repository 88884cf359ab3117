import { win32 } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Site } from '../../../frontend/inputs/site.ts';
import { analyzeSource, expectCalls } from '../../support/marks.ts';

const page = (html: string) => ({ 'index.html': html });

test('an async script may run between any two later scripts, or after events', () =>
  expectCalls(
    'baseline',
    page(`
      <script>var turn = 0; if (window.arrived) tooEarly();
        function tooEarly() {} // @fn tooEarly dead
      </script>
      <script async src="late.js"></script>
      <script>turn = 1; setTimeout(() => { turn = 3; });</script>
      <script>turn = 2;
        if (window.arrived) (() => {})(); // @fn after reached
        else (() => {})(); // @fn before reached
      </script>`),
    {
      'late.js': `window.arrived = true;
        if (turn === 1) (() => {})(); // @fn between reached
        if (turn === 3) (() => {})(); // @fn afterTimer reached`,
    },
  ));

test('async scripts run in any order', () =>
  expectCalls('baseline', page('<script async src="a.js"></script><script async src="b.js"></script>'), {
    'a.js': 'window.a = 1;\nif (window.b) (() => {})(); // @fn bFirst reached',
    'b.js': 'window.b = 1;\nif (window.a) (() => {})(); // @fn aFirst reached',
  }));

test('the script of a template may never run, and that of a shadow root does', () =>
  expectCalls(
    'baseline',
    page(`
      <div><template shadowrootmode="open"><script>var shadow = true;</script></template></div>
      <template><script>var copied = true;</script></template>
      <script>
        if (!shadow) (() => {})(); // @fn withoutShadow dead
        if (window.copied) (() => {})(); // @fn withCopy reached
        else (() => {})(); // @fn withoutCopy reached
      </script>`),
  ));

test('a page goes on from the state at an error', () =>
  expectCalls(
    'baseline',
    page(`
      <script>var stage = 1; document.querySelector('p').remove(); stage = 2;</script>
      <script>
        if (stage === 1) (() => {})(); // @fn recovers reached
      </script>`),
  ));

test('an inline script that does not parse is a cut, and the next one runs', () => {
  const html = page('<p>\n<script>\n(]</script><script>\n(() => {})(); // @fn next reached\n</script>');
  expectCalls('baseline', html);
  assert.match(analyzeSource('baseline', html).cuts[0].dropped, /^the script index\.html:3:2: Unexpected token/);
});

test('a handler attribute sees its element and the document', () =>
  expectCalls(
    'baseline',
    page(`
      <script>
        function viaElement() {} // @fn viaElement reached
        function viaDocument() {} // @fn viaDocument reached
        function createComment() {} // @fn ofWindow reached
      </script>
      <body onload="createComment()">
      <b onclick="tagName; viaElement()" onblur="createElement('a'); viaDocument()"></b>`),
  ));

test("the fields of a handler's form, and the members of its tag, hide the globals of those names", () =>
  expectCalls(
    'baseline',
    page(`
      <script>
        function query() {} // @fn query dead
        function send() {} // @fn send reached
        function options() {} // @fn options reached
      </script>
      <form><input name="query"><button onclick="options(); send(value, query.value); query()"></button></form>`),
  ));

test('an import map compares URLs, and the narrowest scope wins', () => {
  const map = {
    imports: { kit: './kit/2.js', './app/a.js': './app/a-hashed.js' },
    scopes: { './app/': { kit: './kit/1.js' }, './app/old/': { other: './none.js' } },
  };
  const html = `<script type="importmap">${JSON.stringify(map)}</script>
    <script type="module">import 'kit'; import '/app/a.js';</script>`;
  const files = { 'kit/1.js': '', 'kit/2.js': '', 'app/a.js': '', 'app/old/b.js': `import 'kit';` };
  const { program } = analyzeSource('baseline', page(html), { ...files, 'app/a-hashed.js': `import './old/b.js';` });
  assert.equal(program.files.map(({ name }) => name).sort(), [
    'app/a-hashed.js',
    'app/old/b.js',
    'index.html',
    'kit/1.js',
    'kit/2.js',
  ]);
});

test('a base holds for the scripts after it, and for what inline modules import', () => {
  const html = `<script src="a.js"></script><base href="lib/"><script type="module">import './a.js';</script>`;
  const { program } = analyzeSource('baseline', page(html), { 'a.js': '', 'lib/a.js': '' });
  assert.equal(program.files.map(({ name }) => name).sort(), ['a.js', 'index.html', 'lib/a.js']);
});

test('a URL names the same file on Windows', () => {
  const files = ['C:\\my site\\src\\main.tsx', 'C:\\my site\\public\\sw.js', '\\\\host\\share\\site\\src\\main.tsx'];
  const site = new Site({}, win32, (path) => files.includes(path));
  const locate = (reference: string, from = 'C:\\my site\\index.html', base = '') => site.locate(reference, from, base);
  const found = [
    locate('/src/main.tsx'),
    locate('src/main.tsx?v=1'),
    locate('../src/main.tsx', 'C:\\my site\\pages\\a.html'),
    locate('src/main.tsx', undefined, '/deployed/'),
    locate('file:///C:/my%20site/src/main.tsx'),
    locate('/sw.js'),
    locate('/src/main.tsx', '\\\\host\\share\\site\\index.html'),
  ];
  assert.equal(
    found.map((target) => target.kind === 'file' && files.indexOf(target.path)),
    [0, 0, 0, 0, 0, 1, 2],
  );
});

test.run();
