import { join } from 'node:path';
import * as assert from 'uvu/assert';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { SourceFile } from '../../frontend/ir/sites.ts';
import { loadConfig, type ConfigInput, type Preset } from '../../tuner/config/index.ts';
import { runAnalysis, type Run } from '../../tuner/run.ts';
import { workspace, type Files } from './workspace.ts';

/** A preset, or a config such as `{ extends: 'baseline', sensitivity: 'fs' }`. */
export type Analysis = Preset | ConfigInput;

/** The text of `main.js`, or one entry of another name, as in `{ 'main.ts': '...' }`. */
export type Source = string | Files;

const FUNCTION_MARK = /(\/\*|\/\/) @fn ([\w$]+)(?: (reached|dead))?/g;
const CALLS_MARK = /(?:\/\*|\/\/) @calls (-|[\w$]+(?:, ?[\w$]+)*)/g;
const CALL_KINDS = ['call', 'construct', 'callback'];

const entriesOf = (source: Source): Files => (typeof source === 'string' ? { 'main.js': source } : source);

/** Analyzes `source` in this process, with `files` beside it. */
export function analyzeSource(analysis: Analysis, source: Source, files: Files = {}): Run {
  const folder = workspace({ ...files, ...entriesOf(source) });
  const entries = Object.keys(entriesOf(source)).map((name) => join(folder, name));
  return runAnalysis(entries, loadConfig(typeof analysis === 'string' ? { preset: analysis } : { config: analysis }));
}

/** A block comment labels the function that ends just before it, a line comment the first that starts on its line. */
function labelled(file: SourceFile, mark: RegExpExecArray): IRFunction {
  const lineOf = (offset: number): number => file.position(offset).line;
  const functions = file.functions.filter((fn) => !fn.isTopLevel).sort((a, b) => a.site.start - b.site.start);
  const endsBefore = ({ site }: IRFunction): boolean =>
    site.end <= mark.index && /^[\s,;)]*$/.test(file.text.slice(site.end, mark.index));
  const found =
    mark[1] === '/*'
      ? functions.findLast(endsBefore)
      : functions.find((fn) => lineOf(fn.site.start) === lineOf(mark.index));
  assert.ok(found, `${file.name}:${lineOf(mark.index)}: the mark "@fn ${mark[2]}" labels no function`);
  return found;
}

/** What the marks of a run's files say and what the run found, as two lists of lines to compare. */
function readMarks({ program, observations }: Run): { expected: string[]; actual: string[] } {
  const expected: string[] = [];
  const actual: string[] = [];
  const labels = new Map<IRFunction, string>();
  for (const file of program.files) {
    for (const mark of file.text.matchAll(FUNCTION_MARK)) {
      const [, , label, fate] = mark;
      const fn = labelled(file, mark);
      labels.set(fn, label);
      if (!fate) continue;
      expected.push(`${label} ${fate}`);
      actual.push(`${label} ${observations.functions.has(fn) ? 'reached' : 'dead'}`);
    }
  }
  for (const file of program.files) {
    for (const mark of file.text.matchAll(CALLS_MARK)) {
      const { line } = file.position(mark.index);
      const callees = [...observations.edges]
        .filter(([site]) => site.file === file && file.position(site.start).line === line)
        .flatMap(([site, targets]) => (observations.callSites.has(site) ? [...targets] : []))
        .flatMap(([fn, kind]) => (CALL_KINDS.includes(kind) ? (labels.get(fn) ?? []) : []));
      const describe = (names: string[]): string =>
        `${file.name}:${line} calls ${[...new Set(names)].sort().join() || '-'}`;
      expected.push(describe(mark[1].split(/, ?/)));
      actual.push(describe(callees));
    }
  }
  return { expected, actual };
}

/**
 * Analyzes a program to its fixpoint and checks the marks in its comments:
 * - `@fn name` labels a function; `@fn name reached` and `@fn name dead` also say whether it runs.
 * - `@calls a,b` lists exactly the labelled functions that the calls starting on its line invoke; `@calls -` is none.
 */
export function expectCalls(analysis: Analysis, source: Source, files: Files = {}): void {
  const run = analyzeSource(analysis, source, files);
  assert.is(run.status, 'complete');
  const { expected, actual } = readMarks(run);
  assert.ok(expected.length > 0, 'the program has no mark that expects anything');
  for (const [name, text] of Object.entries({ ...files, ...entriesOf(source) })) {
    if (!/@calls|@fn [\w$]+ reached/.test(String(text))) continue;
    assert.ok(
      run.program.files.some((file) => file.path.endsWith(`/${name}`)),
      `${name} has marks, but was not loaded`,
    );
  }
  assert.equal(actual, expected);
}
