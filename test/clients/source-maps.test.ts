import { buildSync, type BuildOptions } from 'esbuild';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatResult } from '../../cli/formats/index.ts';
import { placeText } from '../../clients/places.ts';
import { packedResultOf } from '../../clients/result.ts';
import { why } from '../../clients/why/index.ts';
import { readSourceMap, type SourceMap } from '../../frontend/source-map.ts';
import { damaged } from '../support/damage.ts';
import { analyzeSource } from '../support/marks.ts';
import { resultFor } from '../support/results.ts';
import { workspace } from '../support/workspace.ts';

const SOURCES = {
  'lib/main.ts': `import { pad } from 'pad';
function greet(name: string): string {
  return pad(name);
}
greet(String(Date.now()));`,
  'node_modules/pad/index.js': 'export function pad(text) {\n  return text + " ";\n}',
};

function bundled(options: BuildOptions): Record<string, string> {
  const absWorkingDir = workspace(SOURCES);
  const outfile = 'out/app.js';
  buildSync({ absWorkingDir, entryPoints: ['lib/main.ts'], outfile, bundle: true, minify: true, ...options });
  const names = options.sourcemap === 'inline' ? [outfile] : [outfile, `${outfile}.map`];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(absWorkingDir, name), 'utf8')]));
}

const FILES = bundled({ sourcemap: true });

for (const [kind, files] of Object.entries({ 'beside the file': FILES, inline: bundled({ sourcemap: 'inline' }) })) {
  test(`a map ${kind} gives the original names and places`, () => {
    const { functions, callSites } = resultFor('baseline', files);
    const named = functions.filter(({ name }) => !name.startsWith('('));
    assert.equal(
      named.map(({ name, location }) => [name, location!.file, location!.original]),
      [
        ['pad', 'app.js', { file: '../node_modules/pad/index.js', line: 1, column: 8, endLine: 3, endColumn: 2 }],
        ['greet', 'app.js', { file: '../lib/main.ts', line: 2, column: 1, endLine: 4, endColumn: 2 }],
      ],
    );
    assert.ok(callSites.some(({ location }) => placeText(location) === '../lib/main.ts:3:10'));
  });
}

test('questions and formats speak of the originals', () => {
  const result = resultFor('baseline', FILES);
  assert.is(why(result, { function: 'main.ts:3' }).functions[0].function.name, 'greet');
  assert.equal(
    why(result, { site: 'lib/main.ts:3' }).sites[0].callees.map(({ name }) => name),
    ['pad'],
  );
  assert.equal(
    why(result, { package: 'pad' }).reachable.map((each) => each.function.name),
    ['pad'],
  );
  assert.match(formatResult(result, 'dot'), /label="\.\.\/lib\/main\.ts";\s+f\d+ \[label="greet\\n2:1"/);
  assert.match(formatResult(result, 'html'), 'function greet(name: string)');
});

test('sources are found under the names that bundlers give them', () => {
  const expected = {
    'webpack://@scope/app/./src/a.ts': 'src/a.ts',
    'webpack://app/../lib/b.js': '../lib/b.js',
    'webpack:///./src/my%20view.vue?5f2c': 'src/my view.vue',
    'webpack://app/./node_modules/loader/index.js??ref!./src/c.js': 'src/c.js',
    'turbopack:///[project]/src/d.ts': 'src/d.ts',
    '../node_modules/pad/index.js': 'node_modules/pad/index.js',
    '../shim.js': undefined,
    'webpack://app/webpack/bootstrap': undefined,
  };
  const sources = [...Object.keys(expected), null];
  const mappings = sources.map((_, index) => (index === 0 ? 'AAAA' : 'ACAA')).join(';');
  const map = JSON.stringify({ version: 3, sources, ignoreList: [5, 6], names: [], mappings });
  const path = join(workspace({ 'package.json': '{}', 'out/app.js.map': map }), 'out/app.js');
  const read = readSourceMap({ path, name: 'out/app.js', text: '//# sourceMappingURL=app.js.map' }) as SourceMap;
  const at = (line: number) => ({ line, column: 1 });
  assert.equal(
    sources.map((_, index) => read.original(at(index + 1), at(index + 1))?.file),
    [...Object.values(expected), undefined],
  );
});

test('the bare call graph reads no map', () => {
  const { functions } = packedResultOf(analyzeSource('field', { 'out/app.js': FILES['out/app.js'] }, FILES), false);
  assert.ok(functions.length > 2 && functions.every(({ name, location }) => name !== 'greet' && !location!.original));
});

test('a map that cannot be used is named, and changes nothing else', () => {
  const problemOf = (url: string) => {
    const { files, sound } = resultFor('baseline', { 'a.js': `//# sourceMappingURL=${url}\n`, 'bad.map': '{' });
    assert.ok(sound);
    return files[0].sourceMapProblem;
  };
  assert.match(problemOf('absent.map')!, /absent\.map: no such file/);
  assert.is(problemOf('bad.map'), 'it is not a valid source map');
  assert.is(problemOf('https://cdn.example/a.map'), 'it is remote, and is never fetched');
});

test('a comment inside a string names no map', () =>
  assert.is(resultFor('field', { 'a.js': 'x = "//# sourceMappingURL=a.map";' }).files[0].sourceMapProblem, undefined));

test('a report shows no file that is not code, whatever a map names', () => {
  const map = JSON.stringify({ version: 3, sources: ['notes.txt'], names: [], mappings: 'AAAA' });
  const files = {
    'a.js': '(function () {})();\n//# sourceMappingURL=a.map',
    'a.map': map,
    'notes.txt': 'private words',
  };
  const result = resultFor('field', files);
  assert.is(result.callSites[0].location.original!.file, 'notes.txt');
  assert.not.match(formatResult(result, 'html'), 'private words');
});

test('a damaged map is refused, or else gives valid places', () =>
  fc.assert(
    fc.property(damaged(JSON.parse(FILES['out/app.js.map'])), fc.nat(80), (text, column) => {
      const url = `data:application/json;base64,${Buffer.from(text).toString('base64')}`;
      const map = readSourceMap({ path: '/site/a.js', name: 'a.js', text: `//# sourceMappingURL=${url}` })!;
      if ('problem' in map) return;
      const start = { line: 1, column: column + 1 };
      const { file = '', ...numbers } = map.original(start, { line: 1, column: column + 9 }) ?? {};
      assert.type(file + (map.nameAt(start) ?? ''), 'string');
      assert.ok(Object.values(numbers).every((number) => Number.isInteger(number) && (number as number) > 0));
    }),
    { seed: 6, numRuns: 400 },
  ));

test.run();
