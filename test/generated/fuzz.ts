import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import { atLeast, pattern, progress, runCommand } from '../../conformance/command-line.ts';
import { runPool } from '../../conformance/pool.ts';
import { InputError } from '../../frontend/input-error.ts';
import { CHECKS } from './checks.ts';
import type { Finding, Settings } from './fuzz-worker.ts';
import { generateProgram } from './generator.ts';

interface Options {
  readonly count: number;
  readonly seed: number;
  readonly jobs: number;
  readonly only?: RegExp;
  readonly shrink: number;
}

const SECONDS_PER_PROGRAM = 120;

async function describe(seed: number, { faults: [first, ...others], program }: Finding): Promise<string> {
  const { format } = await import('prettier');
  const text = await format(program!, { parser: 'meriyah', singleQuote: true, printWidth: 116 }).catch(() => program!);
  return [
    `seed ${seed}: ${first.check}: ${first.kind}: ${first.message}`,
    ...(others.length > 0 ? [`  before shrinking, also: ${others.map(({ check }) => check).join(', ')}`] : []),
    text.replace(/^(?=.)/gm, '    '),
  ].join('\n');
}

async function main({ count, seed: firstSeed, jobs, only, shrink }: Options): Promise<void> {
  const names = CHECKS.map(({ name }) => name);
  const settings: Settings = { checks: only && names.filter((name) => only.test(name)), shrinkSeconds: shrink };
  if (settings.checks?.length === 0) throw new InputError(`--only matches none of the checks: ${names.join(', ')}`);
  const failures = new Map<string, number>();
  const tally = { failed: 0, withCut: 0 };
  const advance = progress('checked', count);
  let printed = Promise.resolve();
  await runPool<number, Finding>(
    Array.from({ length: count }, (_, index) => firstSeed + index),
    {
      module: new URL('fuzz-worker.js', import.meta.url).href,
      settings,
      stackMegabytes: 256,
      jobs,
      secondsPerTask: SECONDS_PER_PROGRAM + shrink,
      lost: (seed, how, message) => ({
        faults: [{ check: 'answers', kind: how === 'hung' ? 'timeout' : 'crash', message }],
        program: generateProgram(seed),
        hasCut: false,
      }),
      onAnswer(seed, finding) {
        advance();
        if (finding.hasCut) tally.withCut++;
        if (finding.faults.length === 0) return;
        tally.failed++;
        for (const { check } of finding.faults) failures.set(check, (failures.get(check) ?? 0) + 1);
        printed = printed.then(async () => console.log(await describe(seed, finding)));
      },
    },
  );
  await printed;
  for (const [check, programs] of [...failures].sort()) console.log(`${String(programs).padStart(6)} ${check}`);
  console.log(`${count} programs, ${tally.withCut} with a cut, ${tally.failed} failed`);
  process.exitCode = tally.failed > 0 ? 1 : 0;
}

await runCommand(
  new Command('npm run fuzz --')
    .description('Generates programs, has Node run them, and checks their analyses against the runs and each other.')
    .option('--count <n>', 'how many programs', atLeast(1), 1000)
    .option('--seed <s>', 'the seed of the first program; the others count up from it', atLeast(0), 1)
    .option('--jobs <n>', 'how many processes to use', atLeast(1), availableParallelism())
    .option('--only <regex>', 'make just the checks whose name matches, on every program; "." is all', pattern)
    .option('--shrink <seconds>', 'how long to shrink each failing program', atLeast(0), 10)
    .action(main),
);
