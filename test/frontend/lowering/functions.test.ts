import { readFileSync, readdirSync } from 'node:fs';
import type * as ESTree from 'estree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Code, IRFunction } from '../../../frontend/ir/functions.ts';
import { functionsWithin, verifyCode } from '../../../frontend/ir/verifier.ts';
import { TAKES_LITERAL } from '../../../frontend/lowering/intrinsic-calls.ts';
import { lowerModelFunction, modelSourceFile } from '../../../frontend/lowering/model-functions.ts';
import { packagePath } from '../../../frontend/package-root.ts';
import { parseSource } from '../../../frontend/syntax/parse.ts';
import { INTRINSICS } from '../../../models/intrinsics.ts';
import { createRealm } from '../../../models/realm.ts';
import { functionIn, instructionsOf, scriptOf } from './lower.ts';

const BROAD = `
  var a = 1, [b, { c = 2, ...d }, ...e] = f;
  label: for (let i = 0; i < 3; i++) { switch (typeof i) { case 'number': continue label; default: () => i; } }
  do { if (a) function g() {} } while (a?.[b]?.(c) ?? !d);
  for (var k = 0 in a) with (a) { k++; delete k; h(k); }
  try { throw a; } catch ({ message }) { a ||= message; } finally { b **= 2; }
  function sloppy(x, x, y) { arguments[0] = y; x = eval('x'); return () => [arguments, new.target, this]; }
  function* steps(x = () => x, ...r) { for (const [y = yield] of r) try { yield* y; } finally { return yield; } }
  async function* stream() { for await (const x of a) { if (x) return x; yield* x; break; } }
  const wait = async ({ x }) => ({ __proto__: await x, [x]: class {}, get y() { return super.y; }, ...x });
  class A extends (a, b) {
    static #s = 1; [a] = () => this; #m() {} set #p(v) {}
    constructor(...r) { (() => super(...r))(); this.#p = #m in this; }
    static { var v = tag\`\${A.#s}\`; }
  }
  class B extends A { x = import('./none.js'); }
  for (;;);`;

function modelFunction(text: string): IRFunction {
  const [node] = parseSource(text, { path: 'model.js', goal: 'module' }).ast.body;
  return lowerModelFunction(node as ESTree.Function, modelSourceFile('model.js', text), {
    name: 'f',
    construction: 'none',
  });
}

const faultsWithin = (roots: IRFunction[]): string[] =>
  [...functionsWithin(roots)].flatMap((fn) => verifyCode(fn.code()).map((fault) => `${fn.key}: ${fault}`));

test('all of the syntax lowers to code that verifies, under distinct keys', () => {
  const program = scriptOf(BROAD);
  const all = functionsWithin([program.main]);
  assert.equal(faultsWithin([program.main]), []);
  assert.is(new Set([...all].map(({ key }) => key)).size, all.size);
  assert.equal(
    program.files[0].functions.filter((fn) => !all.has(fn)),
    [],
  );
});

test('the runtime helpers verify, and they and lowered code name only built-ins that exist', () => {
  const realm = createRealm('none');
  const folder = packagePath('models', 'runtime');
  const text = readdirSync(folder)
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'))
    .join('\n');
  const helpers = [...text.matchAll(/^function (\w+)/gm)].map(([, name]) => realm.template(name)?.code as IRFunction);
  assert.equal(faultsWithin(helpers), []);
  const steps = [...functionsWithin([...helpers, scriptOf(BROAD).main])].flatMap(instructionsOf);
  assert.equal(
    steps.flatMap((step) => (step.op === 'builtin' && !realm.template(step.name) ? step.name : [])),
    [],
  );
  assert.equal(
    steps.flatMap((step) => (step.op === 'intrinsic' && !(step.name in INTRINSICS) ? step.name : [])),
    [],
  );
});

test('the verifier finds a read without a write', () => {
  const code = functionIn(scriptOf('function f(a) { return a + 1; }'), 'f').code();
  const [entry] = code.blocks;
  const broken: Code = { ...code, blocks: [{ ...entry, instructions: entry.instructions.slice(1) }] };
  assert.ok(verifyCode(broken).includes('r5 may be read before it is written'));
});

