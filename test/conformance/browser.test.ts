import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { browserUnderTest } from '../../conformance/hosts/browser/index.ts';
import { memberFaults } from '../../conformance/hosts/browser/members.ts';
import { TrialJudge } from '../../conformance/hosts/trials.ts';
import { Random } from '../../conformance/random.ts';
import { createRealm } from '../../models/realm.ts';
import { testInChromium } from '../support/programs.ts';

const SEED = 1;
const SAMPLE = 6;

test('a member that the models lack, or whose value they exclude, is a fault', () => {
  const census = { 'Node.prototype': { appendChild: 'object', graft: 'object' }, 'document 0': { title: 'number' } };
  assert.equal(memberFaults(createRealm('browser'), census), [
    'Node.prototype.graft is missing',
    'document.title may be number',
  ]);
});

// A newer Chromium has new members, so only the command holds them all against the models.
testInChromium(
  'the models have the core members of Chromium, and cover what a sample of calls touches',
  async (path) => {
    const subject = browserUnderTest(path);
    try {
      const faults = await subject.memberFaults();
      assert.equal(
        faults.filter((fault) => /^(Node|Text|Storage|Location|XMLHttpRequest)[.#]/.test(fault)),
        [],
      );
      const judge = new TrialJudge(subject);
      for (const trial of new Random(SEED).shuffled(subject.trials()).slice(0, SAMPLE)) {
        const { missed, touches } = await judge.judge(trial);
        assert.equal([trial.name, missed, touches > 0], [trial.name, [], true]);
      }
    } finally {
      await subject.close();
    }
  },
);

test.run();
