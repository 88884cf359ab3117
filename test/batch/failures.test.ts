import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { jobsOf } from '../../clients/batch/jobs.ts';
import { Journal } from '../../clients/batch/journal.ts';
import { readList } from '../../clients/batch/list.ts';
import { failedRow } from '../../clients/batch/rows.ts';
import { Runner } from '../../clients/batch/runner.ts';
import { batch, formatBatch, InputError, serveQueue } from '../../index.ts';
import { loadPortableConfig } from '../../tuner/config/index.ts';
import { inputErrorOf } from '../support/errors.ts';
import { testNeeding } from '../support/programs.ts';
import { workspace } from '../support/workspace.ts';
import { freePort, startRedis, trap } from './support.ts';

const FINE = '(() => {})();';
const FIELD = [{ name: 'field', config: loadPortableConfig({ preset: 'field' }) }];

async function rejectionOf(promise: Promise<unknown>): Promise<string> {
  const error = await promise.catch((reason) => reason);
  assert.instance(error, InputError);
  return error.message;
}

test('a job that hangs, crashes or runs out of a budget is a row, and the next job runs', async () => {
  const calls = Array.from({ length: 3000 }, (_, n) => `(function f${n}() {})();`).join('\n');
  const folder = workspace({ 'stuck.js': FINE, 'long.js': calls, 'fine.js': FINE });
  const caught = trap(join(folder, 'stuck.js'));
  const [job] = jobsOf(['fine.js'], FIELD, folder);
  const runner = new Runner(2);
  const run = async (name: string, change: object) => {
    const config = { ...job.config, ...change };
    const row = await runner.run(
      { ...job, entries: [join(folder, name)], config },
      false,
      new AbortController().signal,
    );
    return `${row.status}: ${row.message}`;
  };
  const within = (budget) => ({ budget: { ...job.config.budget, ...budget } });
  const stuck = run('stuck.js', within({ seconds: 0.1 }));
  const pipe = await caught();
  try {
    assert.match(await run('long.js', within({ seconds: 0.001 })), /^partial: .* the time budget ran out$/);
    assert.match(await run('long.js', within({ megabytes: 1 })), /^partial: .* the memory budget ran out$/);
    assert.match(await run('fine.js', { exclude: 7, traces: null }), /^crashed: internal error: /);
    assert.is(await run('gone.js', {}), `bad-input: ${folder}/gone.js: no such file or folder`);
    assert.is(await stuck, 'hung: time ran out in a step that cannot be interrupted');
    assert.is(await run('fine.js', {}), 'complete: null');
  } finally {
    await pipe.close();
    runner.close();
  }
});

test('a job that has taken the process down three times is given up; one that was near runs alone', async () => {
  const folder = workspace({ 'a.js': FINE, 'b.js': FINE, 'c.js': FINE });
  const subjects = ['a.js', 'b.js', 'c.js'];
  const path = join(folder, 'journal');
  const [a, b] = jobsOf(subjects, FIELD, folder);
  const journal = new Journal(path);
  for (const { key } of [a, a, a, b]) journal.add({ kind: 'started', key });
  const rows = await batch(subjects, { presets: ['field'], folder, journal: path, workers: 3 });
  assert.equal(
    rows.map(({ status, message }) => `${status}: ${message}`),
    ['crashed: the process died 3 times while it ran this job', 'complete: null', 'complete: null'],
  );
  const events = readFileSync(path, 'utf8').trimEnd().split('\n').slice(5).map(JSON.parse);
  assert.equal(
    events.map(({ kind }) => kind),
    ['row', 'started', 'row', 'started', 'row'],
  );
});

test('a journal survives a torn line, serves only the same jobs, and never replaces another file', async () => {
  const folder = workspace({
    notes: 'mine\n',
    later: '{"format":"contour-batch-journal","formatVersion":2,"id":""}\n',
  });
  const path = join(folder, 'journal');
  const [job] = jobsOf(['a.js'], FIELD, folder);
  const row = failedRow(job, 'hung', 'kept');
  const first = new Journal(path);
  appendFileSync(path, 'garbage\n{"kind":"row","key":"x","row":{"stat');
  new Journal(path).add({ kind: 'row', key: job.key, row });
  assert.equal([new Journal(path).id, [...new Journal(path).rows.values()]], [first.id, [row]]);
  assert.equal(await batch(['a.js'], { presets: ['field'], folder, journal: path }), [row]);
  const changed = [{ name: 'field', config: loadPortableConfig({ preset: 'field', timeout: 5 }) }];
  assert.is.not(jobsOf(['a.js'], changed, folder)[0].key, job.key);
  assert.is(new Journal(path, true).rows.size + new Journal(path).rows.size, 0);

  const errorOf = (name, restart) => inputErrorOf(() => new Journal(join(folder, name), restart), folder);
  assert.is(errorOf('notes', true), 'notes: not the journal of a batch; move it away');
  assert.is(readFileSync(join(folder, 'notes'), 'utf8'), 'mine\n');
  assert.match(errorOf('later'), 'a later version of Contour wrote this journal');
  assert.is(errorOf('no/such'), 'cannot write no/such: no such file or folder');
});

