import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readSourceText } from '../../../frontend/syntax/decode.ts';
import { SourceSyntaxError, parseSource, type ParseOptions } from '../../../frontend/syntax/parse.ts';
import { forEachNode, type AnyNode } from '../../../frontend/syntax/tree.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { workspace } from '../../support/workspace.ts';

const folder = workspace({});

const parse = (text: string, name = 'a.js', options: Partial<ParseOptions> = {}) =>
  parseSource(text, { path: join(folder, name), goal: 'detect', ...options });

function nodesOf(root: object, type: RegExp): AnyNode[] {
  const nodes: AnyNode[] = [];
  forEachNode(root, (node) => type.test(node.type) && nodes.push(node));
  return nodes.sort((a, b) => a.start - b.start);
}

function errorOf(...args: Parameters<typeof parse>): string {
  try {
    parse(...args);
    return 'parsed';
  } catch (error) {
    assert.instance(error, SourceSyntaxError);
    return `${(error as SourceSyntaxError).offset}: ${(error as Error).message}`;
  }
}

test('a file is CommonJS unless it only parses as a module', () => {
  for (const text of ['return 010', 'x = 1 <!-- y', 'import("a")']) assert.is(parse(text).goal, 'commonjs');
  for (const text of ['export {}', 'import.meta', 'await f()']) assert.is(parse(text).goal, 'module');
});

test('TypeScript that mixes import with CommonJS is CommonJS', () => {
  assert.is(parse('export const a = 1', 'a.ts').goal, 'module');
  assert.is(parse('await f()', 'a.ts').goal, 'module');
  assert.is(parse('export const main = require.main === module', 'a.ts').goal, 'commonjs');
  assert.is(parse('export const f = (require) => require("a")', 'a.ts').goal, 'module');
});

test('an error has the offset of the reading that got furthest', () => {
  assert.is(errorOf('import a from "a"; f(; )'), "21: Unexpected token: ';'");
  assert.is(errorOf('f(;', 'a.js', { offset: 100 }), "102: Unexpected token: ';'");
  assert.is(errorOf('caf\ufffd()'), '3: This is not UTF-8; save the file as UTF-8');
  assert.is(errorOf('let a: = 1', 'a.ts'), '7: Type expected.');
  assert.is(errorOf('f(); export {}', 'a.ts', { goal: 'script' }), '5: A classic script cannot import or export');
  assert.is(errorOf('export = 1', 'a.mts', { goal: 'module' }), "0: An ES module cannot use 'export ='");
});

test('an offset moves every node once', () => {
  const { ast } = parse('x = { a }', 'a.js', { offset: 10 });
  assert.equal([...new Set(nodesOf(ast, /Identifier/).map((node) => node.start))], [10, 16]);
});

test('evaluated code may use what the code around it provides', () => {
  const options = { goal: 'script', evalCode: true } as const;
  for (const text of ['super.m(); with (a);', 'super()', 'new.target', 'this.#secret']) {
    assert.is(parse(text, 'eval', options).ast.body[0].start, 0);
  }
  assert.is(errorOf('return 1', 'eval', options), '0: Illegal return statement');
  assert.is.not(errorOf('super.x }, n() {', 'eval', options), 'parsed');
});

test('import assertions are read as attributes', () =>
  assert.is(nodesOf(parse('import a from "./a.json" assert { type: "json" }').ast, /ImportAttribute/)[0].start, 34));

test('typescript-estree reads JavaScript as JavaScript', () =>
  assert.is(nodesOf(parse('a < b > (c)', 'page.html', { parser: 'typescript-estree' }).ast, /Call/).length, 0));

test('written functions and calls keep their place, and made ones are marked', () => {
  const text = 'namespace N { export const f = (a: number): void => g<T>(a)! }\n@d class A { accessor x = <b /> }';
  const nodes = nodesOf(parse(text, 'a.tsx').ast, /Function|Call/);
  const written = nodes.filter((node) => !node.synthetic).map((node) => text.slice(node.start, node.end));
  assert.equal(written, ['(a: number): void => g<T>(a)!', 'g<T>(a)']);
  assert.ok(nodes.length > written.length);
});

test('without a setting, JSX is classic if its factory is in scope', () => {
  const imports = (text: string) => nodesOf(parse(text, 'a.jsx').ast, /Literal/).map((node) => node.value);
  assert.equal(imports('import React from "lib"; <a />'), ['lib', null, 'a']);
  assert.ok(imports('export default <a />').includes('react/jsx-runtime'));
});

test("a solution's settings are those of the project that includes the file", () => {
  const root = workspace({
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    'tsconfig.app.json': '{ "extends": "./base.json", "include": ["app"] }',
    'base.json': '{ "compilerOptions": { "jsx": "react", "jsxFactory": "make" } }',
    'app/a.tsx': '',
  });
  const { ast } = parseSource('<a />', { path: join(root, 'app/a.tsx'), goal: 'detect' });
  assert.is(nodesOf(ast, /Identifier/)[0].name, 'make');
});

test('text is decoded as its bytes say', () => {
  const text = 'café("€")';
  const littleEndian = Buffer.from(`\ufeff${text}`, 'utf16le');
  const files = {
    plain: text,
    marked: `\ufeff${text}`,
    littleEndian,
    bigEndian: Buffer.from(littleEndian).swap16(),
    unmarked: littleEndian.subarray(2),
    legacy: Buffer.from('caf\xe9("\x80")', 'latin1'),
  };
  const root = workspace(files);
  for (const name of Object.keys(files)) assert.is(readSourceText(join(root, name)), text, name);
});

test('a file that cannot be read is named', () => {
  const root = workspace({ wide: Buffer.from([0xff, 0xfe, 0, 0]), 'folder/a': '' });
  const error = (name: string) => inputErrorOf(() => readSourceText(join(root, name)), root);
  assert.is(error('absent'), 'absent: no such file or folder');
  assert.is(error('folder'), 'folder: it is a folder, not a file');
  assert.is(error('wide'), 'wide: UTF-32 is not supported; save it as UTF-8');
});

test.run();
