import type { Primitive } from '../../frontend/ir/instructions.ts';
import { NO_LABELS, sortedLabels, unionOfLabels, type Label, type Labels } from './labels.ts';
import { falsyNumbers, joinBigInts, joinNumbers, type BigInts, type Numbers } from './numbers.ts';
import { Strings } from './strings.ts';

/** The values that need no more than a bit each. */
export const Flag = {
  undefined: 1,
  null: 2,
  true: 4,
  false: 8,
  /** A binding in its temporal dead zone. */
  uninitialized: 16,
  /** A remembered property value that may have been overwritten since. */
  stale: 32,
} as const;

export const NULLISH = Flag.undefined | Flag.null;
export const BOOLEAN = Flag.true | Flag.false;

/** Where a value came from. It travels with the value for a monitor's sake, and the semantics never look at it. */
export interface Provenance {
  /** Returns `this` itself if `other` adds nothing that has to be passed on. */
  join(other: this): this;
}

export interface Components {
  readonly flags: number;
  readonly numbers: Numbers;
  readonly bigints: BigInts;
  readonly strings: Strings | undefined;
  readonly symbols: Labels;
  readonly objects: Labels;
  readonly provenance: Provenance | undefined;
}

/** A set of JavaScript values: the product of one lattice per type. Immutable. */
export class Value implements Components {
  static readonly BOTTOM = Value.from({});
  static readonly UNDEFINED = Value.from({ flags: Flag.undefined });
  static readonly NULL = Value.from({ flags: Flag.null });
  static readonly TRUE = Value.from({ flags: Flag.true });
  static readonly FALSE = Value.from({ flags: Flag.false });
  static readonly BOOLEAN = Value.from({ flags: BOOLEAN });
  static readonly UNINITIALIZED = Value.from({ flags: Flag.uninitialized });
  static readonly STALE = Value.from({ flags: Flag.stale });
  static readonly SIZE = Value.from({ numbers: 'size' });
  static readonly NUMBER = Value.from({ numbers: 'any' });
  static readonly BIGINT = Value.from({ bigints: 'any' });
  static readonly STRING = Value.from({ strings: Strings.ANY });

  private constructor(
    readonly flags: number,
    readonly numbers: Numbers,
    readonly bigints: BigInts,
    readonly strings: Strings | undefined,
    readonly symbols: Labels,
    readonly objects: Labels,
    readonly provenance: Provenance | undefined = undefined,
  ) {}

  static from(parts: Partial<Components>): Value {
    const { flags = 0, numbers, bigints, strings, symbols = NO_LABELS, objects = NO_LABELS } = parts;
    return new Value(flags, numbers, bigints, strings, symbols, objects, parts.provenance);
  }

  static of(constant: Primitive): Value {
    switch (typeof constant) {
      case 'number':
        return new Value(0, constant, undefined, undefined, NO_LABELS, NO_LABELS);
      case 'string':
        return Value.ofStrings(Strings.of(constant));
      case 'bigint':
        return Value.from({ bigints: constant });
      case 'boolean':
        return constant ? Value.TRUE : Value.FALSE;
      default:
        return constant === null ? Value.NULL : Value.UNDEFINED;
    }
  }

  static ofStrings(strings: Strings | undefined): Value {
    return new Value(0, undefined, undefined, strings, NO_LABELS, NO_LABELS);
  }

  static ofLabel(label: Label): Value {
    return (label.alone ??= Value.from(label.traits.class === 'Symbol' ? { symbols: [label] } : { objects: [label] }));
  }

  static ofObjects(objects: Labels): Value {
    if (objects.length === 1) return Value.ofLabel(objects[0]);
    return new Value(0, undefined, undefined, undefined, NO_LABELS, objects);
  }

  static ofTruth(mayBeTrue: boolean, mayBeFalse: boolean): Value {
    if (mayBeTrue) return mayBeFalse ? Value.BOOLEAN : Value.TRUE;
    return mayBeFalse ? Value.FALSE : Value.BOTTOM;
  }

  /** Returns `this` itself if `other` adds nothing. */
  join(other: Value): Value {
    const joined = this.joinMembers(other);
    const { provenance } = other;
    if (provenance === undefined || provenance === joined.provenance || other.isBottom) return joined;
    return joined.withProvenance(joined.provenance?.join(provenance) ?? provenance);
  }

  private joinMembers(other: Value): Value {
    if (this === other || other === Value.BOTTOM) return this;
    if (this === Value.BOTTOM) return other.isBottom ? this : other;
    const flags = this.flags | other.flags;
    const numbers = joinNumbers(this.numbers, other.numbers);
    const bigints = joinBigInts(this.bigints, other.bigints);
    const strings = this.strings && other.strings ? this.strings.join(other.strings) : (this.strings ?? other.strings);
    const symbols = unionOfLabels(this.symbols, other.symbols);
    const objects = unionOfLabels(this.objects, other.objects);
    const same = flags === this.flags && objects === this.objects && strings === this.strings;
    if (same && Object.is(numbers, this.numbers) && bigints === this.bigints && symbols === this.symbols) return this;
    return new Value(flags, numbers, bigints, strings, symbols, objects, this.provenance);
  }

