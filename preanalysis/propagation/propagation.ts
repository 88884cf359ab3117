import type { IRFunction } from '../../frontend/ir/functions.ts';
import { NONE, type InstructionOf } from '../../frontend/ir/instructions.ts';
import { Analysis, type HeapInstruction, type Setting } from '../constraints/analysis.ts';
import { via } from '../constraints/attribution.ts';
import { BoundsReader } from '../constraints/bounds.ts';
import type { Call, Candidate, Place } from '../constraints/calls.ts';
import type { HeapIntrinsic } from '../constraints/common-intrinsics.ts';
import { TRACKED_POSITIONS, type Arguments, type Frame } from '../constraints/frames.ts';
import { keyNode, knownKey } from '../constraints/keys.ts';
import { ANY_NUMBER, ANY_STRING, POOL, UNDEFINED, type Entity } from '../constraints/values.ts';
import type { Registers } from '../constraints/walk.ts';
import type { Contour } from '../contour.ts';
import { literalOrigin } from '../origins.ts';
import type { Node, Token } from '../solver/solver.ts';
import { Access } from './access.ts';
import { Allocator } from './allocator.ts';
import { Conversions } from './conversions.ts';
import { Heap, isWildcard } from './heap.ts';
import { INTRINSIC_RULES } from './intrinsics.ts';
import { Lookups } from './lookups.ts';
import { Operators, TRUTHY } from './operators.ts';
import { Pool } from './pool.ts';

const STRINGS_PER_SET = 200;
const OBJECTS_PER_SET = 100;
const CLONES_PER_SITE = 200;
const PARTITIONS_IN_ALL = 5000;
/** A pool of this size is a flood. Precision is lost by then, so nothing more is spent on it. */
const FLOOD = 400;
const TOKENS_PER_SET_IN_FLOOD = 4;

/** The propagation-based analysis: Andersen's, with objects by allocation site and a call graph found on the fly. */
export class Propagation extends Analysis {
  readonly heap: Heap = new Heap(this.solver, this.values);
  readonly lookups: Lookups = new Lookups(this.solver, this.values, this.heap);
  readonly access: Access = new Access(this);
  readonly conversions: Conversions = new Conversions(this);
  readonly operators: Operators = new Operators(this);
  readonly allocator: Allocator = new Allocator(this);
  readonly pool: Pool = new Pool(this);
  /** By the result of a `get`: the object that it was read from. */
  readonly #bases = new Map<Node, Node>();
  #partitions = 0;
  #isFlooded = false;

  constructor(
    setting: Setting,
    private readonly ignoreComputed: boolean,
  ) {
    const limits = { strings: STRINGS_PER_SET, objects: OBJECTS_PER_SET, clonesPerSite: CLONES_PER_SITE };
    super(setting, { ...limits, narrows: true, splits: true, primitives: true, isPoolable: () => true });
    this.solver.include(this.allocator.nativeErrors(), this.thrown);
  }

