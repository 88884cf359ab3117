/** An abstract value. The solver knows its family, and whether it is a pool. */
export type Token = number;

/** A set with too many tokens of one family holds a pool of them instead. Those of `exact` are always kept. */
export const Family = {
  exact: 0,
  strings: 1,
  objects: 2,
  lists: 3,
  functions: 4,
  promises: 5,
  selections: 6,
  symbols: 7,
} as const;
export type Family = (typeof Family)[keyof typeof Family];

const POOL_BIT = 8;

export const makeToken = (index: number, family: Family, isPool = false): Token =>
  (index << 4) | (isPool ? POOL_BIT : 0) | family;
export const indexOf = (token: Token): number => token >> 4;
export const familyOf = (token: Token): Family => (token & (POOL_BIT - 1)) as Family;
export const isPool = (token: Token): boolean => (token & POOL_BIT) !== 0;

/** The one pool of strings. It stands for all of them, and so lists no members. */
export const ANY_STRING = makeToken(0, Family.strings, true);
