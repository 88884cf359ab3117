import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../baseline/budget.ts';
import { runBaseline, type BaselineOptions } from '../../baseline/index.ts';
import { Observations } from '../../baseline/observations.ts';
import { sensitivityNamed } from '../../baseline/sensitivities/index.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import { loadProgram } from '../../frontend/load-program.ts';
import { createRealm } from '../../models/realm.ts';
import type { Cell } from '../../sparse/cells.ts';
import { sparseStores } from '../../sparse/index.ts';
import type { SparseStore } from '../../sparse/store.ts';
import { analyzeSource, expectCalls } from '../support/marks.ts';
import { workspace } from '../support/workspace.ts';

const realm = createRealm('none');

/** Analyzes under `fs`. After each call in the source, `onCall` gets its text and the sparse stores so far. */
function watch(source: string, sparse: boolean, onCall: (text: string, stores: SparseStore[]) => void): void {
  const program = loadProgram({ entries: [`${workspace({ 'main.js': source })}/main.js`], host: 'none' });
  const stores: SparseStore[] = [];
  const createSparse = sparseStores(program, undefined);
  const createStore: BaselineOptions['createStore'] = (machine, summary) => {
    const store = createSparse(machine, summary) as SparseStore;
    if (summary.frame.fn.role === 'source') stores.push(store);
    return store;
  };
  const probe = ({ op, site }: Instruction): void => {
    if (op === 'call' && site.file.kind === 'user') onCall(source.slice(site.start, site.end), stores);
  };
  runBaseline({
    ...{ program, realm, probe, observations: new Observations(), budget: new Budget(), restriction: undefined },
    ...{ sensitivity: sensitivityNamed('fs'), recency: true, specialKeys: false },
    createStore: sparse ? createStore : undefined,
  });
}

// `target.x` cannot throw until the loop has gone round, by when the code after the `try` is wired up.
const LATE_EXCEPTION = `
  function before() {} // @fn before
  function after() {} // @fn after
  function recover() {}
  function attempt(target) {
    let state = before;
    try {
      target.x;
      state = after;
    } catch {
      recover();
    }
    state(); // @calls before,after
  }
  let target = {};
  while (Math.random() < 0.5) {
    attempt(target);
    target = null;
  }`;

test('no dependency is removed when an exception edge appears late', () => {
  const snapshots: { call: string; dependents: Map<Cell<unknown>, Set<unknown>> }[] = [];
  watch(LATE_EXCEPTION, true, (call, stores) => {
    const cells = stores.flatMap((store) => store.cells());
    snapshots.push({ call, dependents: new Map(cells.map((cell) => [cell, new Set(cell.dependents)])) });
  });
  const calls = snapshots.map(({ call }) => call);
  const handled = calls.indexOf('recover()');
  assert.ok(calls.includes('state()') && calls.indexOf('state()') < handled, 'the edge has to appear late');

  snapshots.slice(1).forEach(({ call, dependents }, previous) => {
    for (const [cell, earlier] of snapshots[previous].dependents) {
      assert.ok(dependents.has(cell), `a cell is gone at ${call}`);
      assert.ok(
        [...earlier].every((dependent) => dependents.get(cell)!.has(dependent)),
        `a dependency is gone at ${call}`,
      );
    }
  });
  const countAt = (index: number): number =>
    [...snapshots.at(index)!.dependents.values()].flatMap((set) => [...set]).length;
  assert.ok(countAt(-1) > countAt(handled - 1), 'the edge has to add dependencies');
});

test('a late exception edge brings the value from before the write', () =>
  expectCalls({ extends: 'baseline', host: 'none', sensitivity: 'fs', sparse: true }, LATE_EXCEPTION));

test('a change wakes only the blocks that use it', () => {
  const source = `
    function unrelated() {}
    function count() {
      let value = 0;
      while (Math.random() < 0.5) {
        if (Math.random() < 0.5) unrelated();
        value = value === 0 ? 1 : value === 1 ? 'text' : null;
      }
      return value;
    }
    count();`;
  const [dense, sparse] = [false, true].map((isSparse) => {
    let evaluations = 0;
    watch(source, isSparse, (call) => (evaluations += Number(call === 'unrelated()')));
    return evaluations;
  });
  assert.is(sparse, 1);
  assert.ok(dense > 1);
});

const TUNED = { extends: 'tuned-field', host: 'none', sensitivity: 'fs' } as const;

test('a field bypasses a call that does not write it', () =>
  expectCalls(
    TUNED,
    `
    function a() {} // @fn a
    function b() {} // @fn b
    function idle(o) { o.other = 1; }
    function use(o) {
      o.run = b;
      if (Math.random() < 0.5) idle(o);
      o.run(); // @calls b
    }
    use({ run: a });
  `,
  ));

test('a write that the contour did not predict is still seen', () => {
  const source = `
    function a() {} // @fn a
    function b() {} // @fn b
    const hooks = { reset() {} };
    hooks[['re', 'set'].join('')] = function reset(o) { o.run = a; };
    function use(o) {
      o.run = b;
      if (Math.random() < 0.5) hooks.reset(o);
      if (Math.random() < 0.5) Math.abs(1);
      o.run(); // @calls a,b
    }
    use({});`;
  const { contour, program } = analyzeSource(TUNED, source);
  const reset = program.files[0].functions.findLast(({ name }) => name === 'reset')!;
  assert.not(
    [...contour!.callees.values()].some((callees) => callees.has(reset.key)),
    'the contour has to miss the call',
  );
  expectCalls(TUNED, source);
});

test('so is one that turns up only after the read has been evaluated', () =>
  expectCalls(
    TUNED,
    `
    function a() {} // @fn a
    function b() {} // @fn b
    const hooks = { reset() {} }, name = ['re', 'set'].join('');
    function use(o) {
      o.run = b;
      if (Math.random() < 0.5) hooks.reset(o);
      if (Math.random() < 0.5) Math.abs(1);
      o.run(); // @calls a,b
    }
    while (Math.random() < 0.5) {
      use({});
      hooks[name] = (o) => { o.run = a; };
    }
  `,
  ));

test.run();
