import { Arguments } from '../domains/arguments.ts';
import { Label } from '../domains/labels.ts';
import type { AbstractObject } from '../domains/objects.ts';
import { May } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { Value } from '../domains/values.ts';
import { arrayIndexOf, joinPatterns, type Pattern } from '../domains/wildcards.ts';
import type { Machine } from './machine.ts';
import { createArray } from './objects.ts';

export type KeyFilter = 'enumerable' | 'strings' | 'symbols' | 'inherited';

/** Collects the keys of objects, and notes whether their number and order are certain. */
class Enumeration {
  readonly keys = new Set<string | Label>();
  readonly shadowed = new Set<string | Label>();
  isExact = true;
  numeric = false;
  pattern: Pattern | undefined;

  constructor(private readonly filter: KeyFilter) {}

  add(object: AbstractObject, shadows: boolean): void {
    const { filter } = this;
    const needs = filter === 'enumerable' || filter === 'inherited' ? May.beEnumerable : May.beData | May.beAccessor;
    const listed = object
      .keys()
      .filter((key) => (filter === 'symbols' ? key instanceof Label : typeof key === 'string')) as (string | Label)[];
    let count = 0;
    for (const key of inIndexOrder(listed)) {
      const property = object.own(key);
      if (!property.mayBePresent || this.shadowed.has(key)) continue;
      if (shadows && !property.may(May.beAbsent)) this.shadowed.add(key);
      if (!property.may(needs)) continue;
      // A for-in loop tests each key before it visits it, so there a key that may be absent keeps its place.
      const isOptional =
        (property.may(May.beAbsent) && filter !== 'inherited') ||
        (needs === May.beEnumerable && property.may(May.beHidden));
      if (isOptional || this.keys.has(key) || (key instanceof Label && !key.singleton)) this.isExact = false;
      if (arrayIndexOf(key) < 0) count++;
      this.keys.add(key);
    }
    if (!object.ordered && count > 1) this.isExact = false;
    for (const { wildcard, property } of filter === 'symbols' ? [] : object.unlisted) {
      if (!property.may(needs)) continue;
      this.isExact = false;
      if (wildcard === 'numeric') this.numeric = true;
      else this.pattern = joinPatterns(this.pattern, wildcard);
    }
  }

  list(): Arguments {
    const keys = [...this.keys];
    if (this.isExact)
      return new Arguments(keys.map((key) => (typeof key === 'string' ? Value.of(key) : Value.ofLabel(key))));
    const strings = Strings.ofKeys(
      keys.filter((key) => typeof key === 'string'),
      this.numeric,
      this.pattern,
    );
    const symbols = keys.filter((key) => typeof key !== 'string').sort((a, b) => a.id - b.id);
    return new Arguments([], 0, Value.from({ strings, symbols }));
  }
}

function inIndexOrder<T>(keys: T[]): T[] {
  const indices = keys.filter((key) => arrayIndexOf(key) >= 0).sort((a, b) => arrayIndexOf(a) - arrayIndexOf(b));
  return indices.length === 0 ? keys : [...indices, ...keys.filter((key) => arrayIndexOf(key) < 0)];
}

/** A fresh array of keys: in order where that is certain, and otherwise with any key in any place. */
export function ownKeys(machine: Machine, filter: KeyFilter, { objects, provenance }: Value): Value {
  const enumeration = new Enumeration(filter);
  let isOneChain = objects.length === 1;
  const chain = new Set(objects);
  for (const label of chain) {
    const object = machine.heap.inspect(label);
    enumeration.add(object, isOneChain);
    machine.budget.step(enumeration.keys.size >> 2);
    if (filter !== 'inherited') continue;
    const { prototype } = object;
    if (prototype.objects.some((inherited) => inherited.exotic))
      machine.cut('unmodelled', 'the keys that for-in inherits from a proxy');
    isOneChain &&= prototype.isConstant || prototype.onlyObject !== undefined;
    for (const inherited of prototype.objects) chain.add(inherited);
  }
  enumeration.isExact &&= isOneChain;
  const keys = enumeration.list();
  const traced = provenance ? keys.map((key) => (key.isBottom ? key : key.withProvenance(provenance))) : keys;
  return Value.ofLabel(createArray(machine, traced));
}
