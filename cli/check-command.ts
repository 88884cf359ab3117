import { resolve } from 'node:path';
import type { Command } from 'commander';
import { checkWith } from '../clients/check/index.ts';
import { InputError } from '../frontend/input-error.ts';
import { DEFAULT_PRESET, PRESETS, loadConfig, type Preset } from '../tuner/config/index.ts';
import { requireSound, warnIfPartial, warnOfProject } from './analyze-command.ts';
import { EXIT } from './exit-codes.ts';
import { formatFindings } from './formats/findings.ts';
import { FINDING_FORMATS, checkFormat } from './formats/names.ts';
import { profileText } from './formats/profile.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

interface CheckFlags extends SharedFlags {
  readonly preset?: Preset;
  readonly config?: string;
  readonly all?: boolean;
  readonly unused?: boolean;
  readonly profile?: boolean;
  readonly requireSound?: boolean;
}

async function runCheck(entries: string[], flags: CheckFlags): Promise<void> {
  const { output, all, unused, profile } = flags;
  const format = checkFormat(flags.format, FINDING_FORMATS);
  if (all && unused) throw new InputError('give either --all or --unused');
  const config = loadConfig(flags);
  checkOutput(output, [...entries, flags.config, ...config.traces]);
  const { report, result } = await withProgress((onProgress) =>
    checkWith(entries, config, { onProgress, all, unused, profile }),
  );
  checkOutput(
    output,
    result.files.map(({ name }) => resolve(result.root, name)),
  );
  warnOfProject(result);
  await writeOutput(output, formatFindings(report, format));
  if (result.profile) process.stderr.write(profileText(result.profile));
  warnIfPartial(result);
  const listed = [report.findings, report.unused?.files, report.unused?.dependencies];
  if (listed.some((list) => list?.length) || report.loadErrors?.some(({ certain }) => certain))
    process.exitCode = EXIT.requirementNotMet;
  if (flags.requireSound) requireSound(result);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('find run-time errors and dead code, without running the program')
    .argument('<entry...>', 'as for analyze')
    .option('--all', "show everything, and not only the definite, uncaught errors in the program's own code")
    .option('--unused', "list the program's own functions, files and dependencies that are never used")
    .option('--preset <name>', `${PRESETS.join(', ')} (default: ${DEFAULT_PRESET})`)
    .option('--config <file>', 'a JSON config file');
  addSharedOptions(command, FINDING_FORMATS)
    .option('--profile', 'list the costliest functions and contexts, and where large sets arose')
    .option('--require-sound', 'exit with 1 unless the result is sound')
    .action(runCheck);
}
