// Each program runs twice, as the TypeScript compiler emits it and as it is desugared, and has to log the same.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { generate } from 'astring';
import { parse } from 'meriyah';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseSource } from '../../../frontend/syntax/parse.ts';
import { forEachNode } from '../../../frontend/syntax/tree.ts';
import { expectCalls } from '../../support/marks.ts';
import { workspace } from '../../support/workspace.ts';

const PRELUDE = `
  Symbol.metadata ??= Symbol('metadata'); Symbol.dispose ??= Symbol('dispose');
  Reflect.metadata = (key, value) => (target, name) => void log(key, name, value);
  const element = (name) => (...args) => [name, ...args.slice(0, 3)];
  var h = (...args) => args, Frag = 'Frag', React = { createElement: h, Fragment: 'Fragment' };
  var module = { exports: {} }, exports = module.exports;
  var require = (name) => (log('require', name), name === 'plain' ? { a: 1, self() { 'use strict'; return this; } }
    : { __esModule: true, default: 'default', a: 2, Fragment: 'F', jsx: element('jsx'), jsxs: element('jsxs') });`;

function logOf(code: string): string[] {
  const lines: string[] = [];
  const log = (...values: unknown[]) => void lines.push(values.map((value) => inspect(value, { depth: 8 })).join(' '));
  runInNewContext(`${PRELUDE}\n(function () {${code}\n})();`, { log });
  return lines;
}

function desugared(source: string, compilerOptions: object, name: string): string {
  const path = join(workspace({ 'tsconfig.json': JSON.stringify({ compilerOptions }) }), name);
  const { ast } = parseSource(source, { path, goal: 'commonjs' });
  forEachNode(ast, (node) => {
    assert.not.match(node.type, /^(TS|JSX|Decorator|AccessorProperty)/);
    assert.ok(node.start >= 0 && node.start <= node.end && node.end <= source.length, `${node.type} has no place`);
    if (typeof node.name === 'string') node.name = node.name.replace(/[%.]/g, '$$');
  });
  const code = generate(ast);
  parse(code, { lexical: true, sourceType: 'commonjs' });
  return code;
}

function expectAsCompiled(source: string, options: object = {}, name = 'main.ts'): void {
  const json = { target: 'es2022', module: 'commonjs', ...options };
  const compilerOptions = ts.convertCompilerOptionsFromJson(json, '.').options;
  const expected = logOf(ts.transpileModule(source, { compilerOptions, fileName: name }).outputText);
  assert.ok(expected.length > 0);
  assert.equal(logOf(desugared(source, json, name)), expected);
}

test('type syntax leaves the values around it', () =>
  expectAsCompiled(`
    interface I { x: number } type T = string; declare const ambient: number; declare function gone(): void;
    declare module 'm' { const a: 1 } declare global { var z: 1 } namespace OnlyTypes { export type A = 1 }
    function over(a: string): void;
    function over<U>(this: unknown, a: U, b?: number, ...rest: U[]) { return [a, b!, rest]; }
    const o = { self() { return this === o; } } as const satisfies object, inst = over<number>;
    let n = <number>1; (n as any) += 2; (n as number)++; [n!] = [n];
    log(inst(1), over.length, (o.self as any)(), o?.self!(), n, typeof OnlyTypes, typeof gone);
    abstract class A<T> implements I {
      [key: string]: unknown; x = 1; abstract y: T; declare z: T; abstract m(): void; optional?(): void;
      constructor(); constructor(a?: 1) {} k(): void; k(a?: 1) {}
    }
    log(new (A as any)(), Object.getOwnPropertyNames(A.prototype));`));

test('enums count, map back, merge and see their own members', () =>
  expectAsCompiled(`
    const A = 'outer', five = () => 5;
    enum E { A, B, C = 10, D, S = 'text', 'two words' = B | D, N = -1, Z, F = five(), T = \`t\` }
    enum E { Later = D + 1, Next }
    log(E, A);
    { enum E { Inner = 7 } log(E); }
    function f() { enum L { X = 1, Y = X << 1 } return L; } log(f());`));

test('a constant enum can be used above its declaration', () =>
  assert.equal(logOf(desugared('log(C.B); const enum C { A, B = A + 2 }', {}, 'main.ts')), ['2']));

