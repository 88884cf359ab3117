import type { Command } from 'commander';
import { compare } from '../clients/compare.ts';
import { expandGlobs } from '../frontend/inputs/globs.ts';
import type { Preset } from '../tuner/config/index.ts';
import { formatComparison } from './formats/index.ts';
import { COMPARISON_FORMATS, checkFormat } from './formats/names.ts';
import { counted } from './formats/table.ts';
import { addSharedOptions, collect, namesIn, type SharedFlags } from './options.ts';
import { checkOutput, report, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

interface CompareFlags extends SharedFlags {
  readonly preset?: readonly string[];
  readonly config?: readonly string[];
  readonly sensitivities?: readonly string[];
  readonly against?: readonly string[];
  readonly together?: boolean;
}

async function runCompare(entries: string[], flags: CompareFlags): Promise<void> {
  const { preset = [], config: configs = [], set, host, library, tests, timeout, output, trace, against } = flags;
  const format = checkFormat(flags.format, COMPARISON_FORMATS);
  checkOutput(output, [...expandGlobs(entries), ...configs, ...(trace ?? []), ...(against ?? [])]);
  const presets = namesIn(preset) as Preset[];
  const sensitivities = namesIn(flags.sensitivities ?? []);
  const subjects = flags.together ? [entries] : entries;
  const comparison = await withProgress((onProgress) =>
    compare(subjects, {
      presets,
      configs,
      sensitivities,
      set,
      host,
      library,
      tests,
      timeout,
      trace,
      against,
      onProgress,
    }),
  );
  await writeOutput(output, formatComparison(comparison, format));
  const partial = comparison.runs.filter((run) => run.status === 'partial');
  if (partial.length > 0) report('warning', `a budget ended ${counted(partial.length, 'run')} early`);
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('show the time, precision and coverage of several presets or configs side by side')
    .argument('<entry...>', 'the subjects, each analyzed on its own')
    .option('--preset <names>', 'presets, with commas (default: baseline,tuned-propagation,tuned-field,field)', collect)
    .option('--config <file>', 'a JSON config file to compare (repeatable)', collect)
    .option('--sensitivities <names>', 'run each preset with each of these, such as fs,1.0-stack,determinate', collect)
    .option('--against <file...>', "measure recall and precision against traces, or call graphs in Jelly's format")
    .option('--together', 'analyze the entries as one program');
  addSharedOptions(command, COMPARISON_FORMATS).action(runCompare);
}
