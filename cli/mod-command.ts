import { resolve } from 'node:path';
import type { Command } from 'commander';
import { mod } from '../clients/mod.ts';
import { PRESETS, type Preset } from '../tuner/config/index.ts';
import { MOD_FORMATS, formatMod } from './formats/mod.ts';
import { checkFormat } from './formats/names.ts';
import { addSharedOptions, type SharedFlags } from './options.ts';
import { checkOutput, report, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

interface ModFlags extends SharedFlags {
  readonly preset?: Preset;
  readonly config?: string;
  readonly versus?: Preset;
}

async function runMod(entries: string[], flags: ModFlags): Promise<void> {
  const format = checkFormat(flags.format, MOD_FORMATS);
  checkOutput(flags.output, [...entries, flags.config, ...(flags.trace ?? [])]);
  const found = await withProgress((onProgress) => mod(entries, { ...flags, onProgress }));
  const files = [...found.writes, ...found.origins].flatMap(({ location }) => location?.file ?? []);
  checkOutput(
    flags.output,
    [...new Set(files)].map((file) => resolve(found.root, file)),
  );
  await writeOutput(flags.output, formatMod(found, format));
  if ([found.status, found.versus?.status].includes('partial'))
    report('warning', 'the result is partial: a budget ran out');
}

export function addModCommand(program: Command): void {
  const command = program
    .command('mod')
    .description('list, for each write of a property, the objects that it may change')
    .argument('<entry...>', 'what analyze takes')
    .option('--preset <name>', `${PRESETS.join(', ')} (default: blended with --trace, else auto)`)
    .option('--config <file>', 'a JSON config file')
    .option('--versus <preset>', 'also measure the coverage of this static solution, and the results beyond it');
  addSharedOptions(command, MOD_FORMATS).action(runMod);
}
