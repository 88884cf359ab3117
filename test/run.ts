// Runs every *.test.ts whose path contains one of the arguments, or all of them, each folder in a process of its own.
import { fork, type ChildProcess } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { packagePath } from '../frontend/package-root.ts';
import type { FileReport, FileRequest } from './support/run-file.ts';

const FILE_TIMEOUT_MS = 300_000;

/** These start first, so that no core waits at the end. */
const SLOW_FOLDERS = ['flows', 'tuner', 'batch'];

const testFolder = fileURLToPath(new URL('.', import.meta.url));

/** The mistakes that leave no trace when uvu runs the file, and how many suites it has to run. */
function inspect(path: string): { mistakes: string[]; suites: number } {
  const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const mistakes: string[] = [];
  let suites = 0;
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node)) {
      const callee = node.expression.getText();
      const line = source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      const expected = node.arguments.at(1);
      const expectsText = expected && (ts.isStringLiteral(expected) || ts.isTemplateLiteral(expected));
      if (callee === 'suite') suites++;
      if (/^\w+\.only$/.test(callee)) mistakes.push(`line ${line}: .only is left in`);
      if (/^(assert\.)?throws$/.test(callee) && expectsText) {
        mistakes.push(`line ${line}: assert.throws does not check a string; give it a RegExp`);
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return { mistakes, suites };
}

/** Runs files one after the other. They share a process, since loading and warming up take longer than most tests. */
class TestProcess {
  #child: ChildProcess | undefined;

  async run(path: string): Promise<FileReport> {
    const { mistakes, suites } = inspect(path);
    const child = (this.#child ??= fork(join(testFolder, 'support/run-file.ts'), {
      execArgv: ['--import', import.meta.resolve('tsx')],
      silent: true,
    }));
    let output = '';
    for (const stream of [child.stdout!, child.stderr!])
      stream.removeAllListeners('data').on('data', (chunk) => (output += chunk));
    const timer = setTimeout(() => child.kill(), FILE_TIMEOUT_MS);
    const report = await new Promise<FileReport>((resolve) => {
      child.removeAllListeners('close').once('message', resolve);
      child.once('close', (code, signal) =>
        resolve({ passed: 0, failed: 1, problems: [`it ended early (${signal ?? code})`], skipped: [] }),
      );
      child.send({ path, suites } satisfies FileRequest);
    });
    clearTimeout(timer);
    // A failure may leave anything behind.
    if (report.failed > 0) this.end();

    const details = [...report.problems, ...mistakes];
    const problems = details.length > 0 ? [output.trim(), ...details] : [];
    return { ...report, failed: report.failed + mistakes.length, problems };
  }

  end(): void {
    if (this.#child?.connected) this.#child.disconnect();
    this.#child = undefined;
  }
}

const { values, positionals: filters } = parseArgs({
  options: { from: { type: 'string', default: testFolder } },
  allowPositionals: true,
});

function isBuildCurrent(): boolean {
  const changed = (path: string): number => statSync(packagePath(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const { include } = JSON.parse(readFileSync(packagePath('tsconfig.json'), 'utf8')) as { include: string[] };
  const sources = include.flatMap((name) =>
    name.endsWith('.ts')
      ? name
      : readdirSync(packagePath(name), { recursive: true, encoding: 'utf8' }).map((file) => join(name, file)),
  );
  const built = changed('dist/cli/main.js');
  return sources.every((source) => !/\.(ts|css)$/.test(source) || changed(source) < built);
}

// Commands and threads then start from the build, which is several times faster than from the sources.
if (isBuildCurrent()) process.env.CONTOUR_BUILD_IS_CURRENT = '1';

const files = readdirSync(values.from, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts') && !name.includes('node_modules'))
  .map((name) => relative('.', join(values.from, name)))
  .sort();
const unmatched = (filters.length > 0 ? filters : ['']).filter(
  (filter) => !files.some((file) => file.includes(filter)),
);
const chosen = files.filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
const isSlow = (folder: string): number => Number(SLOW_FOLDERS.includes(basename(folder)));
const pending = [...new Set(chosen.map(dirname))].sort((a, b) => isSlow(b) - isSlow(a));

const total = { passed: 0, failed: unmatched.length };
const skips = new Map<string, number>();
for (const filter of unmatched) console.log(`FAIL no test file matches "${filter}"`);

async function runFolder(folder: string): Promise<void> {
  const testProcess = new TestProcess();
  for (const file of chosen.filter((path) => dirname(path) === folder)) {
    const started = performance.now();
    const { passed, failed, problems, skipped } = await testProcess.run(file);
    for (const program of skipped) skips.set(program, (skips.get(program) ?? 0) + 1);
    total.passed += passed;
    total.failed += failed;
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.log(`${failed > 0 ? 'FAIL' : 'ok  '} ${file} (${passed} of ${passed + failed}, ${seconds} s)`);
    for (const problem of problems) console.log(problem.replace(/^/gm, '     '));
  }
  testProcess.end();
}

async function drain(): Promise<void> {
  for (let folder = pending.shift(); folder; folder = pending.shift()) await runFolder(folder);
}

await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, drain));
for (const [program, count] of skips)
  console.log(`skipped ${count} test${count > 1 ? 's' : ''} for lack of ${program}, which is not on PATH`);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
