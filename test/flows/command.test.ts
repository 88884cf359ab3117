import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { flows, formatFlows, formatSlice, formatTrace, slice, trace } from '../../index.ts';
import { COMMAND } from '../support/command.ts';
import { workspace } from '../support/workspace.ts';
import { EXTENSION_PAIRS } from './pairs/extensions.ts';
import { NODE_PAIRS } from './pairs/node.ts';
import { PAGE_PAIRS } from './pairs/pages.ts';
import { extension, flowsIn, kindsOf, twinsOf } from './support.ts';

const folder = workspace({
  'app.js': `const name = process.argv[2] ?? 'none';
const unused = 1;
const path = '/tmp/' + name; // "\u001b[31m"
require('node:fs').existsSync(path) && require('node:fs').openSync(path);
`,
  'made.js': `const look = (path) => { try { require('node:fs').openSync(path); } catch {} };
eval(Buffer.from('bG9vayhwcm9jZXNzLmVudi5IT01FKQ==', 'base64').toString());`,
  ...extension({ content: `fetch('https://a.example/?' + location.href);` }),
});

const APP = join(folder, 'app.js');

function contour(line) {
  const args = [...COMMAND, ...line.split(' ')];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
}

const refusalOf = (promise) =>
  promise.then(
    () => assert.unreachable('not refused'),
    ({ message }) => message,
  );

test('a flow is shown with its witness, as text and as SARIF', async () => {
  const report = await flows(APP, { policy: { policies: [{ kind: 'never-call', function: 'eval' }] } });
  assert.is(
    formatFlows(report),
    `app.js:4:40: argument (node:process.argv) reaches path (node:fs.openSync): type2, weak data
  app.js:1:14  process.argv
  app.js:3:14  '/tmp/' + name
  app.js:4:40  require('node:fs').openSync(path)

Policies
  never-call eval  holds

1 flow of type 1 or 2.
`,
  );
  const [result, ...others] = JSON.parse(formatFlows(report, 'sarif')).runs[0].results;
  const lineOf = (location) => location.physicalLocation.region.startLine;
  assert.equal(
    [result.ruleId, result.level, lineOf(result.locations[0]), others],
    ['argument-to-path', 'error', 4, []],
  );
  assert.equal(
    result.codeFlows[0].threadFlows[0].locations.map(({ location }) => lineOf(location)),
    [1, 3, 4],
  );
  assert.equal(JSON.parse(formatFlows(report, 'json')).flows, report.flows);
  assert.match(formatFlows({ ...report, sound: false }), /not sound: flows may be missing/);
  assert.match(formatFlows({ ...report, flows: [], values: 'none' }), /^No analysis that knows values gave a result/m);
});

test('the tuned presets find what the baseline finds', () => {
  for (const preset of ['tuned-field', 'tuned-propagation']) {
    for (const { flow, files } of [PAGE_PAIRS[16], NODE_PAIRS[11], EXTENSION_PAIRS[5]])
      assert.equal(
        twinsOf(files).map((twin) => kindsOf(flowsIn(twin, { preset }))),
        [[flow], []],
        preset,
      );
  }
});

test('blended follows a flow through code that only a trace knows', async () => {
  const [entry, path] = [join(folder, 'made.js'), join(folder, 'made.trace')];
  writeFileSync(path, formatTrace((await trace(entry)).trace));
  const files = { 'made.js': readFileSync(entry, 'utf8') };
  assert.equal(kindsOf(flowsIn(files)), []);
  assert.equal(kindsOf(await flows(entry, { preset: 'blended', trace: [path] })), ['environment -> path']);
});

test('a run that is cut short says so', async () => {
  const entry = join(
    workspace({ 'long.js': `eval(process.argv[2]);\n${'[1, 2].map(String).join();'.repeat(300)}` }),
    'long.js',
  );
  const report = await flows(entry, { preset: 'baseline', set: ['budget.effort=1'] });
  assert.equal(
    [report.values, report.status, report.sound, kindsOf(report)],
    ['some', 'partial', false, ['argument -> code']],
  );
  assert.match(formatFlows(report), /The result is partial/);
});

test('what cannot be answered is refused', async () => {
  assert.match(await refusalOf(flows(APP, { preset: 'field' })), /a pre-analysis alone knows no values/);
  assert.match(await refusalOf(flows(APP, { types: [9 as never] })), /flow types 1 to 8/);
  assert.match(await refusalOf(flows(APP, { shippedRules: false })), /some others are needed/);
  assert.match(await refusalOf(slice(APP, { at: 'app.js' })), /expected FILE:LINE/);
});

test('a slice is marked source or DOT, in which the text stays text', async () => {
  const found = await slice(APP, { at: 'app.js:3', preset: 'baseline' });
  assert.is(
    formatSlice(found),
    `app.js
<  1 | const name = process.argv[2] ?? 'none';
   2 | const unused = 1;
** 3 | const path = '/tmp/' + name; // "\\u001b[31m"
 > 4 | require('node:fs').existsSync(path) && require('node:fs').openSync(path);

app.js:3 (**) depends on 1 line (<) and affects 1 line (>).
`,
  );
  assert.match(formatSlice(found, 'dot'), String.raw`n1 [label="3: const path = '/tmp/' + name; // \"\\u001b[31m\""`);
  assert.match(formatSlice(found, 'dot'), 'n1 -> n2 [label="strong"');
});

test('findings exit with 1, unless they are within the approved signature', () => {
  const first = contour('flows manifest.json --save-signature approved.json');
  assert.is(first.status, 1);
  assert.match(first.stdout, 'Signature:\n  url  --type1-->  network(a.example)\n');
  assert.is(contour('flows manifest.json --expect approved.json').status, 0);
  writeFileSync(join(folder, 'content.js'), `fetch('https://b.example/?' + location.href);`);
  const changed = contour('flows manifest.json --expect approved.json');
  assert.equal([changed.status, changed.stderr], [1, 'error: the program goes beyond the approved signature\n']);
  assert.match(changed.stdout, 'Beyond the approved signature:\n  url  --type1-->  network(b.example)\n');
});

test.run();
