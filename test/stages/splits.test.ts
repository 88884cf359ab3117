import { readFileSync } from 'node:fs';
import { parse } from 'meriyah';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Random } from '../../conformance/random.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { generateProgram } from '../generated/generator.ts';
import { workspace } from '../support/workspace.ts';
import { expectSame, inStages, stageIn, wholeProgram } from './support.ts';

const SEEDS = Number(process.env.STAGE_SEEDS ?? 20);

const shipped = (...path) => readFileSync(packagePath(...path), 'utf8');

/** The items in at least two runs that are not empty. */
function divide(items, random, chance) {
  const forced = random.pick([...items.keys()].slice(1));
  const runs = [];
  items.forEach((item, i) =>
    i === 0 || i === forced || random.chance(chance) ? runs.push([item]) : runs.at(-1).push(item),
  );
  return runs;
}

/** Cuts a script between its statements, into files in several folders, so that the root moves as they are added. */
function scriptsOf(source, random) {
  const { body } = parse(source, { ranges: true, webcompat: true });
  const statements = body.map(({ start, end }) => `${source.slice(start, end)};`);
  const parts = divide([...statements, ';'], random, 4 / statements.length);
  return Object.fromEntries(parts.map((part, i) => [`${random.pick(['a/b', 'a', 'c'])}/${i}.js`, part.join('\n')]));
}

function expectAnySplit(files, entries, options, random, label) {
  const folder = workspace(files);
  const staged = inStages(folder, divide(entries, random, 0.4), options, () => random.chance(0.7));
  expectSame(staged, wholeProgram(folder, entries, options), label);
  return staged.result;
}

test('generated programs give the same result and contour, however they are split', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random(seed);
    const files = scriptsOf(generateProgram(seed), random);
    expectAnySplit(files, Object.keys(files), { host: 'none' }, random, `seed ${seed}`);
  }
});

test('so does a real script', () => {
  for (let seed = 1; seed <= 3; seed++) {
    const random = new Random(seed);
    const files = scriptsOf(shipped('bench/subjects/kernel.js'), random);
    const { sound } = expectAnySplit(files, Object.keys(files), { host: 'browser' }, random, `seed ${seed}`);
    assert.ok(sound);
  }
});

test('so do the modules of a real package, in any order', () => {
  const names = ['argument', 'error', 'help', 'option', 'suggestSimilar'].map((name) => `lib/${name}.js`);
  const files = Object.fromEntries(names.map((name) => [name, shipped('node_modules/commander', name)]));
  files['use.js'] = `
    const { Option } = require('./lib/option.js');
    new Option('-s, --size <n>').choices(['1', '2']).default('1').attributeName();
    require('./lib/suggestSimilar.js').suggestSimilar('sise', ['size']);`;
  for (let seed = 1; seed <= 3; seed++) {
    const random = new Random(seed);
    const pending = Object.keys(files);
    const entries = Object.keys(files).map(() => pending.splice(pending.indexOf(random.pick(pending)), 1)[0]);
    expectAnySplit(files, entries, {}, random, `seed ${seed}`);
  }
});

test('so does jQuery, which floods, and its stage is smaller than its source', () => {
  const files = {
    'vendor/jquery.js': shipped('node_modules/jquery/dist/jquery.js'),
    ...scriptsOf(shipped('examples/shopping-list/list.js'), new Random(1)),
  };
  const [folder, options] = [workspace(files), { host: 'browser', contour: true }];
  const [base, ...rest] = Object.keys(files);
  const stage = stageIn(folder, options);
  stage.create([base]);
  assert.ok(stage.service.serialize().length < files[base].length / 2);
  expectSame(stage.reloaded(rest).ask('extend', rest), wholeProgram(folder, [base, ...rest], options));
});

test('so does a program that only an addition floods', () => {
  const files = {
    'base.js':
      'var table = { f: function () {} }; function get(key) { return [table, [], ""][key.length][key]; } table.f();',
    'flood.js': 'get(Date())(table);',
    'later.js': 'table.g = function () {}; table.g();',
  };
  const folder = workspace(files);
  const staged = inStages(folder, [['base.js'], ['flood.js'], ['later.js']], { host: 'none' });
  expectSame(staged, wholeProgram(folder, Object.keys(files), { host: 'none' }));
  assert.match(staged.result.cuts[0].dropped, /flood/);
});

const MODULES = {
  'lib/package.json': '{ "type": "module" }',
  'lib/index.js': `export * from './even.js'; export { odd as isOdd } from './odd.js'; export * as all from './odd.js';
    export { default as legacy } from './legacy.cjs'; export let hook = function first() {};
    export const setHook = (next) => { hook = next; }; export default class { run() { hook(); } }
    export const later = () => import('./later.js');`,
  'lib/even.js': `import { odd } from './odd.js'; export function even(n) { return n === 0 || odd(n - 1); }`,
  'lib/odd.js': `import { even } from './even.js'; export function odd(n) { return n !== 0 && even(n - 1); }`,
  'lib/legacy.cjs': `module.exports = () => [require('./data.json'), require('./absent'), require('node:path').join('a')];`,
  'lib/data.json': '{ "list": [1, { "a": -0.5 }] }',
  'lib/later.js': 'await 1; export function late() {}',
  'app/main.mjs': `import Runner, { even, isOdd, all, legacy, setHook, later } from '../lib/index.js';
    setHook(function second() {}); new Runner().run(); even(2); isOdd(1); all.odd(1); legacy(); (await later()).late();`,
  'app/more.cjs': `require('../lib/legacy.cjs')(); import('../lib/even.js').then((m) => m.even(1));`,
};

test('new modules link to staged ones of every kind', () => {
  const entries = ['lib/index.js', 'app/main.mjs', 'app/more.cjs', 'lib/odd.js'];
  const folder = workspace(MODULES);
  const staged = inStages(
    folder,
    entries.map((entry) => [entry]),
  );
  expectSame(staged, wholeProgram(folder, entries));
  assert.equal(
    staged.result.functions.filter((fn) => !fn.reachable),
    [],
  );
});

test('new text may reach an eval of the base', () => {
  const files = {
    'base.js': 'function run(text) { var local = function () {}; return eval(text); } run("1"); (0, eval)("run");',
    'more.js': 'run("local()");',
  };
  const folder = workspace(files);
  const staged = inStages(folder, [['base.js'], ['more.js']], { host: 'none' });
  expectSame(staged, wholeProgram(folder, Object.keys(files), { host: 'none' }));
  assert.ok(staged.result.functions.find(({ name }) => name === 'local').reachable);
});

test('a stage serves as the contour of a tuned run', () => {
  const entries = ['lib/index.js', 'app/main.mjs'];
  const [folder, options] = [workspace(MODULES), { preset: 'tuned-propagation', set: ['tuning.above=0'] }];
  const staged = inStages(
    folder,
    entries.map((entry) => [entry]),
    options,
  );
  expectSame(staged, wholeProgram(folder, entries, options));
  assert.ok(staged.result.meets.length > 0);
});

test.run();
