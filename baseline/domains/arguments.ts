import { joinAll, Value } from './values.ts';

/** The argument lists that a call may have. Immutable. */
export class Arguments {
  static readonly NONE = new Arguments([]);

  constructor(
    /** By position, where the list is long enough to have that position. */
    readonly leading: readonly Value[],
    /** The length of the shortest list. */
    readonly required = leading.length,
    /** Any number of further arguments. */
    readonly more = Value.BOTTOM,
  ) {}

  get isExact(): boolean {
    return this.required === this.leading.length && this.more.isBottom;
  }

  get count(): Value {
    return this.isExact ? Value.of(this.required) : Value.SIZE;
  }

  /** As a parameter sees it: undefined if it may be missing. */
  at(position: number): Value {
    return position < this.required ? this.leading[position] : this.#ifPresent(position).join(Value.UNDEFINED);
  }

  #ifPresent(position: number): Value {
    return position < this.leading.length ? this.leading[position] : this.more;
  }

  /** Any one of them. */
  any(): Value {
    return joinAll(this.leading, (value) => value).join(this.more);
  }

  drop(count: number): Arguments {
    return new Arguments(this.leading.slice(count), Math.max(0, this.required - count), this.more);
  }

  map(replace: (value: Value) => Value): Arguments {
    return new Arguments(this.leading.map(replace), this.required, replace(this.more));
  }

  /** Returns `this` itself if `other` adds nothing. */
  join(other: Arguments, join = (left: Value, right: Value): Value => left.join(right)): Arguments {
    const required = Math.min(this.required, other.required);
    const more = join(this.more, other.more);
    let same = required === this.required && more === this.more;
    const leading: Value[] = [];
    for (let i = 0; i < Math.max(this.leading.length, other.leading.length); i++) {
      leading.push(join(this.#ifPresent(i), other.#ifPresent(i)));
      same &&= leading[i] === this.#ifPresent(i);
    }
    return same ? this : new Arguments(leading, required, more);
  }
}
