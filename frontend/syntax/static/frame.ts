import type * as ESTree from 'estree';
import { Imported, UNKNOWN, Unknown, oneOf, type StaticObject, type StaticValue } from './values.ts';

const MOST_STEPS = 200_000;
const DEEPEST = 400;

/** What all the files of one reading share. It ends code that would not. */
export class Effort {
  /** How many conditions that are not known lead to the code being read. */
  doubts = 0;
  #steps = 0;
  #depth = 0;

  spend(step: () => StaticValue): StaticValue {
    if (++this.#steps > MOST_STEPS || this.#depth > DEEPEST) return UNKNOWN;
    this.#depth++;
    const value = step();
    this.#depth--;
    return value;
  }

  get isSpent(): boolean {
    return this.#steps > MOST_STEPS;
  }
}

/** The file that is being read, as its code sees it. */
export interface StaticFile {
  readonly meta: StaticObject;
  readonly require: StaticValue;
  load(specifier: StaticValue, mode: 'import' | 'require'): StaticValue;
  resolve(specifier: StaticValue): StaticValue;
  placeOf(node: ESTree.Node): string;
}

/** The variables of a block or a function. */
export class Frame {
  constructor(
    readonly file: StaticFile,
    readonly effort: Effort,
    readonly variables = new Map<string, StaticValue>(),
    private readonly parent?: Frame,
  ) {}

  inner(): Frame {
    return new Frame(this.file, this.effort, new Map(), this);
  }

  read(name: string): StaticValue {
    if (this.variables.has(name)) return this.variables.get(name);
    return this.parent ? this.parent.read(name) : new Imported('', name);
  }

  write(name: string, value: StaticValue): void {
    if (this.parent && !this.variables.has(name)) this.parent.write(name, value);
    else this.update(this.variables, name, value);
  }

  /** Code that may not run leaves the old value as an alternative. */
  update(slots: Map<string, StaticValue>, name: string, value: StaticValue): void {
    slots.set(name, this.effort.doubts > 0 ? oneOf([slots.get(name), value]) : value);
  }

  /** Reads code that may or may not run. */
  perhaps<T>(read: () => T): T {
    this.effort.doubts++;
    const result = read();
    this.effort.doubts--;
    return result;
  }

  unknownAt(node: ESTree.Node): Unknown {
    return new Unknown(this.file.placeOf(node));
  }
}
