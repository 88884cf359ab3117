import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resultOf } from '../../clients/result.ts';
import { formatAnswer, loadConfig, why, type Question, type Result } from '../../index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { inputErrorOf } from '../support/errors.ts';
import { resultFor } from '../support/results.ts';
import { workspace } from '../support/workspace.ts';

const FILES = {
  'main.js': `const { Router } = require('router');
function longWay() { shortWay(); }
function shortWay() { new Router().handle(); }
longWay();
setTimeout(shortWay);
function unused() {
  longWay();
}
[1].forEach(() => {
  let quiet;
});`,
  'spare.js': 'function spare() {}',
  'node_modules/router/index.js': `function Router() {}
Router.prototype.handle = function () { match(); };
Router.prototype.close = function () {};
function match() {}
exports.Router = Router;`,
};

const sound = resultFor('baseline', FILES);

const ask = (result: Result, question: Question): string => formatAnswer(why(result, question));

test('the path to a function is a shortest one', () =>
  assert.fixture(
    ask(sound, { function: 'Router#handle' }),
    `Router#handle (node_modules/router/index.js:2:27) is reachable in 2 steps:
  from the entry main.js:1:1
  main.js:5:1   schedules shortWay
  main.js:3:23  calls Router#handle
`,
  ));

test('a function is found by any of its names, or by a place', () => {
  const found = (query: string) => why(sound, { function: query }).functions.map((each) => each.function.name);
  for (const query of [
    'handle',
    'Router.prototype.handle',
    'index.js:2',
    join(sound.root, 'node_modules/router/index.js:2:42'),
  ]) {
    assert.equal(found(query), ['Router#handle'], query);
  }
  assert.equal(['main.js:7', 'main.js:4'].map(found), [['unused'], ['(top level)']]);
});

test('unreachable is certain only in a sound result', () => {
  const verdict = (result: Result) => ask(result, { function: 'unused' }).split('\n').slice(0, 2);
  assert.equal(verdict(sound), ['unused (main.js:6:1) is unreachable.', '  This is certain: the result is sound.']);
  assert.match(verdict({ ...sound, sound: false })[1], 'not certain: this analysis does not cover every run');
  const evaluating = { ...FILES, 'main.js': `${FILES['main.js']} eval(process.argv[2]);` };
  assert.match(verdict(resultFor('baseline', evaluating))[1], 'not certain: the result has 1 cut');
  assert.match(verdict({ ...sound, sound: false, status: 'partial' })[1], 'not certain: a budget ended the run');
});

test('nothing is reached in a file that is never loaded', () =>
  assert.match(ask(sound, { function: 'spare.js:1' }), /^spare.js:1 is unreachable: the program never loads the file/));

test('what a library exports starts its own path', () => {
  const result = resultFor(
    { extends: 'baseline', library: true },
    { 'main.js': 'exports.a = () => b(); function b() {}' },
  );
  assert.match(ask(result, { function: 'b' }), 'from a at main.js:1:13, which the host or a user of the library runs');
});

test('a package lists what is used of it', () =>
  assert.fixture(
    ask(sound, { package: 'router' }),
    `router: 3 of 4 functions in the files that the program loads are reachable.

Called from outside the package
  Router         node_modules/router/index.js:1:1
  Router#handle  node_modules/router/index.js:2:27

Reached through those, or as it loads
  match  node_modules/router/index.js:4:1

The rest of the package is unreachable.
  This is certain: the result is sound.
`,
  ));

test('a package that is not loaded may be a slip', () =>
  assert.match(ask(sound, { package: 'ruoter' }), /^The program loads no file of ruoter; did you mean "router"\?/));

test('a linked package of the workspace is a package too', () => {
  const folder = workspace({
    'package.json': '{ "name": "app" }',
    'main.js': 'require("@team/log")();',
    'packages/log/package.json': '{ "name": "@team/log" }',
    'packages/log/index.js': 'module.exports = function log() {};',
  });
  mkdirSync(join(folder, 'node_modules/@team'), { recursive: true });
  symlinkSync(join(folder, 'packages/log'), join(folder, 'node_modules/@team/log'));
  const result = resultOf(runAnalysis([join(folder, 'main.js')], loadConfig({ preset: 'field' })));
  const { loaded, reachable } = why(result, { package: '@team/log' });
  assert.equal([loaded, reachable.map((each) => each.function.name)], [['@team/log'], ['log']]);
});

const MIXIN = {
  'main.js': `const from = { x() {}, y() {} }, other = { x() {} }, to = {};
to.x = other.x, to.x = from.x, to[(Date.now() ? 'X' : 'Y').toLowerCase()] = from.y;
to.x();`,
};

test('a site shows what baseline and contour each allowed, and what was cut', () =>
  assert.fixture(
    ask(resultFor({ extends: 'tuned-field', tuning: { above: 0 } }, MIXIN), { site: 'main.js:3' }),
    `The call at main.js:3:1 has 1 callee.
  result  baseline  contour  function  defined at
  called  yes       yes      from.x    main.js:1:16
  cut     yes       no       from.y    main.js:1:24
  -       no        yes      other.x   main.js:1:44

Cuts at this place
  main.js:3:1  contour  callees outside the contour
`,
  ));

test('an analysis that ran alone has only its own side', () => {
  const sides = (result: Result) => {
    const [{ baseline, contour }] = why(result, { site: 'main.js:3' }).sites;
    return [baseline, contour].map((side) => side?.map(({ name }) => name));
  };
  assert.equal(sides(resultFor('baseline', MIXIN)), [['from.x', 'from.y'], undefined]);
  assert.equal(sides(resultFor('field', MIXIN)), [undefined, ['from.x', 'other.x']]);
});

test('a line may have several calls, or none that is reached', () => {
  const callees = (site: string) => why(sound, { site }).sites.map((each) => each.callees.map(({ name }) => name));
  assert.equal(callees('main.js:3'), [['Router#handle'], ['Router']]);
  assert.equal(callees('main.js:3:38'), [['Router#handle']]);
  assert.equal(callees('main.js:5'), [['shortWay']]);
  assert.equal([callees('main.js:7'), callees('main.js:10')], [[], []]);
});

test('a link of a chain is found on its own line', () => {
  const result = resultFor('baseline', {
    'main.js': 'const o = { a() { return o; }, b() {} };\no\n  .a(Date.now())\n  .b();',
  });
  const callees = (site: string) => why(result, { site }).sites.flatMap((each) => each.callees.map(({ name }) => name));
  assert.equal(['main.js:3', 'main.js:4'].map(callees), [['o.a'], ['o.b']]);
});

test('a question about nothing is an error', () => {
  const errorOf = (question: Question) => inputErrorOf(() => why(sound, question));
  assert.is(
    errorOf({ function: 'App#handle' }),
    'no function is named "App#handle" in the files that the program loads; did you mean "Router#handle"?',
  );
  assert.is(errorOf({ site: 'mian.js:1' }), 'mian.js: no such file in the program; did you mean "main.js"?');
  assert.is(errorOf({ site: 'main.js:99' }), 'main.js:99: the file has no such line');
  assert.is(errorOf({ site: 'main.js' }), 'main.js: expected FILE:LINE or FILE:LINE:COLUMN');
});

test.run();
