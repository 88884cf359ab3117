import type { IRFunction, Scope, Variable } from '../ir/functions.ts';
import type { Register } from '../ir/instructions.ts';
import { Builder, type Place } from '../lowering/builder.ts';
import { helperFunction } from '../lowering/unit.ts';
import type { TextFile } from '../source-file.ts';

/** A function without parameters whose sites lie in `file`, so that analyses can keep the glue of each file apart. */
export function glueFunction(file: TextFile, key: string, name: string, emit: (b: Builder) => Register): IRFunction {
  const { range } = file;
  return helperFunction({ key, name, site: file.site(range, undefined), role: 'glue' }, () => {
    const b = new Builder(0, range, file, undefined);
    b.return(emit(b), range);
    return b.finish();
  });
}

/** Makes the name a global with an unknown value, unless it is one already. */
export function provideGlobal(b: Builder, name: string, at: Place): void {
  const exists = b.binary('in', b.constant(name, at), b.builtin('globalThis', at), at);
  b.unless(exists, () => b.set(b.builtin('globalThis', at), name, b.builtin('unknownObject', at), false, at));
}

/** A variable that exists once and starts as undefined. */
export class StaticCell {
  readonly #variable: Variable;
  readonly #scope: Scope;

  constructor(ownerKey: string, name: string) {
    this.#variable = { name: `%${name}`, key: `${ownerKey}:%${name}`, initial: 'undefined' };
    this.#scope = { variables: [this.#variable] };
  }

  read(b: Builder, at: Place = b.range): Register {
    return b.load(b.staticScope(this.#scope, at), 0, this.#variable, at);
  }

  write(b: Builder, value: Register, at: Place = b.range): void {
    b.store(b.staticScope(this.#scope, at), 0, this.#variable, value, at);
  }

  /** Runs `emit` if the cell has not been marked yet, and marks it first. */
  firstTime(b: Builder, emit: () => void): void {
    b.unless(this.read(b), () => {
      this.write(b, b.constant(true, b.range));
      emit();
    });
  }

  /** The cell's value. The first time, `create` makes it, and `fill` completes it once others can see it. */
  cached(b: Builder, create: () => Register, fill?: (value: Register) => void): Register {
    const known = this.read(b);
    const reuse = (): Register => {
      b.assume(known, { kind: 'equals', value: undefined }, false, b.range);
      return known;
    };
    const make = (): Register => {
      const value = create();
      this.write(b, value);
      fill?.(value);
      return value;
    };
    return b.choose(b.equals(known, undefined, b.range), make, reuse, b.range);
  }
}
