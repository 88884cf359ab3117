import { resolve } from 'node:path';
import type { Command } from 'commander';
import { measuredAgainst } from '../clients/accuracy/index.ts';
import { analyzeWith } from '../clients/analyze.ts';
import type { Result } from '../clients/result-schema.ts';
import { InputError } from '../frontend/input-error.ts';
import { DEFAULT_PRESET, PRESETS, loadConfig, type Preset } from '../tuner/config/index.ts';
import { EXIT } from './exit-codes.ts';
import { RESULT_FORMATS, checkFormat, showsDetails } from './formats/names.ts';
import { counted } from './formats/table.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, report, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

interface AnalyzeFlags extends SharedFlags {
  readonly preset?: Preset;
  readonly config?: string;
  readonly against?: readonly string[];
  readonly saveContour?: string;
  readonly profile?: boolean;
  readonly requireSound?: boolean;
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

export function warnIfPartial({ status, cuts }: Result): void {
  if (status === 'complete') return;
  const cause = cuts.find((cut) => cut.reason === 'budget')?.dropped ?? 'a budget ran out';
  report('warning', `the result is partial (${cause}); see --timeout and the budget keys`);
}

function fail(message: string): void {
  report('error', message);
  process.exitCode = EXIT.requirementNotMet;
}

export function requireSound(result: Result): void {
  if (!result.sound) fail(`the result is not sound: ${whyUnsound(result)}`);
}

async function runAnalyze(entries: string[], flags: AnalyzeFlags): Promise<void> {
  const { output, saveContour, profile, against } = flags;
  const format = checkFormat(flags.format, RESULT_FORMATS);
  const config = loadConfig(flags);
  if (output && saveContour && resolve(output) === resolve(saveContour)) {
    throw new InputError('--output and --save-contour name the same file');
  }
  for (const path of [output, saveContour])
    checkOutput(path, [...entries, flags.config, ...config.traces, ...(against ?? [])]);

  let contour: unknown;
  const onContour = saveContour === undefined ? undefined : (data: unknown): void => void (contour = data);
  // This thread has nothing else to do while the analysis runs.
  const [result, { formatResult, profileText }] = await Promise.all([
    withProgress((onProgress) =>
      measuredAgainst(against, entries, config, () =>
        analyzeWith(entries, config, { onProgress, onContour, profile }, showsDetails(format) || !!against),
      ),
    ),
    import('./formats/index.ts'),
  ]);

  const files = result.files.map(({ name }) => resolve(result.root, name));
  for (const path of [output, saveContour]) checkOutput(path, files);
  await writeOutput(output, formatResult(result, format));
  if (result.profile) process.stderr.write(profileText(result.profile));
  warnIfPartial(result);
  warnOfSourceMaps(result);
  if (contour) await writeOutput(saveContour, `${JSON.stringify(contour, undefined, 2)}\n`);
  else if (onContour) fail('no contour was saved, since the pre-analysis did not finish');
  if (flags.requireSound) requireSound(result);
}

export function addAnalyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .description('compute the call graph of a program, without running it')
    .argument('<entry...>', 'a script, an HTML page, a package folder, a tsconfig.json, a manifest.json or a glob')
    .option('--preset <name>', `${PRESETS.join(', ')} (default: ${DEFAULT_PRESET})`)
    .option('--config <file>', 'a JSON config file');
  addSharedOptions(command, RESULT_FORMATS)
    .option('--against <file...>', "measure recall and precision against traces, or call graphs in Jelly's format")
    .option('--save-contour <file>', 'also write the contour, for use with --set contour=<file>')
    .option('--profile', 'list the costliest functions and contexts, and where large sets arose')
    .option('--require-sound', 'exit with 1 unless the result is sound')
    .action(runAnalyze);
}
