import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readPage } from '../../../frontend/inputs/page.ts';
import { workspace, type Files } from '../../support/workspace.ts';

function scriptsOf(html: string | Uint8Array, files: Files = {}): string[] {
  const root = workspace({ ...files, 'pages/index.html': html });
  const { text, scripts } = readPage(join(root, 'pages/index.html'));
  return scripts.map((script) => {
    if (script.kind === 'inline') return text.slice(script.start, script.end);
    return script.kind === 'file' ? relative(root, script.path) : `remote ${script.url}`;
  });
}

test('scripts come in the order in which they run', () =>
  assert.equal(
    scriptsOf(`<script async src="async.js"></script><script type="module">module()</script>
      <script defer src="defer.js"></script><script defer>inline()</script><SCRIPT SRC=plain.js>ignored()</SCRIPT>`),
    ['inline()', 'pages/plain.js', 'module()', 'pages/defer.js', 'pages/async.js'],
  ));

test('only JavaScript counts', () =>
  assert.equal(
    scriptsOf(`<script type="application/json">{}</script><script type="text/template"><b></script>
      <script nomodule>old()</script><script language="vbscript">Dim</script><!-- <script>no()</script> -->
      <textarea><script>no()</script></textarea><script></script>
      <script type=" Text/JavaScript ">a()</script><script language="JavaScript1.2">b()</script>
      <svg><script><![CDATA[c()]]></script></svg>`),
    ['a()', 'b()', 'c()'],
  ));

test('a source is a URL', () =>
  assert.equal(
    scriptsOf(
      `<script src="a%20b.js?v=1#top"></script><script src="..\\up.js"></script><script src="/lib/site.js"></script>
      <script src="//cdn.example/x.js"></script><script src="https://cdn.example/y.js"></script>`,
      { 'lib/site.js': '' },
    ),
    ['pages/a b.js', 'up.js', 'lib/site.js', 'remote //cdn.example/x.js', 'remote https://cdn.example/y.js'],
  ));

test('a base tag moves the sources', () =>
  assert.equal(scriptsOf('<base href="../static/"><script src="a.js"></script>'), ['static/a.js']));

test('a page declares its encoding', () => {
  assert.equal(scriptsOf(Buffer.from('<meta charset="windows-1251"><script>\xe4()</script>', 'latin1')), ['д()']);
  assert.equal(scriptsOf('<script>д()</script>'), ['д()']);
});

test('line endings stay as they are', () => assert.equal(scriptsOf('\r\n<script>a\r\nb</script>'), ['a\r\nb']));

test('handler attributes and script URLs are code', () => {
  const html = `<body onLoad=start()><a href="javascript:go(%221%22)" onclick = 'a &amp;&amp; b' onblur="">x</a>`;
  const { text, handlers } = readPage(join(workspace({ 'a.html': html }), 'a.html'));
  assert.equal(
    handlers.map(({ event, code, start, end }) => [event, code, text.slice(start, end)]),
    [
      ['load', 'start()', 'start()'],
      ['click', 'go("1")', 'javascript:go(%221%22)'],
      ['click', 'a && b', 'a &amp;&amp; b'],
    ],
  );
});

test.run();
