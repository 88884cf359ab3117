import type { Primitive } from '../ir/instructions.ts';

/** Numbers of one kind compress better side by side, so each kind has a stream of its own. */
export const Column = {
  general: 0,
  counts: 1,
  flags: 2,
  strings: 3,
  operations: 4,
  details: 5,
  targets: 6,
  operands: 7,
  successors: 8,
  ends: 9,
  starts: 10,
  variables: 11,
  functions: 12,
  tokens: 13,
  members: 14,
  keys: 15,
  values: 16,
  frames: 17,
  positions: 18,
} as const;
export type Column = (typeof Column)[keyof typeof Column];

const COLUMNS = Object.values(Column);
const TYPES = ['undefined', 'null', 'true', 'false', 'natural', 'number', 'bigint', 'string'] as const;

export const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);
export const unzigzag = (value: number): number => (value % 2 === 1 ? -(value + 1) / 2 : value / 2);

function append(bytes: number[], value: number): void {
  let rest = value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
  bytes.push(rest);
}

export class Writer {
  readonly #columns = COLUMNS.map((): number[] => []);
  readonly #strings = new Map<string, number>();

  natural(value: number, column: Column = Column.general): void {
    if (!Number.isSafeInteger(value) || value < 0) throw new RangeError(`${value} is no natural number`);
    append(this.#columns[column], value);
  }

  integer(value: number, column?: Column): void {
    this.natural(zigzag(value), column);
  }

  flags(...flags: boolean[]): void {
    this.natural(
      flags.reduce((bits, flag, i) => (flag ? bits | (1 << i) : bits), 0),
      Column.flags,
    );
  }

  choice<Choice>(value: Choice, choices: readonly Choice[], column?: Column): void {
    this.natural(choices.indexOf(value), column);
  }

  string(text: string): void {
    this.once(text, this.#strings, Column.strings, () => {});
  }

  /** Writes a thing where it is first met, and after that its number. */
  once<Thing>(thing: Thing, known: Map<Thing, number>, column: Column, write: () => void): void {
    const number = known.get(thing);
    this.natural(number ?? 0, column);
    if (number !== undefined) return;
    known.set(thing, known.size + 1);
    write();
  }

  primitive(value: Primitive): void {
    const isNatural = Number.isSafeInteger(value) && !Object.is(value, -0) && (value as number) >= 0;
    const isWord = value === null || value === undefined || typeof value === 'boolean';
    this.choice<string>(isWord ? String(value) : isNatural ? 'natural' : typeof value, TYPES);
    if (isNatural) this.natural(value as number);
    else if (!isWord) this.string(Object.is(value, -0) ? '-0' : String(value));
  }

  list<Item>(items: Iterable<Item>, write: (item: Item) => void): void {
    const all = [...items];
    this.natural(all.length, Column.counts);
    for (const item of all) write(item);
  }

  optional<Item>(item: Item | undefined, write: (item: Item) => void): void {
    this.list(item === undefined ? [] : [item], write);
  }

  finish(): Buffer {
    // JSON keeps a lone surrogate, which UTF-8 would not.
    const parts = [
      Buffer.from(JSON.stringify([...this.#strings.keys()])),
      ...this.#columns.map((each) => Buffer.from(each)),
    ];
    const lengths = Buffer.alloc(4 * parts.length);
    parts.forEach(({ length }, i) => lengths.writeUInt32LE(length, 4 * i));
    return Buffer.concat([lengths, ...parts]);
  }
}

/** Reads in the order in which a Writer wrote. Throws a RangeError if the data is not laid out so. */
export class Reader {
  readonly #positions: number[] = [];
  readonly #ends: number[] = [];
  readonly #strings: readonly string[];
  #stringsMet = 0;

  constructor(private readonly bytes: Buffer) {
    const start = 4 * (COLUMNS.length + 1);
    let end = start + bytes.readUInt32LE(0);
    this.#strings = JSON.parse(bytes.toString('utf8', start, end)) as string[];
    for (const column of COLUMNS) {
      this.#positions.push(end);
      this.#ends.push((end += bytes.readUInt32LE(4 * (column + 1))));
    }
    if (end !== bytes.length) throw new RangeError('its parts do not add up');
  }

  natural(column: Column = Column.general): number {
    let position = this.#positions[column];
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      if (position >= this.#ends[column]) throw new RangeError('a part ends too early');
      byte = this.bytes[position++];
      value += (byte & 127) * scale;
    }
    this.#positions[column] = position;
    return value;
  }

  integer(column?: Column): number {
    return unzigzag(this.natural(column));
  }

  flags(count: number): boolean[] {
    const bits = this.natural(Column.flags);
    const flags: boolean[] = [];
    for (let i = 0; i < count; i++) flags.push((bits & (1 << i)) !== 0);
    return flags;
  }

  choice<Choice>(choices: readonly Choice[], column?: Column): Choice {
    return member(choices, this.natural(column));
  }

  string(): string {
    return member(this.#strings, (this.natural(Column.strings) || ++this.#stringsMet) - 1);
  }

  once<Thing>(known: Thing[], column: Column, read: () => Thing): Thing {
    const number = this.natural(column);
    if (number > 0) return member(known, number - 1);
    known.push(read());
    return known[known.length - 1];
  }

  primitive(): Primitive {
    const type = this.choice(TYPES);
    if (type === 'natural') return this.natural();
    if (type === 'string') return this.string();
    if (type === 'number' || type === 'bigint') return (type === 'number' ? Number : BigInt)(this.string());
    return type === 'undefined' ? undefined : type === 'null' ? null : type === 'true';
  }

  /** A number of things that each take at least a byte. */
  count(): number {
    const count = this.natural(Column.counts);
    if (count > this.bytes.length) throw new RangeError('it counts more than it can hold');
    return count;
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.count(); count > 0; count--) items.push(read());
    return items;
  }

  optional<Item>(read: () => Item): Item | undefined {
    return this.count() > 0 ? read() : undefined;
  }
}

export function member<Item>(items: readonly Item[], index: number): Item {
  if (!(index >= 0 && index < items.length)) throw new RangeError('it refers to something that it does not have');
  return items[index];
}
