import { InputError } from '../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions, type Preset } from '../tuner/config/index.ts';
import { analyzeWith, type RunOptions } from './analyze.ts';
import { rounded } from './metrics.ts';
import type { Location, Result, ResultOrigin, ResultWrite } from './result-schema.ts';

export interface ModOptions extends ConfigOptions, Pick<RunOptions, 'onProgress' | 'signal'> {
  /** A static preset to measure the solution against. It is not given the traces. */
  readonly versus?: Preset;
}

/** How a solution B relates to a static solution S, as sets of facts (Wei and Ryder, section IV). */
export interface Overlap {
  /** The sizes of B, of S, and of their intersection. */
  found: number;
  static: number;
  shared: number;
  /** |S ∩ B| / |S|. Null if S is empty. */
  coverage: number | null;
  /** |B − S| / |S ∪ B|. Null if both are empty. */
  additional: number | null;
}

export interface ModReport extends Pick<Result, 'status' | 'sound' | 'root' | 'config'> {
  formatVersion: 1;
  /** The mean number of objects that a write may change, in files and in generated code. Null where there is none. */
  meanObjects: { inFiles: number | null; inGeneratedCode: number | null };
  versus?: {
    preset: Preset;
    status: Result['status'];
    /** Triples of an object, a property, and an object that a write may store there. */
    pointsTo: Overlap;
    /** Pairs of a write and an object that it may change. */
    modified: Overlap;
    callEdges: Overlap;
    /** Over the writes that both analyses reach. */
    meanObjects: { writes: number; found: number | null; static: number | null };
  };
  writes: ResultWrite[];
  origins: ResultOrigin[];
}

type Solution = Result & Required<Pick<Result, 'writes' | 'origins'>>;

const ratio = (part: number, whole: number): number | null => (whole > 0 ? rounded(part / whole, 4) : null);

const meanObjectsOf = (writes: readonly ResultWrite[]): number | null =>
  ratio(
    writes.reduce((sum, { objects }) => sum + objects.length, 0),
    writes.length,
  );

const placeKey = (at: Location | null): string =>
  at ? `${at.file}:${at.line}:${at.column}:${at.endLine}:${at.endColumn}` : '';

const pointsTo = ({ writes, origins }: Solution): string[] =>
  writes.flatMap(({ property, objects, values }) =>
    objects.flatMap((object) => values.map((value) => `${origins[object].key}\0${property}\0${origins[value].key}`)),
  );

const modified = ({ writes, origins }: Solution): string[] =>
  writes.flatMap(({ key, objects }) => objects.map((object) => `${key}\0${origins[object].key}`));

/** Generated code has no place, so its sites are known by the function that they belong to, and that by its name. */
function callEdges({ edges, functions }: Solution): string[] {
  const nameOf = (id: number | null): string =>
    id === null ? '' : placeKey(functions[id].location) || functions[id].name;
  return edges.map(({ from, to, location }) => `${placeKey(location) || nameOf(from)}\0${nameOf(to)}`);
}

function overlapOf(factsOf: (solution: Solution) => string[], solution: Solution, other: Solution): Overlap {
  const [found, known] = [new Set(factsOf(solution)), new Set(factsOf(other))];
  const shared = [...found].filter((fact) => known.has(fact)).length;
  const additional = ratio(found.size - shared, found.size + known.size - shared);
  return { found: found.size, static: known.size, shared, coverage: ratio(shared, known.size), additional };
}

function versusOf(solution: Solution, other: Solution, preset: Preset): ModReport['versus'] {
  const sharedWith = ({ writes }: Solution, { writes: others }: Solution): ResultWrite[] => {
    const keys = new Set(others.map(({ key }) => key));
    return writes.filter(({ key }) => keys.has(key));
  };
  const [own, theirs] = [sharedWith(solution, other), sharedWith(other, solution)];
  return {
    preset,
    status: other.status,
    pointsTo: overlapOf(pointsTo, solution, other),
    modified: overlapOf(modified, solution, other),
    callEdges: overlapOf(callEdges, solution, other),
    meanObjects: { writes: own.length, found: meanObjectsOf(own), static: meanObjectsOf(theirs) },
  };
}

async function solve(entries: readonly string[], config: Config, options: RunOptions): Promise<Solution> {
  const result = await analyzeWith(entries, config, options);
  if (result.writes && result.origins) return result as Solution;
  throw new InputError(
    'the baseline did not get to run, so no write is known; raise --timeout, or name a tuned preset',
  );
}

/** Both solutions have to be of the same program, so all that says what the program is carries over. */
function staticConfig(preset: Preset, { host, library, exclude, urls, define, parser, budget }: Config): Config {
  const config = loadConfig({ preset, set: ['writes=true'] });
  if (config.preAnalysis === 'trace') throw new InputError('--versus: expected a static preset, such as tuned-field');
  return {
    ...config,
    host,
    library,
    exclude,
    urls,
    define,
    parser,
    budget: { ...budget, effort: config.budget.effort },
  };
}

/** Statement-level MOD: for each write of a property, the objects that it may change. With traces it is blended by default. */
export async function mod(entries: string | readonly string[], options: ModOptions = {}): Promise<ModReport> {
  const { versus, trace, set = [], onProgress, signal } = options;
  const preset = options.preset ?? (trace && options.config === undefined ? 'blended' : undefined);
  const config = loadConfig({ ...options, preset, set: [...set, 'writes=true'] });
  const otherConfig = versus === undefined ? undefined : staticConfig(versus, config);
  const solution = await solve([entries].flat(), config, { onProgress, signal });
  const other = otherConfig && (await solve([entries].flat(), otherConfig, { onProgress, signal }));
  const { status, sound, root, writes, origins } = solution;
  return {
    formatVersion: 1,
    status,
    sound,
    root,
    config: solution.config,
    meanObjects: {
      inFiles: meanObjectsOf(writes.filter(({ location }) => location)),
      inGeneratedCode: meanObjectsOf(writes.filter(({ location }) => !location)),
    },
    ...(other && { versus: versusOf(solution, other, versus!) }),
    writes,
    origins,
  };
}
