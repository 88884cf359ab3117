import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hostModels } from '../../models/host/index.ts';
import { Surface } from '../../models/host/surface.ts';
import { createRealm, readModels } from '../../models/realm.ts';

const browser = createRealm('browser');
const node = createRealm('node');

const describe = (atoms) =>
  atoms.map((atom) => (atom.kind === 'builtin' ? atom.name : atom.kind === 'any' ? atom.type : atom.value));

/** The property as an object of the template sees it. */
function lookUp(realm, name, key) {
  const template = realm.template(name);
  const [parent] = template.prototype;
  return template.property(key) ?? (parent.kind === 'builtin' ? lookUp(realm, parent.name, key) : undefined);
}

const valueOf = (realm, name, key) => describe(lookUp(realm, name, key).value);

/** The built-ins that a template's values and code name. */
function referencesOf(template) {
  const properties = template.keys().map((key) => template.property(key));
  const values = [template.prototype, template.numeric, template.other, ...Object.values(template.slots ?? {})];
  const atoms = [...values, ...properties.map(({ value }) => value)].flatMap((value) => value ?? []);
  const inCode = (fn) =>
    fn
      .code()
      .blocks.flatMap((block) => block.instructions)
      .flatMap((step) => (step.op === 'builtin' ? [step.name] : step.op === 'closure' ? inCode(step.fn) : []));
  return [
    ...atoms.flatMap((atom) => (atom.kind === 'builtin' ? [atom.name] : [])),
    ...properties.flatMap(({ get, set }) => [get, set]).filter(Boolean),
    ...(typeof template.code === 'object' ? inCode(template.code) : []),
  ];
}

for (const [host, realm] of Object.entries({ browser, node })) {
  const handWritten = readModels(hostModels(host).files);

  test(`every built-in of the ${host} host can be lowered, and names only built-ins that exist`, () => {
    const names = [...new Surface(host).names(), ...handWritten.names()];
    const dangling = names.flatMap((name) =>
      referencesOf(realm.template(name)).flatMap((target) => (realm.template(target) ? [] : `${name} -> ${target}`)),
    );
    assert.ok(names.length > 2000);
    assert.equal([...new Set(dangling)], []);
  });

  test(`every object that the ${host} models extend exists`, () => {
    const onlyExtended = handWritten.names().filter((name) => handWritten.layers(name)[0].shape === 'extension');
    assert.ok(onlyExtended.length > 10);
    assert.equal(
      onlyExtended.filter((name) => !hostModels(host).template(name)),
      [],
    );
  });
}

test('every extension API can be lowered, and names only built-ins that exist', () => {
  const realm = createRealm('extension');
  const files = hostModels('extension').files.filter((file) => /extension.\w+\.js$/.test(file));
  const handWritten = readModels(files)
    .names()
    .filter((name) => !browser.template(name) || name === 'globalThis' || name === 'Event#');
  const dangling = [...new Surface('extension').names(), ...handWritten].flatMap((name) =>
    referencesOf(realm.template(name)).flatMap((target) => (realm.template(target) ? [] : `${name} -> ${target}`)),
  );
  assert.ok(handWritten.includes('answerLater'));
  assert.equal([...new Set(dangling)], []);
  assert.equal(valueOf(realm, 'globalThis', 'browser'), ['chrome']);
  assert.equal(valueOf(realm, '{tabs.Tab}', 'url'), [undefined, 'string']);
  assert.is(lookUp(realm, 'chrome', 'runtime').optional, false);
  assert.is(lookUp(realm, 'chrome', 'sidebarAction').optional, true);
});

test('the search finds every generated name, and no other', () => {
  const surface = new Surface('browser');
  assert.equal(
    surface.names().filter((name) => surface.template(name)?.name !== name),
    [],
  );
  for (const name of ['', '!', 'Nod', 'Node.prototype.', '__proto__', '~'])
    assert.is(surface.template(name), undefined);
});

test('all the subinterfaces of elements share one constructor and one instance', () => {
  assert.equal(valueOf(browser, 'globalThis', 'HTMLDivElement'), ['AnyElement']);
  assert.equal(valueOf(browser, 'globalThis', 'SVGCircleElement'), ['AnyElement']);
  assert.is(browser.template('AnyElement.prototype').singleton, false);
  assert.is(lookUp(browser, 'Element#', 'checked').optional, true);
  assert.is(lookUp(browser, 'Element#', 'id').optional, false);
  assert.equal(valueOf(browser, 'Element#', 'firstChild'), [null, 'Element#', 'Text#', 'Comment#']);
});

test('the document and the window are definite', () => {
  assert.equal(valueOf(browser, 'globalThis', 'document'), ['document']);
  assert.equal(valueOf(browser, 'globalThis', 'window'), ['globalThis']);
  assert.equal(valueOf(browser, 'document', 'nodeType'), [9]);
  assert.equal(valueOf(browser, 'document', 'documentElement'), ['Element#']);
  assert.equal(valueOf(browser, 'Element#', 'ownerDocument'), ['document']);
  assert.equal(valueOf(browser, 'Text#', 'TEXT_NODE'), [3]);
  assert.is(lookUp(browser, 'document', 'attachEvent'), undefined);
});

test('the host decides the value of an attribute', () => {
  assert.is(lookUp(browser, 'Element#', 'innerHTML').volatile, true);
  assert.is(lookUp(browser, 'Element#', 'tagName').writable, false);
  assert.equal(describe(browser.template('DOMStringMap#').other), ['string']);
});

test('a Node class inherits as it does at run time, and a module and a global share their objects', () => {
  assert.equal(valueOf(node, 'node:http.IncomingMessage#', 'on'), ['node:events.prototype.on']);
  assert.equal(valueOf(node, 'node:net.Socket#', 'push'), ['node:stream.Readable.prototype.push']);
  assert.equal(valueOf(node, 'node:events', 'EventEmitter'), ['node:events']);
  assert.equal(valueOf(node, 'node:buffer', 'Buffer'), valueOf(node, 'globalThis', 'Buffer'));
  assert.equal(valueOf(node, 'globalThis', 'process'), ['node:process']);
  assert.equal(valueOf(node, 'node:fs', 'promises'), ['node:fs/promises']);
});

test('the shared Buffer has the slots of a typed array', () => {
  const slots = ['allocateTypedArray', 'setKeyMethods', 'initializeView']
    .flatMap((helper) => node.template(helper).code.code().blocks)
    .flatMap((block) => block.instructions)
    .flatMap((step) => (step.op === 'intrinsic' && step.name === 'setSlot' ? [step.literal] : []));
  assert.equal(Object.keys(node.template('Buffer#').slots).sort(), [...slots, 'overrides'].sort());
});

test('a host has only its own globals', () => {
  assert.is(lookUp(node, 'globalThis', 'document'), undefined);
  assert.is(lookUp(browser, 'globalThis', 'process'), undefined);
  assert.is(lookUp(createRealm('none'), 'globalThis', 'setTimeout'), undefined);
});

test('a core module without declarations is unknown code', () => {
  assert.equal(describe(node.template('node:_http_agent').prototype), ['unknownObject']);
  assert.is(node.template('node:no-such-module'), undefined);
});

test.run();
