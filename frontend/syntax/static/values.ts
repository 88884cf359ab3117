// What a config file holds, as far as that shows without running it.

/** A part that only running the code would tell. */
export class Unknown {
  /** `place` is `file:line`, for a warning. */
  constructor(readonly place?: string) {}
}

/** One of these, by a condition that is not known. None of them is a choice itself. */
export class Choice {
  constructor(readonly options: readonly StaticValue[]) {}
}

export class StaticObject {
  readonly members: Map<string, StaticValue>;
  /** Set if the object may have further members, as after the spread of something unknown. */
  rest: Unknown | undefined;

  constructor(members: Iterable<readonly [string, StaticValue]> = []) {
    this.members = new Map(members);
  }
}

/** A value of a package. `name` is the dotted path to it, and `default` for the package as a whole. */
export class Imported {
  /** `module` is empty for a global that the file does not declare. */
  constructor(
    readonly module: string,
    readonly name: string,
  ) {}
}

/** What a function of a package gives, with or without `new`. In `f(a)(b)`, the outer call has the arguments `a, b`. */
export class ImportedCall {
  constructor(
    readonly module: string,
    readonly name: string,
    readonly args: readonly StaticValue[],
  ) {}
}

/** A function of the config's own, or one of Node's that the reader knows. */
export class StaticFunction {
  constructor(readonly call: (...args: StaticValue[]) => StaticValue) {}
}

/** A regular expression is kept as text: matching with it could take for ever. */
export class Pattern {
  constructor(
    readonly source: string,
    readonly flags: string,
  ) {}
}

export type Primitive = string | number | boolean | null | undefined;

/** An unknown element of an array may stand for any number of them. */
export type StaticValue =
  | Primitive
  | StaticValue[]
  | StaticObject
  | Unknown
  | Choice
  | Imported
  | ImportedCall
  | StaticFunction
  | Pattern
  | URL;

export const UNKNOWN = new Unknown();

const MOST_OPTIONS = 32;
const LONGEST = 100_000;

export const isPrimitive = (value: StaticValue): value is Primitive => typeof value !== 'object' || value === null;

/** Whether nothing is known of its type or its members. */
export const isOpaque = (value: StaticValue): value is Unknown | Imported | ImportedCall =>
  value instanceof Unknown || value instanceof Imported || value instanceof ImportedCall;

export const alternatives = (value: StaticValue): readonly StaticValue[] =>
  value instanceof Choice ? value.options : [value];

export function oneOf(values: readonly StaticValue[]): StaticValue {
  const options = [...new Set(values.flatMap(alternatives))];
  if (options.length > MOST_OPTIONS) return new Choice([...options.slice(0, MOST_OPTIONS - 1), UNKNOWN]);
  return options.length > 1 ? new Choice(options) : options[0];
}

/** Code that doubles a value in each step must not fill the memory. */
export const bounded = (value: StaticValue): StaticValue =>
  (typeof value === 'string' || Array.isArray(value)) && value.length > LONGEST ? UNKNOWN : value;

/** Applies `operation` to each combination of the operands' alternatives. */
export function combine(
  operands: readonly StaticValue[],
  operation: (chosen: StaticValue[]) => StaticValue,
): StaticValue {
  let combinations: StaticValue[][] = [[]];
  for (const operand of operands) {
    combinations = combinations.flatMap((chosen) => alternatives(operand).map((option) => [...chosen, option]));
    if (combinations.length > MOST_OPTIONS) return UNKNOWN;
  }
  return oneOf(combinations.map((chosen) => bounded(operation(chosen))));
}

/** Undefined if it may be either. */
export function truthOf(value: StaticValue): boolean | undefined {
  const truths = new Set(alternatives(value).map((option) => (isOpaque(option) ? undefined : Boolean(option))));
  return truths.size === 1 ? [...truths][0] : undefined;
}

export function memberOf(owner: StaticValue, key: string): StaticValue {
  if (owner instanceof Choice) return oneOf(owner.options.map((option) => memberOf(option, key)));
  if (owner instanceof StaticObject) return owner.members.has(key) ? owner.members.get(key) : owner.rest;
  if (owner instanceof Imported)
    return new Imported(owner.module, owner.name === 'default' ? key : `${owner.name}.${key}`);
  if (owner instanceof URL) return key === 'pathname' || key === 'href' ? owner[key] : UNKNOWN;
  if (typeof owner === 'string' || (Array.isArray(owner) && !owner.some((each) => each instanceof Unknown))) {
    if (key === 'length') return owner.length;
    if (/^\d+$/.test(key)) return owner[Number(key)];
  }
  if (owner instanceof Unknown) return owner;
  return owner === undefined || owner === null ? undefined : UNKNOWN;
}

/** What spreading it into a list adds. Where lists are alternatives, that is the elements of them all. */
export const elementsOf = (list: StaticValue): StaticValue[] =>
  alternatives(list).flatMap((option) => (Array.isArray(option) ? option : isOpaque(option) ? [option] : []));

/** As `Object.assign` does. */
export function copyMembers(target: StaticObject, source: StaticValue): void {
  const options = alternatives(source);
  const objects = options.filter((option) => option instanceof StaticObject);
  if (options.some(isOpaque)) target.rest ??= options.find((option) => option instanceof Unknown) ?? UNKNOWN;
  for (const { rest } of objects) target.rest ??= rest;
  for (const key of new Set(objects.flatMap(({ members }) => [...members.keys()]))) {
    const holders = options.map((option) =>
      option instanceof StaticObject && option.members.has(key) ? option : target,
    );
    target.members.set(key, oneOf(holders.map(({ members }) => members.get(key))));
  }
}

export function fromJson(data: unknown): StaticValue {
  if (Array.isArray(data)) return data.map(fromJson);
  if (typeof data !== 'object' || data === null) return data as Primitive;
  return new StaticObject(Object.entries(data).map(([key, member]) => [key, fromJson(member)]));
}

/** The plain data of a value that is known in every part, or else an `Unknown`. */
export function toJson(value: StaticValue): unknown {
  let parts = 0;
  const convert = (part: StaticValue, depth: number): unknown => {
    if (isPrimitive(part)) return part;
    if (++parts < LONGEST && depth < MOST_OPTIONS) {
      if (Array.isArray(part)) return part.map((element) => convert(element, depth + 1));
      if (part instanceof StaticObject && !part.rest)
        return Object.fromEntries([...part.members].map(([key, member]) => [key, convert(member, depth + 1)]));
    }
    parts = Infinity;
    return undefined;
  };
  const data = convert(value, 0);
  return parts === Infinity ? UNKNOWN : data;
}
