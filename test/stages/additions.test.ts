import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatResult } from '../../cli/formats/index.ts';
import { pack, unpackStage } from '../../clients/stages/stage-file.ts';
import { Sources } from '../../frontend/modules/sources.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';
import { calleesAt, expectSame, inStages, stageIn, wholeProgram } from './support.ts';

const PAGE = {
  'index.html': '<script>function foo() {} var f = foo;</script>\n<body onclick="f();"></body>',
  'more.js': 'function bar() {} if (Math.random() < 0.5) f = bar;',
};

function staged(files, base, options) {
  const folder = workspace(files);
  const stage = stageIn(folder, options);
  return { folder, stage, result: stage.create(base) };
}

test('a script that arrives later changes what a handler of the base calls', () => {
  const { folder, stage, result: before } = staged(PAGE, ['index.html']);
  assert.equal(calleesAt(before, 'index.html', 2), ['foo']);
  const after = stage.reloaded().extend(['more.js']);
  assert.equal(calleesAt(after, 'index.html', 2), ['bar', 'foo']);

  const [{ addition, newEdges, sites, targets, functions }] = after.changes;
  const names = (ids) => ids.map((id) => after.functions[id].name);
  assert.equal([addition, newEdges, names(functions)], [join(folder, 'more.js'), 1, ['bar']]);
  assert.equal(
    sites.map(({ location, to, inBase }) => [location.line, names(targets[to]), inBase]),
    [[2, ['bar'], true]],
  );
  assert.match(formatResult(after), /index\.html:2:16 now calls bar/);
  expectSame(inStages(folder, [['index.html'], ['more.js']]), wholeProgram(folder, ['index.html', 'more.js']));
});

test('only the addition is parsed, even where it names the base', () => {
  const files = { 'lib.js': 'function f() {}', 'm.mjs': 'export const g = () => {};' };
  const page = '<script src="lib.js"></script><script type="module">import { g } from "./m.mjs"; f(); g();</script>';
  const { stage } = staged({ ...files, 'page.html': page }, Object.keys(files), { host: 'browser' });
  const { parse } = Sources.prototype;
  const parsed = [];
  Sources.prototype.parse = function (file, ...rest) {
    parsed.push(file.name);
    return parse.call(this, file, ...rest);
  };
  try {
    assert.equal(calleesAt(stage.reloaded().extend(['page.html']), 'page.html', 1), ['f', 'g']);
  } finally {
    Sources.prototype.parse = parse;
  }
  assert.equal(parsed, ['page.html']);
});

test('inline text is kept in the stage', () => {
  const { stage } = staged(PAGE, ['index.html']);
  stage.extend([{ text: 'function one() {} f = one;' }, { text: '' }]);
  const result = stage.reloaded().extend([{ text: 'function two() {} f = two;', name: 'reply.js' }]);
  assert.equal(calleesAt(result, 'index.html', 2), ['foo', 'one', 'two']);
  assert.equal(
    result.files.map(({ name }) => name),
    ['(text 1)', '(text 2)', 'index.html', 'reply.js'],
  );
});

test('an addition that is refused leaves the stage as it was', () => {
  const { folder, stage } = staged({ ...PAGE, 'bad.js': 'f = function (' }, ['index.html']);
  assert.match(
    inputErrorOf(() => stage.extend(['more.js', 'bad.js']), folder),
    /^bad\.js:1:/,
  );
  assert.match(
    inputErrorOf(() => stage.extend([{ text: '', name: 'index.html' }])),
    /name of a text/,
  );
  assert.equal(calleesAt(stage.reloaded().extend([]), 'index.html', 2), ['foo']);
  writeFileSync(join(folder, 'bad.js'), 'function mended() {} f = mended;');
  assert.equal(calleesAt(stage.extend(['bad.js']), 'index.html', 2), ['foo', 'mended']);
});

test('a stage whose budget ran out is not saved, and can go on under a larger one', () => {
  const chain = Array.from({ length: 2000 }, (_, i) => `function f${i}() { f${i + 1}(); }`).join('\n');
  const { stage } = staged({ 'a.js': '', 'long.js': `${chain} f0();` }, ['a.js'], { host: 'none' });
  assert.is(stage.extend(['long.js'], { timeout: 1e-6 }).status, 'partial');
  assert.match(
    inputErrorOf(() => stage.service.serialize()),
    /a budget ended/,
  );
  assert.is(stage.extend([]).metrics.reachableFunctions, 2000);
});

test('settings that the stage depends on cannot change', () => {
  const { stage } = staged({ 'a.js': '', ...PAGE }, ['a.js'], {});
  const next = stage.reloaded();
  assert.match(
    inputErrorOf(() => next.extend([], { host: 'none' })),
    /made with host "node"/,
  );
  assert.match(
    inputErrorOf(() => next.extend([], { library: true })),
    /made with library false/,
  );
  assert.match(
    inputErrorOf(() => next.extend(['index.html'])),
    /saved with --host browser/,
  );
  assert.match(
    inputErrorOf(() => next.extend([], { preset: 'field' })),
    /propagation or tuned-propagation/,
  );
  assert.ok(
    staged(PAGE, ['more.js'], { library: true }).stage.reloaded().extend([], { library: undefined }).config.library,
  );
});

