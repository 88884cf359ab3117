import type { Command } from 'commander';
import { HOSTS, type ConfigOptions } from '../tuner/config/index.ts';

/** `loadConfig` checks the values, so that the library and the command line reject the same things. */
export interface SharedFlags extends Pick<ConfigOptions, 'set' | 'trace' | 'host' | 'library' | 'tests' | 'timeout'> {
  readonly format: string;
  readonly output?: string;
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** The names in flags that take lists with commas. */
export const namesIn = (lists: readonly string[]): string[] =>
  lists.flatMap((list) => list.split(',')).map((name) => name.trim());

export function addSharedOptions(command: Command, formats: readonly string[]): Command {
  return command
    .option('--set <key=value>', 'override a config key, such as tuning.above=0 (repeatable)', collect)
    .option('--trace <file...>', 'recorded runs: the contour of blended, or what fills the holes of another')
    .option('--host <host>', `${HOSTS.join(', ')} (default: inferred from the entry)`)
    .option('--library', 'also call everything that the entry exports or makes global')
    .option('--tests', "also analyze a project's test files")
    .option('--timeout <seconds>', 'end a run with a partial result after this long (default: 60)', Number)
    .option('-f, --format <format>', formats.join(', '), 'text')
    .option('-o, --output <file>', 'write here instead of to standard output');
}