test('namespaces export live variables, nest and merge', () =>
  expectAsCompiled(`
    namespace N {
      var hidden = 1; export let count = 0, { a, b: [c = 3] } = { a: 1, b: [] };
      export function bump(count2 = count) { count++; return { count, hidden, count2 }; }
      export const shadow = (count: number) => count; export class K {} export enum E { X }
      export namespace Inner { export const v = count + 1; }
    }
    namespace N { export namespace Inner { export const w = v; } export const seen = [bump(), E.X, Inner.v]; }
    namespace A.B.C { export const deep = 1; } namespace A.B { export const up = C.deep; }
    function f() {} namespace f { export const tag = 'f'; }
    import Alias = N.Inner;
    N.count = 10; log(N.bump(), N.shadow(2), N.seen, N.a, N.c, Alias, A, f.tag, typeof hidden, Object.keys(N));`));

for (const useDefineForClassFields of [true, false]) {
  test(`fields and parameter properties, with useDefineForClassFields ${useDefineForClassFields}`, () =>
    expectAsCompiled(
      `class Base { kept = 'base'; set hook(v) { log('setter', v); } static set s(v) { log('static setter', v); } }
      class A extends Base { kept: string; hook = 1; static s = 2; #p = 3; 'a b' = this.#p; }
      class B extends Base {
        #early = this.x; seen = [this.x, this.#early];
        constructor(public x: number, private readonly y = 2) { log('before'); super(); log(this.x, this.seen); }
      }
      class C { constructor(readonly z) {} accessor w = 4; static accessor ['k' + 1] = 5; }
      log(new A(), new B(1), new C(3), new C(3).w, C.k1);`,
      { useDefineForClassFields },
    ));
}

test('an old target assigns fields', () =>
  expectAsCompiled('class A { x = 1 } class B extends A { x: number } log(new B());', { target: 'es2020' }));

test('legacy decorators run in order and may replace what they decorate', () =>
  expectAsCompiled(
    `const note = (tag) => (log('evaluate', tag), (target, key, third) => log(tag, typeof target, key, typeof third));
    const twice = (target, key, d) => ({ ...d, value(...args) { return 2 * d.value.apply(this, args); } });
    const replace = (Base) => class Replaced extends Base { extra = true; };
    @note('class') @replace export class A {
      static made = new A();
      @note('static') static s() { return A.name; }
      @note('field') f = 1;
      @note('declared') declare g: 1;
      @note('outer') @twice m(@note('p0') a, @note('p1') b = 0) { return a; }
      @note('getter') get x() { return 1; }
      @note('computed') ['k' + 1]() {}
      constructor(@note('constructor') private c?) {}
    }
    log(new A(1), new A().m(4), A.s(), A.made, exports.A === A);`,
    { experimentalDecorators: true },
  ));

test('decorator metadata names the declared types', () =>
  expectAsCompiled(
    `const d = () => {}; class Service {} interface Shape {}
    @d class A { @d f: string; @d m(a: number[], s: Service): boolean {} constructor(private s: Service, x: Shape) {} }`,
    { experimentalDecorators: true, emitDecoratorMetadata: true },
  ));

test('standard decorators get a value and a context, in order', () =>
  expectAsCompiled(`
    const note = (tag) => (log('evaluate', tag), (value, { kind, name, access, addInitializer, ...rest }) => {
      log(tag, typeof value, kind, name, rest.static, rest.private, Object.keys(access ?? {}));
      rest.metadata[tag] = 1;
    });
    const later = (tag) => (value, context) => context.addInitializer(function () { log(tag, typeof this); });
    const plus = (n) => () => (value) => value + n;
    const wrap = (method) => function (...args) { return ['wrapped', method.apply(this, args)]; };
    const box = ({ get, set }) => ({ get() { return [get.call(this)]; }, init: (v) => v + '!' });
    const owner = { tag: 'owner', decorate() { log(this.tag); } };
    @note('class') @later('class') @((Base) => class Replaced extends Base {}) class A {
      @note('field') @plus('a') @plus('b') @later('field') f = 'f';
      @note('static field') @later('static field') static g;
      @note('method') @wrap @later('method') m() { return [this.#p(), this.#q, this.#r]; }
      @note('static') @later('static') @owner.decorate static s() { return A.name; }
      @note('private') @wrap #p() { return 'p'; }
      @wrap get #q() { return 'q'; }
      @note('setter') set x(v) {}
      @note('accessor') @box accessor y = 'y';
      @box accessor #r = 'r';
      @wrap ['k' + 1]() { return 1; }
    }
    const a = new A(), B = @note('expression') class {};
    log(a.f, a.m(), a.y, a.k1(), A.s(), B.name, Object.keys(A[Symbol.metadata]));`));

