import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction, InstructionOf, Register, HeapInstruction } from '../../frontend/ir/instructions.ts';
import { Analysis, type Setting } from '../constraints/analysis.ts';
import { BoundsReader } from '../constraints/bounds.ts';
import type { Candidate, Place } from '../constraints/calls.ts';
import type { HeapIntrinsic } from '../constraints/common-intrinsics.ts';
import { TRACKED_POSITIONS, type Arguments, type Frame } from '../constraints/frames.ts';
import { keyNode, knownKey } from '../constraints/keys.ts';
import type { Description, Entity } from '../constraints/values.ts';
import type { Registers } from '../constraints/walk.ts';
import { lazyContour, type Contour } from '../contour.ts';
import type { Hints } from '../hints.ts';
import type { Node, Token } from '../solver/solver.ts';
import { Access } from './access.ts';
import { Admission } from './admission.ts';
import { Conditions } from './conditions.ts';
import { Containers } from './containers.ts';
import { Fields } from './fields.ts';
import { Hinted } from './hinted.ts';
import { INTRINSIC_RULES } from './intrinsics.ts';

type AccessInstruction = InstructionOf<'get' | 'set' | 'define'>;

/** A set with more of either loses them all. */
const STRINGS_PER_SET = 6;
const CONTAINERS_PER_SET = 12;
const CLONES_PER_SITE = 60;

const isContainer = ({ code, className, template }: Description): boolean =>
  !code && className !== 'Untracked' && !template;

/**
 * The field-based analysis. It follows functions through one location per property name. An empty node here is a value
 * that is not tracked, and does not end a path.
 */
export class FieldBased extends Analysis {
  /** Stands for every object that is neither a function nor a container. */
  readonly untracked: Token = this.values.create({ className: 'Untracked' }).token;
  readonly conditions: Conditions = new Conditions(this.solver, this.values);
  readonly fields: Fields = new Fields(this.solver, this.values, this.conditions, this.untracked, (getter, field) => {
    const call = { frame: undefined, attribution: this.ledger.shared('accessor'), args: { positional: [] } };
    this.calls.invoke(getter, { ...call, receiver: this.solver.singleton(this.untracked), result: field.values });
  });
  readonly containers: Containers = new Containers(this.solver, this.values, this.fields);
  readonly access: Access = new Access(this);
  /** The functions that the user's code makes and at once stores under a computed key. */
  readonly #storedAnywhere: Node = this.solver.node();
  readonly #leaked: Node = this.solver.node();
  readonly #admission: Admission = new Admission(this);
  readonly #global: Node = this.solver.singleton(this.untracked);
  readonly #hinted: Hinted | undefined;

