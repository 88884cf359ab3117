import { rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { batch, type BatchOptions } from '../clients/batch/index.ts';
import { readList } from '../clients/batch/list.ts';
import { hasResult, type BatchRow } from '../clients/batch/rows.ts';
import { InputError, displayPath } from '../frontend/input-error.ts';
import { isFile } from '../frontend/inputs/file-system.ts';
import { ramda } from '../frontend/lazy-require.ts';
import { HOSTS, type Preset } from '../tuner/config/index.ts';
import { batchDisplay } from './batch-progress.ts';
import { BATCH_FORMATS, formatBatch } from './formats/batch.ts';
import { checkFormat } from './formats/names.ts';
import { counted, grouped } from './formats/table.ts';
import { Interruption, interruptible } from './interruption.ts';
import { collect, namesIn } from './options.ts';
import { checkOutput, isStandardOutput, report, writeOutput } from './output.ts';

interface BatchFlags extends Pick<
  BatchOptions,
  'set' | 'host' | 'library' | 'tests' | 'timeout' | 'workers' | 'queue'
> {
  readonly preset?: readonly string[];
  readonly config?: readonly string[];
  readonly sensitivities?: readonly string[];
  readonly memory?: number;
  readonly format?: string;
  readonly output: string;
  readonly restart?: boolean;
}

function optionsOf(flags: BatchFlags): BatchOptions {
  const { config: configs, set = [], host, library, tests, timeout, memory, workers, queue } = flags;
  if (memory !== undefined && !(Number.isFinite(memory) && memory > 0)) {
    throw new InputError('--memory: expected a number of megabytes above 0');
  }
  return {
    ...{ configs, host, library, tests, timeout, workers, queue },
    presets: namesIn(flags.preset ?? []) as Preset[],
    sensitivities: namesIn(flags.sensitivities ?? []),
    set: memory === undefined ? set : [...set, `budget.megabytes=${memory}`],
  };
}

function warnOfFailures(rows: readonly BatchRow[]): void {
  const partial = rows.filter(({ status }) => status === 'partial');
  if (partial.length > 0) report('warning', `a budget ended ${counted(partial.length, 'job')} early`);
  const failed = rows.filter((row) => !hasResult(row));
  if (failed.length === 0) return;
  const counts = Object.entries(ramda('countBy')((row: BatchRow) => row.status, failed));
  const kinds = counts.map(([status, count]) => `${grouped(count)} ${status}`).join(', ');
  const [{ subject, message }] = failed;
  report('warning', `${counted(failed.length, 'job')} gave no result (${kinds}); the first, ${subject}: ${message}`);
}

async function runBatch(list: string, flags: BatchFlags): Promise<void> {
  const { output, config: configs = [] } = flags;
  const format = checkFormat(flags.format ?? (/\.csv$/i.test(output) ? 'csv' : 'jsonl'), BATCH_FORMATS);
  const journal = `${output}.journal`;
  checkOutput(output, [list, ...configs]);
  if (isStandardOutput(output) || statSync(output, { throwIfNoEntry: false })?.isFile() === false) {
    throw new InputError('--output: a batch needs an ordinary file, since it keeps its journal beside it');
  }
  checkOutput(journal, [list, ...configs]);
  const subjects = readList(list);
  // A list that comes through a pipe has no folder.
  const folder = isFile(list) && list !== '/dev/stdin' ? dirname(list) : '.';
  const options = { ...optionsOf(flags), folder, journal, restart: flags.restart };

  const { clear, ...listeners } = await batchDisplay();
  try {
    const rows = await interruptible((signal) => batch(subjects, { ...options, ...listeners, signal })).finally(clear);
    await writeOutput(output, formatBatch(rows, format));
    rmSync(journal, { force: true });
    warnOfFailures(rows);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    report('warning', `interrupted; the same command resumes from ${displayPath(journal)}`);
    process.kill(process.pid, error.signal);
  }
}

export function addBatchCommand(program: Command): void {
  program
    .command('batch')
    .description('analyze many subjects under many configs into one table, on this machine or through a queue')
    .argument('<list>', 'a file with one entry on each line')
    .requiredOption('-o, --output <file>', 'the table; until it is whole, the rows are kept in <file>.journal')
    .option('-f, --format <format>', `${BATCH_FORMATS.join(', ')} (default: csv for a .csv file, else jsonl)`)
    .option('--preset <names>', 'presets, with commas (default: auto)', collect)
    .option('--config <file>', 'a JSON config file to run (repeatable)', collect)
    .option('--sensitivities <names>', 'run each preset with each of these, such as fs,1.0-stack,determinate', collect)
    .option('--set <key=value>', 'override a config key, such as tuning.above=0 (repeatable)', collect)
    .option('--host <host>', `${HOSTS.join(', ')} (default: inferred from each entry)`)
    .option('--library', 'also call everything that an entry exports or makes global')
    .option('--tests', "also analyze a project's test files")
    .option('--timeout <seconds>', 'the time limit of each job (default: 60)', Number)
    .option('--memory <megabytes>', 'the memory limit of each job (default: a share of the machine)', Number)
    .option('--workers <count>', 'how many jobs run at a time (default: one for each core)', Number)
    .option('--queue <url>', 'have `contour worker` run the jobs, through the Redis server at redis://HOST:PORT')
    .option('--restart', 'forget the rows of an interrupted batch')
    .action(runBatch);
}
