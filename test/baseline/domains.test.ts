import { Arguments } from '../../baseline/domains/arguments.ts';
import type { Label } from '../../baseline/domains/labels.ts';
import { joinNumbers, numbersOverlap, withoutZero, type Numbers } from '../../baseline/domains/numbers.ts';
import { lookUp, mapObjects, withObject, type ObjectMap } from '../../baseline/domains/object-maps.ts';
import { AbstractObject } from '../../baseline/domains/objects.ts';
import { HIDDEN, May, PLAIN, Property } from '../../baseline/domains/properties.ts';
import { Strings } from '../../baseline/domains/strings.ts';
import { Flag, NULLISH, Value } from '../../baseline/domains/values.ts';
import { ANY_TEXT, type Wildcard } from '../../baseline/domains/wildcards.ts';
import { joinHeaps } from '../../baseline/heap/heap.ts';
import { Labelling } from '../../baseline/heap/labelling.ts';
import { unaryArithmetic } from '../../baseline/semantics/arithmetic.ts';
import { negate } from '../../baseline/semantics/conversions.ts';
import { refine, typeOf } from '../../baseline/semantics/type-tests.ts';
import { testLatticeLaws } from './lattice-laws.ts';

const under = (prefix: string, possibilities: string[]): string[] => possibilities.map((each) => `${prefix} ${each}`);
const bitsOf = (names: Record<string, number>, bits: number): string[] =>
  Object.keys(names).filter((name) => bits & names[name]);

// Numbers

const NUMBERS = [0, -0, 1, 2, 7, -1, -2, 0.5, 2 ** 53, NaN, Infinity];

function numbersIn(numbers: Numbers): string[] {
  const isPositive = (number: number): boolean => Number.isInteger(number) && number > 0;
  const isIndex = (number: number): boolean => isPositive(number) || Object.is(number, 0);
  const has = (number: number): boolean =>
    ({
      any: true,
      index: isIndex(number),
      positive: isPositive(number),
      size: isIndex(number) && Number.isSafeInteger(number),
      positiveSize: isPositive(number) && Number.isSafeInteger(number),
    })[numbers!] ?? Object.is(numbers, number);
  return NUMBERS.filter(has).map((number) => (Object.is(number, -0) ? '-0' : `${number}`));
}

testLatticeLaws<Numbers>('numbers', {
  join: joinNumbers,
  allows: numbersIn,
  samples: {
    ...{ none: undefined, zero: 0, minusZero: -0, one: 1, two: 2, minusOne: -1, half: 0.5, NaN, Infinity },
    ...{ huge: 2 ** 53, positiveSize: 'positiveSize', size: 'size', positive: 'positive', index: 'index', any: 'any' },
  },
  operations: {
    withoutZero,
    'being equal to 0': (numbers) => (numbersOverlap(numbers, 0) ? 'any' : undefined),
    'being equal to an index': (numbers) => (numbersOverlap(numbers, 'index') ? 'any' : undefined),
  },
  supplies: { counts: (index) => index, fractions: (index) => 1 - index / 3 },
});

// Strings

const WORDS = [
  '',
  'a',
  'b',
  'ab',
  'on',
  'onload',
  'onclick',
  'upload',
  'toString',
  '0',
  '1',
  '12',
  '-1',
  'NaN',
  'k0',
  'k1',
];
const TEXTS = [
  '<a1>',
  ...WORDS,
  'number',
  'object',
  ...WORDS.flatMap((word) => [`on${word}`, `${word}1`, word + word]),
];

const stringsIn = (strings: Strings | undefined): string[] =>
  TEXTS.filter((text) => strings?.has(text)).map((text) => `'${text}'`);
const startingWith = (prefix: string): Strings => Strings.from([], false, { prefix, suffix: '' })!;

testLatticeLaws<Strings | undefined>('strings', {
  join: (left, right) => (left && right ? left.join(right) : (left ?? right)),
  allows: stringsIn,
  samples: {
    none: undefined,
    empty: Strings.of(''),
    a: Strings.of('a'),
    onload: Strings.of('onload'),
    special: Strings.of('toString'),
    one: Strings.of('1'),
    several: Strings.from(['a', 'ab', '0']),
    fiveNumerals: Strings.from(['0', '1', '2', '3', '4']),
    fiveMoreNumerals: Strings.from(['12', '5', '6', '7', '8']),
    numeric: Strings.NUMERIC,
    prefix: startingWith('on'),
    longerPrefix: startingWith('onc'),
    suffix: Strings.from([], false, { prefix: '', suffix: 'load' }),
    keys: Strings.ofKeys(['a', 'b'], false, { prefix: 'k', suffix: '' }),
    otherKeys: Strings.ofKeys(['a', 'b'], false, ANY_TEXT)!.parts().at(-1),
    outlined: Strings.of('<a').concat(Strings.NUMERIC).concat(Strings.of('>')),
    word: Strings.of('k').concat(Strings.NUMERIC),
    any: Strings.ANY,
  },
  operations: {
    appending: (strings) => strings?.concat(Strings.of('1')),
    prepending: (strings) => strings && Strings.of('on').concat(strings),
    doubling: (strings) => strings?.concat(strings),
    'removing the empty string': (strings) => strings?.without(''),
    'taking apart': (strings) => strings?.parts().reduce((all, part) => all.join(part)),
  },
  supplies: {
    names: (index) => Strings.of(`k${index}`),
    numerals: (index) => Strings.of(`${index}`),
    prefixes: (index) => startingWith(`k${index}`),
  },
});

