import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget, BudgetExceeded } from '../../baseline/budget.ts';
import { findCycles } from '../../preanalysis/solver/cycles.ts';
import { IntSet } from '../../preanalysis/solver/int-set.ts';
import { Family, makeToken, POOL, Solver } from '../../preanalysis/solver/solver.ts';

const SEEDED = { seed: 20, numRuns: 300 };
const exact = { strings: Infinity, objects: Infinity };
const object = (index) => makeToken(10 + index, Family.objects);
const sorted = (items) => [...items].sort((a, b) => a - b);

test('an IntSet behaves as a Set', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(400), { maxLength: 600, size: 'max' }), (items) => {
      const [ours, theirs] = [new IntSet(), new Set()];
      for (const item of items) {
        assert.is(ours.add(item), !theirs.has(item));
        theirs.add(item);
      }
      assert.equal(ours.items, [...theirs]);
    }),
    SEEDED,
  ));

test('cycles are the components of more than one vertex', () => {
  const graph = [[1], [2], [0, 3], [4], [3], [5, 0]];
  assert.equal(
    findCycles({
      size: graph.length,
      degree: (vertex) => graph[vertex].length,
      successor: (vertex, i) => graph[vertex][i],
    }).map(sorted),
    [
      [3, 4],
      [0, 1, 2],
    ],
  );
});

test('a cycle deeper than the call stack is found', () => {
  const size = 100_000;
  assert.is(findCycles({ size, degree: () => 1, successor: (vertex) => (vertex + 1) % size })[0].length, size);
});

const NODES = 8;
const steps = fc.array(
  fc.tuple(
    fc.constantFrom('add', 'include', 'include', 'include', 'listen', 'collapse', 'solve'),
    fc.nat(NODES - 1),
    fc.nat(NODES - 1),
  ),
  { maxLength: 60, size: 'max' },
);

function leastSolution(script) {
  const sets = Array.from({ length: NODES }, () => new Set());
  for (let round = 0; round <= NODES; round++) {
    for (const [action, a, b] of script) {
      if (action === 'add') sets[a].add(object(b));
      if (action === 'include') for (const token of sets[a]) sets[b].add(token);
    }
  }
  return sets;
}

function play(script, widening) {
  const solver = new Solver(new Budget(), widening);
  const nodes = Array.from({ length: NODES }, () => solver.node());
  const listeners = [];
  for (const [action, a, b] of script) {
    if (action === 'add') solver.add(nodes[a], object(b));
    if (action === 'include') solver.include(nodes[a], nodes[b]);
    if (action === 'collapse') solver.collapseCycles();
    if (action === 'solve') solver.solve();
    if (action !== 'listen') continue;
    const heard = [];
    listeners.push([a, heard]);
    solver.forEach(nodes[a], (token) => heard.push(token));
  }
  solver.solve();
  return [...nodes.map((node, index) => [index, solver.tokens(node)]), ...listeners];
}

test('the solution is the least one, and listeners hear each token once, whenever cycles collapse', () =>
  fc.assert(
    fc.property(steps, (script) => {
      const expected = leastSolution(script);
      for (const [node, tokens] of play(script, exact)) assert.equal(sorted(tokens), sorted(expected[node]));
    }),
    SEEDED,
  ));

test('a set that gives up an object holds the summary in its place', () =>
  fc.assert(
    fc.property(steps, (script) => {
      const expected = leastSolution(script);
      for (const [node, tokens] of play(script, { strings: 2, objects: 2 })) {
        for (const token of expected[node]) assert.ok(tokens.includes(token) || tokens.includes(POOL));
      }
    }),
    SEEDED,
  ));

test('endless constraints end with the budget', () => {
  const solver = new Solver(new Budget(0.01), exact);
  const node = solver.node();
  let count = 0;
  solver.forEach(node, () => solver.add(node, object(++count)));
  solver.add(node, object(0));
  assert.throws(
    () => solver.solve(),
    (error) => error instanceof BudgetExceeded,
  );
});

test('a flood is stopped short, and that is told, while small sets still flow', () => {
  const flooded = (width) => {
    const solver = new Solver(new Budget(60), exact);
    const [source, small, late] = [solver.node(), solver.node(), solver.node()];
    for (let i = 0; i < width; i++) solver.add(source, object(i));
    const targets = Array.from({ length: width }, () => solver.node());
    for (const target of targets) solver.include(source, target);
    solver.solve();
    solver.add(small, object(0));
    solver.include(small, late);
    solver.solve();
    return [solver.hasOverflowed, solver.tokens(targets.at(-1)).length === width, solver.tokens(late).length];
  };
  assert.equal(flooded(200), [false, true, 1]);
  assert.equal(flooded(1500), [true, false, 1]);
});

test.run();
