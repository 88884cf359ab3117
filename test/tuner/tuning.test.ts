import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { contourToJson } from '../../preanalysis/index.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { runAnalysis, type Run } from '../../tuner/run.ts';
import { analyzeSource, expectCalls } from '../support/marks.ts';
import { workspace } from '../support/workspace.ts';

const WEAK = { host: 'none', sensitivity: 'fs' } as const;

const tuned = (tuning: { above: number; onEmpty?: 'skip' | 'stop' }, contour = 'field') =>
  ({ ...WEAK, extends: `tuned-${contour}`, tuning }) as const;

const mix = (calls: string): string => `
  function mix(to, from) {
    for (var key in from) to[key] = from[key];
    return to;
  }
  var f = { x: function () {} /* @fn a */, y: function () {} /* @fn b */ };
  var g = { x: function () {} /* @fn c */ };
  var h = mix({}, f);
  h.x(); // @calls ${calls}`;

const cutsOf = ({ cuts }: Run): string[] =>
  cuts.map(({ site, reason, dropped }) => `${site?.file.text.slice(site.start, site.end)}: ${reason}: ${dropped}`);

test('a weak baseline mixes up the methods of one object', () =>
  expectCalls({ ...WEAK, extends: 'baseline' }, mix('a,b')));

test('the field-based analysis keeps them apart', () => expectCalls({ extends: 'field', host: 'none' }, mix('a')));

test('tuned by it, the weak baseline finds just the right method, dense or sparse', () => {
  for (const sparse of [false, true]) expectCalls({ ...tuned({ above: 0 }), sparse }, mix('a'));
});

test('a set of no more than `above` functions is left alone', () => {
  expectCalls(tuned({ above: 1 }), mix('a'));
  expectCalls(tuned({ above: 2 }), mix('a,b'));
});

test('what an unsound contour removes is a cut, at its place', () => {
  const run = analyzeSource(tuned({ above: 0 }), mix('a'));
  assert.equal(cutsOf(run), ['h.x: contour: values of the property x outside the contour']);
  assert.is(run.status, 'complete');
  assert.is(run.sound, false);
});

test('an unsound contour that removes nothing leaves the result sound', () => {
  const run = analyzeSource(tuned({ above: 2 }), mix('a,b'));
  assert.equal([cutsOf(run), run.sound], [[], true]);
});

test('what a sound contour removes is no cut', () => {
  const run = analyzeSource(tuned({ above: 0 }, 'propagation'), mix('a'));
  assert.equal([cutsOf(run), run.sound], [[], true]);
  expectCalls(tuned({ above: 0 }, 'propagation'), mix('a'));
});

test('alone, the field-based analysis is never sound, and the propagation-based one is', () => {
  assert.is(analyzeSource({ extends: 'field', host: 'none' }, mix('a')).sound, false);
  assert.is(analyzeSource({ extends: 'propagation', host: 'none' }, mix('a')).sound, true);
});

const missedByTheContour = (hidden: string, later: string): string => `
  var api = { start: function () {} };
  api[['st', 'art'].join('')] = function () {}; // @fn hidden ${hidden}
  function later() {} // @fn later ${later}
  api.start();
  later();`;

test('with onEmpty stop, a call that has no callee left ends the path', () =>
  expectCalls(tuned({ above: 0, onEmpty: 'stop' }), missedByTheContour('dead', 'dead')));

test('with onEmpty skip, the program goes on after it', () =>
  expectCalls(tuned({ above: 0, onEmpty: 'skip' }), missedByTheContour('dead', 'reached')));

test('by default, what the baseline knows exactly is kept', () =>
  expectCalls({ extends: 'tuned-field', host: 'none' }, missedByTheContour('reached', 'reached')));

