import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { analyzeWith } from '../clients/analyze.ts';
import { readResult } from '../clients/read-result.ts';
import type { Result } from '../clients/result-schema.ts';
import { why, type Question } from '../clients/why/index.ts';
import { checkPlace } from '../clients/why/targets.ts';
import { InputError } from '../frontend/input-error.ts';
import { DEFAULT_PRESET, PRESETS, loadConfig, type Preset } from '../tuner/config/index.ts';
import { formatAnswer } from './formats/index.ts';
import { ANSWER_FORMATS, checkFormat } from './formats/names.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

const QUESTIONS = ['function', 'package', 'site'] as const;

/** The flags that are not about the analysis. */
const FOR_ANY_RESULT: readonly string[] = [...QUESTIONS, 'result', 'format', 'output'];

interface WhyFlags extends SharedFlags, Partial<Record<(typeof QUESTIONS)[number], string>> {
  readonly preset?: Preset;
  readonly config?: string;
  readonly result?: string;
}

function questionOf(flags: WhyFlags): Question {
  const asked = QUESTIONS.filter((key) => flags[key] !== undefined);
  if (asked.length !== 1) throw new InputError('ask one question: --function, --package or --site');
  const [key] = asked;
  const query = flags[key]!.trim();
  if (query === '') throw new InputError(`--${key}: it is empty`);
  if (key === 'site') checkPlace(query);
  return { [key]: query } as Question;
}

const isSavedResult = (entry: string): boolean =>
  /\.json$/i.test(entry) && !/^(package|manifest|[jt]sconfig.*)\.json$/i.test(basename(entry));

async function resultFor(entries: readonly string[], flags: WhyFlags): Promise<Result> {
  const saved = flags.result ?? entries.find(isSavedResult);
  if (saved === undefined) {
    const config = loadConfig(flags);
    return withProgress((onProgress) => analyzeWith(entries, config, { onProgress }));
  }
  const flag = Object.keys(flags).find((key) => !FOR_ANY_RESULT.includes(key));
  const surplus = flag ? `--${flag}` : entries.find((entry) => entry !== saved);
  if (surplus) throw new InputError(`${surplus} has no effect, since the saved result ${saved} is not analyzed again`);
  return readResult(saved);
}

async function runWhy(entries: string[], flags: WhyFlags): Promise<void> {
  const format = checkFormat(flags.format, ANSWER_FORMATS);
  const question = questionOf(flags);
  checkOutput(flags.output, [...entries, flags.config, flags.result]);
  const result = await resultFor(entries, flags);
  checkOutput(
    flags.output,
    result.files.map(({ name }) => resolve(result.root, name)),
  );
  await writeOutput(flags.output, formatAnswer(why(result, question), format));
}

export function addWhyCommand(program: Command): void {
  const command = program
    .command('why')
    .description('show how a function is reached, what is used of a package, or why a call has its callees')
    .argument('[entry...]', 'what analyze takes, or a .json file that it wrote')
    .option('--function <name|file:line>', 'a shortest call path to it, or that it is unreachable')
    .option('--package <name>', 'the functions of this dependency that are reachable')
    .option('--site <file:line>', 'the callees that baseline and contour each allowed, and what was cut')
    .option('--result <file>', 'a saved JSON result of any name, instead of entries')
    .option('--preset <name>', `${PRESETS.join(', ')} (default: ${DEFAULT_PRESET})`)
    .option('--config <file>', 'a JSON config file');
  addSharedOptions(command, ANSWER_FORMATS).action(runWhy);
}