test('a file lists its source functions with their ranges, top level first', () => {
  const text = 'class A { x = () => {}; constructor() {} static get y() {} }\nfunction* g(a, b = 1) {}';
  const [file] = scriptOf(text).files;
  const listed = file.functions.map((fn) => [fn.name, text.slice(fn.site.start, fn.site.end), fn.site.owner?.name]);
  assert.equal(listed, [
    ['(top level)', text, undefined],
    ['A', 'constructor() {}', '(top level)'],
    ['get y', 'static get y() {}', '(top level)'],
    ['x', '() => {}', 'A'],
    ['g', 'function* g(a, b = 1) {}', '(top level)'],
  ]);
  assert.equal(file.position(file.functions[4].site.start), { line: 2, column: 1 });
});

test('an implicit call never has the site of an explicit one', () => {
  const source = 'async function f() { for (const x of g()) [...g()], await g(), g(...g()); const [y] = g(); }';
  const calls = instructionsOf(functionIn(scriptOf(source), 'f', 'part')).filter((step) => step.op === 'call');
  const explicit = new Set(calls.filter((call) => call.explicit).map(({ site }) => site));
  assert.is(explicit.size, 6);
  assert.equal(
    calls.filter((call) => !call.explicit && explicit.has(call.site)),
    [],
  );
});

test('a variable that carries a key from a read to a write is split, but a counter is not', () => {
  const splits = (source: string): number =>
    functionIn(scriptOf(source), 'f')
      .code()
      .blocks.filter(({ terminator }) => terminator.op === 'split').length;
  assert.is(splits('function f(to, from, key) { to[key] = from[key]; }'), 1);
  assert.is(splits('function f(to, keys) { var key = keys[0]; to[key] = wrap(key); }'), 1);
  assert.is(splits('function f(to, from) { for (var i = 0; i < 9; i++) to[i] = from[i]; }'), 0);
  assert.is(splits('function f(to, key) { to[key] = 1; }'), 0);
});

test('parameters stay in registers unless the arguments object is changed', () => {
  const unaliased = (body: string) =>
    instructionsOf(functionIn(scriptOf(`function f(a, b) { ${body} }`), 'f')).find((step) => step.op === 'arguments')
      ?.unaliased;
  assert.is(unaliased('var list = arguments; return g.apply(this, list);'), 2);
  assert.is(unaliased('var list = arguments; list[0] = 1;'), 0);
  assert.is(unaliased('"use strict"; return g(arguments);'), 0);
});

test('in a model, free names are built-ins and $names are intrinsics', () => {
  const steps = instructionsOf(modelFunction("function f(o) { return $slot('s', lengthOf(o[Symbol.iterator])); }"));
  assert.equal(
    steps.flatMap((step) => (step.op === 'builtin' ? step.name : [])),
    ['lengthOf', 'Symbol.iterator'],
  );
  assert.equal(
    steps.flatMap((step) => (step.op === 'intrinsic' ? [step.name, step.literal] : [])),
    ['slot', 's'],
  );
});

test('a fault in a model names its place', () => {
  assert.throws(
    () => modelFunction('function f(o) {\n  $slot(o);\n}').code(),
    /model\.js:2:3: \$slot takes a string literal first/,
  );
});

test('the front end knows which intrinsics take a literal', () => {
  const documented = Object.entries(INTRINSICS).filter(([, signature]) => signature.startsWith('(literal'));
  assert.equal([...TAKES_LITERAL].sort(), ['builtin', ...documented.map(([name]) => name)].sort());
});

test('evaluated text is compiled once, as a part of the function around it', () => {
  const program = scriptOf('function f(a) { "use strict"; eval(a); }');
  const fn = functionIn(program, 'f');
  const at = instructionsOf(fn).find((step) => step.op === 'eval')!;
  const compiled = program.compile('a + 1', at)!;
  assert.equal(
    [compiled.role, compiled.site.owner === fn, compiled === program.compile('a + 1', at)],
    ['part', true, true],
  );
  assert.equal(['a +', 'with (a);', 'super.x', 'this.#x'].map((text) => program.compile(text, at)).filter(Boolean), []);
});

test.run();
