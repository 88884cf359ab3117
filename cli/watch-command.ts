import { measuredAgainst } from '../clients/accuracy/index.ts';
import type { StageUse } from '../clients/stages/public-types.ts';
import { Watch } from '../clients/stages/watch.ts';
import type { AnalyzeFlags, deliver as Deliver } from './analyze-command.ts';
import { printable } from './formats/escape.ts';
import { RESULT_FORMATS, checkFormat } from './formats/names.ts';
import { counted } from './formats/table.ts';
import { checkOutput, report } from './output.ts';

function describe(stage: StageUse): string {
  if (stage.kind === 'reused') return `, reusing the stage of ${counted(stage.files, 'file')}`;
  return stage.kind === 'rebuilt' ? `; the stage is rebuilt, since ${printable(stage.why)}` : '';
}

/** `analyze --watch`, which runs until it is interrupted. */
export async function runWatch(entries: string[], flags: AnalyzeFlags, deliver: typeof Deliver): Promise<void> {
  const { output, saveContour, against } = flags;
  checkFormat(flags.format, RESULT_FORMATS);
  for (const path of [output, saveContour]) checkOutput(path, entries);
  const watch = new Watch(entries, {
    ...flags,
    ignore: [output, saveContour].filter((path) => path !== undefined),
    onInputError(error) {
      report('error', error.message);
      process.stderr.write('waiting for changes\n');
    },
  });
  await watch.repeat(async (config) => {
    const { timings } = await deliver(entries, flags, config, (options, details) =>
      measuredAgainst(against, entries, config, () => watch.analyze(config, options, details)),
    );
    process.stderr.write(`analyzed in ${timings.total.toFixed(2)} s${describe(watch.stage)}; waiting for changes\n`);
  });
}
