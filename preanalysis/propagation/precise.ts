import type { IRFunction } from '../../frontend/ir/functions.ts';
import { NONE, type InstructionOf, type HeapInstruction } from '../../frontend/ir/instructions.ts';
import { TRACKED_POSITIONS } from '../calling.ts';
import { Access } from './access.ts';
import { Allocator } from './allocator.ts';
import { ANY_NUMBER, ANY_STRING, Kind, type Token } from './atoms.ts';
import type { Call } from './calls.ts';
import { Conversions } from './conversions.ts';
import { Heap } from './heap.ts';
import type { HeapIntrinsic } from './instructions.ts';
import { INTRINSIC_RULES } from './intrinsics.ts';
import { Machine, type Surroundings } from './machine.ts';
import { binary, unary } from './operators.ts';
import type { Arguments, Entity, FloodCause, Frame } from './state.ts';
import type { Value } from './values.ts';
import type { At, Walk } from './walk.ts';

// Past any of these the heap is a flood: what is left of its precision would not repay the time.
const OBJECTS_PER_SET = 1000;
const BUILTINS_PER_CALL = 40;
const WORK = { ofGrace: 2_000_000, perInstruction: 400 };
/** A call of this many built-ins is how most floods begin, so the work that may follow one is less. */
const SUSPECT_BUILTINS = 10;
const WORK_IF_SUSPECT = { ofGrace: 500_000, perInstruction: 100 };

/** Ends the analysis of the heap. */
export class Flood extends Error {
  constructor(override readonly cause: FloodCause) {
    super(cause.what);
  }
}

/** Andersen's analysis: objects by allocation site, each with its own properties. */
export class Precise extends Machine {
  readonly heap: Heap = new Heap(this, this.surroundings.realm);
  readonly access: Access = new Access(this);
  readonly conversions: Conversions = new Conversions(this);
  readonly allocator: Allocator = new Allocator(this);

  constructor(
    surroundings: Surroundings,
    private readonly ignoreComputed: boolean,
  ) {
    super(surroundings, OBJECTS_PER_SET, undefined, []);
  }

