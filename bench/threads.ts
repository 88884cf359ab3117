// What a second thread could gain within one analysis, at best. Everything runs in this process, on one thread.
import { deserialize, serialize } from 'node:v8';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import type { BaselineOptions } from '../baseline/index.ts';
import type { SourceFile } from '../frontend/ir/sites.ts';
import { parseSource } from '../frontend/syntax/parse.ts';
import { loadConfig } from '../tuner/config/index.ts';
import { runAnalysis } from '../tuner/run.ts';
import type { Plan } from './parts.ts';
import type { Subject } from './subjects.ts';
import type { Table } from './tables.ts';

const ROUND_TRIPS = 20_000;

/** Answers each message at once. Both sides spin, which is the fastest that two threads can talk. */
const ECHO = `
  const { workerData: { port, count }, receiveMessageOnPort } = require('node:worker_threads');
  for (let answered = 0; answered < count; ) {
    const received = receiveMessageOnPort(port);
    if (received) port.postMessage(received.message), answered++;
  }`;

function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The seconds that it takes to send the entry state of a small call to another thread, and to get an answer. */
function roundTripSeconds(): number {
  const { port1, port2 } = new MessageChannel();
  const workerData = { port: port2, count: ROUND_TRIPS + 1 };
  new Worker(ECHO, { eval: true, execArgv: [], workerData, transferList: [port2] }).unref();
  const call = { callee: 1, args: [{ flags: 1, objects: [2, 4] }, { strings: ['name'] }] };
  const exchange = (): void => {
    port1.postMessage(call);
    while (!receiveMessageOnPort(port1));
  };
  exchange();
  const seconds = secondsOf(() => Array.from({ length: ROUND_TRIPS }, exchange));
  port1.close();
  return seconds / ROUND_TRIPS;
}

/** What the analysis thread would save if another parsed its files: it then has to receive the trees instead. */
function savedByParsingAhead(files: readonly SourceFile[]): number {
  let saved = 0;
  for (const { text, path } of files.filter(({ name }) => /\.[cm]?js$/.test(name))) {
    let tree: unknown;
    saved += secondsOf(() => (tree = parseSource(text, { path, goal: 'detect' }).ast));
    const message = serialize(tree);
    saved -= secondsOf(() => deserialize(message));
  }
  return saved;
}

function rowOf({ name, entry }: Subject, roundTrip: number): string[] {
  const counts = { steps: 0, inRegions: 0, handOvers: 0 };
  let current: object | undefined;
  const probe: BaselineOptions['probe'] = (_step, _result, { heap, scheduler }) => {
    counts.steps++;
    if (heap.shared) counts.inRegions++;
    if (current !== (current = scheduler.summary)) counts.handOvers++;
  };
  const { timings, program } = runAnalysis([entry], loadConfig({ preset: 'tuned-field' }), undefined, probe);
  const total = timings.frontend + timings.preAnalysis + timings.mainAnalysis;
  const regions = (timings.mainAnalysis * counts.inRegions) / counts.steps;
  // Each of two threads has half of the contexts, so half of the hand-overs cross, and each thread pays for half of those.
  const shared = total - regions / 2 + (counts.handOvers / 4) * roundTrip;
  return [
    name,
    total.toFixed(1),
    (total / (total - savedByParsingAhead(program.files))).toFixed(2),
    `${Math.round((100 * regions) / total)}%`,
    String(Math.round(counts.inRegions / Math.max(1, counts.handOvers))),
    (total / shared).toFixed(2),
  ];
}

export function threads({ subjects }: Plan): Table[] {
  const roundTrip = roundTripSeconds();
  const header = ['Subject', 's', 'parsing ahead', 'in regions', 'steps per hand-over', 'contexts on two threads'];
  const title = `The most that a second thread could speed tuned-field up, at ${(roundTrip * 1e6).toFixed(0)} µs a round trip`;
  return [{ title, rows: [header, ...subjects.map((subject) => rowOf(subject, roundTrip))] }];
}
