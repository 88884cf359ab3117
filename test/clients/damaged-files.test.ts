import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Documents } from '../../cli/report/documents.ts';
import { pageDataOf } from '../../cli/report/page-data.ts';
import { ResultChecker } from '../../clients/read-result.ts';
import { JsonFile } from '../../frontend/syntax/json.ts';
import { InputError, formatAnswer, formatResult, loadConfig, readResult, why } from '../../index.ts';
import { contourFromJson, contourToJson } from '../../preanalysis/index.ts';
import { damaged } from '../support/damage.ts';
import { inputErrorOf } from '../support/errors.ts';
import { analyzeSource } from '../support/marks.ts';
import { resultFor } from '../support/results.ts';
import { workspace } from '../support/workspace.ts';

const PROGRAM = 'const o = { a() {}, b() { if (!o) o.a(); } };\no[Date.now() ? "a" : "b"](); require("./absent.js");';

const path = join(workspace({}), 'file.json');
const result = resultFor('tuned-field', { 'main.js': PROGRAM });

function unlessRefused(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.not.match(error.message, /\[object Object\]|undefined/);
    return false;
  }
}

/** `use` has to work or to throw an InputError, and each has to happen. */
function feedDamaged(data: unknown, numRuns: number, use: () => void): void {
  const outcomes = new Set<boolean>();
  const property = fc.property(damaged(data), (text) => {
    writeFileSync(path, text);
    outcomes.add(unlessRefused(use));
  });
  fc.assert(property, { seed: 6, numRuns });
  assert.is(outcomes.size, 2);
}

test('a damaged config is refused, or else loads as one that is valid', () =>
  feedDamaged(
    { extends: 'tuned-field', ...result.config, exclude: ['a'], urls: { 'https://a.example/': 'a' } },
    120,
    () => {
      const config = loadConfig({ config: path });
      assert.ok(unlessRefused(() => assert.equal(loadConfig({ config }), config)));
    },
  ));

test('a damaged contour is refused, or else can be saved again', () =>
  feedDamaged(contourToJson(analyzeSource('field', PROGRAM).contour!), 400, () => {
    const saved = contourToJson(contourFromJson(new JsonFile(path).value, path));
    assert.equal(contourToJson(contourFromJson(saved, path)), saved);
  }));

test('a damaged result is refused, or else can be asked and shown', () => {
  const checker = new ResultChecker();
  feedDamaged(result, 1000, () => {
    const read = checker.check(new JsonFile(path).value, path);
    for (const format of ['text', 'json', 'jelly', 'dot', 'csv'] as const) formatResult(read, format);
    pageDataOf(read, new Documents(read));
    for (const question of [{ function: 'a' }, { function: 'main.js:1' }, { package: 'a' }, { site: 'main.js:2' }]) {
      unlessRefused(() => formatAnswer(why(read, question)));
    }
  });
});

test('a fault in a result is named', () => {
  const faultOf = (data: unknown): string => {
    writeFileSync(path, JSON.stringify(data));
    return inputErrorOf(() => readResult(path)).replace(`${path}: `, '');
  };
  assert.is(
    faultOf(JSON.parse(formatResult(result, 'jelly'))),
    'it is not a result; save one with contour analyze --format json',
  );
  assert.is(
    faultOf({ ...result, formatVersion: 2 }),
    'it has format version 2, which needs a later release of Contour',
  );
  assert.is(
    faultOf({ ...result, edges: [{ ...result.edges[0], to: 'a' }] }),
    'the result is damaged: edges[0].to must be integer',
  );
  assert.is(
    faultOf({ ...result, edges: [{ ...result.edges[0], to: 99 }] }),
    'the result is damaged: edges[0] refers to something that is not there',
  );
});

test('a result reads back the same, less the keys of later releases', () => {
  writeFileSync(path, formatResult({ ...result, later: true } as never, 'json'));
  assert.equal(readResult(path), result);
});

test('a result of the first release still answers', () => {
  const old = readResult(join(import.meta.dirname, 'fixtures/result-0.1.0.json'));
  assert.is(why(old, { function: 'a' }).functions[0].path.length, 2);
  assert.match(formatAnswer(why(old, { site: 'main.js:2' })), 'does not record what the contour allowed');
});

test('data that nests without end is refused', () => {
  for (const text of ['['.repeat(1e5), `${'['.repeat(1e5)}${']'.repeat(1e5)}`]) {
    writeFileSync(path, text);
    assert.match(
      inputErrorOf(() => loadConfig({ config: path })),
      /nests deeper than the limit of 200 levels$/,
    );
  }
});

test.run();
