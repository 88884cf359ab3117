import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';

test('both a polyfill and the native path are reached', () =>
  expectCalls(
    'baseline',
    `
    if (Promise.withResolvers) (() => {})(); // @fn native reached
    Promise.withResolvers ??= () => ({ promise: new Promise(() => {}), resolve: Object }); // @fn polyfill reached
    const { promise, resolve } = Promise.withResolvers();
    promise.then((run) => run());
    resolve(() => {}); // @fn resolved reached
  `,
  ));

for (const preset of ['baseline', 'propagation'] as const) {
  test(`${preset}: functions pass through the newer built-ins`, () =>
    expectCalls(
      preset,
      `
      const grouped = () => {}; // @fn grouped reached
      const mapped = () => {}; // @fn mapped reached
      const united = () => {}; // @fn united reached
      const awaited = () => {}; // @fn awaited reached
      const inserted = () => {}; // @fn inserted reached
      const unused = () => {}; // @fn unused dead
      Object.groupBy([grouped], () => 'all').all[0]();
      [1].values().map(() => mapped).take(1).toArray()[0]();
      for (const run of new Set().union(new Set([united]))) run();
      Array.fromAsync([Promise.resolve(awaited)]).then(([run]) => run());
      new Map().getOrInsertComputed('key', () => inserted)();
      const stack = new DisposableStack();
      stack.use({ [Symbol.dispose]() {} }); // @fn disposed reached
      stack.dispose();
      Temporal.Now.instant().add({ get hours() { return 1; } }); // @fn field reached
    `,
    ));
}

test('a pattern that only newer engines accept may compile', () =>
  expectCalls(
    'baseline',
    `
    try {
      new RegExp('(?i:a)b').test('Ab');
      (() => {})(); // @fn accepted reached
    } catch {
      (() => {})(); // @fn rejected reached
    }
  `,
  ));

test.run();
