import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ModelLibrary } from '../../models/library.ts';
import { layRealm, type HostSurface } from '../../models/realm.ts';
import type { ObjectTemplate } from '../../models/templates.ts';

const NO_HOST: HostSurface = { template: () => undefined, globals: new Map() };

const realmOf = (text: string, surface = NO_HOST) => layRealm(new ModelLibrary([{ name: 'm.js', text }]), surface);
const builtin = (name: string) => [{ kind: 'builtin', name }];
const constant = (value: unknown) => [{ kind: 'constant', value }];

test('members are built-ins with their own name and length', () => {
  const realm = realmOf(`builtin('Box.prototype', {
  map(callback, thisArg = undefined) {},
  get size() {},
  set size(value) {},
  [Symbol.iterator]() {},
});`);
  const described = (name: string) => ['name', 'length'].map((key) => realm.template(name)?.property(key)?.value);
  assert.equal(described('Box.prototype.map'), [constant('map'), constant(1)]);
  assert.equal(described('get Box.prototype.size'), [constant('get size'), constant(0)]);
  assert.equal(described('Box.prototype.@@iterator'), [constant('[Symbol.iterator]'), constant(0)]);
  const size = realm.template('Box.prototype')?.property('size');
  assert.equal([size?.get, size?.set], ['get Box.prototype.size', 'set Box.prototype.size']);
  assert.is(realm.template('Box.prototype.missing'), undefined);
});

test('a constructor and its prototype are linked, and a global is exposed', () => {
  const realm = realmOf(`builtin('globalThis', {});
global('Box', function Box() {});
builtin('Box.prototype', {});
function hidden() {}`);
  assert.equal(realm.template('Box')?.property('prototype')?.value, builtin('Box.prototype'));
  assert.equal(realm.template('Box.prototype')?.property('constructor')?.value, builtin('Box'));
  assert.equal(realm.template('globalThis')?.keys(), ['Box']);
});

test('wrappers set attributes, and values may be unknown or nested', () => {
  const realm = realmOf(
    `builtin('a', { x: enumerable(constant($either(-1, $anyString()))), inner: { list: [null] } });`,
  );
  assert.equal(realm.template('a')?.property('x'), {
    value: [...constant(-1), { kind: 'any', type: 'string' }],
    writable: false,
    enumerable: true,
    configurable: false,
  });
  assert.equal(realm.template('a.inner.list')?.keys(), ['0', 'length']);
  assert.is(realm.template('a.inner.list')?.class, 'Array');
});

test('a key such as __proto__ is a key like any other', () => {
  const template = realmOf(`builtin('a', { '__proto__': 1 });`).template('a');
  assert.equal(template?.keys(), ['__proto__']);
  assert.is(template?.property('constructor'), undefined);
});

test('a hand-written member wins over a generated one, and the rest stay', () => {
  const generated: ObjectTemplate = {
    name: 'Page',
    class: 'Document',
    prototype: [{ kind: 'builtin', name: 'Node' }],
    singleton: false,
    keys: () => ['title', 'write'],
    property: () => ({
      value: [{ kind: 'any', type: 'string' }],
      writable: true,
      enumerable: true,
      configurable: true,
    }),
  };
  const surface = { ...NO_HOST, template: (name: string) => (name === 'Page' ? generated : undefined) };
  const page = realmOf(`extend('Page', { write(text) {}, open() {} });`, surface).template('Page');
  assert.equal(page?.keys(), ['title', 'write', 'open']);
  assert.equal(page?.property('write')?.value, builtin('Page.write'));
  assert.equal(page?.property('title'), generated.property('title'));
  assert.equal([page?.class, page?.prototype, page?.singleton], ['Document', builtin('Node'), false]);
});

test('a declaration is parsed only when it is needed', () => {
  const realm = realmOf(`function sound() {}\nfunction broken( {}\n`);
  assert.ok(realm.template('sound'));
  assert.throws(() => realm.template('broken'), /m\.js:\d+:\d+: /);
});

const FAULTS: [string, RegExp][] = [
  [`builtin('a', {});\nbuiltin('a', {});`, /m\.js:2:1: a is already declared at m\.js:1:1/],
  [`builtin('a', {});\nconst b = 1;`, /m\.js:2:1: expected a declaration at the start of a line/],
  [`start();\nbuiltin('a', {});`, /m\.js:1:1: expected a declaration at the start of a line/],
  [`builtin('a');`, /m\.js:1:1: builtin needs a body/],
  [`builtin('a', 1);`, /m\.js:1:14: expected a function, an object literal or an array literal/],
  [`builtin('a', { x: 1 + 1 });`, /m\.js:1:19: expected a value/],
  [`builtin('a', { [x]: 1 });`, /m\.js:1:17: a computed key must be a well-known symbol/],
  [`builtin('a', {}, { proto: null });`, /m\.js:1:20: unknown option proto/],
  [`builtin('a', {}, { singleton: 0 });`, /m\.js:1:31: singleton must be true or false/],
];

for (const [text, message] of FAULTS) {
  test(`reports ${message.source}`, () => assert.throws(() => realmOf(text).template('a'), message));
}

test.run();
