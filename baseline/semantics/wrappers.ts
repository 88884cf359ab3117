import { AbstractObject } from '../domains/objects.ts';
import { May, Property } from '../domains/properties.ts';
import type { Strings } from '../domains/strings.ts';
import { BOOLEAN, NULLISH, Value } from '../domains/values.ts';
import type { Machine } from './machine.ts';

interface WrapperKind {
  readonly name: 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Symbol';
  readonly part: Value;
}

const FROZEN = May.beData | May.beReadOnly | May.beFixed;
/** The characters of a longer string are not listed one by one. */
const MAX_CHARACTERS = 256;

/** The primitives of the value that have wrappers, by constructor. */
export function wrapperKinds({ flags, numbers, bigints, strings, symbols }: Value): WrapperKind[] {
  const kinds: WrapperKind[] = [];
  if (strings) kinds.push({ name: 'String', part: Value.ofStrings(strings) });
  if (numbers !== undefined) kinds.push({ name: 'Number', part: Value.from({ numbers }) });
  if (flags & BOOLEAN) kinds.push({ name: 'Boolean', part: Value.from({ flags: flags & BOOLEAN }) });
  if (bigints !== undefined) kinds.push({ name: 'BigInt', part: Value.from({ bigints }) });
  if (symbols.length > 0) kinds.push({ name: 'Symbol', part: Value.from({ symbols }) });
  return kinds;
}

export function toObject(machine: Machine, value: Value): Value {
  if (!value.mayBePrimitive) return value;
  if (value.has(NULLISH)) machine.throwError('TypeError');
  let objects = Value.ofObjects(value.objects);
  for (const { name, part } of wrapperKinds(value)) {
    const wrapper = new AbstractObject(machine.builtins.value(`${name}.prototype`));
    wrapper.with(machine.builtins.slot('primitive'), May.beData, part.withProvenance(value.provenance));
    if (part.strings) addCharacters(wrapper, part.strings);
    const traits = { class: name === 'Symbol' ? 'SymbolObject' : name, site: machine.frame.site };
    objects = objects.join(Value.ofLabel(machine.allocate(traits, wrapper, name)));
  }
  return objects;
}

function addCharacters(wrapper: AbstractObject, { single }: Strings): void {
  if (single !== undefined && single.length <= MAX_CHARACTERS) {
    for (let i = 0; i < single.length; i++) wrapper.with(String(i), FROZEN | May.beEnumerable, Value.of(single[i]));
  } else wrapper.putUnlisted('numeric', new Property(FROZEN | May.beEnumerable, Value.STRING));
  wrapper.with('length', FROZEN | May.beHidden, single === undefined ? Value.SIZE : Value.of(single.length));
}
