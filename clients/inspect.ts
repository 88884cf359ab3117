import { InputError } from '../frontend/input-error.ts';
import { loadConfig } from '../tuner/config/index.ts';
import { inquire, type AnalyzeOptions } from './analyze.ts';
import { encloses } from './places.ts';
import type { Location, Result } from './result-schema.ts';
import type { ObjectFact, SiteFacts, ValueFacts } from './value-facts.ts';

export type { ObjectFact, SiteFacts, ValueFacts };

export interface VariableFacts extends ValueFacts {
  /** Where it is read or written, in code that is reached. */
  readonly locations: Location[];
}

/** What the variables and expressions of a program may be. The answers cover every run if `result.sound`. */
export interface Inspection {
  readonly result: Result;
  /**
   * The innermost expression at a position, or the one that spans exactly a range. Undefined if none there is ever
   * evaluated. `file` is a name as `result.files` has it.
   */
  at(
    place: Pick<Location, 'file' | 'line' | 'column'> & Partial<Pick<Location, 'endLine' | 'endColumn'>>,
  ): SiteFacts | undefined;
  /** Each variable of this name, over all its reads and writes. */
  variables(name: string, file?: string): VariableFacts[];
}

function joined(sites: readonly SiteFacts[]): VariableFacts {
  const objects = sites.flatMap((site) => site.objects);
  return {
    types: [...new Set(sites.flatMap((site) => site.types))],
    constants: [...new Set(sites.flatMap((site) => site.constants))],
    hasOtherPrimitives: sites.some((site) => site.hasOtherPrimitives),
    objects: [...new Map(objects.map((object) => [JSON.stringify(object), object])).values()],
    locations: sites.map((site) => site.location),
  };
}

/** Analyzes a program as `analyze` does, and keeps the values that it finds. */
export async function inspect(entries: string | readonly string[], options: AnalyzeOptions = {}): Promise<Inspection> {
  const config = loadConfig(options);
  if (!config.baseline) throw new InputError('only the baseline knows values, but baseline is false');
  const { result, facts: sites = [] } = await inquire('values', [entries].flat(), config, options);
  const checkFile = (file: string | undefined): void => {
    if (file === undefined || result.files.some(({ name }) => name === file)) return;
    throw new InputError(`${file} is not among the analyzed files, whose names are relative to ${result.root}`);
  };
  return {
    result,
    at({ file, line, column, endLine, endColumn }) {
      checkFile(file);
      const range = { file, line, column, endLine: endLine ?? line, endColumn: endColumn ?? column + 1 };
      const found = sites.findLast(({ location }) => encloses(location, range));
      return endColumn === undefined || (found && encloses(range, found.location)) ? found : undefined;
    },
    variables(name, file) {
      checkFile(file);
      const uses = sites.filter(({ variable }) => variable?.name === name);
      const ids = new Set(
        uses.filter(({ location }) => (file ?? location.file) === location.file).map((use) => use.variable!.id),
      );
      return [...ids].map((id) => joined(uses.filter((use) => use.variable!.id === id)));
    },
  };
}
