import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { GrowingProgram } from '../../frontend/load-program.ts';
import { Reader, Writer } from '../../frontend/staging/bytes.ts';
import { readProgram } from '../../frontend/staging/read-program.ts';
import { writeProgram } from '../../frontend/staging/write-program.ts';
import { generateProgram } from '../generated/generator.ts';
import { workspace } from '../support/workspace.ts';

test('every primitive comes back as it was', () => {
  const values = [undefined, null, true, false, 0, -0, 1, -1, 0.1, NaN, -Infinity, 2 ** 53, 2 ** 40, 10n ** 30n];
  values.push('', 'null', '__proto__', '\ud800', '\0');
  const out = new Writer();
  out.list([...values, ...values], (value) => out.primitive(value));
  const input = new Reader(out.finish());
  input.list(() => input.primitive()).forEach((value, i) => assert.ok(Object.is(value, values[i % values.length])));
  assert.throws(() => input.natural(), /ends too early/);
});

/** Every field of the code, with its functions, blocks and sites by name. */
function describe(functions) {
  const all = new Set(functions);
  const sorted = (fields) => Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  const describeField = (key, value) => {
    if (key === 'site') return `${value.key} ${value.owner?.key}`;
    if (key === 'fn') return all.add(value) && value.key;
    if (value?.terminator) return value.index;
    if (typeof value === 'bigint' || typeof value === 'number') return `${typeof value} ${value}`;
    return value?.constructor === Object ? Object.fromEntries(sorted(value)) : value;
  };
  const lines = [];
  for (const fn of all) {
    const { blocks, ...counts } = fn.code();
    const plain = blocks.map(({ instructions, terminator, handler, exception, liveIn, catches = false }) => {
      return [instructions, terminator, handler, exception, liveIn, catches];
    });
    lines.push(JSON.stringify([{ ...fn }, fn.site.file.nameOf(fn), counts, plain], describeField));
  }
  return lines;
}

test('stored code is the code that was lowered', () => {
  const files = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${i}.js`, generateProgram(100 + i)]));
  const root = workspace(files);
  const [program, copy] = [0, 1].map(() => new GrowingProgram('none', root, {}));
  for (const name of Object.keys(files)) program.add({ path: join(root, name) });
  const out = new Writer();
  writeProgram(program, [], out);
  readProgram(copy, root, new Reader(out.finish()));
  const [expected, found] = [program, copy].map((each) => describe(each.files.flatMap((file) => file.functions)));
  assert.is(found.length, expected.length);
  found.forEach((line, i) => assert.is(line, expected[i]));
});

test.run();
