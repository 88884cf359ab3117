import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction, InstructionOf } from '../../frontend/ir/instructions.ts';
import { Analysis, type HeapInstruction, type Setting } from '../constraints/analysis.ts';
import { BoundsReader } from '../constraints/bounds.ts';
import type { Candidate } from '../constraints/calls.ts';
import type { HeapIntrinsic } from '../constraints/common-intrinsics.ts';
import { TRACKED_POSITIONS, type Arguments, type Frame } from '../constraints/frames.ts';
import { keyNode, knownKey } from '../constraints/keys.ts';
import type { Description, Entity } from '../constraints/values.ts';
import type { Registers } from '../constraints/walk.ts';
import type { Contour } from '../contour.ts';
import type { Node, Token } from '../solver/solver.ts';
import { Access } from './access.ts';
import { Admission } from './admission.ts';
import { Conditions } from './conditions.ts';
import { Containers } from './containers.ts';
import { Fields } from './fields.ts';
import { INTRINSIC_RULES } from './intrinsics.ts';

const STRINGS_PER_SET = Number(process.env.S ?? 8);
const CONTAINERS_PER_SET = Number(process.env.C ?? 24);
const CLONES_PER_SITE = Number(process.env.PS ?? 60);

const isContainer = ({ code, className, template }: Description): boolean =>
  !code && className !== 'Untracked' && !template;

/**
 * The field-based analysis. It follows functions through one location per property name. An empty node here is a value
 * that is not known, so a branch is decided only by a constant.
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
  readonly #readKeys = new Set<Node>();

  constructor(setting: Setting) {
    const limits = { strings: STRINGS_PER_SET, objects: CONTAINERS_PER_SET, clonesPerSite: CLONES_PER_SITE };
    super(setting, { ...limits, narrows: false, splits: false, primitives: false, isPoolable: isContainer });
    this.observations.cuts.add(undefined, 'unmodelled', 'implicit conversions and proxy traps');
    this.solver.forEach(this.#leaked, (token) => this.solver.atRest(() => this.enter(this.values.entity(token))));
  }

  override generate(instruction: Instruction, frame: Frame, registers: Registers): Node {
    if (instruction.op === 'builtin') this.fields.publish(instruction.name);
    const isModelUndefined = instruction.op === 'constant' && instruction.value === undefined && frame.attribution;
    return isModelUndefined ? this.conditions.modelUndefined : super.generate(instruction, frame, registers);
  }

  protected generateHeap(instruction: HeapInstruction, frame: Frame, registers: Registers): Node {
    const { values, access, containers } = this;
    switch (instruction.op) {
      case 'assume':
        return this.read(registers, instruction.target);
      case 'unary':
        return this.conditions.unary(!!frame.attribution, instruction.operator, this.read(registers, instruction.source));
      case 'binary':
        return this.conditions.binary(
          instruction.operator,
          this.read(registers, instruction.left),
          this.read(registers, instruction.right),
        );
      case 'object': {
        const { node } = containers.create('Object', values.builtin('Object.prototype')?.template);
        const { keys, values: members } = instruction;
        keys.forEach((key, i) => access.set(node, values.constant(key), this.read(registers, members[i])));
        return node;
      }
      case 'array':
        return this.list('Array', { positional: instruction.elements.map((item) => this.read(registers, item)) });
      case 'arguments':
        return this.list('Arguments', frame.ports.args);
      case 'rest': {
        const { positional, rest } = frame.ports.args;
        return this.list('Array', { positional: positional.slice(instruction.from), rest });
      }
      case 'get':
      case 'set':
      case 'define':
        return this.#access(instruction, frame, registers);
      case 'loadGlobal':
        return access.getByName(this.solver.singleton(this.untracked), values.string(instruction.name), () =>
          this.place(frame, instruction.site, 'accessor'),
        );
      case 'storeGlobal':
        access.set(
          this.solver.singleton(this.untracked),
          values.constant(instruction.name),
          this.read(registers, instruction.value),
          () => this.place(frame, instruction.site, 'accessor'),
        );
        return values.nothing;
      case 'regexp':
      case 'delete':
      case 'declareGlobal':
        return values.nothing;
    }
  }

  #access(instruction: InstructionOf<'get' | 'set' | 'define'>, frame: Frame, registers: Registers): Node {
    const { solver, values, access } = this;
    const base = this.read(registers, instruction.object);
    const key = keyNode(this, registers, instruction.key);
    const name = knownKey(values, key);
    const place = frame.attribution ? undefined : () => this.place(frame, instruction.site, 'accessor');
    if (place && name === undefined) {
      this.observations.cuts.add(instruction.site, 'unmodelled', 'a computed property access');
    }
    if (instruction.op === 'get') {
      if (name === undefined && key.mode !== 'fixed') this.#readKeys.add(key);
      if (!place && name === values.string('constructor')) return this.conditions.modelUndefined;
      if (process.env.LISTS && place && name === undefined) return access.get(solver.filter(base, (t) => !!this.containers.of(t)?.isList), key);
      return place && name !== undefined ? access.getByName(base, name, place) : access.get(base, key);
    }

    const value = this.read(registers, instruction.value);
    if (!process.env.COPY && this.#readKeys.has(key) && place) access.set(solver.filter(base, (t) => !!this.containers.of(t)?.isList), key, value);
    else if (instruction.op === 'set') access.set(base, key, value, place);
    else if (instruction.kind === 'value') access.set(base, key, value);
    else access.defineAccessor(key, instruction.kind, value);
    if (place && name === undefined) {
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
    if (process.env.ALL) this.leak(this.solver.singleton(closure.token));
  }

  protected pooled(): void {}

  whenTruthiness(condition: Node, truthy: boolean, action: () => void): void {
    this.conditions.when(condition, truthy, action);
  }

  caught(): Node {
    return this.thrown;
  }

  instantiate(): Node {
    return this.solver.singleton(this.untracked);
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

  callExotic(): void {}

  admit(candidate: Candidate): void {
    this.#admission.admit(candidate);
  }

  grantPartition(): boolean {
    return false;
  }

  protected contour(): Contour {
    const { values } = this;
    const reader = new BoundsReader(this, values.nothing);
    const named = [...this.fields.byKey].flatMap(([key, field]) => {
      const name = values.text(key);
      return name === undefined ? [] : [[name, field.values] as const];
    });
    return {
      source: 'field',
      sound: false,
      bounds: 'functions',
      callees: reader.callees(),
      properties: reader.bounds(named),
      anyProperty: reader.origins([this.#storedAnywhere]),
      variables: reader.variables(),
    };
  }
}
