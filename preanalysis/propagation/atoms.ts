import type { Primitive } from '../../frontend/ir/instructions.ts';
import { isNumeric } from '../../baseline/domains/wildcards.ts';
import type { Entity } from './state.ts';

/** One abstract primitive, object or symbol. */
export type Token = number;

export const UNDEFINED = 0;
export const NULL = 1;
export const TRUE = 2;
export const FALSE = 3;
export const ANY_NUMBER = 4;
export const ANY_BIGINT = 5;
/** The string of some number, as `for-in` gives over an array. */
export const NUMERIC_STRING = 6;
export const ANY_STRING = 7;
/** In a flood: any object or symbol, and so any function that has escaped. */
export const UNKNOWN = 8;
/** The first few integers stay apart until they are stored or merged, so that `arguments[1]` is one argument. */
export const FIRST_INDEX = 9;
const INDEXES = 8;
export const FIRST_FREE_TOKEN = FIRST_INDEX + INDEXES;

/** Every token is of one kind. A test on values is a mask of kinds. */
export const Kind = {
  undefined: 1 << 0,
  null: 1 << 1,
  true: 1 << 2,
  false: 1 << 3,
  anyNumber: 1 << 4,
  bigint: 1 << 5,
  numericString: 1 << 6,
  anyString: 1 << 7,
  unknown: 1 << 8,
  index: 1 << 9,
  emptyText: 1 << 10,
  text: 1 << 11,
  symbol: 1 << 12,
  object: 1 << 13,
  function: 1 << 14,
  /** A function that was made from text. */
  generated: 1 << 15,
  /** In a flood: no value, but the trace of a name that is watched. */
  mark: 1 << 16,
} as const;

export const NULLISH = Kind.undefined | Kind.null;
export const BOOLEANS = Kind.true | Kind.false;
export const NUMBERS = Kind.anyNumber | Kind.index;
export const TEXTS = Kind.emptyText | Kind.text;
export const STRINGS = TEXTS | Kind.numericString | Kind.anyString;
export const FUNCTIONS = Kind.function | Kind.generated;
export const OBJECTS = Kind.object | FUNCTIONS;
export const PRIMITIVES = NULLISH | BOOLEANS | NUMBERS | Kind.bigint | STRINGS | Kind.symbol;
export const EVERYTHING = PRIMITIVES | OBJECTS | Kind.unknown | Kind.mark;

const FIXED_TOKENS = Array.from({ length: FIRST_FREE_TOKEN }, (_, token) => token);

/** Gives tokens their meaning. */
export class Atoms {
  readonly kinds: number[] = FIXED_TOKENS.map((token) => 1 << Math.min(token, FIRST_INDEX));
  readonly texts: (string | undefined)[] = FIXED_TOKENS.map(() => undefined);
  readonly entities: (Entity | undefined)[] = FIXED_TOKENS.map(() => undefined);
  readonly #isNumeric: boolean[] = FIXED_TOKENS.map((token) => token === ANY_NUMBER);
  readonly #strings = new Map<string, Token>();

  string(text: string): Token {
    let token = this.#strings.get(text);
    if (token === undefined) {
      this.#strings.set(text, (token = this.#add(text === '' ? Kind.emptyText : Kind.text, text, undefined)));
    }
    return token;
  }

  /** The entity's token must be `nextToken`. */
  addEntity(entity: Entity, kind: number): void {
    this.#add(kind, undefined, entity);
  }

  get nextToken(): Token {
    return this.kinds.length;
  }

  is(token: Token, kinds: number): boolean {
    return (this.kinds[token] & kinds) !== 0;
  }

  /** Whether the key is ANY_NUMBER or the string of a number. */
  isNumeric(key: Token): boolean {
    return this.#isNumeric[key];
  }

  tokenOf(value: Primitive): Token {
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') {
      return Number.isInteger(value) && value >= 0 && value < INDEXES ? FIRST_INDEX + value : ANY_NUMBER;
    }
    if (typeof value === 'bigint') return ANY_BIGINT;
    if (typeof value === 'boolean') return value ? TRUE : FALSE;
    return value === null ? NULL : UNDEFINED;
  }

  #add(kind: number, text: string | undefined, entity: Entity | undefined): Token {
    this.texts.push(text);
    this.entities.push(entity);
    this.#isNumeric.push(text !== undefined && isNumeric(text));
    return this.kinds.push(kind) - 1;
  }
}
