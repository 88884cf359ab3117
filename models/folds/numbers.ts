import { callMethod, fold, GIVE_UP, hostFolds, onFirst, type Folded, type FoldTable } from './fold.ts';

const MAX_BIGINT_BITS = 2 ** 12;

/** Adding zero turns -0 into 0. */
const toInteger = (value: number): number => (Math.trunc(value) || 0) + 0;
const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

function toIndex(value: number): number {
  const integer = toInteger(value);
  if (integer < 0 || integer > Number.MAX_SAFE_INTEGER) throw new RangeError('not an index');
  return integer;
}

function relativeIndex(value: number, length: number): number {
  const integer = toInteger(value);
  return clamp(integer < 0 ? length + integer : integer, 0, length);
}

function arrayLength(value: number): number {
  if (value >>> 0 !== value) throw new RangeError('not an array length');
  return value + 0;
}

const truncate =
  (name: 'asIntN' | 'asUintN') =>
  (bits: number, value: bigint): Folded =>
    bits > MAX_BIGINT_BITS ? GIVE_UP : BigInt[name](bits, value);

const MATH_FUNCTIONS = Object.getOwnPropertyNames(Math).filter((name) => /^[a-z]/.test(name) && name !== 'random');

export const NUMBER_FOLDS: FoldTable = {
  toInteger: fold('number', toInteger),
  toLength: fold('index', (value: number) => clamp(toInteger(value), 0, Number.MAX_SAFE_INTEGER)),
  toIndex: fold('index', toIndex, 'RangeError'),
  /** A position that counts from the end if it is negative, kept within the length. */
  relativeIndex: fold('index', relativeIndex),
  clampIndex: fold('index', (value: number, length: number) => clamp(toInteger(value), 0, length)),
  /** Unlike a subtraction, this stays an index when its operands are not known. */
  distance: fold('index', (from: number, to: number) => Math.max(to - from, 0)),
  arrayLength: fold('index', arrayLength, 'RangeError'),

  ...hostFolds('Math', (name, args) => callMethod(Math, name, args), 'number', MATH_FUNCTIONS),
  ...hostFolds('Number', (name, args) => callMethod(Number, name, args), 'boolean', [
    'isFinite',
    'isInteger',
    'isNaN',
    'isSafeInteger',
  ]),
  ...hostFolds('Number', onFirst, 'string', ['toString', 'toFixed', 'toExponential', 'toPrecision'], 'RangeError'),
  Number: fold('number', Number),
  parseInt: fold('number', parseInt),
  parseFloat: fold('number', parseFloat),

  'BigInt.fromNumber': fold('bigint', (value: number) => BigInt(value), 'RangeError'),
  'BigInt.parse': fold(
    'bigint',
    (text: string) => (text.length > MAX_BIGINT_BITS ? GIVE_UP : BigInt(text)),
    'SyntaxError',
  ),
  'BigInt.asIntN': fold('bigint', truncate('asIntN')),
  'BigInt.asUintN': fold('bigint', truncate('asUintN')),
};
