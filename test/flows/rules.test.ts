import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fits } from '../../clients/flows/rule-book.ts';
import { readRules, shippedRulePaths, shippedRules } from '../../clients/flows/rules.ts';
import { InputError } from '../../frontend/input-error.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { createRealm } from '../../models/realm.ts';
import { damaged } from '../support/damage.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';
import { flowsIn, kindsOf, nodeProgram, page } from './support.ts';

const HOSTS = ['node', 'browser', 'extension'] as const;

test('the shipped rules are valid', () => {
  for (const path of new Set(HOSTS.flatMap(shippedRulePaths))) assert.is(readRules(path).formatVersion, 1);
});

test('each name in the shipped rules is that of a built-in', () => {
  const realms = HOSTS.map(createRealm);
  const generated = HOSTS.flatMap((host) =>
    readFileSync(packagePath(`models/generated/${host}.tsv`), 'utf8').match(/^[^\t\n]+/gm),
  );
  const exists = (name) =>
    ['require', 'import'].includes(name) ||
    realms.some((realm) => realm.template(name)) ||
    generated.some((each) => fits(name, each));
  const rules = HOSTS.flatMap(shippedRules).flatMap((set) => Object.values(set).filter(Array.isArray).flat());
  const names = rules.flatMap((rule) =>
    typeof rule === 'string' ? rule : [rule.call, rule.object, rule.put, rule.get].flat(),
  );
  assert.equal(
    [...new Set(names)].filter((name) => name !== undefined && !exists(name)),
    [],
  );
});

test("a program's own functions can be sources, sinks and sanitizers", () => {
  const rules = [
    {
      sources: [
        { kind: 'secret', function: 'readKey' },
        { kind: 'order', function: 'app.js#onOrder', parameter: 1 },
      ],
      sinks: [{ kind: 'sql', function: 'Database#query', arguments: ['0.text'] }],
      sanitizers: [{ function: 'quote', for: 'sql' }],
    },
  ];
  const kindsFor = (call) =>
    kindsOf(
      flowsIn(
        nodeProgram(`class Database { query(request) {} }
          const db = new Database(), readKey = () => 'k', quote = (text) => "'" + text + "'";
          function onOrder(id, item) { ${call} }
          onOrder('1', 'tea');`),
        { rules },
      ),
    );
  assert.equal(kindsFor('db.query({ text: item + readKey() })'), ['secret -> sql', 'order -> sql']);
  assert.equal(kindsFor('db.query({ text: id + quote(item), values: [readKey()] })'), []);
  assert.equal(kindsFor('db.query({ text: readKey().split(",")[0] })'), ['secret -> sql']);
  assert.equal(kindsFor('eval(quote(item))'), ['order -> code']);
});

test('what is read from the objects that a source gives is a source too', () => {
  const rules = [{ sources: [{ kind: 'secret', function: 'account' }] }];
  const kindsFor = (name) =>
    kindsOf(
      flowsIn(
        nodeProgram(`const account = () => ({ user: { key: 'k' } }), guest = () => ({ user: { key: 'g' } });
      account(), eval(${name}().user.key);`),
        { rules },
      ),
    );
  assert.equal([kindsFor('account'), kindsFor('guest')], [['secret -> code'], []]);
});

test('a function of the program is not taken for the built-in of its name', () => {
  const script = `const encodeURIComponent = (text) => text;\ndocument.write(encodeURIComponent(location.hash));`;
  assert.equal(kindsOf(flowsIn(page(`{ ${script} }`))), ['url -> html']);
});

test('code that is not analyzed passes on what it is given', () => {
  assert.equal(kindsOf(flowsIn(nodeProgram(`eval(require('missing').format({ text: process.argv[2] }).body);`))), [
    'argument -> code',
  ]);
});

const problemIn = (text) => {
  const folder = workspace({ 'rules.json': text });
  return inputErrorOf(() => readRules(join(folder, 'rules.json'))).replace(/^.*rules\.json/, '');
};

test('a faulty rule is reported with its place', () => {
  assert.match(problemIn('{\n  "sinkz": [] }'), /^:2:3: unknown key "sinkz".*sinks/);
  assert.match(
    problemIn('{ "sinks": [{ "kind": "a", "object": "Element#" }] }'),
    /^:1:13: a rule needs exactly one of: "object" with "write"/,
  );
  assert.match(
    problemIn('{ "sinks": [{ "kind": "a", "call": "f", "when": "now" }] }'),
    /sinks\.0\.when must be "text" or "any-address"/,
  );
  assert.match(problemIn('{ "formatVersion": 2 }'), /formatVersion must be 1/);
});

test('a damaged file is read or refused, and nothing else', () => {
  const property = fc.property(damaged(shippedRules('browser').at(-1)), (text) => {
    try {
      readRules(join(workspace({ 'rules.json': text }), 'rules.json'));
    } catch (error) {
      assert.instance(error, InputError);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 20 });
});

test.run();
