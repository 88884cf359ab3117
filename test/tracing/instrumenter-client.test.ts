import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { connectInstrumenter } from '../../frontend/tracing/runtime/instrumenter-client.ts';
import { workspace } from '../support/workspace.ts';

test('a notice that comes before its answer does not put the answers out of step', () => {
  const folder = workspace({
    'early.cjs': `
      const { port, answered } = require('node:worker_threads').workerData;
      port.on('message', ({ specifier }) => {
        while (Atomics.notify(answered, 0) === 0);
        setTimeout(() => {
          port.postMessage(specifier);
          Atomics.store(answered, 0, 1);
          Atomics.notify(answered, 0);
        }, 20);
      });`,
  });
  const settings = { instrumenter: join(folder, 'early.cjs'), cacheFolder: folder };
  const client = connectInstrumenter(createRequire(import.meta.url), settings, () => {}, new Int32Array(1));
  const names = ['a', 'b', 'c'];
  assert.equal(
    names.map((name) => client.resolve(name, 'main.js', 'import')),
    names,
  );
});

test.run();
