import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyze, batch, createStage, formatResult, loadConfig, loadStage, readResult } from '../../../index.ts';
import { defaultMegabytes, machineMegabytes } from '../../../tuner/config/memory.ts';
import { workspace } from '../../support/workspace.ts';

const GIGABYTE = 2 ** 30;
const folder = workspace({ 'main.js': '(() => {})();', 'more.js': '(() => {})();' });
const main = join(folder, 'main.js');

async function inContainer<T>(gigabytes: number, work: () => T | Promise<T>): Promise<T> {
  const real = process.constrainedMemory.bind(process);
  process.constrainedMemory = () => gigabytes * GIGABYTE;
  try {
    return await work();
  } finally {
    process.constrainedMemory = real;
  }
}

test('the default is a share of the machine, within bounds', () =>
  assert.equal(
    [0.25, 1, 4, 8, 512].map((gigabytes) => defaultMegabytes(1, gigabytes * 1024)),
    [256, 409, 1638, 3276, 4096],
  ));

test('jobs that run at once share the machine', () =>
  assert.equal(
    [1, 2, 8, 64].map((jobs) => defaultMegabytes(jobs, 8192)),
    [3276, 3072, 768, 256],
  ));

test("a cgroup's limit counts only if there is one, and it is less", () =>
  assert.equal(
    [2 * GIGABYTE, 16 * GIGABYTE, 0, 2 ** 64].map((limit) => machineMegabytes(8 * GIGABYTE, limit)),
    [2048, 8192, 8192, 8192],
  ));

test('a number stays as it is, and null asks for the default again', () =>
  inContainer(1, () => {
    const budgetWith = (...set: string[]): number =>
      loadConfig({ config: { budget: { megabytes: 9000 } }, set }).budget.megabytes;
    assert.is(loadConfig().budget.megabytes, 409);
    assert.equal([budgetWith(), budgetWith('budget.megabytes=1'), budgetWith('budget.megabytes=null')], [9000, 1, 409]);
  }));

test('a result keeps the budget of its run', async () => {
  const result = await inContainer(1, () => analyze(main, { preset: 'field' }));
  const path = join(workspace({ 'result.json': formatResult(result, 'json') }), 'result.json');
  const { config } = await inContainer(2, () => readResult(path));
  assert.is(config.budget.megabytes, 409);
});

test('a stage opens on a machine of another size', async () => {
  const base = await inContainer(1, () => createStage(main));
  const bytes = await base.serialize();
  base.close();
  await inContainer(2, async () => {
    const stage = await loadStage(bytes);
    const { status } = await stage.extend(join(folder, 'more.js'));
    stage.close();
    assert.is(status, 'complete');
  });
});

test('a batch resumes on a machine of another size, but not with another limit', async () => {
  const resumedIn = async (gigabytes: number, ...set: string[]): Promise<number> => {
    let resumed = 0;
    const options = { presets: ['field'] as const, set, workers: gigabytes, journal: join(folder, 'journal') };
    await inContainer(gigabytes, () =>
      batch([main], { ...options, onProgress: (progress) => (resumed = progress.resumed) }),
    );
    return resumed;
  };
  assert.equal([await resumedIn(1), await resumedIn(2)], [0, 1]);
  assert.equal([await resumedIn(1, 'budget.megabytes=409'), await resumedIn(2, 'budget.megabytes=409')], [0, 1]);
});

test.run();
