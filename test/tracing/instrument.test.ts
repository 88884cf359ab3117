import vm from 'node:vm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { instrumentFile, instrumentGenerated, type Instrumented } from '../../frontend/tracing/instrument/index.ts';
import { BASE, type Probe } from '../../frontend/tracing/instrument/probes.ts';
import type { Fact } from '../../frontend/tracing/runtime/recorder.ts';
import { realmScript } from '../../frontend/tracing/runtime/scripts.ts';

const newRealm = () => vm.createContext(vm.constants.DONT_CONTEXTIFY);

/** Runs a script in a realm with a recorder. */
async function runRecorded(text: string) {
  const facts: Fact[] = [];
  const probes: (Probe & { text: string })[] = [];
  const place = (source: string, instrumented: Instrumented) => {
    const base = probes.length + 1;
    probes.push(...instrumented.probes.map((probe) => ({ ...probe, text: source.slice(probe.start, probe.end) })));
    return { code: instrumented.code.replaceAll(BASE, String(base)), base };
  };
  const realm = newRealm();
  vm.runInContext(
    realmScript,
    realm,
  )({
    report: (...fact: Fact) => facts.push(fact),
    instrument: (source: string) => place(source, instrumentGenerated(source)),
  });
  const value = await vm.runInContext(place(text, instrumentFile(text, 'a.js', 'script', 'node')).code, realm);
  const textOf = (id: number) => (id === 0 ? '-' : probes[id - 1].text.replace(/\s*[{\n][^]*/, ''));
  const edges = facts.flatMap(([kind, site, fn]) => (kind === 'call' ? `${textOf(site)} -> ${textOf(fn)}` : []));
  return { value, edges, facts };
}

/** The last expression of each is compared. */
const SAME_BEHAVIOUR: Record<string, string> = {
  'receivers and optional chains': `
    const o = { n: 1, m() { return this; }, none: undefined };
    [o.m().n, o?.m().m().n, (o?.m)().n, o.none?.().x.y, o.none?.[0](), delete o?.m().n, o.n]`,
  'the order of evaluation': `
    const log = [], step = (n) => (log.push(n), n), key = { toString: () => step('m') };
    const o = { get m() { step('get'); return (...all) => step(all.join()); } };
    (step('object'), o)[key](step(1), ...[step(2)], step(3)); o.m(); log`,
  'names of functions': `
    function take(f, g = () => {}) { return [f.name, g.name]; }
    let a; a ||= function () {};
    const make = () => class {};
    [take(class {}), take(() => {}), a.name, make().name, (function* (x, y,) {}).length]`,
  'source text': `
    class A { m(x) { return x ? this.m(0) : [].map((y) => y[x]); } }
    [A, (a) => a(), function* () { yield 1; }, Function('a', 'return a()'), Function, Function.prototype.toString].map(String)`,
  'lines without semicolons': `
    let n = 0
    const f = () => { n++ }
    f()
    n = n / f.length
    if (n) f(); else f()
    do f(); while (!n) f()
    new f.constructor
    n`,
  'the messages of type errors': `
    const table = { m: () => ({}) }, name = 'x';
    [() => table.x(), () => table[name](1), () => table.m().x(), () => new table.x(), () => name()].map((f) => {
      try { f(); } catch (error) { return error.message; }
    })`,
  'direct and indirect eval': `
    var where = 'global';
    function f() {
      var where = 'local', alias = eval;
      eval('var made = 1');
      return [eval('where'), (0, eval)('where'), alias('where'), globalThis.eval('where'), made, alias === globalThis.eval];
    }
    [f(), eval('1; if (false) 2;'), eval('3; try { 4 } finally { 5 }'), eval(6), { eval: (text) => text }.eval('f()')]`,
  'constructors of functions': `
    const Async = (async () => {}).constructor;
    class Callable extends Function {}
    [new Function('a', 'b', 'return a + b')(1, 2), f => f instanceof Function, (() => {}).constructor === Function,
      Async('await 1') instanceof Async, new Callable('') instanceof Callable].map(String)`,
  'aliased arguments': `
    function f(a) { a = 2; return arguments[0]; }
    function* g(a) { a = 2; yield arguments[0]; }
    function h(arguments) { return arguments; }
    [f(1), g(1).next().value, h()]`,
  'a sandbox that claims every name': `
    const inside = { f: () => 1 };
    with (new Proxy(inside, { has: () => true })) f() + 1`,
  'generators and finalizers': `
    function* g() { try { return yield yield; } finally { yield 'last'; } }
    const it = g();
    [it.next(), it.next(1), it.next(2), it.next()]`,
};

for (const [title, text] of Object.entries(SAME_BEHAVIOUR)) {
  test(`instrumented code keeps ${title}`, async () => {
    const plain = vm.runInContext(text, newRealm());
    assert.is(JSON.stringify((await runRecorded(text)).value), JSON.stringify(plain));
  });
}

test('every line keeps its number', () => {
  const text = Object.values(SAME_BEHAVIOUR)
    .map((each) => `{${each}}`)
    .join('\n');
  const { code } = instrumentFile(text, 'a.js', 'script', 'node');
  assert.ok(code.length > 2 * text.length);
  assert.is(code.split('\n').length, text.split('\n').length);
});

const expectEdges = async (text: string, edges: string[]) => assert.equal((await runRecorded(text)).edges, edges);

test('a site calls through call, apply, bind and implicit constructors', () =>
  expectEdges(
    `function f() {} class A { constructor() {} } class B extends A {}
    f.call(null); f.apply(null, []); f.bind(null)(); new B; f\`\`;`,
    [
      'f.call(null) -> function f()',
      'f.apply(null, []) -> function f()',
      'f.bind(null)() -> function f()',
      'new B -> constructor()',
      'f`` -> function f()',
    ],
  ));

test('each callback of a built-in has its site, whatever the one before it called', () =>
  expectEdges(
    `function inner() {} function first() { try { return inner(); } finally { inner(0); } } async function second() { await 0; } function third() {}
    const all = [first, second, third], { call } = Function; all.forEach(call, call);`,
    [
      'all.forEach(call, call) -> function first()',
      'inner() -> function inner()',
      'inner(0) -> function inner()',
      'all.forEach(call, call) -> async function second()',
      'all.forEach(call, call) -> function third()',
    ],
  ));

test('getters, conversions and later callbacks have no site', () =>
  expectEdges(
    `function f() { return o; } function getter() { return f; } function valueOf() {} function later() {}
    const o = Object.defineProperty({ valueOf }, 'm', { get: getter });
    f().m(); Math.abs(1) + o; Promise.resolve().then(later);`,
    [
      'f() -> function f()',
      '- -> function getter()',
      'f().m() -> function f()',
      '- -> function valueOf()',
      '- -> function later()',
    ],
  ));

test('defaults, field initializers and generators do not hide a call', () =>
  expectEdges(
    `function one() {} function f(a = one(1)) {} class A { x = one(2); constructor() {} } function* g() {}
    f(); new A(); g();`,
    [
      'one(1) -> function one()',
      'f() -> function f(a = one(1))',
      'one(2) -> function one()',
      'new A() -> constructor()',
      'g() -> function* g()',
    ],
  ));

test('an error that a built-in throws leaves no site behind', () =>
  expectEdges(`function valueOf() {} try { JSON.parse('?'); } catch { +{ valueOf }; }`, ['- -> function valueOf()']));

test('hot code reports each fact once', async () => {
  const loop = (rounds: number) => `
    const table = { a() {}, b() { return arguments.length; } };
    for (let i = 0; i < ${rounds}; i++) table[i % 2 ? 'a' : 'b'](i);`;
  assert.equal((await runRecorded(loop(1000))).facts, (await runRecorded(loop(2))).facts);
});

test('a program that replaces built-ins does not disturb the recorder', () =>
  expectEdges(
    `const fail = () => { throw 0; }; function f() {}
    Set.prototype.has = Set.prototype.add = Array.prototype.push = String.prototype.slice = Reflect.apply = fail;
    const key = 'name'; f[key]; String(f); eval('f()');`,
    ['f() -> function f()'],
  ));

test.run();