const refusalOf = (bytes, folder, build) =>
  inputErrorOf(() => stageIn(folder, {}, build).service.open(bytes, 'x'), folder);

test('a truncated or corrupt stage is refused', () => {
  const bytes = Buffer.from(staged(PAGE, ['index.html']).stage.service.serialize());
  for (let length = 0; length < bytes.length; length += 1 + (length >> 3)) {
    assert.match(refusalOf(bytes.subarray(0, length)), /^x: the stage is truncated/);
    const flipped = bytes.map((byte, i) => (i === length ? byte ^ 4 : byte));
    assert.match(refusalOf(flipped), /corrupt|truncated|format version/);
  }
  assert.match(refusalOf(Buffer.concat([bytes, bytes])), /corrupt: it has \d+ bytes, and should have/);
  assert.match(refusalOf(Buffer.from(PAGE['more.js'])), /not a stage/);
  assert.match(refusalOf(pack(unpackStage(bytes, 'x').subarray(0, -9))), /corrupt: its contents are malformed/);
  assert.match(refusalOf(bytes, undefined, 'next build'), /stale: another version of Contour made it/);
});

test('a stale stage is refused, with what has changed', () => {
  const files = {
    'main.js': 'require("./lib"); require("dep"); require("./absent.js");',
    'lib.js': '',
    'node_modules/dep/package.json': '{ "main": "a.js" }',
    'node_modules/dep/a.js': '',
    'node_modules/dep/b.js': '',
  };
  const cases = [
    ['lib.js', ' ', 'lib.js has changed'],
    ['lib.js', undefined, 'lib.js no longer exists'],
    ['absent.js', '', "'./absent.js' in main.js now resolves to absent.js"],
    ['node_modules/dep/package.json', '{ "main": "b.js" }', "'dep' in main.js now resolves to node_modules/dep/b.js"],
    ['package.json', '{ "type": "module" }', 'the package.json or tsconfig.json that governs main.js has changed'],
  ];
  for (const [name, text, reason] of cases) {
    const { folder, stage } = staged(files, ['main.js']);
    const bytes = stage.service.serialize();
    if (text === undefined) rmSync(join(folder, name));
    else writeFileSync(join(folder, name), text);
    assert.is(refusalOf(bytes, folder), `x: the stage is stale: ${reason}; save it again`);
    if (name === 'lib.js')
      assert.match(
        inputErrorOf(() => stage.extend([]), folder),
        reason,
      );
  }

  const { folder, stage } = staged({ 'index.html': '<script src="js/late.js"></script>' }, ['index.html']);
  const bytes = stage.service.serialize();
  mkdirSync(join(folder, 'js'));
  writeFileSync(join(folder, 'js/late.js'), '');
  assert.match(refusalOf(bytes, folder), 'js/late.js was missing, and is now there');
});

const POLICY = {
  policies: [
    { name: 'quiet', kind: 'never-call', function: 'alert' },
    { name: 'static timers', kind: 'never-generated', function: 'setInterval' },
  ],
};

const verdicts = ({ policies }) =>
  policies.map(({ verdict, brokenBy }) => [verdict, brokenBy].filter(Boolean).join(' by '));

test('policies are checked after each addition, and name the one that broke them', () => {
  const { stage, result } = staged(PAGE, ['index.html'], {});
  assert.is(result.policies, undefined);
  assert.equal(verdicts(stage.extend(['more.js'], { policy: POLICY })), ['holds', 'holds']);
  const texts = { 'alias.js': 'var say = window.alert;', 'use.js': 'f = say;', 'last.js': 'foo();' };
  const next = stage.reloaded();
  const broken = next.extend(Object.entries(texts).map(([name, text]) => ({ name, text })));
  assert.equal(verdicts(broken), ['violated by use.js', 'holds']);
  assert.equal(
    broken.policies[0].violations.map(({ file, line }) => `${file}:${line}`),
    ['index.html:2'],
  );
  assert.equal(
    broken.changes.map(({ policies }) => policies),
    [[], [{ name: 'quiet', from: 'holds', to: 'violated' }], []],
  );
  const later = next.reloaded().extend([{ text: 'setInterval(new Function("foo()"), 5);' }]);
  assert.equal(verdicts(later), ['violated by use.js', 'violated by (text 4)']);
});

test('over a base that floods, an addition that names the function still breaks the policy', () => {
  const { stage } = staged({ 'flood.js': 'window[location.hash](document);' }, ['flood.js'], { host: 'browser' });
  const next = stage.reloaded();
  const innocent = { name: 'innocent.js', text: 'setInterval(function () { document.title.trim(); });' };
  assert.equal(verdicts(next.extend([innocent], { policy: POLICY })), ['unknown', 'unknown']);
  const result = next.reloaded().extend([
    { name: 'alias.js', text: 'var tools = { say: window.alert };' },
    { name: 'use.js', text: 'tools.say(); var made = new Function(location.hash);' },
    { name: 'timer.js', text: 'setInterval(made);' },
  ]);
  assert.equal(verdicts(result), ['violated by use.js', 'violated by timer.js']);
});

test.run();
