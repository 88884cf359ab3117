import type { Command } from 'commander';
import { sliceWith, type SliceSettings } from '../clients/slice/index.ts';
import { DIRECTIONS } from '../clients/slice/report.ts';
import { InputError } from '../frontend/input-error.ts';
import { loadConfig } from '../tuner/config/index.ts';
import { addDependenceOptions, checkOutputs, concludeOn, type DependenceFlags } from './dependence-options.ts';
import { SLICE_FORMATS, checkFormat } from './formats/names.ts';
import { formatSlice } from './formats/slice.ts';
import { writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

async function runSlice(entries: string[], flags: DependenceFlags & SliceSettings): Promise<void> {
  const { output, at, direction } = flags;
  const format = checkFormat(flags.format, SLICE_FORMATS);
  if (at === undefined && format === 'text')
    throw new InputError('say where with --at FILE:LINE, or ask for the whole graph with --format dot or json');
  const config = loadConfig(flags);
  checkOutputs([output], [...entries, flags.config, ...config.traces]);
  const { report, result } = await withProgress((onProgress) =>
    sliceWith(entries, config, { onProgress, at, direction }),
  );
  checkOutputs([output], result);
  await writeOutput(output, formatSlice(report, format));
  concludeOn(report, result, flags, 'dependences');
}

export function addSliceCommand(program: Command): void {
  const command = program
    .command('slice')
    .description('show what a line depends on, and what it affects')
    .option('--at <file:line>', 'the line to slice at; without it, dot and json give the whole dependence graph')
    .option('--direction <direction>', DIRECTIONS.join(', '), 'both');
  addDependenceOptions(command, SLICE_FORMATS).action(runSlice);
}
