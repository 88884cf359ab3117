// Shares a project's launches out among runs.
import type { Host } from '../program.ts';
import type { Launch, PlannedProgram } from './plan.ts';

/** Each run has its share of the time, and loads its dependencies anew. Beyond this many, programs share runs. */
const MOST_RUNS = 6;

const HOST_ORDER: readonly Host[] = ['node', 'extension', 'browser', 'none'];

function grouped(launches: readonly Launch[], keyOf: (launch: Launch) => string): Launch[][] {
  const groups = new Map<string, Launch[]>();
  for (const launch of launches) groups.set(keyOf(launch), [...(groups.get(keyOf(launch)) ?? []), launch]);
  return [...groups.values()];
}

/** One program for each process, and for the pages of each package. A `host` that is asked for selects launches, or else is given to all. */
export function programsOf(
  all: readonly Launch[],
  common: Pick<PlannedProgram, 'root' | 'warnings'>,
  host: Host | undefined,
): PlannedProgram[] {
  const selected = all.filter((launch) => launch.host === (host ?? launch.host));
  const launches = selected.length > 0 ? selected : all.map((launch) => ({ ...launch, host: host! }));
  // What one tool supplies is real code to another, and a program has only one extension.
  const kindOf = (launch: Launch): string =>
    [launch.host, launch.host === 'extension' ? launch.folder : '', ...(launch.provided ?? [])].join('\0');
  const packageOf = (launch: Launch): string => `${kindOf(launch)}\0${launch.folder}`;
  // A module that is one process's main script may be imported by another.
  const processOf = (launch: Launch): string =>
    launch.host === 'node' ? `${launches.indexOf(launch)}` : packageOf(launch);
  const choices = [processOf, packageOf, kindOf].map((keyOf) => grouped(launches, keyOf));
  return (choices.find((groups) => groups.length <= MOST_RUNS) ?? choices.at(-1)!)
    .map((group) => ({ ...common, host: group[0].host, launches: group }))
    .sort((a, b) => HOST_ORDER.indexOf(a.host) - HOST_ORDER.indexOf(b.host));
}

export function asOneProgram(programs: readonly PlannedProgram[]): PlannedProgram {
  const [first] = programs;
  const [main, ...launches] = programs.filter(({ host }) => host === first.host).flatMap((each) => each.launches);
  const others = new Set(programs.map(({ host }) => host).filter((host) => host !== first.host));
  const gaps = [...others].map((host) => `the entries that run in the host ${host}; choose them with --host ${host}`);
  return { ...first, launches: [{ ...main, gaps: [...(main.gaps ?? []), ...gaps] }, ...launches] };
}
