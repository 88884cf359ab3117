// Generates folders of files and packages, and the specifiers that may find something in them.
import fc from 'fast-check';

export interface Tree {
  readonly files: Record<string, string>;
  /** From the path of a link to that of its folder. */
  readonly links: Record<string, string>;
  readonly importers: string[];
  readonly specifiers: string[];
}

export interface Flavour {
  readonly endings: readonly string[];
  readonly conditions: readonly string[];
  /** The ending of the importers. */
  readonly importer: string;
  /** Whether every file that a package.json names is there. Tools differ in how they go on after one that is not. */
  readonly isWhole?: boolean;
}

const STEMS = ['a', 'a/index', 'index', 'lib/b', 'lib/b/index', 'lib/index', 'lib/c.min', 'd e'];
const PACKAGES = ['p', '@s/q', 'linked'];
const FOLDERS = ['', 'node_modules/p/', 'node_modules/@s/q/', 'src/node_modules/p/', 'packages/linked/'];

const some = <T>(values: readonly T[]): fc.Arbitrary<T> => fc.constantFrom(...values);

function manifests({ endings, conditions, isWhole }: Flavour, name: string): fc.Arbitrary<object> {
  const path = fc
    .tuple(some(STEMS), some(isWhole ? ['.js'] : ['', '.js', '.js', ...endings]))
    .map(([stem, ending]) => `./${stem}${ending}`);
  const loosePath = fc.oneof(
    path,
    path.map((each) => each.slice(2)),
    some(isWhole ? ['./a', 'lib/b'] : ['.', './', 'lib', './lib/']),
  );
  const targetOf = (leaf: fc.Arbitrary<string>): fc.Arbitrary<unknown> =>
    fc.letrec((tie) => ({
      target: fc.oneof(
        { maxDepth: 2 },
        { arbitrary: leaf, weight: 6 },
        { arbitrary: fc.constant(null), weight: isWhole ? 0 : 1 },
        { arbitrary: fc.array(tie('target'), { minLength: isWhole ? 1 : 0, maxLength: 2 }), weight: 1 },
        {
          arbitrary: fc.dictionary(some([...conditions, 'default', 'other']), tie('target'), { maxKeys: 4 }),
          weight: 5,
        },
      ),
    })).target;
  const pattern = some(['./*', './*.js', './lib/*', './lib/*.js', './*/index.js']);
  const tableOf = (start: string, others: string[]): fc.Arbitrary<object> =>
    fc
      .tuple(
        fc.dictionary(
          some(['a', 'lib/b', 'a.js'].map((key) => start + key)),
          targetOf(fc.oneof(path, some(['./a.js', ...others]))),
          { maxKeys: 2 },
        ),
        fc.dictionary(
          some(['lib/*', 'l*', 'lib/*.js'].map((key) => start + key)),
          isWhole ? pattern : targetOf(pattern),
          { maxKeys: 2 },
        ),
      )
      .map(([exact, patterns]) => ({ ...exact, ...patterns }));
  const subpaths = fc.tuple(targetOf(path), tableOf('./', [])).map(([main, rest]) => ({ '.': main, ...rest }));
  // Bundlers differ on a key of `browser` that several files, or those below another package.json, could be meant by.
  const browser = fc.oneof(path, fc.dictionary(some(['./only.js', 'p', 'fs']), path, { maxKeys: 2 }));
  const perhaps = <T>(value: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
    fc.option(value, { nil: undefined, freq: 2 });
  return fc.record({
    name: fc.constant(name),
    type: some([undefined, 'module', 'commonjs']),
    main: perhaps(loosePath),
    module: perhaps(path),
    browser: perhaps(name === 'self' ? path : browser),
    exports: perhaps(fc.oneof(targetOf(path), subpaths)),
    imports: perhaps(tableOf('#', ['p', 'p/a.js', 'fs'])),
  });
}

export function trees(flavour: Flavour): fc.Arbitrary<Tree> {
  const { endings, importer, isWhole } = flavour;
  const names = STEMS.flatMap((stem) => ['.js', ...endings].map((ending) => stem + ending));
  const folderOf = (folder: string, index: number): fc.Arbitrary<[string, string][]> =>
    fc
      .tuple(
        fc.subarray(names, { minLength: 6 }),
        manifests(flavour, ['self', 'p', '@s/q', 'p', 'linked'][index]),
        some(STEMS),
      )
      .map(([present, manifest, main]) => [
        ...[...present, ...(isWhole ? STEMS.map((stem) => `${stem}.js`) : [])].map((name): [string, string] => [
          folder + name,
          name.endsWith('.json') ? '{}' : '',
        ]),
        [`${folder}only.js`, ''],
        [`${folder}package.json`, JSON.stringify(manifest)],
        ...(main.startsWith('a')
          ? [[`${folder}lib/package.json`, JSON.stringify({ main: isWhole ? 'b' : `../${main}` })] as [string, string]]
          : []),
      ]);
  const importers = ['', 'src/', 'node_modules/p/', 'packages/linked/a/'].map((folder) => `${folder}from${importer}`);
  const inner = [
    'a',
    ...(isWhole ? [] : ['a/']),
    'a.js',
    'a.js?x',
    'index',
    'only',
    'lib',
    'lib/b',
    'lib/b.js',
    'lib/c.min',
    'd e.js',
    'd%20e.js',
    'a.mjs',
  ];
  const specifiers = [
    ...['.', '..', './', 'fs', 'node:fs', 'self', ...PACKAGES],
    ...['./', '../', '#', 'self/', ...PACKAGES.map((name) => `${name}/`)].flatMap((start) =>
      inner.map((name) => start + name),
    ),
  ];
  return fc.tuple(...FOLDERS.map(folderOf)).map((folders) => ({
    files: Object.fromEntries([...folders.flat(), ...importers.map((name) => [name, ''])]),
    links: { 'node_modules/linked': 'packages/linked' },
    importers,
    specifiers,
  }));
}
