// What is to be analyzed, as plain data that can go from one thread to another.
import type { Host } from '../program.ts';

/** The reason of an entry that was not chosen, but named. */
export const GIVEN = 'it was given';

export interface Entry {
  /** Real and absolute: a script, a module, a page or an extension's manifest. */
  readonly path: string;
  /** Why it was chosen, in words. */
  readonly reason: string;
  /** The exports that its platform calls. With `all`, a framework also uses whatever they hold or return. */
  readonly calls?: 'all' | readonly string[];
  /** A tool loads it as a module, and not as the main script. */
  readonly loading?: 'imported' | 'bundled';
  /** A framework lets other files use its exports without importing them. */
  readonly isAutoImported?: boolean;
}

/** What surrounds the code that a tool runs. */
export interface Surroundings {
  /** Packages that the tool supplies or drives. They count as unknown code. */
  readonly provided?: readonly string[];
  /** Names that it defines. Their values are not known. */
  readonly globals?: readonly string[];
  /** Whether the scripts of a page have Node's `require`. */
  readonly hasRequire?: boolean;
  /** What the tool does that is not followed, in the words of a cut. */
  readonly gaps?: readonly string[];
}

/** One process or page: entries that run in order, on one global object. */
export interface Launch extends Surroundings {
  readonly host: Host;
  /** Of the package that it belongs to. */
  readonly folder: string;
  readonly entries: readonly Entry[];
}

export interface ProjectWarning {
  readonly kind: 'not-installed' | 'tool-chain';
  readonly message: string;
}

/** What one run analyzes: launches in one host, each of which finds that host fresh. */
export interface PlannedProgram {
  readonly host: Host;
  /** The innermost folder that holds all that was given. */
  readonly root: string;
  readonly launches: readonly Launch[];
  readonly warnings: readonly ProjectWarning[];
}

/** An entry as a config gives it. */
export interface DeclaredEntry {
  readonly path: string;
  readonly host?: Host;
  readonly calls?: readonly string[];
  readonly globals?: readonly string[];
}

export interface PlanOptions {
  /** Selects a project's programs in this host. If it has none, all its entries run there. */
  readonly host?: Host;
  /** Also the test files of a project. */
  readonly tests?: boolean;
  /** Stand in for what would be found in the folders that hold them. */
  readonly projectEntries?: readonly DeclaredEntry[];
}

export const entriesOf = (launches: readonly Launch[]): Entry[] => launches.flatMap(({ entries }) => entries);

/** Whether the launch is no more than its files. */
export const isPlain = (launch: Launch): boolean =>
  !launch.globals?.length &&
  !launch.provided?.length &&
  !launch.hasRequire &&
  launch.entries.every(({ calls, loading }) => !calls && !loading);

/** Whether unknown code is likely to be a framework, which uses all that it is given, however deeply that is nested. */
export const hasUnknownFramework = (plan: PlannedProgram | undefined): boolean =>
  !!plan &&
  (plan.launches.some(({ provided = [], globals = [] }) => provided.length + globals.length > 0) ||
    plan.warnings.some(({ kind }) => kind === 'not-installed'));
