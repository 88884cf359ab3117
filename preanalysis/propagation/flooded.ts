import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { InstructionOf, KeyOperand, HeapInstruction } from '../../frontend/ir/instructions.ts';
import { usedRegisters } from '../../frontend/ir/operands.ts';
import { isLoader } from '../calling.ts';
import { ANY_BIGINT, ANY_NUMBER, ANY_STRING, FALSE, FUNCTIONS, Kind, NULL, OBJECTS, TEXTS } from './atoms.ts';
import { TRUE, UNDEFINED, UNKNOWN, type Token } from './atoms.ts';
import { allOf, LAST_GENERATED_BIT, type Call } from './calls.ts';
import type { HeapIntrinsic } from './instructions.ts';
import { Machine, type Surroundings } from './machine.ts';
import { binary, unary } from './operators.ts';
import { Cell, type Arguments, type Entity, type FloodCause } from './state.ts';
import type { Value } from './values.ts';
import type { At, Walk } from './walk.ts';

const FUNCTIONS_PER_SET = 32;

/** The constructor whose results are generated code, and the mark that those carry. */
const GENERATOR = 'Function';
const GENERATED = '(generated)';

export const MARK_PREFIX = 'mark ';

/**
 * What is left to say once the heap is a flood: any property may hold anything, and any built-in may be called with
 * anything. So objects and models are not followed at all. A function keeps its identity in registers, variables and
 * calls until it escapes: once the heap may have it, it may be called from anywhere, with anything.
 */
export class Flooded extends Machine {
  readonly #primitives = this.values.of([UNDEFINED, NULL, TRUE, FALSE, ANY_NUMBER, ANY_BIGINT, ANY_STRING]);
  readonly #object = this.values.single(UNKNOWN);
  readonly #anything = this.values.join(this.#primitives, this.#object);
  readonly #escaping: Entity[] = [];
  readonly #watched: ReadonlySet<string>;

  constructor(surroundings: Surroundings, cause: FloodCause, watched: readonly string[]) {
    super(surroundings, FUNCTIONS_PER_SET, cause, watched);
    this.#watched = new Set(watched.length > 0 ? [...watched, GENERATOR] : []);
  }

