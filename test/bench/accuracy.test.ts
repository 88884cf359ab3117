import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Measurement } from '../../bench/measure.ts';
import { corpusPath, readPrograms, selectPrograms, type Program } from '../../bench/programs.ts';
import { fingerprint } from '../../bench/recordings.ts';
import { scoreTable } from '../../bench/scores.ts';

const program = (name: string, side: Program['side'] = 'tuning'): Program => ({
  name,
  kind: 'library',
  side,
  entry: 'main.js',
});

const run = (status: Measurement['status'], shares: string, megabytes = 100): Measurement => ({
  status,
  seconds: 2,
  megabytes,
  output: `status,edgeRecall,sitePrecision,functionRecall\n${status},${shares}\n`,
});

test('a run that does not finish has recall 0, and is left out of the mean precision', () => {
  const runs = [run('complete', '0.9,0.8,0.6'), run('partial', '1,1,1', 300), run('failed', '1,1,1', 0)];
  const scored = runs.map((each) => ({ program: program(each.status), runs: [each] }));
  assert.equal(scoreTable('tuning', ['field'], scored).rows.slice(1), [
    ['complete', '90.0', '80.0', '60.0', '2.00', '100'],
    ['partial', '0.0', '-', '0.0', '2.00*', '300*'],
    ['failed', '0.0', '-', '0.0', 'failed', 'failed'],
    ['library mean', '30.0', '80.0', '20.0', '2.00', '200'],
    ['mean', '30.0', '80.0', '20.0', '2.00', '200'],
  ]);
});

test('a spare is selected only by its name or its side', () => {
  const programs = [program('a'), program('b', 'untouched'), program('c', 'spare')];
  const selected = (sides?: string[], names?: string[]) =>
    selectPrograms(programs, sides, names).map(({ name }) => name);
  assert.equal(selected(), ['a', 'b']);
  assert.equal(selected(['spare']), ['c']);
  assert.equal(selected(undefined, ['a', 'c']), ['a', 'c']);
  assert.equal(selected(['tuning'], ['a', 'b']), ['a']);
});

test("a fingerprint follows the program's files, its settings and the lock, but not its side", () => {
  const corpus = mkdtempSync(join(tmpdir(), 'contour-corpus-'));
  try {
    mkdirSync(join(corpus, 'a/input'), { recursive: true });
    const files = ['package-lock.json', 'tsconfig.json', 'a/main.js', 'a/input/data.txt'];
    for (const file of files) writeFileSync(join(corpus, file), '');
    const first = fingerprint(program('a'), corpus);
    assert.is(fingerprint(program('a', 'untouched'), corpus), first);
    const seen = new Set([first, fingerprint({ ...program('a'), args: ['x'] }, corpus)]);
    for (const file of files) {
      writeFileSync(join(corpus, file), 'changed');
      seen.add(fingerprint(program('a'), corpus));
    }
    assert.is(seen.size, files.length + 2);
  } finally {
    rmSync(corpus, { recursive: true });
  }
});

test('the manifest lists each folder of the corpus once, with an entry that exists', () => {
  const programs = readPrograms();
  const folders = readdirSync(corpusPath(), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['node_modules', '.traces'].includes(entry.name))
    .map(({ name }) => name);
  assert.equal(programs.map(({ name }) => name).sort(), folders.sort());
  for (const { name, entry } of programs) assert.ok(existsSync(corpusPath(name, entry)), name);
});

test("the corpus's packages are pinned, and its lock names no registry", () => {
  const { dependencies } = JSON.parse(readFileSync(corpusPath('package.json'), 'utf8'));
  for (const version of Object.values<string>(dependencies)) assert.match(version, /^(npm:.+@)?\d+\.\d+\.\d+$/);
  assert.not.match(readFileSync(corpusPath('package-lock.json'), 'utf8'), /"resolved":/);
});

test.run();
