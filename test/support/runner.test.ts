import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { workspace } from './workspace.ts';

const BODIES = {
  good: `test('a', () => {}); test.run();`,
  'before-hook': `test.before(() => { throw new Error(); }); test('a', () => {}); test.run();`,
  'non-error': `test('a', () => { throw 'text'; }); test.run();`,
  'never-run': `test('a', () => {});`,
  'suite-never-run': `suite('s')('a', () => {}); test('b', () => {}); test.run();`,
  only: `test.only('a', () => {}); test.run();`,
  'throws-text': `test('a', () => assert.throws(() => { throw new Error('x'); }, 'y')); test.run();`,
  lacking: `const { testNeeding } = await import(${JSON.stringify(import.meta.resolve('./programs.ts'))});
    testNeeding('no-such-program')('a', () => assert.unreachable()); test.run();`,
  exits: `test('a', () => process.exit(0)); test.run();`,
};

function runTests(...filters: string[]) {
  const header = `import { test, suite } from 'uvu'; import * as assert from 'uvu/assert';`;
  const files = Object.entries(BODIES).map(([name, body]) => [`tests/${name}.test.ts`, header + body]);
  const folder = workspace({ ...Object.fromEntries(files), 'package.json': '{ "type": "module" }' });
  symlinkSync(packagePath('node_modules'), join(folder, 'node_modules'));
  const args = ['--import', 'tsx', packagePath('test/run.ts'), '--from', 'tests', ...filters];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
}

test('whatever uvu would let pass fails, and what is skipped is said', () => {
  const { status, stdout } = runTests('tests/', 'absent');
  assert.is(status, 1);
  for (const name of Object.keys(BODIES))
    assert.match(stdout, `${name === 'good' || name === 'lacking' ? 'ok  ' : 'FAIL'} tests/${name}.test.ts`);
  assert.match(stdout, 'FAIL no test file matches "absent"');
  assert.match(stdout, /\nskipped 1 test for lack of no-such-program, which is not on PATH\n4 passed, 8 failed\n$/);
});

test.run();
