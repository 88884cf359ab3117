import type { Defines } from './bundling/conventions.ts';
import type { CutLog } from './cuts.ts';
import type { IRFunction } from './ir/functions.ts';
import type { InstructionOf } from './ir/instructions.ts';
import type { Site, SourceFile } from './ir/sites.ts';
import type { PlannedProgram, PlanOptions } from './projects/plan.ts';

export type Host = 'node' | 'browser' | 'extension' | 'none';

export interface ProgramOptions extends PlanOptions {
  readonly entries: readonly string[];
  /** What the entries stand for, if that has been worked out. */
  readonly planned?: PlannedProgram;
  /** Inferred from the entries when left out. */
  readonly host?: Host;
  /** Also hand everything that the entries export or make global to unknown callers. */
  readonly library?: boolean;
  /** Packages that count as unknown code. */
  readonly exclude?: readonly string[];
  /** From a remote URL, or a prefix that ends in a slash, to the absolute path of its local copy. */
  readonly urls?: Readonly<Record<string, string>>;
  /** What the build puts in the place of expressions, beside and before what bundlers do by convention. */
  readonly define?: Defines;
  /** Gives each branch its statement; adds a note to each read and write of a variable too; or to every expression. */
  readonly notes?: 'branches' | 'variables' | 'expressions';
  /** `auto` reads plain JavaScript with meriyah. */
  readonly parser?: 'auto' | 'typescript-estree';
}

/** The analyzed code. It grows as functions are lowered and the modules they name are loaded. */
export interface Program {
  readonly host: Host;
  /** The folder to which file names are relative. */
  readonly root: string;
  /** Which entries were chosen, and why. A stage does not keep it. */
  readonly plan?: PlannedProgram;
  /** Glue that runs the entries in order and then the event loop. */
  readonly main: IRFunction;
  /** The same in pieces, for an analysis that needs no order: the event loop, and then each script, module or handler. */
  readonly steps: readonly IRFunction[];
  /** The top levels of the entries; for a page, of its scripts, and its handler attributes. */
  readonly entries: readonly IRFunction[];
  /** The user's files loaded so far. */
  readonly files: readonly SourceFile[];

  /** What the front end dropped. Lowered code reports its own cuts, through the `cut` intrinsic, when it is reached. */
  readonly cuts: CutLog;

  /**
   * Glue without parameters or scope that runs the module once and returns its exports (`require`) or its namespace
   * (`import`). For a module that cannot be loaded it reports a cut and returns an unknown value. The models of
   * extensions ask for classic scripts in the same way; see modules/extension-scripts.ts.
   */
  moduleLoader(specifier: string, importerPath: string, mode: 'require' | 'import'): IRFunction;

  /** The specifiers that start with the relative `prefix` and name a loadable file, for computed `require` paths. */
  specifiersWithPrefix(prefix: string, importerPath: string): string[];

  /**
   * Evaluated text as a part of the function that owns the site; it returns the completion value. Given an `eval`
   * instruction it sees that scope, given a site only the globals. Undefined if the text does not parse.
   */
  compile(text: string, at: InstructionOf<'eval'> | Site): IRFunction | undefined;
}
