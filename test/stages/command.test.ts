import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { InputError, loadStage, resultSchema } from '../../index.ts';
import { COMMAND } from '../support/command.ts';
import { workspace } from '../support/workspace.ts';
import { calleesAt } from './support.ts';

const folder = workspace({
  'vendor/base.js': 'function foo() {} var f = foo;\nfunction run() { f(); }',
  'app.js': 'function bar() {} f = bar; run();',
  'policy.json': '{ "policies": [{ "name": "quiet", "kind": "never-call", "function": "alert" }] }',
});

const contour = (line) =>
  spawnSync(process.execPath, [...COMMAND, ...line.split(' ')], {
    cwd: folder,
    encoding: 'utf8',
  });

test('save, extend and save again; the library goes on from there', async () => {
  const saved = contour('stage save vendor/base.js --host browser --policy policy.json --output base.stage');
  assert.equal([saved.status, saved.stderr], [0, '']);
  assert.match(saved.stdout, /quiet +holds/);

  const extended = contour('stage extend base.stage app.js --text f=alert --save base.stage -f json -o out.json');
  assert.is(extended.stderr, 'error: the policy "quiet" is violated: at vendor/base.js:2:18; broken by (text 1)\n');
  assert.is(extended.status, 1);
  const result = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8'));
  const ajv = new Ajv({ allowUnionTypes: true });
  assert.ok(ajv.validate(resultSchema, result), ajv.errorsText());
  assert.equal(
    result.changes.map(({ addition }) => addition),
    ['app.js', '(text 1)'],
  );

  const stage = await loadStage(join(folder, 'base.stage'));
  const [refused, next] = await Promise.allSettled([stage.extend({ text: '(' }), stage.extend({ text: 'f = run;' })]);
  assert.instance(refused.reason, InputError);
  const { changes, functions, policies } = next.value;
  assert.equal(
    changes[0].targets.flat().map((id) => functions[id].name),
    ['run'],
  );
  assert.is(policies[0].brokenBy, '(text 1)');
  assert.equal(calleesAt(await stage.result(), 'vendor/base.js', 2), ['bar', 'foo', 'run']);
  stage.close();
  assert.match((await stage.result().catch((error) => error)).message, 'closed');
});

test('what is no stage is bad input', () => {
  const { status, stdout, stderr } = contour('stage extend policy.json app.js');
  assert.equal([status, stdout], [2, '']);
  assert.match(stderr, /^error: policy\.json: not a stage/);
});

test.run();
