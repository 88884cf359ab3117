import type { Primitive } from '../../frontend/ir/instructions.ts';
import type { PrimitiveType } from '../templates.ts';

/** A map stands for a plain object. */
export type FoldData = Primitive | readonly FoldData[] | Map<string, FoldData>;

/** The exact result is too large, too slow to find, or depends on the machine. */
export const GIVE_UP: unique symbol = Symbol('give up');

export type Folded = FoldData | typeof GIVE_UP;

/** A pure function on primitives. An error that `run` throws is thrown in the program. */
export interface Fold {
  run(...args: Primitive[]): Folded;
  /** Takes the place of `run` when a text is not known. It gets outlines of the texts, and the texts that it gives are outlines. */
  onOutlines?(...outlines: string[]): Folded;
  /** What the result may be when an argument is not known or `run` gives up. */
  readonly result: readonly (PrimitiveType | 'undefined' | 'null')[];
  /** What may be thrown then. */
  readonly throws?: 'RangeError' | 'TypeError' | 'SyntaxError' | 'URIError';
}

export type FoldTable = Readonly<Record<string, Fold>>;

export const MAX_STRING_LENGTH = 2 ** 16;
/** Of the values in a structured result, at any depth. */
export const MAX_VALUES = 2 ** 11;

/** The models convert the arguments first, so `run` may state the types that it gets. */
export function fold<Args extends Primitive[]>(
  result: Fold['result'][number],
  run: (...args: Args) => Folded,
  throws?: Fold['throws'],
): Fold {
  return { result: [result], throws, run: (...args) => withinLimits(run(...(args as Args))) };
}

/** A fold whose result is an array or an object. A model that gets undefined builds its own approximation. */
export const structured = <Args extends Primitive[]>(run: (...args: Args) => Folded, throws?: Fold['throws']): Fold =>
  fold('undefined', run, throws);

/** Folds named `<owner>.<name>` that apply the host's function of that name. */
export function hostFolds(
  owner: string,
  apply: (name: string, args: Primitive[]) => Folded,
  result: PrimitiveType,
  names: readonly string[],
  throws?: Fold['throws'],
): FoldTable {
  return Object.fromEntries(
    names.map((name) => [`${owner}.${name}`, fold(result, (...args) => apply(name, args), throws)]),
  );
}

export const callMethod = (receiver: NonNullable<unknown>, name: string, args: readonly Primitive[]): Primitive =>
  (receiver as Record<string, (...args: readonly Primitive[]) => Primitive>)[name](...args);

/** Calls the method on the first argument. */
export const onFirst = (name: string, [receiver, ...args]: Primitive[]): Folded =>
  receiver === undefined || receiver === null ? GIVE_UP : callMethod(receiver, name, args);

function withinLimits(folded: Folded): Folded {
  if (folded === GIVE_UP) return GIVE_UP;
  const values: FoldData[] = [folded];
  for (const value of values) {
    if (typeof value === 'string' && value.length > MAX_STRING_LENGTH) return GIVE_UP;
    if (typeof value !== 'object' || value === null) continue;
    for (const child of value.values()) if (values.push(child) > MAX_VALUES) return GIVE_UP;
  }
  return folded;
}
