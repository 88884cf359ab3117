import { Arguments } from '../domains/arguments.ts';
import type { Label } from '../domains/labels.ts';
import { mayName } from '../domains/objects.ts';
import { May, NUMERIC_KEYS, PLAIN, Property } from '../domains/properties.ts';
import { Flag, NULLISH, Value } from '../domains/values.ts';
import { arrayIndexOf, type Wildcard } from '../domains/wildcards.ts';
import { growLength, mayAppend, setLength, validLength } from './array-length.ts';
import { call, callHelper } from './calls.ts';
import { refusesWrite } from './inherited.ts';
import { isOneKey, keysAsValue, type Keys, type PropertyKey } from './keys.ts';
import { Lookup } from './lookup.ts';
import type { Machine } from './machine.ts';
import { holdersOf, indirectTargets } from './reads.ts';

const KEPT_BY_ASSIGNMENT = May.beEnumerable | May.beHidden | May.beConfigurable | May.beFixed;

/** One evaluation of OrdinarySet over all the objects and keys that it may concern. */
export class Assignment {
  #succeeds = false;
  #fails = false;
  #isIndirect = false;
  /** Whether reading the property back gives the assigned value. */
  isPlain = true;

  constructor(
    private readonly machine: Machine,
    private readonly keys: Keys,
    private readonly value: Value,
  ) {}

  /** Whether it succeeded, as a boolean value. */
  run(base: Value, receiver?: Value): Value {
    const { machine, keys, value } = this;
    if (base.has(NULLISH)) machine.throwError('TypeError');
    const isSingle =
      isOneKey(keys) && base.objects.length === 1 && !base.mayBeBoxable && (!receiver || !!receiver.onlyObject);
    for (const holder of holdersOf(machine, base)) {
      const target = receiver ?? holder.receiver;
      for (const key of keys.known)
        this.#assign(new Lookup(machine.heap, 'shape').searchKey([holder.start], key), target, key, isSingle);
      for (const wildcard of keys.wildcards) this.#assignMatching(holder.start, target, wildcard);
    }
    this.isPlain &&= !this.#fails && !this.#isIndirect;
    const direct = Value.ofTruth(this.#succeeds, this.#fails);
    if (!this.#isIndirect) return direct;
    return machine.orElse(direct, () =>
      machine.anyOf(indirectTargets(machine, base, keys, 'setter'), ([target, how, receivers]) => {
        const self = receiver ?? receivers;
        if (how === 'exotic')
          return callHelper(machine, `${target.exotic}Set`, Value.ofLabel(target), keysAsValue(keys), value, self);
        return call(machine, Value.ofLabel(target), self, new Arguments([value]), 'accessor').isBottom
          ? Value.BOTTOM
          : Value.TRUE;
      }),
    );
  }

  /** Notes the outcomes that do not write to the receiver, and tells whether one that does is possible. */
  #classify({ found, missing, exotics }: Lookup, target: Value): boolean {
    this.#isIndirect ||= exotics !== undefined || found.setter.objects.length > 0;
    this.#fails ||= found.may(May.beReadOnly) || found.setter.has(Flag.undefined);
    if (found.may(May.beVolatile)) {
      this.#succeeds = true;
      this.isPlain = false;
    }
    const writes = missing || found.may(May.beWritable);
    this.#fails ||= writes && target.mayBePrimitive;
    return writes;
  }

  #assign(lookup: Lookup, target: Value, key: PropertyKey, isSingle: boolean): void {
    if (!this.#classify(lookup, target)) return;
    const certain = isSingle && !lookup.isIndirect && !lookup.found.may(May.beReadOnly | May.beVolatile);
    for (const label of target.objects) this.#writeOwn(label, key, certain);
  }

  #writeOwn(label: Label, key: PropertyKey, certain: boolean): void {
    const { machine } = this;
    if (label.exotic === 'proxy' || (label.exotic && arrayIndexOf(key) >= 0)) return this.#defineOnExotic(label);
    if (label.traits.code === 'opaque' || refusesWrite(machine, label)) return void (this.#succeeds = true);
    const object = machine.heap.inspect(label, key);
    const own = object.own(key);
    const isArray = label.traits.class === 'Array';
    const index = isArray || label.traits.unaliased ? arrayIndexOf(key) : -1;
    const mayAdd =
      isArray && index >= 0 ? both(object.extensible, mayAppend(machine, label, index)) : object.extensible;
    const mayFail = own.may(May.beReadOnly | May.beAccessor) || (own.may(May.beAbsent) && mayAdd.mayBeFalsy);
    let attributes = own.may(May.beWritable) ? May.beData | May.beWritable | (own.attributes & KEPT_BY_ASSIGNMENT) : 0;
    if (own.may(May.beAbsent) && mayAdd.mayBeTruthy) attributes |= PLAIN;
    this.#fails ||= mayFail;
    if (attributes === 0) return;
    if (isArray && key === 'length') return this.#writeLength(label, certain && !mayFail);
    this.#succeeds = true;
    machine.heap.put(label, key, new Property(attributes, this.value), certain && !mayFail);
    if (index < 0) return;
    if (isArray) growLength(machine, label, index, certain && !mayFail);
    else if (index < label.traits.unaliased!) machine.cut('unmodelled', 'a write to a parameter through `arguments`');
  }

  #writeLength(label: Label, certain: boolean): void {
    this.isPlain = false;
    const length = validLength(this.machine, this.value);
    if (length.isBottom) return;
    // Converting an object runs code, which may have made the length read-only.
    const current = this.value.objects.length > 0 ? this.machine.heap.own(label, 'length') : undefined;
    if (current?.may(May.beReadOnly)) {
      const [wanted, actual] = [length.numbers, current.value.numbers];
      this.#fails = true;
      this.#succeeds ||= typeof wanted !== 'number' || typeof actual !== 'number' || wanted === actual;
      if (!current.may(May.beWritable)) return;
      certain = false;
    }
    const outcome = setLength(this.machine, label, length, certain);
    this.#succeeds ||= outcome.mayBeTruthy;
    this.#fails ||= outcome.mayBeFalsy;
  }

