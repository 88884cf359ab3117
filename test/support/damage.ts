import fc from 'fast-check';

type Tree = Record<string, unknown>;

const ODD_VALUES = fc.oneof(
  fc.constantFrom<unknown>(null, -1, 0, 0.5, 7, 1e9, '', '__proto__', 'constructor', '\0', true, [], {}, [null]),
  fc.jsonValue({ maxDepth: 1 }),
);

function pathsIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => [[key], ...pathsIn(child).map((path) => [key, ...path])]);
}

function edited(data: unknown, path: readonly string[], edit: (parent: Tree, key: string) => void): string {
  const copy = structuredClone(data) as Tree;
  edit(
    path.slice(0, -1).reduce((parent, key) => parent[key] as Tree, copy),
    path.at(-1)!,
  );
  return JSON.stringify(copy);
}

/** The JSON text of `data` with one fault: a wrong value, a key that is missing or added, or broken text. */
export function damaged(data: unknown): fc.Arbitrary<string> {
  const text = JSON.stringify(data);
  const paths = pathsIn(data);
  const path = fc.noBias(fc.nat(paths.length - 1)).map((index) => paths[index]);
  const offset = fc.noBias(fc.nat(text.length));
  const strangers = fc.constantFrom('__proto__', 'constructor', 'toString', 'x');
  return fc.oneof(
    fc.tuple(path, ODD_VALUES).map(([at, value]) => edited(data, at, (parent, key) => (parent[key] = value))),
    path.map((at) =>
      edited(data, at, (parent, key) => (Array.isArray(parent) ? parent.splice(+key, 1) : delete parent[key])),
    ),
    fc
      .tuple(path, strangers, ODD_VALUES)
      .map(([at, key, value]) =>
        edited(data, at, (parent) => Object.defineProperty(parent, key, { value, enumerable: true })),
      ),
    fc
      .tuple(offset, fc.nat(4), fc.string({ maxLength: 2 }))
      .map(([at, lost, added]) => text.slice(0, at) + added + text.slice(at + lost)),
    offset.map((at) => text.slice(0, at)),
  );
}