test('a list has an entry or an array on each line', () => {
  const folder = workspace({});
  const listed = (text) => (writeFileSync(join(folder, 'list'), text), readList(join(folder, 'list')));
  const errorOf = (text) => inputErrorOf(() => listed(text), folder);
  const text = '\ufeff# corpus\r\n a b.js \r\n\r\n[id].js\r\n["x.js", "y.js"]';
  assert.equal(listed(text), ['a b.js', '[id].js', ['x.js', 'y.js']]);
  assert.equal(listed(Buffer.from(text, 'utf16le')), listed(text));
  assert.is(errorOf('a.js\n["x.js", 1]'), 'list:2: expected a JSON array of entries, such as ["a.js", "b.js"]');
  assert.is(errorOf('# nothing\n'), 'list: it lists no entry');
  assert.equal(
    jobsOf(['a.js', ['a.js'], ['*.js', '!a.js']], FIELD, '/p').map(({ entries }) => entries),
    [['/p/a.js'], ['/p/*.js', '!/p/a.js']],
  );
});

test('the text of a subject stays text in both formats', () => {
  const rows = [failedRow({ subject: '=1,"2"', analyzer: 'field' }, 'bad-input', 'a\n\u001b[2J\u2028')];
  const [header, line, end] = formatBatch(rows, 'csv').split('\n');
  assert.match(header, /^formatVersion,subject,analyzer,status,sound,choice,cuts,callSites,.*,seconds,message$/);
  assert.equal([line, end], [`1,"'=1,""2""",field,bad-input,false${','.repeat(13)}a\\u000a\\u001b[2J\\u2028`, '']);
  assert.match(formatBatch(rows, 'jsonl'), /^[ -~]+\n$/);
  assert.equal(JSON.parse(formatBatch(rows, 'jsonl')), rows[0]);
});

test('bad options are refused before any job runs, and a password is not shown', async () => {
  const errorOf = (options) => rejectionOf(batch(['a.js'], options));
  const port = await freePort();
  assert.is(await rejectionOf(batch([])), 'no subject was given');
  assert.match(await errorOf({ workers: 0 }), '--workers: expected a whole number');
  assert.match(await errorOf({ presets: ['feild'] }), 'unknown preset "feild"');
  assert.match(await errorOf({ queue: 'redis://' }), '--queue: expected a URL');
  assert.match(await errorOf({ queue: `redis://127.0.0.1:${port}`, workers: 2 }), '--workers is for a local batch');
  assert.match(await rejectionOf(serveQueue(`redis://127.0.0.1:${port}`, { lease: NaN })), '--lease: expected');
  assert.is(
    await errorOf({ queue: `redis://:secret@127.0.0.1:${port}` }),
    `cannot use the queue at redis://127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}`,
  );
});

testNeeding('redis-server')('a batch outlasts a server that restarts empty', async (program) => {
  const port = await freePort();
  let redis = await startRedis(program, port, '--requirepass', 'secret');
  const url = redis.url.replace('//', '//:secret@');
  const stop = new AbortController();
  let worker;
  try {
    assert.match(await rejectionOf(serveQueue(redis.url)), /^cannot use the queue at .*NOAUTH/);
    const warnings = [];
    let rows;
    await new Promise((resolve) => {
      const onWarning = (message) => resolve(warnings.push(message));
      const folder = workspace({ 'a.js': FINE });
      rows = batch(['a.js'], { presets: ['field'], folder, queue: url, onWarning, signal: stop.signal });
    });
    await redis.stop();
    redis = await startRedis(program, port, '--requirepass', 'secret');
    worker = serveQueue(url, { workers: 1, signal: stop.signal });
    assert.is((await rows)[0].status, 'complete');
    assert.equal(warnings, [
      'no worker of this version serves the queue; start one with `contour worker`',
      `lost the connection to ${redis.url}; trying again until it is back`,
    ]);
  } finally {
    stop.abort();
    await worker;
    await redis.stop();
  }
});

test.run();
