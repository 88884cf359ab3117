import { spawn } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COMMAND } from '../support/command.ts';
import { workspace } from '../support/workspace.ts';

const MAIN = 'require("./lib.js")(function a() {});';

const folder = workspace({
  'main.js': MAIN,
  'lib.js': 'module.exports = (f) => f();',
  'broken.js': 'let a;\n  f(;',
  'long.js': '(function () { if (Math.random()) Date.now(); })();'.repeat(1000),
  'bad.json': '{ "spars": true }',
  'out/old.txt': 'old',
});

async function contour(line: string, { closeOutput = false } = {}) {
  const args = [...COMMAND, ...line.split(' ')];
  const child = spawn(process.execPath, args, { cwd: folder });
  const run = { status: null as number | null, stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  if (closeOutput) child.stdout.destroy();
  run.status = await new Promise((resolve) => child.on('close', resolve));
  return run;
}

test('a result goes to standard output, and nothing to standard error', async () => {
  const { status, stdout, stderr } = await contour('analyze main.js --preset baseline --require-sound');
  assert.equal([status, stderr], [0, '']);
  assert.match(stdout, /^Entry {7}main.js\n.*^Result {6}complete and sound\n/ms);
});

const MISTAKES = {
  'analyze absent.js': 'absent.js: no such file or folder',
  'analyze broken.js --output out/old.txt': "broken.js:2:5: Unexpected token: ';'",
  'analyze main.js --config bad.json': 'bad.json:1:3: unknown key "spars"; did you mean "sparse"?',
  'analyze main.js --format jely': '--format: unknown format "jely"; did you mean "jelly"?',
  'analyze main.js --output absent/a.txt': 'cannot write absent/a.txt: no such file or folder',
  'analyze main.js --output main.js': 'cannot write main.js: it is an input of this run',
  'analyze main.js --preset baseline --save-contour c.json': 'there is no contour to save, since preAnalysis is "none"',
  'analyze main.js --preset field --profile': 'there is no main analysis to profile, since baseline is false',
  'analyze \x1b[2J.js': '\\u001b[2J.js: no such file or folder',
  'why main.js --function a --package b': 'ask one question: --function, --package or --site',
  'why saved.json --function a --preset field':
    '--preset has no effect, since the saved result saved.json is not analyzed again',
  analyze: "missing required argument 'entry'",
};

for (const [line, message] of Object.entries(MISTAKES)) {
  test(`exit code 2: ${message}`, async () =>
    assert.equal(await contour(line), { status: 2, stdout: '', stderr: `error: ${message}\n` }));
}

test('a failed run leaves the files as they were', () => {
  assert.equal(readdirSync(join(folder, 'out')), ['old.txt']);
  assert.is(readFileSync(join(folder, 'out/old.txt'), 'utf8'), 'old');
  assert.is(readFileSync(join(folder, 'main.js'), 'utf8'), MAIN);
});

test('an unsound result is written, and fails --require-sound', async () => {
  const { status, stderr } = await contour('analyze main.js --preset field --require-sound -f csv -o metrics.csv');
  assert.is(status, 1);
  assert.match(stderr, /^error: the result is not sound: [^\n]+\n$/);
  assert.ok(existsSync(join(folder, 'metrics.csv')));
});

test('a saved contour gives the result of the run that saved it', async () => {
  const saving = await contour('analyze main.js --format dot --save-contour saved.json');
  assert.match(saving.stdout, '->');
  assert.equal(await contour('analyze main.js --format dot --set contour=saved.json'), saving);
});

test('a budget that runs out gives a partial result and a warning', async () => {
  const { status, stdout, stderr } = await contour('analyze long.js --timeout 0.001 --format json');
  assert.equal([status, JSON.parse(stdout).status], [0, 'partial']);
  assert.match(stderr, /^warning: the result is partial [^\n]+\n$/);
});

test('a closed pipe is no error', async () =>
  assert.equal(await contour('analyze main.js --preset field', { closeOutput: true }), {
    status: 0,
    stdout: '',
    stderr: '',
  }));

test('compare has a row for each subject and analyzer', async () => {
  const { stdout } = await contour('compare main.js lib.js --preset field,propagation --format csv');
  assert.equal(
    stdout
      .trim()
      .split('\n')
      .map((row) => row.split(',', 2).join()),
    ['subject,analyzer', 'main.js,field', 'main.js,propagation', 'lib.js,field', 'lib.js,propagation'],
  );
});

test('a sweep runs each preset with each sensitivity, on each file of a glob', async () => {
  const { stdout } = await contour('compare ma*.js --preset baseline,field --sensitivities fs,1.0-stack --format json');
  const { analyzers, runs } = JSON.parse(stdout);
  assert.equal(
    runs.map(({ subject, analyzer }, index) => [subject, analyzer, analyzers[index].config.sensitivity].join()),
    ['main.js,baseline/fs,fs', 'main.js,baseline/1.0-stack,1.0-stack', 'main.js,field,determinate'],
  );
});

test('why gives the same answer from a saved result', async () => {
  await contour('analyze main.js --preset baseline --format json --output result.json');
  const answer = await contour('why main.js --preset baseline --function a');
  assert.match(answer.stdout, /^a \(main.js:1:21\) is reachable in 2 steps/);
  assert.equal(await contour('why result.json --function a'), answer);
});

test.run();
