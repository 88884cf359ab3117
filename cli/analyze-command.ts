import { resolve } from 'node:path';
import type { Command } from 'commander';
import { measuredAgainst } from '../clients/accuracy/index.ts';
import { analyzeWith, type RunOptions } from '../clients/analyze.ts';
import type { Result } from '../clients/result-schema.ts';
import { InputError } from '../frontend/input-error.ts';
import { DEFAULT_PRESET, PRESETS, loadConfig, type Config, type Preset } from '../tuner/config/index.ts';
import { EXIT } from './exit-codes.ts';
import { RESULT_FORMATS, checkFormat, showsDetails } from './formats/names.ts';
import { warningText } from './formats/project.ts';
import { counted } from './formats/table.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, report, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

export interface AnalyzeFlags extends SharedFlags {
  readonly preset?: Preset;
  readonly config?: string;
  readonly against?: readonly string[];
  readonly saveContour?: string;
  readonly profile?: boolean;
  readonly requireSound?: boolean;
  readonly policy?: string;
  readonly watch?: boolean;
}

function whyUnsound({ status, cuts }: Result): string {
  if (status === 'partial') return 'it is partial';
  return cuts.length > 0 ? `it has ${counted(cuts.length, 'cut')}` : 'this analysis does not cover every run';
}

/** Dependencies often name maps that they do not ship. */
function warnOfSourceMaps({ files }: Result): void {
  const [first, ...others] = files.filter((file) => file.sourceMapProblem && !file.package);
  if (!first) return;
  const more = others.length > 0 ? ` (nor are those of ${counted(others.length, 'more file')})` : '';
  report('warning', `the source map of ${first.name} is not used${more}: ${first.sourceMapProblem}`);
}

export function warnOfProject({ warnings = [] }: Result): void {
  for (const warning of warnings) report('warning', warningText(warning));
}

export function warnIfPartial({ status, cuts }: Result): void {
  if (status === 'complete') return;
  const cause = cuts.find((cut) => cut.reason === 'budget')?.dropped ?? 'a budget ran out';
  report('warning', `the result is partial (${cause}); see --timeout and the budget keys`);
}

export function fail(message: string): void {
  report('error', message);
  process.exitCode = EXIT.requirementNotMet;
}

export function requireSound(result: Result): void {
  if (!result.sound) fail(`the result is not sound: ${whyUnsound(result)}`);
}

/** Runs an analysis, writes what the flags ask for, and sets the exit code. No output may replace one of the `inputs`. */
export async function deliver(
  inputs: readonly (string | undefined)[],
  flags: AnalyzeFlags,
  config: Config,
  analyze: (options: RunOptions, details: boolean) => Promise<Result>,
): Promise<Result> {
  const { output, saveContour, profile, against, policy } = flags;
  const format = checkFormat(flags.format, RESULT_FORMATS);
  if (output && saveContour && resolve(output) === resolve(saveContour)) {
    throw new InputError('--output and --save-contour name the same file');
  }
  for (const path of [output, saveContour])
    checkOutput(path, [...inputs, flags.config, policy, ...config.traces, ...(against ?? [])]);

  let contour: unknown;
  const onContour = saveContour === undefined ? undefined : (data: unknown): void => void (contour = data);
  // This thread has nothing else to do while the analysis runs.
  const [result, { formatResult, profileText, policyFailures }] = await Promise.all([
    withProgress((onProgress) =>
      analyze({ onProgress, onContour, profile, policy }, showsDetails(format) || !!against),
    ),
    import('./formats/index.ts'),
  ]);

  const files = result.files.map(({ name }) => resolve(result.root, name));
  for (const path of [output, saveContour]) checkOutput(path, files);
  // The summary starts with them itself.
  if (format !== 'text' || output !== undefined) warnOfProject(result);
  await writeOutput(output, formatResult(result, format));
  if (result.profile) process.stderr.write(profileText(result.profile));
  warnIfPartial(result);
  warnOfSourceMaps(result);
  if (contour) await writeOutput(saveContour, `${JSON.stringify(contour, undefined, 2)}\n`);
  else if (onContour) fail('no contour was saved, since the pre-analysis did not finish');
  if (flags.requireSound) requireSound(result);
  for (const failure of policyFailures(result)) fail(failure);
  return result;
}

async function runAnalyze(entries: string[], flags: AnalyzeFlags): Promise<void> {
  const config = loadConfig(flags);
  await deliver(entries, flags, config, (options, details) =>
    measuredAgainst(flags.against, entries, config, () => analyzeWith(entries, config, options, details)),
  );
}

export const ENTRY_HELP = 'a script, an HTML page, a project folder, a tsconfig.json, a manifest.json or a glob';

export function addAnalysisOptions(command: Command, presetHelp: string): Command {
  command.option('--preset <name>', presetHelp).option('--config <file>', 'a JSON config file');
  return addSharedOptions(command, RESULT_FORMATS)
    .option('--against <file...>', "measure recall and precision against traces, or call graphs in Jelly's format")
    .option('--save-contour <file>', 'also write the contour, for use with --set contour=<file>')
    .option('--profile', 'list the costliest functions and contexts, and where large sets arose')
    .option('--require-sound', 'exit with 1 unless the result is sound')
    .option('--policy <file>', 'check the policies in this JSON file, and exit with 1 unless all hold');
}

export function addAnalyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .description('compute the call graph of a program, without running it')
    .argument('<entry...>', ENTRY_HELP);
  addAnalysisOptions(command, `${PRESETS.join(', ')} (default: ${DEFAULT_PRESET})`)
    .option('--watch', 'analyze again on each change, with the dependencies staged (default preset: propagation)')
    .action(async (entries: string[], flags: AnalyzeFlags) => {
      if (!flags.watch) return runAnalyze(entries, flags);
      await (await import('./watch-command.ts')).runWatch(entries, flags, deliver);
    });
}
