import type { Location, Result } from '../result-schema.ts';
import type { Leftovers } from './leftovers.ts';

export const RULES = {
  'call-non-function': 'The callee is not a function, or not a constructor.',
  'nullish-access': 'A property of null or undefined is read, written or deleted.',
  'undeclared-variable': 'A variable is used that does not exist, or does not exist yet.',
  'absent-property': 'A property is read that the object does not have.',
  'invalid-array-length': 'An array is given a length that is not an integer from 0 to 2³² − 1.',
  'builtin-misuse': 'A built-in function or an operator is given a value that it rejects.',
  'unread-write': 'A variable or property is written and never read.',
  'dead-function': 'A function never runs.',
} as const;

export type Rule = keyof typeof RULES;

/** The lines around a finding. Long ones are clipped, and `column` is where `text` starts in its line. */
export type CodeFrame = readonly { readonly line: number; readonly column: number; readonly text: string }[];

export interface Finding {
  readonly rule: Rule;
  /** A definite finding holds whenever its place is reached, in the runs that the result covers. */
  readonly certainty: 'definite' | 'possible';
  readonly message: string;
  readonly location: Location;
  /** What is thrown, or null if nothing is. */
  readonly error: string | null;
  /** Whether the error may go past every `catch`. */
  readonly uncaught: boolean;
  /** The offending value, in words. */
  readonly value: string | null;
  /** One place from which that value may come. */
  readonly origin: { readonly location: Location; readonly message: string } | null;
  readonly frame: CodeFrame;
}

/** How many of the places that are reached cannot fail their check. */
export interface Share {
  readonly safe: number;
  readonly reached: number;
}

export interface CheckFacts {
  /** In the order of their locations. */
  readonly findings: Finding[];
  /** How many findings a comment has suppressed. */
  readonly suppressed: number;
  /** Null if the baseline did not run. */
  readonly safety: { readonly calls: Share; readonly accesses: Share } | null;
}

export interface CheckReport
  extends CheckFacts, Pick<Result, 'loadErrors' | 'status' | 'sound' | 'root' | 'config' | 'cuts'> {
  readonly formatVersion: 1;
  /** How many more findings `all` would show. */
  readonly hidden: number;
  /** Only if it was asked for, and the run is complete. */
  readonly unused?: Leftovers;
}
