import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Assurance } from '../clients/assurance.ts';
import type { Result } from '../clients/result-schema.ts';
import { DEFAULT_PRESET, type Preset } from '../tuner/config/index.ts';
import { requireSound } from './analyze-command.ts';
import { caveatOf } from './formats/assurance.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, report } from './output.ts';

/** What `flows` and `slice` have in common. */
export interface DependenceFlags extends SharedFlags {
  readonly preset?: Preset;
  readonly config?: string;
  readonly requireSound?: boolean;
}

export function addDependenceOptions(command: Command, formats: readonly string[]): Command {
  command
    .argument('<entry...>', 'as for analyze')
    .option('--preset <name>', `auto, baseline, tuned-field, tuned-propagation or blended (default: ${DEFAULT_PRESET})`)
    .option('--config <file>', 'a JSON config file');
  return addSharedOptions(command, formats).option('--require-sound', 'exit with 1 unless the result is sound');
}

/** The inputs are what the command line names, or later all the files of the result. */
export function checkOutputs(paths: readonly (string | undefined)[], inputs: (string | undefined)[] | Result): void {
  const files = Array.isArray(inputs) ? inputs : inputs.files.map(({ name }) => resolve(inputs.root, name));
  for (const path of paths) checkOutput(path, files);
}

export function concludeOn(assurance: Assurance, result: Result, flags: DependenceFlags, missing: string): void {
  const { values, status, sound } = assurance;
  if (values !== 'all') report('warning', `${caveatOf(assurance, missing)} See --timeout and --preset.`);
  if (flags.requireSound) requireSound({ ...result, status, sound });
}