test('what exact code stores under a computed name is kept, even in a set that is met', () =>
  expectCalls(
    { extends: 'tuned-field', host: 'none', tuning: { above: 1 } },
    `
    var left = {}, right = {}, name = ['st', 'art'].join('');
    left[name] = function () {}; // @fn a
    right[name] = function () {}; // @fn b
    (Math.random() < 0.5 ? left : right).start(); // @calls a,b
  `,
  ));

const saved = (contour: unknown): string => `${workspace({ 'contour.json': JSON.stringify(contour) })}/contour.json`;

test('a saved contour tunes as it did when it was computed', () => {
  const { contour } = analyzeSource({ extends: 'field', host: 'none' }, mix('a'));
  const config = { ...WEAK, extends: 'baseline', tuning: { above: 0 }, contour: saved(contourToJson(contour!)) };
  expectCalls(config, mix('a'));
  assert.is(analyzeSource(config, mix('a')).sound, false);
});

test('a callee that is taken out of a saved contour is cut', () => {
  const source = `
    function a() {} // @fn a
    function b() {} // @fn b
    (Math.random() < 0.5 ? a : b)(); // @calls a`;
  const { contour, program } = analyzeSource({ extends: 'field', host: 'none' }, source);
  const b = program.files[0].functions.find(({ name }) => name === 'b')!;
  const callees = new Map(
    [...contour!.callees].map(([site, keys]) => [site, new Set([...keys].filter((key) => key !== b.key))]),
  );
  const config = { ...tuned({ above: 0 }), contour: saved(contourToJson({ ...contour!, callees })) };
  expectCalls(config, source);
  assert.equal(cutsOf(analyzeSource(config, source)), [
    '(Math.random() < 0.5 ? a : b)(): contour: callees outside the contour',
  ]);
});

const LABORIOUS = `
  const tools = { ${Array.from({ length: 40 }, (_, i) => `m${i}(x) { return { next: x, of: tools }; }`).join()} };
  let state = {};
  while (Math.random() < 0.5) for (const name in tools) state = tools[name](state);`;

test('a baseline that floods widens to a sound contour, and says so', () => {
  const run = (widenAt: number | null): Run =>
    analyzeSource({ extends: 'tuned-propagation', host: 'none', tuning: { widenAt } }, LABORIOUS);
  const [widened, whole] = [run(0.1), run(null)];
  assert.equal([widened.status, widened.sound, widened.widened, whole.widened], ['complete', true, true, false]);
  const edgesOf = ({ observations }: Run): string[] =>
    [...observations.edges].flatMap(([site, callees]) => [...callees.keys()].map((fn) => `${site.key} ${fn.key}`));
  assert.ok(edgesOf(whole).length >= 40);
  assert.equal(
    edgesOf(whole).filter((edge) => !edgesOf(widened).includes(edge)),
    [],
  );
});

test('tuning.fill is still accepted, and changes nothing', () =>
  expectCalls(
    { ...tuned({ above: 0 }), tuning: { above: 0, onEmpty: 'stop', fill: 16 } },
    missedByTheContour('dead', 'dead'),
  ));

test('no object of a flood is lost, however late it comes', () => {
  const kinds = Array.from({ length: 120 }, (_, i) => `() => ({ run() {} /* @fn run${i} reached */ })`);
  const source = `
    const queue = [];
    function unused() {} // @fn unused dead
    for (const make of [${kinds}]) setTimeout(() => queue.push(make()));
    setInterval(() => queue.pop()?.run());`;
  expectCalls('tuned-field', source);
  assert.ok(analyzeSource('tuned-field', source).cuts.some(({ dropped }) => dropped.includes('widened')));
});

test('a baseline that runs out of steps within its contour leaves the rest to it', () => {
  const source = `
    const tools = { ${Array.from({ length: 60 }, (_, i) => `m${i}(x) { return { ...x, next${i}: x, of: tools }; }`).join()} };
    let state = {};
    while (Math.random() < 0.5) for (const name in tools) state = tools[name](state);
    (function () {} /* @fn after reached */)();`;
  expectCalls({ extends: 'tuned-field', host: 'none', budget: { seconds: 5 } }, source);
});