  constructor(setting: Setting, hints?: Hints) {
    const limits = { strings: STRINGS_PER_SET, objects: CONTAINERS_PER_SET, clonesPerSite: CLONES_PER_SITE };
    super(setting, { ...limits, isPoolable: isContainer });
    this.observations.cuts.add(undefined, 'unmodelled', 'implicit conversions and proxy traps');
    this.solver.forEach(this.#leaked, (token) => this.solver.atRest(() => this.enter(this.values.entity(token))));
    this.#hinted = hints && new Hinted(this, hints);
  }

  override generate(instruction: Instruction, frame: Frame, registers: Registers): Node {
    if (!frame.attribution) this.#hinted?.siteReached(instruction.site);
    if (instruction.op === 'builtin') this.fields.publish(instruction.name);
    const isModelUndefined = instruction.op === 'constant' && instruction.value === undefined && frame.attribution;
    return isModelUndefined ? this.conditions.modelUndefined : super.generate(instruction, frame, registers);
  }

  protected generateHeap(
    instruction: HeapInstruction | InstructionOf<'assume'>,
    frame: Frame,
    registers: Registers,
  ): Node {
    const { values, access, containers, conditions } = this;
    const read = (register: Register): Node => this.read(registers, register);
    const place = (): Place => this.place(frame, instruction.site, 'accessor');
    switch (instruction.op) {
      case 'assume':
        return read(instruction.target);
      case 'unary':
        return conditions.unary(instruction.operator, read(instruction.source), frame.fn.role === 'glue');
      case 'binary':
        return conditions.binary(instruction.operator, read(instruction.left), read(instruction.right));
      case 'object': {
        const { node } = containers.create('Object', values.builtin('Object.prototype')?.template);
        const { keys, values: members } = instruction;
        keys.forEach((key, i) => access.set(node, values.constant(key), read(members[i])));
        return node;
      }
      case 'array':
        return this.list('Array', { positional: instruction.elements.map(read) });
      case 'arguments':
        return this.list('Arguments', frame.ports.args);
      case 'rest': {
        const { positional, rest } = frame.ports.args;
        return this.list('Array', { positional: positional.slice(instruction.from), rest });
      }
      case 'get':
      case 'set':
      case 'define': {
        const [base, key] = [read(instruction.object), keyNode(this, registers, instruction.key)];
        const value = instruction.op === 'get' ? values.nothing : read(instruction.value);
        return frame.attribution
          ? this.#modelAccess(instruction, base, key, value)
          : this.#userAccess(instruction, base, key, value, frame);
      }
      case 'loadGlobal':
        return access.getByName(this.#global, values.string(instruction.name), place);
      case 'storeGlobal':
        access.set(this.#global, values.constant(instruction.name), read(instruction.value), place);
        return values.nothing;
      case 'regexp':
      case 'delete':
      case 'declareGlobal':
        return values.nothing;
    }
  }

  #modelAccess(instruction: AccessInstruction, base: Node, key: Node, value: Node): Node {
    const { values, access, conditions } = this;
    // Models read `constructor` to make an object of the same kind, which by name would be of any kind.
    if (instruction.op === 'get')
      return key === values.constant('constructor') ? conditions.modelUndefined : access.get(base, key);
    if (instruction.op === 'define' && instruction.kind !== 'value')
      access.defineAccessor(key, instruction.kind, value);
    else access.set(base, key, value);
    return values.nothing;
  }

  #userAccess(instruction: AccessInstruction, base: Node, key: Node, value: Node, frame: Frame): Node {
    const { solver, values, access } = this;
    const name = knownKey(values, key);
    const place = (): Place => this.place(frame, instruction.site, 'accessor');
    if (name === undefined) this.observations.cuts.add(instruction.site, 'unmodelled', 'a computed property access');
    if (instruction.op === 'get')
      return name === undefined ? access.getComputed(base, key) : access.getByName(base, name, place);

    if (instruction.op === 'define' && instruction.kind !== 'value')
      access.defineAccessor(key, instruction.kind, value);
    else if (name !== undefined) access.set(base, key, value, instruction.op === 'set' ? place : undefined);
    else {
      access.setComputed(base, key, value);
      this.leak(value);
      if (values.knownEntity(value)?.code) solver.include(value, this.#storedAnywhere);
    }
    return values.nothing;
  }

  list(className: 'Array' | 'Arguments', { positional, rest }: Arguments): Node {
    const { solver, values, containers } = this;
    const { container, node } = containers.create(className, values.builtin('Array.prototype')?.template);
    positional.forEach((element, i) => {
      if (this.mayBeTracked(element)) solver.include(element, containers.named(container, values.string(String(i))));
    });
    if (rest) solver.include(rest, containers.unnamed(container));
    return node;
  }

  /** Whether the node can ever hold an object or a string. */
  mayBeTracked(node: Node): boolean {
    const { solver, values } = this;
    return node.mode !== 'fixed' || solver.tokens(node).some((token) => values.entity(token) ?? values.text(token));
  }

  /** The analysis loses sight of these functions, so each may run even if no call of it is found. */
  leak(functions: Node): void {
    this.solver.include(functions, this.#leaked);
  }

  /** Analyzes a source function that no call has entered, without arguments. */
  enter(closure: Entity | undefined): void {
    const { solver, calls, ledger } = this;
    if (!closure?.origin || calls.isEntered(closure)) return;
    calls.invoke(solver.singleton(closure.token), {
      frame: undefined,
      attribution: ledger.shared('call'),
      receiver: solver.singleton(this.untracked),
      args: { positional: [] },
      newTarget: (closure.code as IRFunction).callable ? undefined : 'callee',
      result: solver.node(),
    });
  }

  protected heapIntrinsic(name: HeapIntrinsic, literal: string, operands: Node[]): Node {
    return INTRINSIC_RULES[name](this, operands, literal) ?? this.values.nothing;
  }

  protected closureMade(closure: Entity): void {
    this.#hinted?.closureMade(closure);
  }

  whenTruthiness(condition: Node, truthy: boolean, action: () => void): void {
    this.conditions.when(condition, truthy, action);
  }

  instantiate(): Node {
    return this.solver.singleton(this.untracked);
  }

  withMembers(objects: Node): Node {
    const { solver, values, fields } = this;
    const isFunction = (token: Token): boolean =>
      values.entity(token)?.code !== undefined && !values.entity(token)!.template;
    return solver.union([objects, solver.filter(fields.written, isFunction)]);
  }

  spread(array: Node): Arguments {
    const { solver, values, containers } = this;
    const positional = Array.from({ length: TRACKED_POSITIONS }, () => solver.node());
    const rest = solver.node();
    this.access.forEachContainer(array, (container) => {
      if (!container.isList) return;
      solver.include(containers.everything(container), rest);
      positional.forEach((node, i) => {
        solver.include(containers.named(container, values.string(String(i))), node);
        solver.include(containers.unnamed(container), node);
      });
    });
    return { positional, rest };
  }

  admit(candidate: Candidate): void {
    this.#admission.admit(candidate);
  }

  protected contour(): Contour {
    const reader = new BoundsReader(this);
    const named = [...this.fields.byKey].flatMap(([key, field]) => {
      const name = this.values.text(key);
      return name === undefined ? [] : [[name, field.values] as const];
    });
    return lazyContour(
      { source: 'field', sound: false, bounds: 'functions' },
      {
        callees: () => reader.callees(),
        properties: () => reader.bounds(named),
        anyProperty: () => reader.origins([this.#storedAnywhere]),
        variables: () => reader.variables(),
      },
    );
  }
}
