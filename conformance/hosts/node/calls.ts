import type { Trial } from '../trials.ts';
import { CALLS } from './call-list.ts';

/** Objects that record what is done to them. Whatever they give is harmless as a file name, a chunk or an argument. */
const PROBES = [
  '{ toString() { touch(); return "probe"; }',
  '{ valueOf() { touch(); return 1; }',
  '{ [Symbol.toPrimitive]() { touch(); return "probe"; }',
  '{ toJSON() { touch(); return 1; }',
  '{ get length() { touch(); return 0; }',
  '{ inner: { get deep() { touch(); return 1; } }',
  '{ [Symbol.for("nodejs.util.inspect.custom")]() { touch(); return "probe"; }',
  '{ *[Symbol.iterator]() { touch(); yield "probe"; }',
  '{ async *[Symbol.asyncIterator]() { touch(); yield "probe"; }',
  '{ then(resolve) { touch(); resolve("probe"); }',
]
  .map((start) => `${start}, seen() { touch(); } }`)
  .concat(
    'Object.assign(new Error("probe"), { seen() { touch(); } })',
    'Object.assign(() => { touch(); return { seen() { touch(); } }; }, { seen() { touch(); } })',
    'Object.assign(() => { touch(); throw { seen() { touch(); } }; }, { seen() { touch(); } })',
  );

/** `look` tells whether the host has handed a probe out again. Its keys are those under which Node does so. */
const PRELUDE = `
function look(...values) {
  for (const value of values) {
    const inside = value?.cause ?? value?.actual ?? value?.value ?? value?.data ?? value?.detail ?? value?.[0];
    if (typeof value?.seen === 'function') value.seen();
    if (typeof inside?.seen === 'function') inside.seen();
  }
}
function attempt(call, probe) {
  try {
    const result = call(probe);
    look(result);
    if (result instanceof Promise) result.then(look, look);
  } catch (error) {
    look(error);
  }
}
function serve(handler, visit) {
  const server = require('http').createServer(handler);
  server.listen(0, '127.0.0.1', () => attempt(visit, { host: '127.0.0.1', port: server.address().port })).unref();
}
function aborted(reason) {
  const controller = new AbortController();
  setImmediate(() => controller.abort(reason));
  return controller.signal;
}
function watch(emitter) {
  for (const name of ['data', 'error', 'message', 'line']) emitter.on(name, look);
  return emitter;
}
const { Duplex, PassThrough, Readable, Transform, Writable } = require('stream');
const objectMode = true;
const sink = () => watch(new Writable({ objectMode, write: (chunk, encoding, done) => done(look(chunk)) }));
const failing = (error) => new Readable({ read() { this.destroy(error); } });
const drain = async (source) => { for await (const chunk of source) look(chunk); };
process.on('uncaughtException', look);
`;

const trialOf = (module: string, call: string): Trial => ({
  name: `${module}: ${call}`,
  entry: 'main.js',
  source: [
    PRELUDE,
    `const m = require('node:${module}');`,
    `const call = ($) => ${call};`,
    ...PROBES.map((probe) => `attempt(call, ${probe.replace(', seen', ',\n  seen')});`),
  ].join('\n'),
});

export const callTrials = (): Trial[] =>
  Object.entries(CALLS).flatMap(([module, calls]) => calls.map((call) => trialOf(module, call)));