// Values

const labelling = new Labelling();
const labelOf = (className: string): Label => labelling.individual(labelling.family({}, '', { class: className }));
const [first, second, third, symbol] = ['Object', 'Object', 'Array', 'Symbol'].map(labelOf);
const [ONE, TWO, TEXT, FIRST, SECOND] = [
  ...[1, 2, 'a'].map((constant) => Value.of(constant)),
  ...[first, second].map((label) => Value.ofLabel(label)),
];

const valuesIn = ({ flags, numbers, bigints, strings, symbols, objects }: Value): string[] => [
  ...bitsOf(Flag, flags),
  ...numbersIn(numbers),
  ...[0n, 1n, -1n].filter((bigint) => bigints === 'any' || bigints === bigint).map((bigint) => `${bigint}n`),
  ...stringsIn(strings),
  ...[...symbols, ...objects].map(({ id }) => `#${id}`),
];

testLatticeLaws<Value>('values', {
  join: (left, right) => left.join(right),
  allows: valuesIn,
  samples: {
    ...{ bottom: Value.BOTTOM, undefined: Value.UNDEFINED, null: Value.NULL, true: Value.TRUE, boolean: Value.BOOLEAN },
    ...{ ONE, zero: Value.of(0), NaN: Value.of(NaN), index: Value.SIZE, bigZero: Value.of(0n), bigOne: Value.of(1n) },
    ...{ TEXT, empty: Value.of(''), string: Value.STRING, symbol: Value.ofLabel(symbol), FIRST },
    objects: Value.ofObjects([second, third]),
    mixed: Value.from({ flags: Flag.null, numbers: 2, objects: [first, third] }),
  },
  operations: {
    typeof: typeOf,
    '!': negate,
    'unary -': ({ numbers, bigints }) => unaryArithmetic('-', Value.from({ numbers, bigints })),
    '++': ({ numbers, bigints }) => unaryArithmetic('increment', Value.from({ numbers, bigints })),
    '--': ({ numbers, bigints }) => unaryArithmetic('decrement', Value.from({ numbers, bigints })),
    'dropping null and undefined': (value) => value.withoutFlags(NULLISH),
    'assuming truthy': (value) => refine(value, { kind: 'truthy' }, true),
    'assuming falsy': (value) => refine(value, { kind: 'truthy' }, false),
    'assuming an object': (value) => refine(value, { kind: 'typeof', type: 'object' }, true),
    "assuming 'a'": (value) => refine(value, { kind: 'equals', value: 'a' }, true),
    'assuming other than 0': (value) => refine(value, { kind: 'equals', value: 0 }, false),
  },
  supplies: {
    numerics: (index) => Value.of(index % 2 ? index : BigInt(index)),
    names: (index) => Value.of(`k${index}`),
  },
});

// Properties

const data = (value: Value): Property => new Property(PLAIN, value);
const accessor = (getter: Value, setter: Value): Property =>
  new Property(May.beAccessor | May.beHidden | May.beConfigurable, Value.BOTTOM, getter, setter);

const propertiesIn = ({ attributes, value, getter, setter }: Property): string[] => [
  ...bitsOf(May, attributes),
  ...valuesIn(value),
  ...under('get', valuesIn(getter)),
  ...under('set', valuesIn(setter)),
];

testLatticeLaws<Property>('properties', {
  join: (left, right) => left.join(right),
  allows: propertiesIn,
  samples: {
    absent: Property.ABSENT,
    one: data(ONE),
    two: data(TWO),
    optional: new Property(PLAIN | May.beAbsent, TEXT),
    method: new Property(HIDDEN, FIRST),
    frozen: new Property(May.beData | May.beReadOnly | May.beEnumerable | May.beFixed, ONE),
    getter: accessor(FIRST, Value.UNDEFINED),
    both: accessor(SECOND, FIRST),
  },
  operations: { renaming: (property) => property.map((value) => value.mapObjects(() => second)) },
  supplies: { 'data properties': (index) => data(Value.of(`k${index}`)) },
});

// Objects

function objectOf(properties: Record<string, Value>, prototype = Value.NULL): AbstractObject {
  const object = new AbstractObject(prototype);
  for (const [key, value] of Object.entries(properties)) object.with(key, PLAIN, value);
  return object;
}

function changed(object: AbstractObject, change: (copy: AbstractObject) => unknown): AbstractObject {
  const copy = object.copy();
  change(copy);
  return copy;
}

