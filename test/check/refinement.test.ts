import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkSource, expectFindings } from './support.ts';

const SET_UP = `
  const coin = () => Math.random() < 0.5;
  class Cat { purr() {} }
  class Dog { bark() {} }
  const tom = new Cat();
  let captured = coin() ? tom : null;
  const box = { pet: captured };
  const empty = () => { box.pet = captured = null; };`;

/** Each way of running the code has its own means of refinement. */
const WAYS: Record<string, (code: string) => string> = {
  'exact code': (code) => `function run(box) { ${code} } run(box);`,
  'a region': (code) => `function run(box) { ${code} } while (coin()) run(box);`,
};

const SAFE = {
  typeof: "const x = coin() ? 'a' : coin; if (typeof x === 'function') x(); else x.trim();",
  truthiness: 'const x = box.pet; if (x) x.purr(); x && x.purr();',
  'equality with a constant': 'const x = box.pet; if (x !== null) x.purr();',
  'equality of two variables': 'const x = coin() ? tom : new Dog(), y = tom; if (coin() && x === y) x.purr();',
  instanceof: 'const x = coin() ? tom : new Dog(); if (x instanceof Cat) x.purr(); else x.bark();',
  in: "const x = coin() ? { a() {} } : { b() {} }; if ('a' in x) x.a(); else x.b();",
  'a test of a property': 'if (box.pet != null) { coin(); box.pet.purr(); }',
  'a test of a captured variable': 'if (captured) captured.purr();',
};

const errorsIn = (source: string, refinement: boolean): number =>
  checkSource(`(function () { ${SET_UP} ${source} })();`, { refinement }).findings.filter(({ error }) => error).length;

for (const [way, wrap] of Object.entries(WAYS)) {
  for (const [name, code] of Object.entries(SAFE)) {
    test(`in ${way}, ${name} proves what cannot be proven without refinement`, () =>
      assert.equal([errorsIn(wrap(code), true), errorsIn(wrap(code), false) > 0], [0, true]));
  }

  test(`in ${way}, an implicit check holds for what follows it`, () => {
    const twice = 'const x = box.pet, f = coin() ? coin : 1; x.purr(); x.purr(); f(); f();';
    assert.equal([errorsIn(wrap(twice), true), errorsIn(wrap(twice), false)], [2, 4]);
  });

  const UNSAFE = {
    'a callee writes the key': 'if (box.pet) { empty(); box.pet.purr(); }',
    'a callee writes the variable': 'if (captured) { empty(); captured.purr(); }',
    'an alias is written': 'const same = [box][0]; if (box.pet) { same.pet = null; box.pet.purr(); }',
    'an unknown key is deleted': 'if (box.pet) { delete box[String(Math.random()) + "t"]; box.pet.purr(); }',
    'the base is another object': 'if (box.pet) { box = { pet: null }; box.pet.purr(); }',
    'a getter gives the value': 'const o = { get pet() { return coin() ? tom : null; } }; if (o.pet) o.pet.purr();',
    'the object is one of two': 'const other = { pet: box.pet }; if ((coin() ? box : other).pet) other.pet.purr();',
    'the prototype is replaced':
      'const o = Object.create(box); if (o.pet) { Object.setPrototypeOf(o, null); o.pet.purr(); }',
  };
  for (const [name, code] of Object.entries(UNSAFE)) {
    test(`in ${way}, a test says nothing once ${name}`, () => assert.is(errorsIn(wrap(code), true), 1));
  }
}

test('in a region, an implicit check holds for the property that it was made on', () =>
  assert.is(errorsIn(WAYS['a region']('box.pet.purr(); box.pet.purr();'), true), 1));

test("the host's properties may change between a test and a use", () =>
  expectFindings(
    `onclick = () => {
      const list = document.createElement('ul');
      if (list.firstChild) list.firstChild.nodeType; // @possible nullish-access
    };`,
    { host: 'browser' },
    ['nullish-access'],
  ));

test('an object has the properties that all its constructors give it, in a region too', () =>
  expectFindings(`
    class Base { first = []; }
    class Derived extends Base { constructor() { super(); this.second = []; } }
    function Old() { this.first = []; }
    function Older() { Old.call(this); this.second = []; }
    while (Math.random() < 0.5) {
      for (const each of [new Derived(), new Older()]) if (each) each.first.length + each.second.length;
    }`));

test('exact code calls each method only on the objects that have it', () =>
  expectFindings(`
    const named = { name: 'a', size() { return this.name.length; } };
    const listed = { items: [], size() { return this.items.length; } };
    (Math.random() < 0.5 ? named : listed).size();`));

test('a length is known to be a safe integer', () =>
  expectFindings(`
    const { length } = String(Math.random());
    if (length % 1 !== 0 || length > Number.MAX_SAFE_INTEGER) null.x;
    if (length + length > Number.MAX_SAFE_INTEGER) null.x; // @definite nullish-access`));

test('typeof does not declare a global', () =>
  expectFindings(`
    function probe() {
      return typeof absent === 'function' ? 0 : absent; // @definite undeclared-variable
    }
    while (Math.random() < 0.5) if (Math.random() < 0.5) probe();`));

test.run();