  executeHeap(instruction: HeapInstruction, walk: Walk): Value | undefined {
    const { values } = this;
    const toPrimitive = (value: Value): Value => this.#toPrimitive(value);
    if (instruction.op === 'unary') {
      const { operator, source } = instruction;
      if (operator !== 'coerceThis') return unary(this, operator, walk.read(source), toPrimitive);
      return values.join(walk.read(source), this.#object);
    }
    if (instruction.op === 'binary' && instruction.operator !== 'in' && instruction.operator !== 'instanceof') {
      return binary(this, instruction.operator, walk.read(instruction.left), walk.read(instruction.right), toPrimitive);
    }
    for (const register of usedRegisters(instruction)) this.#escape(walk.read(register));
    switch (instruction.op) {
      case 'binary':
      case 'delete':
        return values.any.boolean;
      case 'object':
        instruction.keys.forEach((key, i) => this.#storeMarks(key, walk.read(instruction.values[i]), walk));
        return this.#object;
      case 'array':
      case 'regexp':
        return this.#object;
      case 'arguments':
      case 'rest':
        return this.#argumentList(instruction, walk);
      case 'get':
      case 'loadGlobal':
        return this.#withMarks(instruction.op === 'get' ? instruction.key : instruction.name, walk);
      case 'set':
      case 'define':
        return void this.#storeMarks(instruction.key, walk.read(instruction.value), walk);
      case 'storeGlobal':
        return void this.#storeMarks(instruction.name, walk.read(instruction.value), walk);
      case 'declareGlobal':
        return undefined;
    }
  }

  heapIntrinsic(_name: HeapIntrinsic, _literal: string, operands: Value[]): Value {
    for (const operand of operands) this.#escape(operand);
    return this.#anything;
  }

  builtin(): Value {
    return this.#object;
  }

  instantiate(callee: Entity, newTarget: Value): Value {
    // The instance leads back to its constructors.
    this.absorb([callee.token]);
    this.#escape(newTarget);
    return this.#object;
  }

  spread(array: Value): Arguments {
    this.#escape(array);
    return { positional: [], rest: this.#anything };
  }

  callExotic(callee: Token, { point, receiver, args, newTarget }: Call): Value {
    const { values } = this;
    if (callee !== UNKNOWN) {
      point.marks = values.join(point.marks ?? values.nothing, values.single(callee));
      return callee === this.#mark(GENERATOR).tokens[0] ? this.#mark(GENERATED) : values.nothing;
    }
    for (const operand of [receiver, ...allOf(args)]) this.#escape(operand);
    if (newTarget && newTarget !== 'callee') this.#escape(newTarget);
    if (!isLoader(this.functions.of(point.frame))) point.callsUnknown = point.callsBuiltin = true;
    const generated = this.state.named.get(MARK_PREFIX + GENERATED);
    args.positional.forEach(({ tokens }, i) => {
      if (generated && tokens.includes(generated.token)) point.generated |= 1 << Math.min(i, LAST_GENERATED_BIT);
    });
    return this.#anything;
  }

  caught(): Value {
    return this.#anything;
  }

  throws(value: Value): void {
    this.#escape(value);
  }

  override closure(fn: IRFunction, at: At, text?: Token): Value {
    const closure = super.closure(fn, at, text);
    return fn.role === 'source' && this.#watched.has(fn.name)
      ? this.values.join(closure, this.#mark(fn.name))
      : closure;
  }

  override write(cell: Cell, value: Value): void {
    super.write(cell, value);
    // An unknown caller gets what an escaped function returns.
    if (this.walks.at(-1)?.frame.result === cell && this.walks.at(-1)!.frame.callee.hasEscaped) this.#escape(value);
  }

  protected override solve(): void {
    do {
      super.solve();
      for (const closure of this.#escaping.splice(0)) {
        const args = { positional: [], rest: this.#anything };
        this.#escape(this.calls.enter(closure, this.#anything, this.#anything, args).result.value);
      }
      super.solve();
    } while (this.#escaping.length > 0);
  }

  protected closureMade(): void {}

  protected absorb(objects: readonly Token[]): void {
    for (const token of objects) {
      const closure = this.atoms.entities[token]!;
      if (!closure.hasEscaped) this.#escaping.push(closure);
      closure.hasEscaped = true;
    }
  }

  #escape(value: Value): void {
    if (value.may(FUNCTIONS)) this.absorb(this.values.part(value, FUNCTIONS).tokens);
  }

  #toPrimitive(value: Value): Value {
    this.#escape(value);
    return value.may(OBJECTS | Kind.unknown) ? this.#primitives : this.values.part(value, ~Kind.mark);
  }

  #argumentList(instruction: InstructionOf<'arguments' | 'rest'>, { frame }: Walk): Value {
    const { positional, rest } = frame.args!;
    const first = instruction.op === 'rest' ? instruction.from : 0;
    for (const argument of allOf({ positional: positional.slice(first), rest })) this.#escape(argument);
    // It has `callee`, and a write to an element may change a parameter.
    if (instruction.op === 'arguments' && !this.functions.of(frame).strict) this.absorb([frame.callee.token]);
    return this.#object;
  }

  // A mark goes wherever a function of its name is seen to go, and through the heap by property name. It tells a call
  // that is written as one of `alert` from the thousands that merely cannot be told from one.

  #mark(name: string): Value {
    const { named } = this.state;
    let mark = named.get(MARK_PREFIX + name);
    if (!mark) named.set(MARK_PREFIX + name, (mark = this.create('Mark', Kind.mark)));
    return this.values.single(mark.token);
  }

  #marksUnder(key: KeyOperand, walk: Walk): Cell[] {
    const { values, atoms, state } = this;
    if (this.#watched.size === 0) return [];
    const names = typeof key === 'string' ? [atoms.string(key)] : values.part(walk.read(key), TEXTS).tokens;
    return names.map((name) => {
      const text = atoms.texts[name]!;
      let cell = state.marked.get(name);
      if (!cell) state.marked.set(name, (cell = new Cell(this.#watched.has(text) ? this.#mark(text) : values.nothing)));
      return cell;
    });
  }

  #withMarks(key: KeyOperand, walk: Walk): Value {
    let value = this.#anything;
    for (const cell of this.#marksUnder(key, walk)) value = this.values.join(value, this.read(cell, walk.frame));
    return value;
  }

  #storeMarks(key: KeyOperand, value: Value, walk: Walk): void {
    if (!value.may(Kind.mark)) return;
    for (const cell of this.#marksUnder(key, walk)) this.write(cell, this.values.part(value, Kind.mark));
  }
}