  protected generateHeap(instruction: HeapInstruction, frame: Frame, registers: Registers): Node {
    const { solver, values, allocator, operators, access } = this;
    const read = (register: number): Node => this.read(registers, register);
    const place = (): Place => this.place(frame, instruction.site, 'implicit');
    const origin = (): string | undefined => (frame.fn.role === 'glue' ? undefined : literalOrigin(instruction.site));
    const global = values.builtinNode('globalThis');
    switch (instruction.op) {
      case 'unary':
        return operators.unary(instruction.operator, read(instruction.source), place());
      case 'binary':
        return operators.binary(instruction.operator, read(instruction.left), read(instruction.right), place());
      case 'assume':
        return solver.filter(read(instruction.target), (token) =>
          operators.may(token, instruction.test, instruction.holds),
        );
      case 'object':
        return solver.singleton(allocator.object(instruction.keys, instruction.values.map(read), origin()).token);
      case 'array': {
        const positional = instruction.elements.map((element) => (element === NONE ? values.nothing : read(element)));
        return solver.singleton(allocator.array({ positional }, origin()).token);
      }
      case 'regexp':
        return solver.singleton(allocator.regexp(instruction).token);
      case 'arguments':
        return solver.singleton(allocator.arguments(instruction, frame).token);
      case 'rest': {
        const { positional, rest } = frame.ports.args;
        return solver.singleton(allocator.array({ positional: positional.slice(instruction.from), rest }).token);
      }
      case 'get': {
        const base = read(instruction.object);
        const result = access.get(base, this.#key(instruction, frame, registers), place());
        this.#bases.set(result, base);
        return result;
      }
      case 'set':
        access.set(
          read(instruction.object),
          this.#key(instruction, frame, registers),
          read(instruction.value),
          place(),
        );
        return values.nothing;
      case 'delete':
        access.delete(read(instruction.object), this.#key(instruction, frame, registers), place());
        return values.any('boolean');
      case 'define': {
        const { object, value, kind, enumerable } = instruction;
        const key = this.#key(instruction, frame, registers);
        // No code sees a literal or a class before its members are there. Fields are defined in parts.
        const [fresh, name] = [values.knownEntity(read(object)), knownKey(values, key)];
        if (frame.fn.role === 'source' && fresh && name !== undefined) {
          this.heap.initialize(this.heap.object(fresh.token), name, values.nothing, enumerable);
        }
        access.define(read(object), key, read(value), kind, enumerable, place());
        return values.nothing;
      }
      // The scripts' lexical declarations count as properties of the global object.
      case 'loadGlobal':
        return access.get(global, values.constant(instruction.name), place());
      case 'storeGlobal':
        access.set(global, values.constant(instruction.name), read(instruction.value), place());
        return values.nothing;
      case 'declareGlobal':
        access.define(global, values.constant(instruction.name), values.undefined, 'value', true, place());
        return values.nothing;
    }
  }

  /** Under `ignoreComputed`, the user's accesses leave out the keys that may be any string. */
  #key(instruction: InstructionOf<'get' | 'set' | 'delete' | 'define'>, frame: Frame, registers: Registers): Node {
    const { solver, values, conversions, observations } = this;
    const key = keyNode(this, registers, instruction.key);
    if (!this.ignoreComputed || frame.fn.role === 'glue' || values.known(key)) return key;
    return solver.filter(conversions.toKey(key, this.place(frame, instruction.site, 'implicit')), (token) => {
      if (token === ANY_STRING) observations.cuts.add(instruction.site, 'unmodelled', 'a computed property access');
      return token !== ANY_STRING;
    });
  }

  protected heapIntrinsic(name: HeapIntrinsic, literal: string, operands: Node[], place: Place): Node {
    return INTRINSIC_RULES[name](this, operands, place, literal) ?? this.values.undefined;
  }

  /** A method is never called on undefined or null: reading it has thrown. */
  protected override receiverOf(callee: Node, receiver: Node): Node {
    return this.#bases.get(callee) === receiver ? this.conversions.withoutNullish(receiver) : receiver;
  }

  /** Each job among the pooled objects still belongs to the site that made it. */
  override jobsOf(node: Node): Node {
    const { solver, values } = this;
    const jobs = solver.node('unbounded');
    const addIfJob = (token: Token): void => {
      if (values.entity(token)?.maker) solver.add(jobs, token);
    };
    solver.forEach(node, (token) =>
      token === POOL ? solver.forEach(this.pool.members, addIfJob) : solver.add(jobs, token),
    );
    return jobs;
  }

  protected closureMade(closure: Entity, fn: IRFunction): void {
    this.allocator.closure(closure, fn);
  }

  protected pooled(object: Token): void {
    this.solver.add(this.pool.members, object);
    if (this.#isFlooded || this.solver.tokens(this.pool.members).length < FLOOD) return;
    this.#isFlooded = true;
    this.widening.strings = this.widening.objects = TOKENS_PER_SET_IN_FLOOD;
  }

  whenTruthiness(condition: Node, truthy: boolean, action: () => void): void {
    const constant = this.values.known(condition);
    if (!constant) this.solver.when(condition, (token) => this.operators.may(token, TRUTHY, truthy), action);
    else if (!!constant.value === truthy) action();
  }

  caught(): Node {
    return this.thrown;
  }

  instantiate(fn: IRFunction, newTarget: Node, call: Call): Node {
    return this.allocator.instances(fn, newTarget, call);
  }

  spread(array: Node, place: Place): Arguments {
    const { solver, values, heap, access } = this;
    const positional = Array.from({ length: TRACKED_POSITIONS }, () => solver.node());
    const rest = solver.node();
    const anywhere = solver.node();
    solver.add(anywhere, UNDEFINED);
    for (const node of [...positional, rest]) solver.include(anywhere, node);
    // Anything else is array-like at best, and may run getters.
    const others = solver.node();
    access.forEachObject(array, (object) => {
      const className = values.entity(object.token)?.className;
      if (className !== 'Array' && className !== 'Arguments') return solver.add(others, object.token);
      heap.forEachMatch(object, ANY_NUMBER, ({ key, value }) =>
        solver.include(value, isWildcard(key) ? anywhere : (positional[Number(values.text(key))] ?? rest)),
      );
      heap.whenAccessorExists('get', ANY_NUMBER, () => solver.add(others, object.token));
    });
    solver.when(
      others,
      () => true,
      () => {
        this.conversions.toPrimitive(access.get(others, values.constant('length'), place), place);
        solver.include(access.get(others, values.any('number'), place), anywhere);
      },
    );
    return { positional, rest };
  }

  callExotic(callee: Token, call: Call): void {
    const { solver, values, calls } = this;
    if (callee === POOL) return this.pool.call(call);
    if (values.entity(callee)?.className !== 'FunctionProxy') return;
    const proxy = solver.singleton(callee);
    const args = solver.singleton(this.allocator.array(call.args).token);
    const helper = values.builtinNode(call.newTarget ? 'proxyConstruct' : 'proxyCall');
    const newTarget = call.newTarget === 'callee' ? proxy : call.newTarget;
    const operands = newTarget ? [proxy, args, newTarget] : [proxy, call.receiver, args];
    const place = { frame: call.frame, attribution: via(call.attribution, 'implicit') };
    solver.include(calls.call(helper, values.undefined, operands, place), call.result);
  }

  /** Factories and mixins would mix what their callers keep apart. */
  admit({ fn, connect }: Candidate): void {
    const { makesClosures, writesComputed } = this.calls.shapeOf(fn);
    connect(!this.#isFlooded && (fn.role === 'glue' || makesClosures || writesComputed));
  }

  grantPartition(key: Token): boolean {
    const isName = this.values.text(key) !== undefined || this.values.entity(key)?.className === 'Symbol';
    return isName && !this.#isFlooded && ++this.#partitions <= PARTITIONS_IN_ALL;
  }

  protected contour(): Contour {
    const reader = new BoundsReader(this, this.pool.members);
    const named: [string, Node][] = [];
    const computed: Node[] = [];
    for (const object of this.heap.objects.values()) {
      for (const { key, value } of object.properties.values()) {
        const name = this.values.text(key);
        if (name !== undefined) named.push([name, value]);
        else if (isWildcard(key)) computed.push(value);
      }
    }
    return {
      source: 'propagation',
      sound: !this.ignoreComputed && this.observations.cuts.list().length + this.program.cuts.list().length === 0,
      bounds: 'objects',
      callees: reader.callees(),
      properties: reader.bounds(named),
      anyProperty: reader.origins(computed),
      variables: reader.variables(),
    };
  }
}
