import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { resultOf } from '../../clients/result.ts';
import { batch, loadConfig, serveQueue } from '../../index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { testNeeding } from '../support/programs.ts';
import { workspace } from '../support/workspace.ts';
import { contour, freePort, startRedis, trap, withoutTimes } from './support.ts';

const PRESETS = ['auto', 'baseline', 'tuned-field', 'field'];

/** No two have the same metrics, some change a built-in that others use, and two do not parse. */
function program(n: number): string {
  if (n % 25 === 7) return 'function (';
  const methods = Array.from({ length: n + 1 }, (_, i) => `m${i}() { return ${i}; }`);
  return `const table = { ${methods.join(', ')} };
    ${n % 3 === 0 ? 'Array.prototype.map = () => [];' : ''}
    ['m0', 'm${n}'].map((name) => table[name]());`;
}

const SUBJECTS = Array.from({ length: 50 }, (_, n) => `s${n}.js`);
const folder = workspace({
  ...Object.fromEntries(SUBJECTS.map((name, n) => [name, program(n)])),
  'list.txt': SUBJECTS.join('\n'),
});
const OPTIONS = { presets: PRESETS, folder };
const expected = withoutTimes(await batch(SUBJECTS, { ...OPTIONS, workers: 2 }));

const linesOf = (name: string) => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n').map(JSON.parse);
const nameOf = ({ subject, analyzer }): string => `${subject} ${analyzer}`;

test('200 jobs give a row each, in order, with what an analysis on its own finds', () => {
  assert.equal(
    expected.map(nameOf),
    SUBJECTS.flatMap((subject) => PRESETS.map((analyzer) => nameOf({ subject, analyzer }))),
  );
  assert.is(expected.filter(({ status }) => status === 'complete').length, 192);
  for (const row of expected.slice(-12).filter(({ analyzer }) => analyzer !== 'auto')) {
    const run = runAnalysis([join(folder, row.subject)], loadConfig({ preset: row.analyzer }));
    const { metrics, sound, cuts } = resultOf(run);
    assert.equal(row, { ...row, ...metrics, sound, cuts: cuts.length });
  }
  assert.is(expected[0].choice, 'baseline');
  assert.is(expected[28].status, 'bad-input');
  assert.ok(expected[28].message.startsWith(`${folder}/s7.js:1:`));
});

test('a batch that is interrupted, and then killed, resumes without repeating or losing a job', async () => {
  const args = ['batch', 'list.txt', '--preset', PRESETS.join(), '--workers', '1', '--output', 'rows.jsonl'];
  const stopAt = async (subject: string, signal: string) => {
    const caught = trap(join(folder, subject));
    const command = contour(folder, ...args);
    const pipe = await caught();
    const outcome = await command.stop(signal);
    await pipe.close();
    assert.is(outcome.ending, signal);
    assert.not.ok(existsSync(join(folder, 'rows.jsonl')));
    return outcome.output;
  };
  assert.match(await stopAt('s10.js', 'SIGINT'), 'interrupted; the same command resumes from rows.jsonl.journal');
  assert.match(await stopAt('s30.js', 'SIGKILL'), '40 of 200 jobs done, 40 of them earlier');
  const earlier = linesOf('rows.jsonl.journal').flatMap(({ row }) => row ?? []);
  assert.is(earlier.length, 120);

  const { ending, output } = await contour(folder, ...args).ended;
  assert.is(ending, 0, output);
  assert.match(output, '200 of 200 jobs done, 120 of them earlier, 8 without a result');
  assert.equal(withoutTimes(linesOf('rows.jsonl')), expected);
  // With their times, which a second run would not repeat.
  assert.equal(linesOf('rows.jsonl').slice(0, 120), earlier);
  assert.not.ok(existsSync(join(folder, 'rows.jsonl.journal')));
});

const testWithRedis = testNeeding('redis-server');

testWithRedis('two queue workers give the same rows, though one is killed in mid-job', async (program) => {
  const redis = await startRedis(program, await freePort());
  const stop = new AbortController();
  const caught = trap(join(folder, 's20.js'));
  const victim = contour(folder, 'worker', '--queue', redis.url, '--workers', '1', '--lease', '2');
  let survivor;
  try {
    const rows = batch(SUBJECTS, { ...OPTIONS, queue: redis.url, signal: stop.signal });
    const pipe = await caught();
    const done = [];
    await new Promise((resolve) => {
      const onRow = (row) => resolve(done.push(nameOf(row)));
      survivor = serveQueue(redis.url, { workers: 1, lease: 2, signal: stop.signal, onRow });
    });
    const { output } = await victim.stop('SIGKILL');
    await pipe.close();
    assert.equal(withoutTimes(await rows), expected);
    assert.match(output, /s20\.js, auto: started\n$/);
    assert.ok(done.includes('s20.js auto'));
  } finally {
    stop.abort();
    await Promise.all([survivor, victim.stop('SIGKILL')]);
    await redis.stop();
  }
});

testWithRedis('an interrupted batch finds what the workers have done meanwhile', async (program) => {
  const redis = await startRedis(program, await freePort());
  const [stop, interrupt] = [new AbortController(), new AbortController()];
  const done = [];
  const onRow = (row) => done.push(nameOf(row));
  const workers = [1, 2].map(() => serveQueue(redis.url, { workers: 1, signal: stop.signal, onRow }));
  try {
    const options = { ...OPTIONS, queue: redis.url, journal: join(folder, 'queue.journal') };
    const onProgress = (progress) => progress.done === 70 && interrupt.abort(new Error('enough'));
    const first = await batch(SUBJECTS, { ...options, signal: interrupt.signal, onProgress }).catch((error) => error);
    assert.is(first.message, 'enough');

    const seen = [];
    const rows = await batch(SUBJECTS, { ...options, onProgress: (progress) => seen.push(progress) });
    assert.equal(withoutTimes(rows), expected);
    assert.equal([seen[0].resumed, seen.length], [70, 131]);
    assert.equal(done.toSorted(), expected.map(nameOf).toSorted());
  } finally {
    stop.abort();
    await Promise.all(workers);
    await redis.stop();
  }
});

test.run();
