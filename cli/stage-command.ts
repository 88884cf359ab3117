import { resolve } from 'node:path';
import type { Command } from 'commander';
import { measuredAgainst } from '../clients/accuracy/index.ts';
import type { Result } from '../clients/result-schema.ts';
import type { Addition } from '../clients/stages/public-types.ts';
import { loadStageConfig } from '../clients/stages/settings.ts';
import { OpenStage } from '../clients/stages/stage.ts';
import { InputError } from '../frontend/input-error.ts';
import { ENTRY_HELP, addAnalysisOptions, deliver, fail, type AnalyzeFlags } from './analyze-command.ts';
import { collect } from './options.ts';
import { checkOutput, writeOutput } from './output.ts';

interface StageFlags extends AnalyzeFlags {
  readonly text?: readonly string[];
  readonly save?: string;
}

const PRESET_HELP = 'propagation (default), or tuned-propagation to run the baseline within the stage';
const TEXT_HELP = 'add this code, after the entries (repeatable)';

function checkStagePath(path: string, { output, saveContour }: StageFlags): void {
  if (path === '-' || path === '/dev/stdout')
    throw new InputError('a stage is written to a file, not to standard output');
  if ([output, saveContour].some((other) => other !== undefined && resolve(other) === resolve(path))) {
    throw new InputError('the stage and another output name the same file');
  }
}

/** Without `source`, the additions are the base. */
async function runStage(source: string | undefined, entries: string[], flags: StageFlags): Promise<void> {
  const { save, text = [] } = flags;
  const additions: Addition[] = [...entries, ...text.map((code) => ({ text: code }))];
  const config = loadStageConfig(flags);
  if (save !== undefined) checkStagePath(save, flags);
  checkOutput(save, [...entries, flags.config, flags.policy]);

  const stage = new OpenStage(config);
  try {
    const result = await deliver([...entries, source], flags, config, async (options, details): Promise<Result> => {
      const run = stage.run.bind(
        stage,
        source === undefined ? 'create' : 'extend',
        additions,
        config,
        options,
        details,
      );
      if (source !== undefined) await stage.open(source, additions);
      const found = await run();
      return flags.against
        ? measuredAgainst(flags.against, await stage.entries(), found, () => Promise.resolve(found))
        : found;
    });
    if (save === undefined) return;
    checkOutput(
      save,
      result.files.map(({ name }) => resolve(result.root, name)),
    );
    try {
      await writeOutput(save, await stage.serialize());
    } catch (error) {
      if (!(error instanceof InputError) || result.status === 'complete') throw error;
      fail(error.message);
    }
  } finally {
    stage.close();
  }
}

export function addStageCommand(program: Command): void {
  const stage = program.command('stage').description('save the analysis of base code, and extend it with more code');

  const save = stage
    .command('save')
    .description('analyze the base code, store the analysis, and write its result to standard output')
    .argument('[entry...]', ENTRY_HELP)
    .option('--text <code>', TEXT_HELP, collect);
  addAnalysisOptions(save, PRESET_HELP).action((entries: string[], { output, ...flags }: StageFlags) => {
    if (output === undefined) throw new InputError('name the stage file with --output');
    return runStage(undefined, entries, { ...flags, save: output });
  });
  save.options.find(({ long }) => long === '--output')!.description = 'the stage file to write';

  const extend = stage
    .command('extend')
    .description('add code to a stage, without parsing the base again, and say what it changes')
    .argument('<stage>', 'a file that stage save has written')
    .argument('[entry...]', ENTRY_HELP)
    .option('--text <code>', TEXT_HELP, collect)
    .option('--save <file>', 'also write the next stage, which may replace this one');
  addAnalysisOptions(extend, PRESET_HELP).action(runStage);
}
