import { suite } from 'uvu';
import * as assert from 'uvu/assert';

export interface Domain<T> {
  readonly join: (left: T, right: T) => T;
  /** What an element allows, out of some concrete possibilities. This orders elements without relying on `join`. */
  readonly allows: (element: T) => Iterable<string>;
  readonly samples: Readonly<Record<string, T>>;
  /** Functions that have to be monotone. */
  readonly operations?: Readonly<Record<string, (element: T) => T>>;
  /** Endless supplies of elements, whose running join has to stop growing. */
  readonly supplies: Readonly<Record<string, (index: number) => T>>;
}

const CHAIN_LENGTH = 1200;
const QUIET_END = 200;

/** Tests that a domain is a join semilattice of finite height, with monotone operations. */
export function testLatticeLaws<T>(name: string, domain: Domain<T>): void {
  const { join, allows, operations = {}, supplies } = domain;
  const samples = Object.entries(domain.samples);
  const pairs = samples.flatMap(([a, left]) => samples.map(([b, right]) => [`${a}, ${b}`, left, right] as const));
  const test = suite(name);

  const meaningOf = (element: T): Set<string> => new Set(allows(element));
  const expectWithin = (smaller: T, larger: T, where: string): void => {
    if (Object.is(smaller, larger)) return;
    const allowed = meaningOf(larger);
    const lost = [...allows(smaller)].filter((possibility) => !allowed.has(possibility));
    assert.ok(lost.length === 0, `${where}: only one side allows ${lost.slice(0, 3).join('; ')}`);
  };
  const expectSame = (left: T, right: T, where: string): void => {
    expectWithin(left, right, where);
    expectWithin(right, left, where);
  };

  test('the samples all differ', () =>
    assert.is(new Set(samples.map(([, sample]) => [...meaningOf(sample)].sort().join())).size, samples.length));

  test('join is idempotent', () => {
    for (const [where, sample] of samples) assert.ok(Object.is(join(sample, sample), sample), where);
  });

  test('join is commutative', () => {
    for (const [where, a, b] of pairs) expectSame(join(a, b), join(b, a), where);
  });

  test('join is associative', () => {
    for (const [where, a, b] of pairs) {
      const both = join(a, b);
      for (const [third, c] of samples) expectSame(join(both, c), join(a, join(b, c)), `${where}, ${third}`);
    }
  });

  test('join is an upper bound', () => {
    for (const [where, a, b] of pairs) for (const side of [a, b]) expectWithin(side, join(a, b), where);
  });

  // The solver tells a fixpoint by identity.
  test('join returns its left side itself once that includes the right', () => {
    for (const [where, a, b] of pairs) {
      const both = join(a, b);
      for (const side of [a, b]) assert.ok(Object.is(join(both, side), both), where);
    }
  });

  for (const [operation, apply] of Object.entries(operations)) {
    test(`${operation} is monotone`, () => {
      for (const [where, a, b] of pairs) expectWithin(apply(a), apply(join(a, b)), where);
    });
  }

  for (const [supply, elementAt] of Object.entries(supplies)) {
    test(`an ascending chain of ${supply} is finite`, () => {
      let joined = elementAt(0);
      for (let index = 1; index < CHAIN_LENGTH; index++) {
        const next = join(joined, elementAt(index));
        assert.ok(Object.is(next, joined) || index < CHAIN_LENGTH - QUIET_END, `it still grows at step ${index}`);
        joined = next;
      }
      for (const index of [0, 1, CHAIN_LENGTH / 2]) expectWithin(elementAt(index), joined, `element ${index}`);
    });
  }

  test.run();
}
