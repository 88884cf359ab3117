import type { Budget } from '../../baseline/budget.ts';
import { isGeneratedCode } from '../../baseline/call-watcher.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import type { IRFunction, Variable } from '../../frontend/ir/functions.ts';
import type { InstructionOf, HeapInstruction } from '../../frontend/ir/instructions.ts';
import type { Program } from '../../frontend/program.ts';
import type { Realm } from '../../models/templates.ts';
import { isLoader } from '../calling.ts';
import { Kind, type Atoms, type Token } from './atoms.ts';
import { Calls, type Call } from './calls.ts';
import type { Functions } from './functions.ts';
import type { HeapIntrinsic } from './instructions.ts';
import type { Plan } from './plan.ts';
import { Cell, Entity, placeKey, State, type Arguments, type FloodCause, type Frame } from './state.ts';
import type { Value, Values } from './values.ts';
import { Walk, type At } from './walk.ts';

export interface Surroundings {
  readonly program: Program;
  readonly realm: Realm;
  readonly functions: Functions;
  /** Those of the addition under way. */
  budget: Budget;
  entered: Set<IRFunction>;
}

/** Callees are evaluated before their callers go on, to this depth. The rest wait, which keeps the stack shallow. */
const NESTED_EVALUATIONS = 48;

/**
 * Finds the fixpoint by evaluating frames, and again those whose inputs have grown. It has control, variables and calls;
 * what objects are is left to a subclass.
 */
export abstract class Machine {
  readonly state: State;
  readonly atoms: Atoms;
  readonly values: Values;
  readonly functions: Functions;
  readonly calls: Calls = new Calls(this);
  /** The evaluations under way, the innermost last. */
  protected readonly walks: Walk[] = [];
  readonly #stale: Frame[] = [];

  constructor(
    readonly surroundings: Surroundings,
    objectsPerSet: number,
    flood: FloodCause | undefined,
    watched: readonly string[],
  ) {
    this.state = new State({ objectsPerSet, absorb: (objects) => this.absorb(objects) }, flood, watched);
    this.atoms = this.state.atoms;
    this.values = this.state.values;
    this.functions = surroundings.functions;
  }

  /** Gives the value of the instruction's target, if it has one. */
  abstract executeHeap(instruction: HeapInstruction, walk: Walk): Value | undefined;
  abstract heapIntrinsic(name: HeapIntrinsic, literal: string, operands: Value[], at: At): Value;
  abstract builtin(name: string): Value;
  /** The `this` of a base constructor. */
  abstract instantiate(callee: Entity, newTarget: Value, call: Call): Value;
  /** The elements of an array, as arguments. */
  abstract spread(array: Value, at: At): Arguments;
  /** A call of something that has no code of its own. */
  abstract callExotic(callee: Token, call: Call): Value;
  /** What a handler may receive. */
  abstract caught(reader: Frame): Value;
  abstract throws(value: Value): void;
  protected abstract closureMade(closure: Entity, fn: IRFunction): void;
  protected abstract absorb(objects: readonly Token[]): void;

  /** Adds a function that the host runs, and finds the new fixpoint. */
  run(root: IRFunction): void {
    this.calls.enter(this.staticClosure(root), this.values.undefined, this.values.undefined, { positional: [] });
    this.solve();
    this.spend(0);
  }

