import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatComparison, formatResult } from '../../cli/formats/index.ts';
import type { Comparison } from '../../clients/compare.ts';
import type { Result } from '../../clients/result-schema.ts';
import { loadConfig } from '../../tuner/config/index.ts';

const at = (line: number, file = 'page.html') => ({ file, line, column: 1, endLine: line, endColumn: 9 });

const fn = (id: number, name: string, location: Result['functions'][0]['location'], more = {}) => ({
  id,
  name,
  location,
  topLevel: false,
  entry: false,
  reachable: true,
  ...more,
});

const HOSTILE = '\x1b[2J\u202e"];\\N&lt;\n';

const result: Result = {
  formatVersion: 1,
  status: 'complete',
  sound: false,
  host: 'browser',
  root: '/site',
  config: loadConfig({ preset: 'tuned-field' }),
  metrics: {
    callSites: 1200,
    meanCallees: 2,
    maxCallees: 2,
    monomorphicShare: 0,
    unresolvedCallSites: 3,
    reachableFunctions: 2,
    totalFunctions: 3,
    reachableBlocks: 5,
    totalBlocks: 10,
  },
  timings: { frontend: 0.1, preAnalysis: 0.2, mainAnalysis: 0.3, total: 0.7, peakMegabytes: 80 },
  cuts: [{ location: at(2), reason: 'unknown-source', dropped: 'an eval' }],
  files: [{ name: 'page.html', endLine: 9, endColumn: 1 }],
  functions: [
    fn(0, '(top level)', at(2), { topLevel: true, entry: true }),
    fn(1, 'a', at(3)),
    fn(2, HOSTILE, at(4)),
    fn(3, 'dead', at(5), { reachable: false }),
    fn(4, 'evaluated', null),
  ],
  callSites: [{ id: 0, location: at(6), function: 0, callees: [1, 4], builtin: false }],
  edges: [
    { from: 0, to: 1, kind: 'call', callSite: 0, location: at(6) },
    { from: 0, to: 4, kind: 'call', callSite: 0, location: at(6) },
    { from: 4, to: 2, kind: 'async', callSite: null, location: null },
  ],
};

test('text', () =>
  assert.fixture(
    formatResult(result),
    `Entry       page.html
Your code   2 of 3 functions may run; the rest probably do not, but calls may be missing
Next        contour check <entry> --unused lists what is not used
Result      complete, but not known to be sound (1 cut)
Analysis    baseline within the field-based contour, sparse
Program     1 file, host browser
Functions   2 of 3 reachable (67%)
Blocks      5 of 10 reachable (50%)
Call sites  1,200 reached, 3 unresolved
Callees     mean 2.00, max 2; 0% of resolved sites have one
Time        0.70 s (front end 0.10 s, pre-analysis 0.20 s, main 0.30 s)
Memory      80 MB at the peak

Call sites with the most callees
  page.html:6:1  2  a, evaluated

Cuts
  unknown-source: 1
    page.html:2:1  an eval
`,
  ));

test('any number of cuts fits a screen, and none of them drives the terminal', () => {
  const cuts = Array.from({ length: 5000 }, (_, index) => ({
    location: at(index, HOSTILE.repeat(20)),
    reason: index === 4000 ? 'unresolved-module' : 'contour',
    dropped: HOSTILE.repeat(20),
  }));
  const lines = formatResult({ ...result, cuts }).split('\n');
  assert.ok(lines.length <= 25 && lines.every((line) => line.length <= 120 && /^[ -~…]*$/.test(line)));
  assert.equal(
    lines.filter((line) => /^ {2}[\w-]+: /.test(line)),
    ['  unresolved-module: 1', '  contour: 4,999'],
  );
});

test('JSON is printable and reads back the same', () => {
  const text = formatResult(result, 'json');
  assert.match(text, /^[ -~\n]*$/);
  assert.equal(JSON.parse(text), result);
});

test('Jelly gives a page a top level, and bridges evaluated functions', () =>
  assert.equal(JSON.parse(formatResult(result, 'jelly')), {
    entries: ['/site/page.html'],
    files: ['/site/page.html'],
    functions: { 0: '0:1:1:9:1', 1: '0:2:1:2:9', 2: '0:3:1:3:9', 3: '0:4:1:4:9' },
    calls: { 0: '0:6:1:6:9' },
    fun2fun: [
      [0, 1],
      [1, 2],
      [1, 3],
    ],
    call2fun: [[0, 2]],
  }));

test('DOT keeps a name inside its label', () => {
  const lines = formatResult(result, 'dot')
    .split('\n')
    .map((line) => line.trim());
  assert.ok(lines.includes(String.raw`f2 [label="\\u001b[2J\\u202e\"];\\N&amp;lt;\\u000a\n4:1"];`));
  assert.equal(
    lines.filter((line) => line.includes('->')),
    ['f0 -> f1;', 'f0 -> f4;', 'f4 -> f2 [label="async", style=dashed];'],
  );
  assert.not.ok(lines.some((line) => line.includes('dead')));
});

test('CSV has the metrics', () =>
  assert.equal(formatResult(result, 'csv').split('\n'), [
    'status,sound,cuts,callSites,meanCallees,maxCallees,monomorphicShare,unresolvedCallSites,reachableFunctions,' +
      'totalFunctions,reachableBlocks,totalBlocks,frontendSeconds,preAnalysisSeconds,mainAnalysisSeconds,' +
      'totalSeconds,peakMegabytes',
    'complete,false,1,1200,2,2,0,3,2,3,5,10,0.1,0.2,0.3,0.7,80',
    '',
  ]));

function comparisonOf(subject: string): Comparison {
  const run = { subject, sound: false, cuts: 0, warnings: 4, metrics: result.metrics, timings: result.timings };
  return {
    formatVersion: 1,
    analyzers: (['baseline', 'tuned-field'] as const).map((preset) => ({
      name: preset,
      config: loadConfig({ preset }),
    })),
    runs: [
      { ...run, analyzer: 'baseline', status: 'partial' },
      { ...run, analyzer: 'tuned-field', status: 'complete' },
    ],
  };
}

test('a comparison has the tables of time, precision and coverage', () =>
  assert.fixture(
    formatComparison(comparisonOf('a.js')),
    `Time: seconds (pre-analysis + main analysis)
Subject  baseline         tuned-field
a.js        *0.50  0.50 (0.20 + 0.30)

Precision: mean callees (maximum) / call sites
Subject           baseline       tuned-field
a.js     *2.00 (2) / 1,200  2.00 (2) / 1,200

Coverage: reachable blocks
Subject  baseline  tuned-field
a.js           *5            5

Warnings: calls and accesses that may throw a TypeError
Subject  baseline  tuned-field
a.js           *4            4

* partial: a budget ended the run
`,
  ));

test('a name in CSV is never a formula', () =>
  assert.match(formatComparison(comparisonOf('=A("x",1);+B'), 'csv'), `\n"'=A(""x"",1);'+B",`));

test.run();
