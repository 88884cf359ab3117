import type { Instruction, Register, Terminator } from './instructions.ts';
import type { Site } from './sites.ts';

/** A captured variable. Uncaptured ones are registers. */
export interface Variable {
  readonly name: string;
  /** Unique in the program and stable between runs, so that a saved contour can name it. */
  readonly key: string;
  readonly initial: 'undefined' | 'uninitialized';
}

export interface Scope {
  readonly variables: readonly Variable[];
}

export interface Block {
  /** Its position in `Code.blocks`. */
  readonly index: number;
  readonly instructions: readonly Instruction[];
  readonly terminator: Terminator;
  /** Where anything thrown in this block goes. Without a handler it leaves the function. */
  readonly handler: Block | undefined;
  /** In a handler, the register that receives the exception; otherwise NONE. Only exception edges enter a handler. */
  readonly exception: Register;
  /** Set in a handler that is a `catch` clause. Any other passes the exception on. */
  readonly catches?: boolean;
  /** The registers that may be read before they are written from here on, in ascending order. Never `exception`. */
  readonly liveIn: readonly Register[];
}

export interface Code {
  /** All are reachable from the first, which is the entry and has no predecessor and no handler. */
  readonly blocks: readonly Block[];
  readonly parameterCount: number;
  /** Registers below this number include the entry's and all that cross a block boundary. The rest are block-local. */
  readonly carriedCount: number;
  readonly registerCount: number;
}

/**
 * - `source`: written by the user. Results list only these.
 * - `part`: split off a source function (a generator's body, field initializers, evaluated text). It holds the user's
 *   sites, but entering it is no edge.
 * - `glue`: a model, or made by the front end (a module loader, an implicit constructor). What it calls counts as
 *   called from the user's site that reached it.
 */
export type Role = 'source' | 'part' | 'glue';

export interface IRFunction {
  /** Unique in the program and stable between runs. */
  readonly key: string;
  /** The value of the function object's `name`. */
  readonly name: string;
  /** The value of the function object's `length`. */
  readonly length: number;
  readonly site: Site;
  readonly role: Role;
  /** The top level of a script or module. */
  readonly isTopLevel: boolean;
  readonly strict: boolean;
  readonly flavor: 'plain' | 'generator' | 'async' | 'asyncGenerator';
  /** False for a class constructor. */
  readonly callable: boolean;
  /**
   * What `new` does. `base`: THIS is a fresh object, which is the result unless the code returns another object.
   * `self`: the code makes and returns the object (derived classes, built-in constructors).
   */
  readonly construction: 'none' | 'base' | 'self';
  /** Whether the `closure` instruction gives it a fresh `prototype`. Classes define their own. */
  readonly hasPrototype: boolean;
  /** Lowered on first use. */
  code(): Code;
  /** The same code, but not kept if it is lowered only for this. Its blocks and sites then equal no others. */
  peek?(): Code;
}
