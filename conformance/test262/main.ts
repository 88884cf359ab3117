import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../frontend/input-error.ts';
import { isFolder } from '../../frontend/inputs/file-system.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { atLeast, pattern, progress, runCommand } from '../command-line.ts';
import { runPool } from '../pool.ts';
import { formatReport, isUnexplained, withCause, type KnownCause, type Result } from './report.ts';
import { selectTests, type SelectionOptions } from './selection.ts';
import type { Judgement } from './verdicts.ts';

interface Options extends SelectionOptions {
  readonly timeout: number;
  readonly json?: string;
}

/** `npm run` moves to the package's folder, but paths are meant from where it was typed. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

async function analyzeAll(
  checkout: string,
  names: readonly string[],
  { jobs, timeout, newer }: Options,
): Promise<Result[]> {
  const causes = JSON.parse(readFileSync(packagePath('conformance', 'known-unsound.json'), 'utf8')) as KnownCause[];
  const results = new Map<string, Result>();
  const advance = progress('analyzed', names.length);
  await runPool<string, Judgement>(names, {
    module: new URL('verdicts.js', import.meta.url).href,
    settings: { checkout, timeout, newer },
    stackMegabytes: 256,
    jobs,
    secondsPerTask: 2 * timeout + 10,
    lost: (_, how, detail) => ({ verdict: how === 'hung' ? 'timeout' : 'crash', detail }),
    onAnswer: (name, judgement) => {
      results.set(name, withCause(name, judgement, causes));
      advance();
    },
  });
  return names.map((name) => results.get(name)!);
}

async function main(path: string, options: Options): Promise<void> {
  const checkout = fromCaller(path);
  const json = options.json && fromCaller(options.json);
  if (json && !isFolder(dirname(json))) throw new InputError(`--json: there is no folder ${dirname(json)}`);
  const { names, leftOut } = await selectTests(checkout, options);
  if (names.length === 0) throw new InputError('no test is selected');
  const results = await analyzeAll(checkout, names, options);
  console.log(formatReport(results, leftOut));
  if (json) writeFileSync(json, JSON.stringify({ leftOut: Object.fromEntries(leftOut), results }, null, 1));
  process.exitCode = results.some(isUnexplained) ? 1 : 0;
}

await runCommand(
  new Command('npm run conformance --')
    .description('Analyzes the test262 programs that Node passes, and counts the sound and the exact results.')
    .argument('<checkout>', 'a checkout of test262')
    .option('--sample <n>', 'take only this many tests, at random', atLeast(1))
    .option('--seed <s>', 'the seed of the sample', atLeast(0), 1)
    .option('--filter <regex>', 'take only tests whose path below test/ matches', pattern)
    .option('--newer', 'take instead the tests of the built-ins that are newer than Node 20')
    .option('--jobs <n>', 'how many processes to use', atLeast(1), availableParallelism())
    .option('--timeout <seconds>', 'the budget for each test', atLeast(1), 10)
    .option('--json <file>', 'also write the verdict on each test')
    .action(main),
);