test('callees that are picked from a known set of names need not be in the contour', () => {
  const names = Array.from({ length: 14 }, (_, i) => `op${i}`);
  const source = `
    class Machine { ${names.map((name) => `${name}() {} // @fn ${name}`).join('\n')}
    }
    const names = ${JSON.stringify(names.map((name) => name.toUpperCase()))}.map((name) => name.toLowerCase());
    const machine = new Machine();
    while (Math.random() < 0.5) machine[names[Math.floor(Math.random() * 14)] || 'op0'](); // @calls ${names.join(',')}`;
  expectCalls({ extends: 'tuned-field', host: 'none', tuning: { above: 1 } }, source);
});

test('a helper that start-up code calls from very many sites keeps its results apart', () => {
  const uses = Array.from({ length: 800 }, (_, i) => `const m${i} = wrap(function () {});`);
  const source = `
    function wrap(value) { return { default: value }; }
    ${uses.join(' ')}
    const first = wrap(function () {}); // @fn a
    const second = wrap(function () {}); // @fn b
    second.default(); // @calls b`;
  expectCalls({ extends: 'baseline', host: 'none' }, source);
});

test('a module starts up exactly, however long those before it have idled', () =>
  expectCalls(
    { extends: 'baseline' },
    `require('./busy');
    let count = 0;
    while (count < 1500) count++;
    if (count !== 1500) (function () {} /* @fn never dead */)();`,
    { 'busy.js': 'for (let i = 0; i < 40; i++) for (let j = 0; j < 4000; j++);' },
  ));

test('within a contour, a start-up that makes many objects from known values is followed to its end', () =>
  expectCalls(
    { extends: 'tuned-field', host: 'none' },
    `
    function copy(value) {
      if (typeof value !== 'object') return value;
      const result = {};
      for (const key of Object.keys(value)) result[key] = copy(value[key]);
      return result;
    }
    let rules = { min: { method() {} /* @fn min */ }, max: { method() {} /* @fn max */ } };
    for (let i = 0; i < 200; i++) rules = copy(rules);
    const schema = {};
    for (const name in rules) schema[name] = rules[name].method;
    schema.min(); // @calls min`,
  ));

test('a function that exact code has stored under a computed name is found there in a flood', () =>
  expectCalls(
    { extends: 'tuned-field', host: 'none' },
    `
    function Route() {}
    Route.prototype['POST'.toLowerCase()] = function () {}; // @fn stored reached
    const all = [{ post() {} }];
    for (const make of [${Array.from({ length: 120 }, () => '() => ({})')}]) while (Math.random() < 0.5) all.push(make());
    while (Math.random() < 0.5) all.push(new Route());
    while (Math.random() < 0.5) all.pop().post();`,
  ));

test('an entry after one on which the baseline has run out of time is reached through the contour', () => {
  const busy = `
    const tools = { ${Array.from({ length: 60 }, (_, i) => `m${i}(x) { return { ...x, next${i}: x, of: tools }; }`).join()} };
    let state = {};
    while (Math.random() < 0.5) for (const name in tools) state = tools[name](state);`;
  const folder = workspace({ 'busy.js': busy, 'later.js': '(function later() {})();' });
  let isTuning = false;
  const limits = {
    get seconds() {
      return isTuning ? 0 : Infinity;
    },
    megabytes: Infinity,
  };
  const { observations, status, cuts } = runAnalysis(
    [`${folder}/busy.js`, `${folder}/later.js`],
    loadConfig({ config: { extends: 'tuned-field', host: 'none' } }),
    ({ phase }) => (isTuning = phase === 'main analysis'),
    undefined,
    { limits },
  );
  assert.is(status, 'complete');
  assert.ok(cuts.some(({ dropped }) => dropped.includes('time budget')));
  assert.ok([...observations.functions].some(({ name }) => name === 'later'));
});

test.run();
