// Runs one test file for test/run.ts. uvu's own runner exits with 0 after several kinds of failure.
import { pathToFileURL } from 'node:url';

export interface FileReport {
  passed: number;
  failed: number;
  problems: string[];
  /** For each test that was left out, the program that it lacks. */
  skipped: string[];
}

type SuiteRun = () => Promise<[errors: string | true, passed: number, skipped: number, total: number]>;

const [path, declaredSuites] = process.argv.slice(2);
const queue: SuiteRun[] = [];
Object.assign(globalThis, { UVU_DEFER: true, UVU_INDEX: 0, UVU_QUEUE: [queue] });

// It loads uvu, which reads those globals.
const { lacking } = await import('./programs.ts');
const report: FileReport = { passed: 0, failed: 0, problems: [], skipped: lacking };

function fail(count: number, problem: string): void {
  report.failed += count;
  report.problems.push(problem);
}

const { test } = await import('uvu');
const runDefaultSuite = test.run;
let defaultRuns = 0;
test.run = () => {
  defaultRuns++;
  runDefaultSuite();
};
await import(pathToFileURL(path).href);

if (queue.length - defaultRuns < Number(declaredSuites)) fail(1, 'a suite is never run: call its .run()');
for (const runSuite of queue.splice(0)) {
  const [errors, passed, skipped, total] = await runSuite();
  report.passed += passed;
  if (passed < total) fail(total - passed, errors === true ? 'a hook threw, or a test threw a non-Error' : errors);
  if (skipped > 0) fail(skipped, 'tests were skipped');
}

// Whatever the default suite still holds was added after its last .run().
test.run();
const [, , , forgotten] = await queue[0]();
if (forgotten > 0) fail(forgotten, 'tests are never run: end the file with test.run()');
if (report.passed + report.failed + lacking.length === 0) fail(1, 'the file ran no test');

process.send?.(report, () => process.exit());