  #defineOnExotic(label: Label): void {
    const { machine } = this;
    const define = (): Value =>
      callHelper(machine, 'writeToReceiver', Value.ofLabel(label), keysAsValue(this.keys), this.value);
    const outcome = isOneKey(this.keys) ? define() : machine.orElse(Value.TRUE, define);
    this.#succeeds ||= outcome.mayBeTruthy;
    this.#fails ||= outcome.mayBeFalsy;
    this.isPlain = false;
  }

  #assignMatching(start: Label, target: Value, wildcard: Wildcard): void {
    const { heap } = this.machine;
    if (!this.#classify(new Lookup(heap, 'shape').search([start], { known: [], wildcards: [wildcard] }), target))
      return;
    for (const label of target.objects) {
      if (label.exotic === 'proxy') this.#defineOnExotic(label);
      this.#succeeds = true;
      if (label.traits.code === 'opaque' || refusesWrite(this.machine, label)) continue;
      const object = heap.inspect(label, wildcard === 'numeric' ? NUMERIC_KEYS : undefined);
      const overwrites =
        wildcard === 'numeric' || !object.ownMatching(wildcard).mayBePresent || this.machine.allows('overwrite');
      for (const key of overwrites ? object.keys() : []) {
        if (mayName(wildcard, key) && object.own(key).may(May.beWritable | May.beAbsent))
          this.#writeOwn(label, key, false);
      }
      this.#fails ||= object.extensible.mayBeFalsy;
      if (!object.extensible.mayBeTruthy && object.unlisted.length === 0) continue;
      heap.putUnlisted(label, wildcard, new Property(PLAIN, this.value));
      if (wildcard === 'numeric' && label.traits.class === 'Array') growLength(this.machine, label, undefined, false);
    }
  }
}

const both = (left: Value, right: Value): Value =>
  Value.ofTruth(left.mayBeTruthy && right.mayBeTruthy, left.mayBeFalsy || right.mayBeFalsy);
