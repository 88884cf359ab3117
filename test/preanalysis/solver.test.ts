import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../baseline/budget.ts';
import { IntSet } from '../../preanalysis/solver/int-set.ts';
import { Region, Solver, Stage } from '../../preanalysis/solver/solver.ts';
import { Family, makeToken } from '../../preanalysis/solver/tokens.ts';

const LIMIT = 4;
const object = (index) => makeToken(10 + index, Family.objects);
const objects = (count) => Array.from({ length: count }, (_, index) => object(index));

function setUp() {
  const members = new Map();
  const solver = new Solver(new Budget(), {
    limits: Object.values(Family).map(() => LIMIT),
    poolWeight: 1,
    newPool(family) {
      const pool = makeToken(1000 + members.size, family, true);
      members.set(pool, solver.node(undefined));
      return pool;
    },
    membersOf: (pool) => members.get(pool),
  });
  const spelledOut = ({ items }) => items.flatMap((token) => members.get(token)?.items ?? token).sort((a, b) => a - b);
  return { solver, spelledOut, region: new Region() };
}

test('a set keeps each item once, in order, however large it grows', () => {
  const set = new IntSet();
  const items = Array.from({ length: 500 }, (_, index) => (index * 7919) % 1009);
  assert.equal(
    [...items, ...items].map((item) => set.add(item)),
    [...items.map(() => true), ...items.map(() => false)],
  );
  assert.equal([set.items, set.has(items[77]), set.has(2000)], [items, true, false]);
});

test('tokens go round a cycle, and a listener hears each once', () => {
  const { solver, region } = setUp();
  const [a, b, c] = [solver.node(region), solver.node(region), solver.node(region)];
  const heard = [];
  solver.include(a, b);
  solver.include(b, c);
  solver.include(c, a);
  solver.forEach(a, (token) => heard.push(token));
  solver.add(b, object(0));
  solver.add(c, object(1));
  solver.solve();
  assert.equal(heard.sort(), objects(2).sort());
});

test('a set that grows too large holds a pool, which has all that it held and all that comes later', () => {
  const { solver, spelledOut, region } = setUp();
  const [from, to] = [solver.node(region), solver.node(region)];
  solver.include(from, to);
  for (const token of objects(3 * LIMIT)) {
    solver.add(from, token);
    solver.solve();
  }
  assert.equal([from.items.length, to.items.length], [1, 1]);
  assert.equal(spelledOut(to), objects(3 * LIMIT));
});

test('a flood in one region stays out of the pool of another', () => {
  const { solver, spelledOut, region } = setUp();
  const [here, there] = [solver.node(region), solver.node(new Region())];
  objects(20).forEach((token, index) => solver.add(index < 10 ? here : there, token));
  solver.solve();
  assert.equal(spelledOut(here), objects(10));
});

test('a lazy node gets its constraints only once it is read', () => {
  const { solver, region } = setUp();
  const lazy = solver.lazy(region, (node) => solver.add(node, object(0)));
  solver.solve();
  assert.equal(lazy.items, []);
  solver.include(lazy, solver.node(region));
  solver.solve();
  assert.equal(lazy.items, [object(0)]);
});

test('a stage waits for the earlier ones, and for all that they bring', () => {
  const { solver, region } = setUp();
  const [filled, empty] = [solver.node(region), solver.node(region)];
  const guessed = [];
  solver.ifEmptyAtRest(Stage.guess, filled, () => guessed.push('filled'));
  solver.ifEmptyAtRest(Stage.guess, empty, () => guessed.push('empty'));
  solver.atRest(Stage.connect, () => solver.add(filled, object(0)));
  solver.solve();
  assert.equal(guessed, ['empty']);
});

test.run();