  protected solve(): void {
    while (this.#stale.length > 0) for (const frame of this.#stale.splice(0)) this.evaluate(frame);
  }

  wake(frame: Frame): void {
    if (frame.isStale) return;
    frame.isStale = true;
    this.#stale.push(frame);
  }

  /** Brings a stale frame up to date, unless it has to wait. */
  evaluate(frame: Frame): void {
    if (!frame.isStale || frame.isActive || this.walks.length >= NESTED_EVALUATIONS) return;
    frame.isStale = false;
    frame.isActive = true;
    const fn = this.functions.of(frame);
    const plan = this.functions.plan(fn);
    const walk = new Walk(this, frame, plan, frame.isWritten ? this.reach(fn, plan).blocks : undefined);
    this.walks.push(walk);
    walk.run();
    this.walks.pop();
    frame.isActive = false;
  }

  reach(fn: IRFunction, plan: Plan): { blocks: Uint8Array; clones: number } {
    const { state } = this;
    let reached = state.reached.get(fn);
    if (!reached) {
      state.reached.set(fn, (reached = { blocks: new Uint8Array(plan.code.blocks.length), clones: 0 }));
      if (fn.role === 'source') this.surroundings.entered.add(fn);
      state.size += plan.instructions.length;
    }
    return reached;
  }

  spend(work: number): void {
    this.state.work += work + this.values.work;
    this.values.work = 0;
    this.surroundings.budget.step();
  }

  noteBuiltinCallees(_count: number): void {}

  read(cell: Cell, reader: Frame): Value {
    cell.readers.add(reader);
    return cell.value;
  }

  write(cell: Cell, value: Value): void {
    const joined = this.values.stored(this.values.join(cell.value, value));
    if (joined === cell.value) return;
    cell.value = joined;
    for (const reader of cell.readers) this.wake(reader);
  }

  /** Scopes are lexical, so a variable belongs to the nearest enclosing frame that makes its scope. */
  variable({ frame, plan }: Walk, { key, initial }: Variable): Cell {
    const { values, state } = this;
    for (let owner: Frame | undefined = frame; owner; owner = owner.callee.home) {
      const index = (owner === frame ? plan : this.functions.planOf(owner)).variables.get(key);
      if (index !== undefined) return (owner.variables[index] ??= new Cell(values.nothing));
    }
    let cell = state.staticVariables.get(key);
    if (!cell) {
      state.staticVariables.set(key, (cell = new Cell(initial === 'undefined' ? values.undefined : values.nothing)));
    }
    return cell;
  }

  create(className: string, kind: number): Entity {
    const entity = new Entity(this.atoms.nextToken, className);
    this.atoms.addEntity(entity, kind);
    return entity;
  }

  /** The one entity that the instruction makes in its frame. */
  allocate({ frame, position, partition }: At, slot: number, create: () => Entity): Entity {
    const key = placeKey(position, partition, slot);
    let entity = frame.allocations.get(key);
    if (!entity) {
      frame.allocations.set(key, (entity = create()));
      entity.home = frame;
      entity.position = position;
    }
    return entity;
  }

  /** One for each instruction, however often that is copied, and for each text that it may compile. */
  closure(fn: IRFunction, { frame, position }: At, text: Token = 0): Value {
    const at = { frame, position, partition: text };
    const closure = isLoader(fn) ? this.staticClosure(fn) : this.allocate(at, 0, () => this.#newClosure(fn));
    return this.values.single(closure.token);
  }

  staticClosure(fn: IRFunction): Entity {
    const { staticClosures } = this.state;
    let closure = staticClosures.get(fn);
    if (!closure) staticClosures.set(fn, (closure = this.#newClosure(fn)));
    return closure;
  }

  #newClosure(fn: IRFunction): Entity {
    const closure = this.create('Function', isGeneratedCode(fn) ? Kind.generated : Kind.function);
    closure.fn = fn;
    closure.isClosure = true;
    this.closureMade(closure, fn);
    return closure;
  }

  /** Text that does not parse gives no function, only a SyntaxError. */
  compiled(text: Token, at: At, instruction?: InstructionOf<'eval'>): Value {
    const place = instruction ?? this.calls.siteOf(at);
    if (!place) return this.values.undefined;
    const fn = this.surroundings.program.compile(this.atoms.texts[text]!, place);
    return fn ? this.closure(fn, at, text) : this.values.nothing;
  }

  cut({ frame, position }: Pick<At, 'frame' | 'position'>, reason: CutReason, dropped: string): void {
    const isKnown = frame.cuts.some((cut) => cut.position === position && cut.dropped === dropped);
    if (!isKnown) frame.cuts.push({ position, reason, dropped });
  }
}