const ELEMENTS = `
  const ui = { Box: 'Box' }, Item = 'Item', rest = { r: 1 };
  log(<div id="a&amp;b" data-x={1} hidden xlink:href="#" {...rest}>
    one  two
      three &lt; {/* nothing */}{'four'} <ui.Box key="k" slot=<Item /> />
    <><my-tag>{1}</my-tag></>
  </div>);`;

test('classic JSX', () => expectAsCompiled(ELEMENTS, { jsx: 'react' }, 'main.tsx'));

test("JSX with the project's factory", () =>
  expectAsCompiled(ELEMENTS, { jsx: 'react', jsxFactory: 'h', jsxFragmentFactory: 'Frag' }, 'main.tsx'));

test('JSX pragmas', () =>
  expectAsCompiled(`/** @jsx h */ /* @jsxFrag Frag */${ELEMENTS}`, { jsx: 'react' }, 'main.tsx'));

test('automatic JSX', () =>
  expectAsCompiled(`${ELEMENTS} export {};`, { jsx: 'react-jsx', jsxImportSource: 'view' }, 'main.tsx'));

test('JSX in a .js file', () => expectAsCompiled(ELEMENTS, { jsx: 'react', allowJs: true }, 'main.js'));

const IMPORTS = `
  import type T from 'type'; import { type U } from 'inline'; import { V } from 'unused'; import 'effect';
  import { shadowed } from 'shadowed'; import { a } from 'used'; export type { W } from 'type-export';
  const v: V = (function (shadowed) { return shadowed; })({ shadowed: a });`;

test('imports that are only types load nothing', () => expectAsCompiled(IMPORTS));

test('verbatimModuleSyntax keeps unused imports', () =>
  assert.equal(
    logOf(desugared(IMPORTS, { verbatimModuleSyntax: true }, 'main.ts')).map((line) => line.split("'")[3]),
    ['inline', 'unused', 'effect', 'shadowed', 'used'],
  ));

test('imports and exports in CommonJS', () =>
  expectAsCompiled(`
    import whole, { a as one, self } from 'plain'; import named, * as all from 'compiled'; import old = require('old');
    import unused = require('unused');
    export let live = 1; export const fixed = { one }; export function hoisted() {} export enum E { A }
    interface Shape {} export { Shape, live as alias }; export default class K {}
    export { a as forwarded } from 'other'; export * from 'star';
    live++;
    log(whole.a, self(), named, all.a, old.a, Object.entries(exports).sort(), exports.__esModule);`));

for (const esModuleInterop of [true, false]) {
  test(`what imports take from a plain module, with esModuleInterop ${esModuleInterop}`, () =>
    expectAsCompiled(
      `import whole from 'plain'; import * as all from 'plain'; import * as some from 'plain'; export * as again from 'plain';
      log(whole?.a, all.default?.a, Object.keys(all).sort(), some.a, exports.again.default?.a);`,
      { esModuleInterop },
    ));
}

test('exports as a module in a cycle finds them, and as other modules change them', () =>
  expectAsCompiled(`
    log(exports.later, exports.listed, typeof exports.early, typeof exports.default);
    export let later = 1, [{ part }] = [{ part: 2 }]; const listed = 3; function early() {}
    export { listed, early }; export default function () {}
    exports.later = 4; exports.listed = 5;
    log(later, { part }, listed, exports.listed);`));

test('export =', () => expectAsCompiled('function f() {} namespace f { export const a = 1; } export = f; log(f.a);'));

