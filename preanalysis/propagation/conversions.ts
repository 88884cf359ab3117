import { ANY_NUMBER, BOOLEANS, FALSE, FIRST_INDEX, Kind, NULL, NULLISH, NUMBERS, NUMERIC_STRING } from './atoms.ts';
import { OBJECTS, PRIMITIVES, STRINGS, TEXTS, TRUE, UNDEFINED, type Token } from './atoms.ts';
import type { Precise } from './precise.ts';
import type { Entity, Frame } from './state.ts';
import type { Value } from './values.ts';
import type { At } from './walk.ts';

const WRAPPERS = Object.entries({
  String: STRINGS,
  Number: NUMBERS,
  Boolean: BOOLEANS,
  BigInt: Kind.bigint,
  Symbol: Kind.symbol,
});

/** The constructors of the wrappers of the value's primitives, each with the kinds that it wraps. */
export const wrappersOf = (value: Value): [name: string, kinds: number][] =>
  WRAPPERS.filter(([, kinds]) => value.may(kinds));

const NAMES_OF_PRIMITIVES = new Map([
  [UNDEFINED, 'undefined'],
  [NULL, 'null'],
  [TRUE, 'true'],
  [FALSE, 'false'],
]);

/** The kinds that are keys as they are. */
const KEYS = TEXTS | Kind.symbol | Kind.anyString | Kind.anyNumber;

/** The implicit conversions. */
export class Conversions {
  readonly #keys = new Map<Value, Value>();

  constructor(private readonly machine: Precise) {}

  /** The primitives of the value, and those returned by `Symbol.toPrimitive`, `valueOf` and `toString` of its objects. */
  toPrimitive(value: Value, at: At): Value {
    if (!value.may(OBJECTS)) return value;
    const { machine } = this;
    const { values, calls, access } = machine;
    const { targets } = calls.point(at, 'implicit');
    const results = access.objectsOf(value).map((object) => {
      const frame = this.#conversionOf(object);
      // The point may call the object as well, so a conversion is filed under an entity of its own.
      targets.set(frame.callee, frame);
      machine.evaluate(frame);
      return machine.read(frame.result, at.frame);
    });
    machine.state.work += results.length;
    return values.joinAll([value, ...results].map((each) => values.part(each, PRIMITIVES)));
  }

  /** The keys that the value converts to, with ANY_NUMBER for some numeric one. */
  toKeys(value: Value, at: At): Value {
    const primitives = this.toPrimitive(value, at);
    if (!primitives.may(~KEYS)) return primitives;
    let keys = this.#keys.get(primitives);
    if (!keys) {
      keys = this.machine.values.of(primitives.tokens.map((token) => this.#keyOf(token)));
      this.#keys.set(primitives, keys);
    }
    return keys;
  }

  /** The strings and symbols that the keys are. */
  keysAsValues(keys: Value): Value {
    const { values } = this.machine;
    return keys.may(NUMBERS) ? values.join(values.part(keys, ~NUMBERS), values.single(NUMERIC_STRING)) : keys;
  }

  /** `nullish` is what undefined and null become, if they do not throw. */
  toObject(value: Value, nullish?: Value): Value {
    const { values } = this.machine;
    if (!value.may(PRIMITIVES)) return value;
    const wrappers = wrappersOf(value).map(([name, kinds]) => this.#wrap(name, values.part(value, kinds)));
    if (nullish && value.may(NULLISH)) wrappers.push(nullish);
    return values.joinAll([values.part(value, OBJECTS), ...wrappers]);
  }

  #keyOf(primitive: Token): Token {
    const { atoms } = this.machine;
    if (atoms.is(primitive, KEYS)) return primitive;
    const name = atoms.is(primitive, Kind.index) ? `${primitive - FIRST_INDEX}` : NAMES_OF_PRIMITIVES.get(primitive);
    return name === undefined ? ANY_NUMBER : atoms.string(name);
  }

  /** There is one wrapper object of each type. */
  #wrap(name: string, primitives: Value): Value {
    const { machine } = this;
    const { values, heap, allocator } = machine;
    const className = name === 'Symbol' ? 'SymbolObject' : name;
    const wrapper = allocator.unique(`wrapper ${name}`, className, machine.builtin(`${name}.prototype`));
    heap.add(wrapper, heap.slotKey('primitive'), name === 'String' ? values.any.string : primitives);
    return values.single(wrapper.token);
  }

  /** An object converts in the same way everywhere, so the sites share the work. */
  #conversionOf(object: Entity): Frame {
    const { machine } = this;
    const { state, calls, values, functions } = machine;
    let frame = state.conversions.get(object);
    if (frame) return frame;
    state.conversions.set(
      object,
      (frame = calls.newFrame(machine.create('Object', Kind.object), 'conversion', undefined)),
    );
    calls.pass(frame, functions.planOf(frame), values.single(object.token), values.undefined, { positional: [] });
    return frame;
  }
}