const withUnlisted = (wildcard: Wildcard, value: Value, object = objectOf({})): AbstractObject =>
  changed(object, (copy) => copy.putUnlisted(wildcard, data(value)));

const objectsIn = (object: AbstractObject): string[] => [
  ...['a', 'b', '0', '1', 'onload', 'k0', 'toString'].flatMap((key) => under(`${key}:`, propertiesIn(object.own(key)))),
  ...under('prototype', valuesIn(object.prototype)),
  ...under('extensible', valuesIn(object.extensible)),
];

testLatticeLaws<AbstractObject>('objects', {
  join: (left, right) => left.join(right),
  allows: objectsIn,
  samples: {
    empty: objectOf({}),
    a: objectOf({ a: ONE }),
    ab: objectOf({ a: TWO, b: FIRST }),
    ba: objectOf({ b: SECOND, a: ONE }),
    element: objectOf({ 0: TEXT }),
    inheriting: objectOf({ toString: FIRST }, SECOND),
    closed: Object.assign(objectOf({ a: ONE }), { extensible: Value.FALSE }),
    list: withUnlisted('numeric', FIRST),
    handlers: withUnlisted({ prefix: 'on', suffix: '' }, SECOND),
    dictionary: withUnlisted(ANY_TEXT, TEXT, objectOf({ a: ONE })),
    deletedFromDictionary: changed(withUnlisted(ANY_TEXT, TWO), (copy) => copy.put('b', Property.ABSENT, true)),
  },
  operations: {
    'a strong update': (object) => changed(object, (copy) => copy.put('a', data(FIRST), true)),
    'a weak update': (object) => changed(object, (copy) => copy.put('b', data(TWO), false)),
    deleting: (object) => changed(object, (copy) => copy.put('a', Property.ABSENT, true)),
    renaming: (object) => object.map((value) => value.mapObjects(() => second)),
  },
  supplies: {
    'values of one property': (index) => objectOf({ a: Value.of(index) }),
    patterns: (index) => withUnlisted({ prefix: `k${index}`, suffix: '' }, ONE),
  },
});

// Object maps

const builtin = labelling.preexisting({ class: 'Object' }, true, () => objectOf({ a: TEXT }));
const otherBuiltin = labelling.preexisting({ class: 'Object' }, true, () => objectOf({}));
const distant = Array.from({ length: 64 }, () => labelOf('Object')).at(-2)!;

const heapOf = (...entries: [Label, AbstractObject][]): ObjectMap =>
  entries.reduce<ObjectMap>((heap, [label, object]) => withObject(heap, label, object), undefined);

testLatticeLaws<ObjectMap>('object maps', {
  join: joinHeaps,
  allows: (heap) =>
    [first, second, third, distant, builtin, otherBuiltin].flatMap((label) => {
      const object = lookUp(heap, label) ?? label.initial?.();
      return object ? under(`#${label.id}`, objectsIn(object)) : [];
    }),
  samples: {
    empty: undefined,
    one: heapOf([first, objectOf({ a: ONE })]),
    changed: heapOf([first, objectOf({ a: TWO })]),
    two: heapOf([second, objectOf({})], [first, objectOf({ b: ONE })]),
    scattered: heapOf([distant, objectOf({ a: ONE })], [third, objectOf({ 0: FIRST })]),
    patched: heapOf([builtin, objectOf({ a: ONE })]),
    all: heapOf([otherBuiltin, objectOf({ b: TWO })], [builtin, objectOf({})], [second, objectOf({ a: SECOND })]),
  },
  operations: {
    allocating: (heap) => withObject(heap, third, objectOf({ b: TEXT })),
    freeing: (heap) => mapObjects(heap, (label, object) => (label === first ? undefined : object)),
  },
  supplies: {
    'states of two objects': (index) => heapOf([index % 2 ? first : builtin, objectOf({ a: Value.of(index) })]),
  },
});

// Arguments

const argumentsIn = ({ leading, required, more }: Arguments): string[] =>
  [0, 1, 2, 3, 4].flatMap((index) => [
    ...(index >= required && (index <= leading.length || !more.isBottom) ? [`${index} arguments`] : []),
    ...under(`${index}:`, valuesIn(leading[index] ?? more)),
  ]);

testLatticeLaws<Arguments>('arguments', {
  join: (left, right) => left.join(right),
  allows: argumentsIn,
  samples: {
    none: Arguments.NONE,
    one: new Arguments([ONE]),
    two: new Arguments([TWO, FIRST]),
    three: new Arguments([ONE, TEXT, SECOND]),
    optional: new Arguments([TEXT, ONE], 1),
    spread: new Arguments([], 0, FIRST),
    oneAndMore: new Arguments([ONE], 1, TWO),
  },
  operations: {
    'dropping the first': (list) => list.drop(1),
    'taking the second': (list) => new Arguments([list.at(1)]),
    'taking any': (list) => new Arguments([list.any()]),
    counting: (list) => new Arguments([list.count]),
  },
  supplies: { 'short lists': (index) => new Arguments(Array.from({ length: index % 4 }, () => Value.of(index))) },
});