  includes(other: Value): boolean {
    return this.joinMembers(other) === this;
  }

  withProvenance(provenance: Provenance | undefined): Value {
    if (provenance === this.provenance) return this;
    return new Value(this.flags, this.numbers, this.bigints, this.strings, this.symbols, this.objects, provenance);
  }

  withObjects(objects: Labels): Value {
    if (objects === this.objects) return this;
    if (!this.mayBePrimitive && !this.provenance) return Value.ofObjects(objects);
    return new Value(this.flags, this.numbers, this.bigints, this.strings, this.symbols, objects, this.provenance);
  }

  mapObjects(replace: (label: Label) => Label): Value {
    const replaced = this.objects.map(replace);
    return replaced.every((label, i) => label === this.objects[i]) ? this : this.withObjects(sortedLabels(replaced));
  }

  withoutFlags(flags: number): Value {
    if (!this.has(flags)) return this;
    const { numbers, bigints, strings, symbols, objects, provenance } = this;
    return new Value(this.flags & ~flags, numbers, bigints, strings, symbols, objects, provenance);
  }

  /** Whether any of the flags is set. */
  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  get isBottom(): boolean {
    return this.objects.length === 0 && !this.mayBePrimitive;
  }

  get mayBePrimitive(): boolean {
    return this.flags !== 0 || this.#hasPayload;
  }

  /** Whether it may be a primitive that has a wrapper. */
  get mayBeBoxable(): boolean {
    return this.has(BOOLEAN) || this.#hasPayload;
  }

  get #hasPayload(): boolean {
    return (
      this.numbers !== undefined || this.strings !== undefined || this.bigints !== undefined || this.symbols.length > 0
    );
  }

  get primitives(): Value {
    return this.objects.length === 0 ? this : this.withObjects(NO_LABELS);
  }

  /** The one object that it is, if it is nothing else. The label may still stand for many. */
  get onlyObject(): Label | undefined {
    return this.objects.length === 1 && !this.mayBePrimitive ? this.objects[0] : undefined;
  }

  get mayBeTruthy(): boolean {
    if (this.objects.length > 0 || this.has(Flag.true) || this.symbols.length > 0) return true;
    return Boolean(this.numbers) || Boolean(this.bigints) || (this.strings !== undefined && this.strings.single !== '');
  }

  get mayBeFalsy(): boolean {
    if (this.has(NULLISH | Flag.false) || this.strings?.constants[0] === '') return true;
    return falsyNumbers(this.numbers) !== undefined || this.bigints === 'any' || this.bigints === 0n;
  }

  /** Whether it is one known primitive, which `constant` then gives. */
  get isConstant(): boolean {
    if (this.objects.length > 0 || this.symbols.length > 0) return false;
    const { flags, numbers, bigints, strings } = this;
    if (strings) return flags === 0 && numbers === undefined && bigints === undefined && strings.single !== undefined;
    if (numbers !== undefined) return flags === 0 && bigints === undefined && typeof numbers === 'number';
    if (bigints !== undefined) return flags === 0 && bigints !== 'any';
    return flags === Flag.undefined || flags === Flag.null || flags === Flag.true || flags === Flag.false;
  }

  get constant(): Primitive {
    if (this.flags === 0) return this.strings ? this.strings.constants[0] : (this.numbers ?? this.bigints);
    return this.has(BOOLEAN) ? this.has(Flag.true) : this.has(Flag.null) ? null : undefined;
  }

  /** Its members, if they are finitely many known primitives. */
  constants(): Primitive[] | undefined {
    const { numbers, bigints, strings } = this;
    if (this.objects.length > 0 || this.symbols.length > 0) return undefined;
    if (typeof numbers === 'string' || bigints === 'any' || strings?.isFinite === false) return undefined;
    const members: Primitive[] = strings ? [...strings.constants] : [];
    if (numbers !== undefined) members.push(numbers);
    if (bigints !== undefined) members.push(bigints);
    if (this.has(Flag.undefined)) members.push(undefined);
    if (this.has(Flag.null)) members.push(null);
    if (this.has(Flag.true)) members.push(true);
    if (this.has(Flag.false)) members.push(false);
    return members;
  }
}

export function joinAll<T>(items: Iterable<T>, valueOf: (item: T) => Value): Value {
  let joined = Value.BOTTOM;
  for (const item of items) joined = joined.join(valueOf(item));
  return joined;
}
