import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { workspace } from '../support/workspace.ts';

async function node(folder: string, args: string[], meanwhile?: (interrupt: () => void) => Promise<void>) {
  const child = spawn(process.execPath, ['--import', import.meta.resolve('tsx'), ...args], { cwd: folder });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const closed = once(child, 'close');
  await meanwhile?.(() => child.kill('SIGINT'));
  const [status, signal] = await closed;
  return { ending: signal ?? status, stderr, files: readdirSync(folder).sort() };
}

const sourceUrl = (path: string): string => JSON.stringify(pathToFileURL(packagePath(path)).href);

test('Ctrl-C ends an analysis that would never end, and leaves no file', async () => {
  const folder = workspace({});
  const entry = join(folder, 'endless.js');
  execFileSync('mkfifo', [entry]);
  const args = [packagePath('cli/main.ts'), 'analyze', 'endless.js', '--preset', 'field', '--output', 'out.json'];
  // Opening the pipe waits for the analysis to read it, and the analysis then waits for text.
  let writer: Awaited<ReturnType<typeof open>> | undefined;
  const outcome = await node(folder, args, async (interrupt) => {
    writer = await open(entry, 'w');
    interrupt();
  });
  await writer?.close();
  assert.equal(outcome, { ending: 'SIGINT', stderr: '', files: ['endless.js'] });
});

test('Ctrl-C in the middle of a write leaves the old file alone', async () => {
  const folder = workspace({
    'out.json': 'old',
    'write.mjs': `import { writeOutput } from ${sourceUrl('cli/output.ts')};
      const writing = writeOutput('out.json', 'x'.repeat(5e7));
      process.kill(process.pid, 'SIGINT');
      await writing;`,
  });
  assert.equal(await node(folder, ['write.mjs']), { ending: 'SIGINT', stderr: '', files: ['out.json', 'write.mjs'] });
  assert.is(readFileSync(join(folder, 'out.json'), 'utf8'), 'old');
});

test('a call graph that the heap cannot hold is refused before it is built', async () => {
  const folder = workspace({
    'unpack.mjs': `import { unpack } from ${sourceUrl('clients/result.ts')};
      const fan = { targets: Array(10_000).fill({ to: 0, kind: 'call' }) };
      try { unpack({ callSites: [], fans: Array(1000).fill(fan) }); } catch (error) { console.error(String(error)); }`,
  });
  const { stderr } = await node(folder, ['--max-old-space-size=200', 'unpack.mjs']);
  assert.match(stderr, /^InputError: out of memory: the call graph has 10,000,000 edges; /);
});

test.run();
