// Runs the test files that test/run.ts sends, one after the other.
// uvu's own runner exits with 0 after several kinds of failure.
import { pathToFileURL } from 'node:url';

export interface FileReport {
  passed: number;
  failed: number;
  problems: string[];
  /** For each test that was left out, the program that it lacks. */
  skipped: string[];
}

export interface FileRequest {
  path: string;
  /** How many the file declares. */
  suites: number;
}

type SuiteRun = () => Promise<[errors: string | true, passed: number, skipped: number, total: number]>;

const queue: SuiteRun[] = [];
Object.assign(globalThis, { UVU_DEFER: true, UVU_INDEX: 0, UVU_QUEUE: [queue] });

// It loads uvu, which reads those globals.
const { lacking } = await import('./programs.ts');
const { test } = await import('uvu');
const runDefaultSuite = test.run;
let defaultRuns = 0;
test.run = () => {
  defaultRuns++;
  runDefaultSuite();
};

async function runFile({ path, suites }: FileRequest): Promise<FileReport> {
  const report: FileReport = { passed: 0, failed: 0, problems: [], skipped: [] };
  const fail = (count: number, problem: string): void => {
    report.failed += count;
    report.problems.push(problem);
  };

  defaultRuns = 0;
  await import(pathToFileURL(path).href);
  if (queue.length - defaultRuns < suites) fail(1, 'a suite is never run: call its .run()');
  for (const runSuite of queue.splice(0)) {
    const [errors, passed, skipped, total] = await runSuite();
    report.passed += passed;
    if (passed < total) fail(total - passed, errors === true ? 'a hook threw, or a test threw a non-Error' : errors);
    if (skipped > 0) fail(skipped, 'tests were skipped');
  }

  // Whatever the default suite still holds was added after its last .run().
  test.run();
  const [, , , forgotten] = await queue.pop()!();
  if (forgotten > 0) fail(forgotten, 'tests are never run: end the file with test.run()');
  report.skipped = lacking.splice(0);
  if (report.passed + report.failed + report.skipped.length === 0) fail(1, 'the file ran no test');
  return report;
}

process.on('disconnect', () => process.exit());
process.on('message', async (request: FileRequest) => {
  // A test that waits for nothing then ends the process, which the runner reports.
  process.channel!.unref();
  const report = await runFile(request);
  process.channel!.ref();
  process.send!(report);
});
