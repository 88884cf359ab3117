import type { Primitive } from '../../frontend/ir/instructions.ts';
import type { PrimitiveType } from '../../models/templates.ts';
import { ANY_BIGINT, ANY_NUMBER, ANY_STRING, FALSE, Kind, OBJECTS, TEXTS, TRUE, UNDEFINED, UNKNOWN } from './atoms.ts';
import type { Atoms, Token } from './atoms.ts';

/** A set with more constant strings holds any string instead. */
const STRINGS_PER_SET = 200;
/** To look at 2⁵ tokens takes about as long as to evaluate an instruction. */
const TOKENS_PER_WORK_LOG = 5;

/** A set of tokens. Equal sets are one object, so a change is found by comparing references. */
export class Value {
  /** By the id of the other operand, and by mask. */
  joins: Map<number, Value> | undefined = undefined;
  parts: Map<number, Value> | undefined = undefined;

  constructor(
    readonly id: number,
    /** In ascending order. */
    readonly tokens: readonly Token[],
    readonly kinds: number,
    readonly nextWithHash: Value | undefined,
  ) {}

  may(kinds: number): boolean {
    return (this.kinds & kinds) !== 0;
  }
}

export interface Absorber {
  readonly objectsPerSet: number;
  /** Told of the objects that a set gives up for UNKNOWN. */
  absorb(objects: readonly Token[]): void;
}

const ascending = (a: number, b: number): number => a - b;

function merge(left: readonly Token[], right: readonly Token[]): Token[] {
  const merged: Token[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    const token = Math.min(left[i], right[j]);
    merged.push(token);
    if (left[i] === token) i++;
    if (right[j] === token) j++;
  }
  while (i < left.length) merged.push(left[i++]);
  while (j < right.length) merged.push(right[j++]);
  return merged;
}

/** The lattice of values. */
export class Values {
  readonly #byHash = new Map<number, Value>();
  readonly #singletons = new Map<Token, Value>();
  /** By token: the last union that has met it. */
  readonly #stamps: number[] = [];
  #unions = 0;
  #count = 0;
  /** What large unions have cost, in instructions. Joins of two are left out: their cost depends on what is cached. */
  work = 0;
  readonly nothing: Value;
  readonly undefined: Value;
  readonly any: Readonly<Record<PrimitiveType, Value>>;

  constructor(
    private readonly atoms: Atoms,
    private readonly absorber: Absorber,
  ) {
    this.nothing = this.intern([]);
    const [number, bigint, string] = [ANY_NUMBER, ANY_BIGINT, ANY_STRING].map((token) => this.single(token));
    this.undefined = this.single(UNDEFINED);
    this.any = { boolean: this.intern([TRUE, FALSE]), number, index: number, bigint, string };
  }

  single(token: Token): Value {
    let value = this.#singletons.get(token);
    if (!value) this.#singletons.set(token, (value = this.intern([token])));
    return value;
  }

  constant(value: Primitive): Value {
    return this.single(this.atoms.tokenOf(value));
  }

  boolean(mayBeTrue: boolean, mayBeFalse: boolean): Value {
    if (mayBeTrue === mayBeFalse) return mayBeTrue ? this.any.boolean : this.nothing;
    return this.single(mayBeTrue ? TRUE : FALSE);
  }

  /** The tokens may come in any order, and repeat. */
  of(tokens: readonly Token[]): Value {
    if (tokens.length <= 1) return tokens.length === 0 ? this.nothing : this.single(tokens[0]);
    return this.#widen([...new Set(tokens)].sort(ascending));
  }

  join(a: Value, b: Value): Value {
    if (a === b || b.kinds === 0) return a;
    if (a.kinds === 0) return b;
    const newer = a.id > b.id ? a : b;
    const older = a.id > b.id ? b : a;
    let joined = newer.joins?.get(older.id);
    if (!joined) {
      joined = this.#widen(merge(a.tokens, b.tokens));
      (newer.joins ??= new Map<number, Value>()).set(older.id, joined);
    }
    return joined;
  }

  /** Joining many values in pairs would make every set in between. */
  joinAll(values: readonly Value[]): Value {
    const distinct = values.length <= 4 ? values : [...new Set(values)];
    if (distinct.length <= 4) {
      let joined = this.nothing;
      for (const value of distinct) joined = this.join(joined, value);
      return joined;
    }
    const stamp = ++this.#unions;
    const stamps = this.#stamps;
    while (stamps.length < this.atoms.nextToken) stamps.push(0);
    const tokens: Token[] = [];
    let largest = this.nothing;
    for (const value of distinct) {
      if (value.tokens.length > largest.tokens.length) largest = value;
      this.work += value.tokens.length >> TOKENS_PER_WORK_LOG;
      for (const token of value.tokens) {
        if (stamps[token] !== stamp) tokens.push(token);
        stamps[token] = stamp;
      }
    }
    return tokens.length === largest.tokens.length ? largest : this.#widen(tokens.sort(ascending));
  }

  /** The tokens of these kinds. */
  part(value: Value, kinds: number): Value {
    const mask = value.kinds & kinds;
    if (mask === value.kinds) return value;
    if (mask === 0) return this.nothing;
    let part = value.parts?.get(mask);
    if (!part) {
      part = this.intern(value.tokens.filter((token) => this.atoms.is(token, mask)));
      (value.parts ??= new Map<number, Value>()).set(mask, part);
    }
    return part;
  }

  /** The value as a location keeps it. A number there seldom stays the same, and each change would wake its readers. */
  stored(value: Value): Value {
    return value.may(Kind.index) ? this.join(value, this.any.number) : value;
  }

  /** The tokens must be in ascending order, and as `join` would leave them. */
  intern(tokens: readonly Token[]): Value {
    let [hash, kinds] = [0, 0];
    for (const token of tokens) {
      hash = (Math.imul(hash, 0x01000193) + token + 1) & 0x3fffffff;
      kinds |= this.atoms.kinds[token];
    }
    const first = this.#byHash.get(hash);
    for (let known = first; known; known = known.nextWithHash) {
      if (known.tokens.length === tokens.length && known.tokens.every((token, i) => token === tokens[i])) return known;
    }
    const value = new Value(this.#count++, tokens, kinds, first);
    this.#byHash.set(hash, value);
    return value;
  }

  /** A summary takes the place of the tokens that it stands for. */
  #widen(tokens: readonly Token[]): Value {
    const { atoms, absorber } = this;
    let [kinds, indexes, texts, objects] = [0, 0, 0, 0];
    for (const token of tokens) {
      const kind = atoms.kinds[token];
      kinds |= kind;
      if (kind & OBJECTS) objects++;
      else if (kind & TEXTS) texts++;
      else if (kind & Kind.index) indexes++;
    }
    const summaries: Token[] = [];
    let dropped = 0;
    if (indexes > 1 || kinds & Kind.anyNumber) {
      summaries.push(ANY_NUMBER);
      dropped |= Kind.index;
    }
    if (texts > STRINGS_PER_SET || kinds & Kind.anyString) {
      summaries.push(ANY_STRING);
      dropped |= TEXTS | Kind.numericString;
    }
    if (objects > (kinds & Kind.unknown ? 0 : absorber.objectsPerSet)) {
      absorber.absorb(tokens.filter((token) => atoms.is(token, OBJECTS)));
      summaries.push(UNKNOWN);
      dropped |= OBJECTS;
    }
    if ((kinds & dropped) === 0) return this.intern(tokens);
    const kept = tokens.filter((token) => !atoms.is(token, dropped));
    return this.intern(merge(summaries, kept));
  }
}
