import { Argument, Command } from 'commander';
import { InputError } from '../../frontend/input-error.ts';
import { atLeast, pattern, progress, runCommand } from '../command-line.ts';
import { Random } from '../random.ts';
import { browserUnderTest } from './browser/index.ts';
import { nodeUnderTest } from './node/index.ts';
import { TrialJudge, VERDICTS, type HostUnderTest, type Judgement } from './trials.ts';

interface Options {
  readonly sample?: number;
  readonly seed: number;
  readonly filter?: RegExp;
  readonly executable?: string;
}

const HOSTS: Readonly<Record<string, (executable?: string) => HostUnderTest>> = {
  node: nodeUnderTest,
  browser: browserUnderTest,
};

async function main(name: string, options: Options): Promise<void> {
  const subject = HOSTS[name](options.executable);
  try {
    await compare(subject, options);
  } finally {
    await subject.close?.();
  }
}

async function compare(subject: HostUnderTest, { sample, seed, filter }: Options): Promise<void> {
  const matching = subject.trials().filter((trial) => filter?.test(trial.name) ?? true);
  const trials = sample ? new Random(seed).shuffled(matching).slice(0, sample) : matching;
  if (trials.length === 0) throw new InputError('no trial is selected');

  const faults = await subject.memberFaults();
  for (const fault of faults) console.log(fault);

  const judge = new TrialJudge(subject);
  const judgements: Judgement[] = [];
  const advance = progress('tried', trials.length);
  for (const trial of trials) {
    const judgement = await judge.judge(trial);
    judgements.push(judgement);
    if (judgement.verdict !== 'sound')
      console.log([`${judgement.verdict}: ${trial.name}`, ...judgement.missed].join('\n    '));
    advance();
  }

  const countOf = (wanted: string): number => judgements.filter(({ verdict }) => verdict === wanted).length;
  const touches = judgements.reduce((sum, judgement) => sum + judgement.touches, 0);
  console.log(`${faults.length} members are missing or wrong`);
  console.log(
    `${trials.length} trials, ${touches} touches: ${VERDICTS.map((verdict) => `${countOf(verdict)} ${verdict}`).join(', ')}`,
  );
  process.exitCode = faults.length + countOf('silent') > 0 ? 1 : 0;
}

await runCommand(
  new Command('npm run conformance:hosts --')
    .description('Compares the models of a host with the real one: its members, and what its functions touch.')
    .addArgument(new Argument('<host>').choices(Object.keys(HOSTS)))
    .option('--sample <n>', 'take only this many trials, at random', atLeast(1))
    .option('--seed <s>', 'the seed of the sample', atLeast(0), 1)
    .option('--filter <regex>', 'take only trials whose name matches', pattern)
    .option('--executable <path>', 'the program of the host, if not the usual one')
    .action(main),
);
