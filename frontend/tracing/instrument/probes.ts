import type { Range } from '../../source-file.ts';

/** A place at which instrumented code reports. Its id is its position in the list of its script, plus the script's base. */
export type Probe = Range &
  (
    | { readonly kind: 'top'; readonly isEmpty: boolean }
    | { readonly kind: 'function' }
    /** The argument counts of the function with this range. */
    | { readonly kind: 'count' }
    /** Code that may not run when the code around it does. Hoisted declarations lie outside its `parts`. */
    | { readonly kind: 'branch'; readonly parts: Range[] }
    | { readonly kind: 'key'; readonly within: number }
    | { readonly kind: 'import'; readonly takesLiteral: boolean }
    | CallProbe
    | { readonly kind: 'literal'; readonly type: 'Object' | 'Array' | 'RegExp'; readonly within: number }
    /** Code that was left as it is. */
    | { readonly kind: 'unrecorded' }
  );

export interface CallProbe {
  readonly kind: 'call';
  /** The top level, function or branch that it runs with. */
  readonly within: number;
  readonly constructs: boolean;
  /** The method or variable that is called, if the syntax names one. */
  readonly name: string | undefined;
  /** Null if an argument is spread. */
  readonly argumentCount: number | null;
  /** Whether the first argument is a literal, so that what a `require` loads is known without a trace. */
  readonly takesLiteral: boolean;
}

/** The ids of one thread lie below this. Added to the id of a site, it says that only the first callee counts. */
export const CAPACITY = 2 ** 21;

// The names that instrumented code uses. `runtime/recorder.ts` says what they hold.
export const PREFIX = '$ct$';
export const SITE = `${PREFIX}s`;
export const TEMPORARY = `${PREFIX}t`;
export const SEEN = `${PREFIX}m`;
export const RECORDER = `${PREFIX}x`;
/** A local variable: the site that called the function. */
export const CALLER = `${PREFIX}f`;
/** Replaced by a number when the script is loaded. The engine folds the sums. */
export const BASE = `${PREFIX}b`;

/** Comments around each insertion, by which `Function.prototype.toString` takes it out again. */
export const OPENING = ' /*[$*/';
export const CLOSING = '/*$]*/';

/** What code in the traced program has to know of the above. It cannot import it. */
export const PROTOCOL = { capacity: CAPACITY, base: BASE, opening: OPENING, closing: CLOSING };
export type Protocol = typeof PROTOCOL;