test('using disposes in reverse, also after a throw', () =>
  expectAsCompiled(`
    const open = (name) => ({ [Symbol.dispose]() { log('dispose', name); } });
    try { using a = open('a'), none = null; using b = open('b'); log('body'); throw 1; } catch { log('caught'); }
    for (using c of [open('c'), open('d')]) log('loop');`));

const projectOf = (scripts: object, compilerOptions: object, typescript = '^5.4.0') => ({
  'package.json': JSON.stringify({ scripts, devDependencies: { typescript } }),
  'tsconfig.json': JSON.stringify({ compilerOptions }),
});

test('import() is a require, unless the compiler follows Node', () => {
  const files = {
    'node_modules/dual/package.json': '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
    'node_modules/dual/a.mjs': 'export const f = () => {}; // @fn imported',
    'node_modules/dual/a.cjs': 'exports.f = () => {}; // @fn required',
  };
  for (const [module, callee] of [
    ['commonjs', 'required'],
    ['node16', 'imported'],
  ]) {
    const source = `import('dual').then((dual) =>\n dual.f()); // @calls ${callee}`;
    expectCalls('baseline', { 'main.ts': source }, { ...files, ...projectOf({}, { module }) });
  }
});

test('the tool that a package runs decides whether imports come first, and whether unused ones run', () => {
  const run = (start: string, fate: string) =>
    expectCalls(
      'baseline',
      {
        'main.ts': `(globalThis as any).hook = () => {}; // @fn hook ${fate}
          import './plugin.ts';`,
      },
      { ...projectOf({ start }, { module: 'commonjs' }), 'plugin.ts': '(globalThis as any).hook?.();' },
    );
  run('tsc && node dist/main.js', 'reached');
  run('ts-node main.ts', 'reached');
  run('tsx main.ts', 'dead');
  const files = {
    ...projectOf({ start: 'node main.ts' }, {}),
    'a.ts': 'export const a = (() => 1)(); // @fn runs reached',
  };
  expectCalls('baseline', { 'main.ts': `import { a } from './a.ts';` }, files);
});

test('under ES5, the default of version 5, a class is a function with enumerable methods', () =>
  expectCalls(
    'baseline',
    {
      'main.ts': `class Base { constructor() {} // @fn constructor reached
        greet() {} } // @fn greet reached
        const heir: any = {}; (Base as any).call(heir);
        for (const key in Base.prototype) heir[key] = (Base.prototype as any)[key];
        heir.greet();`,
    },
    projectOf({}, {}),
  ));

test('decorator metadata loads the modules of classes, and not those of interfaces', () =>
  expectCalls(
    'baseline',
    {
      'main.ts': `import { Shape } from './types'; import { Store } from './store';
      @((target: unknown) => {}) class Service { constructor(shape: Shape, store: Store) {} }`,
    },
    {
      ...projectOf({}, { module: 'commonjs', experimentalDecorators: true, emitDecoratorMetadata: true }),
      'types/index.ts': `export * from './shape';\nthrow new Error();`,
      'types/shape.ts': 'export interface Shape {}',
      'store.ts': 'export class Store {}\n(() => {})(); // @fn loaded reached',
    },
  ));

test('a constant enum has its values though it is only declared', () =>
  expectCalls(
    'baseline',
    {
      'main.ts': `import { Level as L } from 'log';
      const run = () => {}; // @fn run
      [0, 0, 0, run][Side.Right + L.High](); // @calls run`,
    },
    {
      ...projectOf({}, { module: 'commonjs' }),
      'globals.d.ts': 'declare const enum Side { Left, Right }',
      'node_modules/log/package.json': '{ "types": "log.d.ts" }',
      'node_modules/log/log.d.ts': 'export declare const enum Level { High = 2 }',
    },
  ));

test('from version 6 on, a script is strict', () => {
  const source = (fate: string) => ({
    'main.ts': `function strict() {} // @fn strict ${fate}\n(function (this: unknown) { if (!this) strict(); })();`,
  });
  expectCalls('baseline', source('reached'), projectOf({}, { module: 'commonjs' }, '^6.0.0'));
  expectCalls('baseline', source('dead'), projectOf({}, { module: 'commonjs' }));
});

test.run();
