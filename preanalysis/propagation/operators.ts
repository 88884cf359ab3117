import type { BinaryOperator, UnaryOperator } from '../../frontend/ir/instructions.ts';
import { Kind, NULLISH, OBJECTS, STRINGS, TEXTS } from './atoms.ts';
import type { Machine } from './machine.ts';
import { equality, not, typeOf } from './tests.ts';
import type { Value } from './values.ts';

const LONGEST_CONCATENATION = 200;

/** Converts the objects of an operand, which may run code. */
type ToPrimitive = (value: Value) => Value;

function numeric({ values }: Machine, primitives: Value): Value {
  return values.join(
    values.part(primitives, Kind.bigint),
    primitives.may(~Kind.bigint) ? values.any.number : values.nothing,
  );
}

/** A string if either side is one; a number if neither is. */
function add(machine: Machine, left: Value, right: Value): Value {
  const { values, atoms } = machine;
  if (left.kinds === 0 || right.kinds === 0) return values.nothing;
  if (left.tokens.length === 1 && right.tokens.length === 1 && left.may(TEXTS) && right.may(TEXTS)) {
    const text = atoms.texts[left.tokens[0]]! + atoms.texts[right.tokens[0]]!;
    if (text.length <= LONGEST_CONCATENATION) return values.constant(text);
  }
  const strings = left.may(STRINGS) || right.may(STRINGS) ? values.any.string : values.nothing;
  return right.may(~STRINGS) ? values.join(strings, numeric(machine, values.part(left, ~STRINGS))) : strings;
}

export function unary(
  machine: Machine,
  operator: Exclude<UnaryOperator, 'coerceThis'>,
  source: Value,
  toPrimitive: ToPrimitive,
): Value {
  if (operator === '!') return not(machine, source);
  return operator === 'typeof' ? typeOf(machine, source) : numeric(machine, toPrimitive(source));
}

export function binary(
  machine: Machine,
  operator: Exclude<BinaryOperator, 'in' | 'instanceof'>,
  left: Value,
  right: Value,
  toPrimitive: ToPrimitive,
): Value {
  const { values } = machine;
  switch (operator) {
    case '==':
    case '!=':
      // An object is converted only when it is compared with a primitive other than undefined and null.
      if (right.may(~(NULLISH | OBJECTS))) toPrimitive(left);
      if (left.may(~(NULLISH | OBJECTS))) toPrimitive(right);
      return equality(machine, operator, left, right);
    case '===':
    case '!==':
      return equality(machine, operator, left, right);
    case '+':
      return add(machine, toPrimitive(left), toPrimitive(right));
    case '<':
    case '<=':
    case '>':
    case '>=':
      toPrimitive(left);
      toPrimitive(right);
      return values.any.boolean;
    default:
      return values.join(numeric(machine, toPrimitive(left)), numeric(machine, toPrimitive(right)));
  }
}
