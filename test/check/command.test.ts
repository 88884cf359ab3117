import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { check, compare, formatFindings, inspect, InputError, analyze } from '../../index.ts';
import { COMMAND } from '../support/command.ts';
import { workspace } from '../support/workspace.ts';

const folder = workspace({
  'my app.js': `const { broken } = require('lib');
const settings = { port: 80 };
if (process.argv[2]) settings.prot.toFixed(); // \x1b[2J
if (process.argv[3]) broken();
function unused() {}`,
  'node_modules/lib/index.js': 'exports.broken = () => null.x;',
  'clean.js': 'console.log([1].map(String));',
  'cut.js': 'eval(process.argv[2]); null.x;',
  'values.js': `function pick(flag) {
  const size = flag ? 1 : 'wide';
  return flag ? { size } : process.argv[2] && 'none';
}
const picked = pick(process.argv.length > 2);
if (picked === 'none') pick = null;`,
  'routes.js': `function handler(name, action) { return action; }
while (Math.random() < 0.5) { handler('a', () => {})(); handler('b', () => {})(); }`,
});
const at = (name: string): string => join(folder, name);
const baseline = { preset: 'baseline' } as const;

function contour(...args: string[]) {
  return spawnSync(process.execPath, [...COMMAND, ...args], { cwd: folder, encoding: 'utf8' });
}

test("by default, the command shows the definite, uncaught errors in the program's own code", () => {
  const { status, stdout, stderr } = contour('check', 'my app.js');
  assert.equal([status, stderr], [1, '']);
  assert.is(
    stdout,
    `my app.js:3:22: nullish-access (definite TypeError): \`settings.prot\` is undefined, so \`toFixed\` cannot be accessed
    2 | const settings = { port: 80 };
  > 3 | if (process.argv[2]) settings.prot.toFixed(); // \\u001b[2J
      |                      ^^^^^^^^^^^^^^^^^^^^^
    4 | if (process.argv[3]) broken();
  value: undefined
  from my app.js:3:22: \`settings.prot\` finds no value

1 finding; 4 more with --all.
Proven safe: 1 of 1 calls (100%), 7 of 9 property accesses (77%).
`,
  );
});

test('without findings it exits with 0', () => assert.is(contour('check', 'clean.js', '--format', 'json').status, 0));

test('all findings are in the JSON and in the SARIF log', async () => {
  const report = await check(at('my app.js'), { ...baseline, all: true });
  const rules = ['unread-write', 'nullish-access', 'absent-property', 'dead-function', 'nullish-access'];
  assert.equal(
    report.findings.map(({ rule }) => rule),
    rules,
  );
  assert.equal(JSON.parse(formatFindings(report, 'json')), JSON.parse(JSON.stringify(report)));
  const { version, runs } = JSON.parse(formatFindings(report, 'sarif'));
  const [{ results, tool }] = runs;
  assert.is(version, '2.1.0');
  assert.equal(
    results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id),
    rules,
  );
  assert.equal(results[1].locations[0].physicalLocation, {
    artifactLocation: { uri: 'my%20app.js', uriBaseId: 'ROOT' },
    region: { startLine: 3, startColumn: 22, endLine: 3, endColumn: 43 },
  });
});

test('a result that is not sound proves nothing, and every format says so', async () => {
  const report = await check(at('cut.js'), baseline);
  assert.match(formatFindings(report), /definite TypeError in the runs covered.*not proven.*not sound/s);
  assert.not.match(formatFindings(report), 'Proven');
  assert.match(formatFindings(report, 'sarif'), /in the runs covered/);
});

test('a pre-analysis finds only dead functions, and says why', async () => {
  const report = await check(at('my app.js'), { preset: 'field', all: true });
  assert.equal(
    report.findings.map(({ rule, certainty }) => `${certainty} ${rule}`),
    ['possible dead-function'],
  );
  assert.match(formatFindings(report), 'knows no values');
});

test('compare counts warnings where it can', async () => {
  const { runs } = await compare([at('my app.js')], { presets: ['baseline', 'field'] });
  assert.equal(
    runs.map(({ warnings }) => warnings),
    [2, undefined],
  );
});

test('inspect gives the types, constants and objects of variables and expressions', async () => {
  const { at: factsAt, variables } = await inspect(at('values.js'), baseline);
  const [size] = variables('size');
  assert.equal([size.types, size.constants, size.hasOtherPrimitives], [['number', 'string'], [1, 'wide'], false]);
  const call = factsAt({ file: 'values.js', line: 5, column: 16, endLine: 5, endColumn: 45 })!;
  assert.equal(
    [call.types, call.constants],
    [
      ['undefined', 'object', 'string'],
      [undefined, '', 'none'],
    ],
  );
  assert.equal(
    call.objects.map((object) => [object.class, object.location!.line]),
    [['Object', 3]],
  );
  assert.equal(
    factsAt({ file: 'values.js', line: 5, column: 17 })!.objects.map(({ name }) => name),
    ['pick'],
  );
  assert.equal(factsAt({ file: 'values.js', line: 6, column: 13 })!.constants, [true, false]);
  assert.throws(() => factsAt({ file: 'other.js', line: 1, column: 1 }), /other.js is not among the analyzed files/);
});

test("the example's sensitivity separates what fs merges", async () => {
  const customSensitivity = packagePath('examples/custom-sensitivity/by-name.js');
  const widest = async (options: object) =>
    (await analyze(at('routes.js'), { ...baseline, ...options })).metrics.maxCallees;
  assert.is(await widest({ set: ['sensitivity=fs'] }), 2);
  assert.is(await widest({ set: ['sensitivity=custom'], customSensitivity }), 1);
  const error = await widest({ set: ['sensitivity=custom'] }).catch((thrown) => thrown);
  assert.instance(error, InputError);
  assert.match(error.message, 'needs the option customSensitivity');
});

test.run();
