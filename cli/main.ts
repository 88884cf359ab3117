#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../frontend/input-error.ts';
import { packagePath } from '../frontend/package-root.ts';
import { addAnalyzeCommand } from './analyze-command.ts';
import { addCompareCommand } from './compare-command.ts';
import { EXIT } from './exit-codes.ts';
import { printable } from './formats/escape.ts';
import { report } from './output.ts';

function createProgram(): Command {
  const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<string, string>;
  const program = new Command('contour')
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({ outputError: (message, write) => write(message.replace(/[^\n]+/g, printable)) })
    .exitOverride();
  addAnalyzeCommand(program);
  addCompareCommand(program);
  return program;
}

function exitCodeFor(error: unknown): number {
  // Commander has already printed its message, the help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof InputError) {
    report('error', error.message);
    return EXIT.badInput;
  }
  report('error', `internal error: ${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.internalError;
}

// Whoever writes a result hears of a failure through the write's callback. Unheard, the event would be a crash.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
