import { join } from 'node:path';
import { Ajv } from 'ajv';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { profileText } from '../../cli/formats/profile.ts';
import { analyze, formatResult, loadConfig, resultSchema } from '../../index.ts';
import { workspace } from '../support/workspace.ts';

const folder = workspace({
  'main.js': `
    function busy(list) { let sum = 0; for (let i = 0; i < 1e6; i++) sum += list.length; return sum; }
    const handlers = [${Array.from({ length: 30 }, (_, index) => `function h${index}() {}`).join()}];
    busy(handlers);
    handlers[Math.floor(Math.random() * 30)];`,
});
const main = join(folder, 'main.js');

test('auto takes a baseline that finishes, and its profile names the cost and the large set', async () => {
  const result = await analyze(main, { host: 'none', profile: true });
  assert.equal(result.config.choice, { analysis: 'baseline', reason: 'the baseline reached its fixpoint' });
  assert.ok(result.sound);
  assert.match(formatResult(result), /Analysis +auto chose baseline\nReason +the baseline reached its fixpoint\n/);
  assert.equal(loadConfig({ config: result.config }), loadConfig({ host: 'none' }));
  const ajv = new Ajv({ allowUnionTypes: true });
  assert.ok(ajv.validate(resultSchema, result), ajv.errorsText());

  const [{ functions, contexts, largeSets }] = result.profile!;
  assert.equal([functions[0].name, contexts[0].name], ['busy', 'busy']);
  assert.equal(
    largeSets.map(({ location, size }) => [location?.line, size]),
    [[5, 30]],
  );
  assert.match(profileText(result.profile!), /main\.js:5:5: 30 objects at step [\d,]+\n +function h0 at main\.js:3:/);
});

test('auto takes the tuned run when the baseline floods', async () => {
  const { status, config } = await analyze(main, { host: 'none', set: ['budget.effort=1'] });
  const reason = 'the baseline was flooding; the tuned analysis reached its fixpoint';
  assert.equal([status, config.choice], ['complete', { analysis: 'tuned-field', reason }]);
});

test('auto answers even when nothing finishes', async () => {
  const { config, functions } = await analyze(main, { host: 'none', set: ['budget.megabytes=1'] });
  assert.match(config.choice!.reason, /^the baseline ran out of memory; the tuned analysis /);
  assert.ok(functions.some(({ name, reachable }) => name === 'busy' && reachable));
});

test.run();
