import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { callTrials } from '../../conformance/hosts/node/calls.ts';
import { memberFaults } from '../../conformance/hosts/node/members.ts';
import { runInNode } from '../../conformance/hosts/node/run.ts';
import { TrialJudge } from '../../conformance/hosts/trials.ts';
import { Random } from '../../conformance/random.ts';
import { censusPath, parseCensus } from '../../models/generator/census.ts';
import { createRealm } from '../../models/realm.ts';

const realm = createRealm('node');
const judge = new TrialJudge({ host: 'node', run: (path) => runInNode(process.execPath, path) });
const verdictOn = async (source) => (await judge.judge({ name: source, entry: 'main.js', source })).verdict;

test('the models have every member of the census', () => {
  const census = parseCensus(readFileSync(censusPath(), 'utf8'));
  assert.ok(census.size > 300);
  assert.equal(memberFaults(realm, census), []);
});

test('a member that the models lack or get wrong is a fault', () =>
  assert.equal(memberFaults(realm, parseCensus('node:path\tnothing:function\tsep:number\tjoin:function\n')), [
    'node:path.nothing is missing',
    'node:path.sep may be number',
  ]));

test('a touch that the analysis misses is a fault', async () => {
  assert.is(await verdictOn('if (globalThis.recordTouch) touch();'), 'silent');
  assert.is(await verdictOn('if (Math.random() > 2) touch();'), 'idle');
});

for (const trial of new Random(1).shuffled(callTrials()).slice(0, 8)) {
  test(`the analysis reaches what Node touches in ${trial.name}`, async () => {
    const { missed, touches } = await judge.judge(trial);
    assert.ok(touches > 0);
    assert.equal(missed, []);
  });
}

test.run();
