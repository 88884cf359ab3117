import { InputError } from '../../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions } from '../../tuner/config/index.ts';
import type { RunOptions } from '../analyze.ts';
import { inquireOfValues } from '../assurance.ts';
import type { Result } from '../result-schema.ts';
import type { SliceQuestion } from './inquiry.ts';
import { DIRECTIONS, type Direction, type Slice } from './report.ts';

export interface SliceSettings {
  /** The criterion, as `FILE:LINE`. Without one, the slice is the whole graph. */
  readonly at?: string;
  /** By default `both`. */
  readonly direction?: Direction;
}

export interface SliceOptions extends ConfigOptions, RunOptions, SliceSettings {}

function questionOf({ at, direction = 'both' }: SliceSettings): SliceQuestion {
  if (!DIRECTIONS.includes(direction))
    throw new InputError(`--direction: expected ${DIRECTIONS.join(', ')}, not "${direction}"`);
  if (at === undefined) return { direction };
  // Other commands print a column too, and their output may be pasted here.
  const [, file, line] = /^(.+?):([1-9]\d*)(?::\d+)?$/s.exec(at) ?? [];
  if (!file) throw new InputError(`--at: expected FILE:LINE, such as app.js:12, not "${at}"`);
  return { at: { file, line: Number(line) }, direction };
}

export async function sliceWith(
  entries: readonly string[],
  config: Config,
  options: RunOptions & SliceSettings,
): Promise<{ report: Slice; result: Result }> {
  const question = questionOf(options);
  const { result, facts, assurance } = await inquireOfValues('slice', question, entries, config, options);
  const { at = question.at ?? null, lines = [], edges = [], files = [] } = facts ?? {};
  return { result, report: { ...assurance, direction: question.direction, at, lines, edges, files } };
}

/** Finds what a line depends on, and what depends on it, without running the program that starts at `entries`. */
export async function slice(entries: string | readonly string[], options: SliceOptions = {}): Promise<Slice> {
  return (await sliceWith([entries].flat(), loadConfig(options), options)).report;
}
