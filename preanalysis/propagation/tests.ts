import type { BinaryOperator, Primitive, Test, TypeofName } from '../../frontend/ir/instructions.ts';
import { BOOLEANS, EVERYTHING, FUNCTIONS, Kind, NULLISH, NUMBERS, OBJECTS, STRINGS, TEXTS } from './atoms.ts';
import type { Machine } from './machine.ts';
import type { Value } from './values.ts';

// Tests on values, which run no code. Numbers are never told apart, and strings only while they are constants.

const ALWAYS_FALSY = NULLISH | Kind.false | Kind.emptyText;
export const TRUTHY = EVERYTHING & ~ALWAYS_FALSY;
export const FALSY = ALWAYS_FALSY | NUMBERS | Kind.bigint | Kind.anyString;

const KINDS_OF_TYPE: Readonly<Record<TypeofName, number>> = {
  undefined: Kind.undefined,
  object: Kind.null | Kind.object | Kind.unknown,
  boolean: BOOLEANS,
  number: NUMBERS,
  bigint: Kind.bigint,
  string: STRINGS,
  symbol: Kind.symbol | Kind.unknown,
  function: FUNCTIONS | Kind.unknown | Kind.mark,
};
const TYPES = Object.entries(KINDS_OF_TYPE);

/** The kinds whose tokens each stand for one value. */
const EXACT = NULLISH | BOOLEANS | TEXTS;
const VAGUE_STRINGS = Kind.anyString | Kind.numericString;

/** Two values of one of these groups may be equal, whatever their tokens. */
const INDISTINCT = [NUMBERS, Kind.bigint, OBJECTS | Kind.unknown, Kind.symbol | Kind.unknown];

export function typeOf({ values, atoms }: Machine, value: Value): Value {
  return values.of(TYPES.filter(([, kinds]) => value.may(kinds)).map(([name]) => atoms.string(name)));
}

export const not = ({ values }: Machine, value: Value): Value => values.boolean(value.may(FALSY), value.may(TRUTHY));

/** The part of the value for which the test may give `holds`. */
export function narrow(machine: Machine, value: Value, test: Test, holds: boolean): Value {
  const { values } = machine;
  switch (test.kind) {
    case 'truthy':
      return values.part(value, holds ? TRUTHY : FALSY);
    case 'nullish':
      return values.part(value, holds ? NULLISH : ~NULLISH);
    case 'typeof':
      return values.part(value, holds ? KINDS_OF_TYPE[test.type] : ~KINDS_OF_TYPE[test.type] | Kind.unknown);
    case 'equals':
      return narrowToConstant(machine, value, test.value, holds);
  }
}

function narrowToConstant({ values, atoms }: Machine, value: Value, constant: Primitive, holds: boolean): Value {
  const token = atoms.tokenOf(constant);
  const kind = atoms.kinds[token];
  if (!(kind & EXACT)) return holds ? values.part(value, kind & NUMBERS ? NUMBERS : kind) : value;
  if (kind !== Kind.text && !(holds && kind === Kind.emptyText)) return values.part(value, holds ? kind : ~kind);
  const isListed = value.tokens.includes(token);
  if (holds) return isListed || value.may(VAGUE_STRINGS) ? values.single(token) : values.nothing;
  return isListed ? values.intern(value.tokens.filter((other) => other !== token)) : value;
}

function mayBeSame({ values }: Machine, left: Value, right: Value): boolean {
  if (left.kinds & right.kinds & EXACT & ~Kind.text) return true;
  if (INDISTINCT.some((kinds) => left.may(kinds) && right.may(kinds))) return true;
  if ((left.may(VAGUE_STRINGS) && right.may(STRINGS)) || (right.may(VAGUE_STRINGS) && left.may(STRINGS))) return true;
  const texts = values.part(right, Kind.text).tokens;
  return values.part(left, Kind.text).tokens.some((token) => texts.includes(token));
}

const isOnlyNullish = (value: Value): boolean => !value.may(~NULLISH);

/** The outcome of an equality operator. The conversions of a loose one are left to the caller. */
export function equality(machine: Machine, operator: BinaryOperator, left: Value, right: Value): Value {
  const { values } = machine;
  if (left.kinds === 0 || right.kinds === 0) return values.nothing;
  let [equal, unequal] = [true, true];
  if (operator === '===' || operator === '!==') {
    equal = mayBeSame(machine, left, right);
    unequal = left !== right || left.tokens.length > 1 || !left.may(EXACT);
  } else if (isOnlyNullish(left) || isOnlyNullish(right)) {
    equal = left.may(NULLISH) && right.may(NULLISH);
    unequal = left.may(~NULLISH) || right.may(~NULLISH);
  }
  return operator[0] === '=' ? values.boolean(equal, unequal) : values.boolean(unequal, equal);
}
