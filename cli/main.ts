#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../frontend/input-error.ts';
import { packagePath } from '../frontend/package-root.ts';
import { EXIT } from './exit-codes.ts';
import { printable } from './formats/escape.ts';
import { report } from './output.ts';

type AddCommand = (program: Command) => void;

const COMMANDS = new Map<string, () => Promise<AddCommand>>([
  ['analyze', async () => (await import('./analyze-command.ts')).addAnalyzeCommand],
  ['compare', async () => (await import('./compare-command.ts')).addCompareCommand],
  ['check', async () => (await import('./check-command.ts')).addCheckCommand],
  ['flows', async () => (await import('./flows-command.ts')).addFlowsCommand],
  ['slice', async () => (await import('./slice-command.ts')).addSliceCommand],
  ['why', async () => (await import('./why-command.ts')).addWhyCommand],
  ['trace', async () => (await import('./trace-command.ts')).addTraceCommand],
  ['stage', async () => (await import('./stage-command.ts')).addStageCommand],
  ['mod', async () => (await import('./mod-command.ts')).addModCommand],
  ['batch', async () => (await import('./batch-command.ts')).addBatchCommand],
  ['worker', async () => (await import('./worker-command.ts')).addWorkerCommand],
]);

/** Loads only the command that is to run. Help, and the hint for a mistyped name, need them all. */
async function createProgram(name: string): Promise<Command> {
  const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<string, string>;
  const program = new Command('contour')
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({ outputError: (message, write) => write(message.replace(/[^\n]+/g, printable)) })
    .exitOverride();
  const chosen = COMMANDS.get(name);
  for (const load of chosen ? [chosen] : COMMANDS.values()) (await load())(program);
  return program;
}

function exitCodeFor(error: unknown): number {
  // Commander has already printed its message, the help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof InputError) {
    report('error', error.message);
    return EXIT.badInput;
  }
  if (error instanceof RangeError && error.message === 'Invalid string length') {
    report('error', 'the output would exceed 512 MB; choose a more precise preset, or --format text, csv or html');
    return EXIT.badInput;
  }
  report('error', `internal error: ${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.internalError;
}

// Whoever writes a result hears of a failure through the write's callback. Unheard, the event would be a crash.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  const program = await createProgram(process.argv[2]);
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