  executeHeap(instruction: HeapInstruction, walk: Walk): Value | undefined {
    const { values, allocator, access } = this;
    switch (instruction.op) {
      case 'unary': {
        const source = walk.read(instruction.source);
        if (instruction.operator === 'coerceThis') return this.conversions.toObject(source, this.#global);
        return unary(this, instruction.operator, source, (value) => this.conversions.toPrimitive(value, walk));
      }
      case 'binary':
        return this.#binary(instruction, walk);
      case 'object':
        return this.#literal(allocator.object(instruction.keys, walk.readAll(instruction.values), walk), walk);
      case 'array': {
        const positional = instruction.elements.map((element) =>
          element === NONE ? values.nothing : walk.read(element),
        );
        return this.#literal(allocator.array({ positional }, walk), walk);
      }
      case 'regexp':
        return values.single(allocator.regexp(instruction, walk).token);
      case 'arguments':
        return values.single(allocator.arguments(instruction, walk).token);
      case 'rest': {
        const { positional, rest } = walk.frame.args!;
        return values.single(allocator.array({ positional: positional.slice(instruction.from), rest }, walk).token);
      }
      case 'get':
        return access.get(walk.read(instruction.object), this.#keys(instruction, walk), walk);
      case 'set':
        access.set(walk.read(instruction.object), this.#keys(instruction, walk), walk.read(instruction.value), walk);
        return undefined;
      case 'delete':
        access.delete(walk.read(instruction.object), this.#keys(instruction, walk), walk);
        return values.any.boolean;
      case 'define':
        return void this.#define(instruction, walk);
      // The scripts' lexical declarations count as properties of the global object.
      case 'loadGlobal':
        return access.get(this.#global, values.constant(instruction.name), walk);
      case 'storeGlobal':
        return void access.set(this.#global, values.constant(instruction.name), walk.read(instruction.value), walk);
      case 'declareGlobal':
        return void access.define(this.#global, values.constant(instruction.name), values.undefined, 'value', true);
    }
  }

  heapIntrinsic(name: HeapIntrinsic, literal: string, operands: Value[], at: At): Value {
    return INTRINSIC_RULES[name](this, operands, at, literal) ?? this.values.undefined;
  }

  builtin(name: string): Value {
    const entity = this.heap.builtin(name);
    return entity ? this.values.single(entity.token) : this.values.undefined;
  }

  instantiate(callee: Entity, newTarget: Value, call: Call): Value {
    return this.allocator.instances(callee, newTarget, call);
  }

  spread(array: Value, at: At): Arguments {
    const { values, atoms, access } = this;
    const objects = access.objectsOf(array);
    const lists = objects.filter(({ className }) => className === 'Array' || className === 'Arguments');
    const elements = (key: Token): Value[] => access.ownProperties(lists, [key], at.frame).map(({ value }) => value);
    const hasGetters = access.ownProperties(lists, [ANY_NUMBER], at.frame).some(({ get }) => get !== values.nothing);

    // Anything else is array-like at best, and may run getters.
    const others = values.of(
      objects.filter((object) => hasGetters || !lists.includes(object)).map(({ token }) => token),
    );
    let anywhere = values.undefined;
    if (others !== values.nothing) {
      this.conversions.toPrimitive(access.get(others, values.constant('length'), at), at);
      anywhere = values.join(anywhere, access.get(others, values.any.number, at));
    }
    const positional = Array.from({ length: TRACKED_POSITIONS }, (_, i) =>
      values.joinAll([anywhere, ...elements(atoms.string(String(i)))]),
    );
    const isFurther = (key: Token): boolean => {
      const index = Number(atoms.texts[key]);
      return key === ANY_STRING || (key > 0 && atoms.isNumeric(key) && !(Number.isInteger(index) && positional[index]));
    };
    const further = lists.flatMap(({ properties }) => [...properties].filter(([key]) => isFurther(key)));
    return { positional, rest: values.joinAll([anywhere, ...further.map(([, { value }]) => value)]) };
  }

  callExotic(callee: Token, { at, receiver, args, newTarget }: Call): Value {
    const { values } = this;
    if (this.atoms.entities[callee]?.className !== 'FunctionProxy') return values.nothing;
    const proxy = values.single(callee);
    const list = values.single(this.allocator.array(args, at).token);
    const operands = newTarget ? [proxy, list, newTarget === 'callee' ? proxy : newTarget] : [proxy, receiver, list];
    const helper = this.builtin(newTarget ? 'proxyConstruct' : 'proxyCall');
    return this.calls.call(helper, values.undefined, operands, at, 'implicit');
  }

  caught(reader: Frame): Value {
    return this.values.join(this.read(this.state.thrown, reader), this.allocator.nativeErrors());
  }

  throws(value: Value): void {
    this.write(this.state.thrown, value);
  }

  override spend(work: number): void {
    super.spend(work);
    const { state } = this;
    const { ofGrace, perInstruction } = state.isSuspect ? WORK_IF_SUSPECT : WORK;
    if (state.work > ofGrace + perInstruction * state.size) this.#flood('the sets kept growing');
  }

  /** Only a key that is not known makes one call reach so many, and each of them then gets all the operands. */
  override noteBuiltinCallees(count: number): void {
    this.state.isSuspect ||= count >= SUSPECT_BUILTINS;
    if (count > BUILTINS_PER_CALL) this.#flood(`a call had over ${BUILTINS_PER_CALL} built-in callees`);
  }

  protected closureMade(closure: Entity, fn: IRFunction): void {
    this.allocator.closure(closure, fn);
  }

  protected absorb(): void {
    this.#flood(`a set had over ${OBJECTS_PER_SET} objects`);
  }

  #flood(what: string): never {
    const walk = this.walks.findLast(({ frame }) => frame.isWritten) ?? this.walks.at(-1);
    throw new Flood({ site: walk && this.calls.siteOf(walk), what });
  }

  get #global(): Value {
    return this.builtin('globalThis');
  }

  #literal(object: Entity, { frame }: At): Value {
    object.isLiteral = frame.isWritten;
    return this.values.single(object.token);
  }

  #binary({ operator, left, right }: InstructionOf<'binary'>, walk: Walk): Value {
    const { access, conversions } = this;
    const [first, second] = [walk.read(left), walk.read(right)];
    if (operator === 'in') access.has(second, conversions.toKeys(first, walk), walk);
    else if (operator === 'instanceof') {
      this.calls.call(access.get(second, this.builtin('Symbol.hasInstance'), walk), second, [first], walk);
    } else return binary(this, operator, first, second, (value) => conversions.toPrimitive(value, walk));
    return this.values.any.boolean;
  }

  #define(instruction: InstructionOf<'define'>, walk: Walk): void {
    const { key, kind, enumerable } = instruction;
    const [base, keys] = [walk.read(instruction.object), this.#keys(instruction, walk)];
    // No code sees a literal or a class before its members are there. Fields are defined in parts.
    for (const object of walk.frame.role === 'source' && typeof key === 'string' ? this.access.objectsOf(base) : []) {
      if (object.home === walk.frame) this.heap.initialize(object, keys.tokens[0], this.values.nothing, enumerable);
    }
    this.access.define(base, keys, walk.read(instruction.value), kind, enumerable);
  }

  /** Under `ignoreComputed`, the user's accesses leave out the keys that may be any string. */
  #keys({ key }: InstructionOf<'get' | 'set' | 'delete' | 'define'>, walk: Walk): Value {
    if (typeof key === 'string') return this.values.constant(key);
    const keys = this.conversions.toKeys(walk.read(key), walk);
    if (!this.ignoreComputed || !walk.frame.isWritten || !keys.may(Kind.anyString)) return keys;
    this.cut(walk, 'unmodelled', 'a computed property access');
    return this.values.part(keys, ~Kind.anyString);
  }
}
