import { NONE, type Instruction, type InstructionOf, type Register } from '../../../frontend/ir/instructions.ts';
import { usedRegisters } from '../../../frontend/ir/operands.ts';
import type { Label } from '../../domains/labels.ts';
import type { Value } from '../../domains/values.ts';
import type { Machine } from '../../semantics/machine.ts';
import { accessOf, storedRegisters, type Access } from './accesses.ts';
import type { DependenceListener } from './listener.ts';
import { nameOfKey, type Memory } from './memory.ts';
import { isHostData, type Node, type Role } from './nodes.ts';
import type { Places } from './places.ts';

/** The slots of a step's node. Its operands take the first ones. */
const [FOUND, BASE, KEY] = [0, 1, 2];

const COPIES: ReadonlySet<string> = new Set(['toString', 'toPrimitive', 'toKey', 'toObject']);
const OPERATIONS: ReadonlySet<string> = new Set(['fold', 'toNumber', 'sameValue']);
const INVENTIONS: ReadonlySet<string> = new Set(['anyString', 'anyNumber', 'anyIndex', 'anyBigInt']);

/** An error of the host is thrown by nearly every built-in, and says little about what that was given. */
const isInvented = ({ objects: [label] }: Value): boolean =>
  !!label && isHostData(label) && label.traits.class !== 'Error';

const isText = (label: Label): boolean => label.traits.class === 'String';

/** Gives each instruction its node and its data edges. In a model, one that only hands a value on gets none. */
export class Steps {
  constructor(
    private readonly places: Places,
    private readonly memory: Memory,
    private readonly listener: DependenceListener | undefined,
    /** The node of a value that the current model makes up. */
    private readonly invent: (machine: Machine, isDeep: boolean) => Node,
  ) {}

  /** While the step runs, what it stores is defined by the step itself. */
  perform(step: Instruction, machine: Machine, execute: (machine: Machine, step: Instruction) => Value): Value {
    const { frame } = machine;
    const access = accessOf(step, machine);
    if (access && access.kind !== 'read' && access.kind !== 'ask') this.#noteWrite(access, machine);
    if (step.op === 'eval') this.listener?.loaded('eval', frame.get(step.source), machine);
    if (step.op === 'intrinsic' && step.name === 'moduleLoader')
      this.listener?.loaded(step.literal, frame.get(step.args[0]), machine);
    const isListing = step.op === 'intrinsic' && step.name === 'ownKeys';
    const stored = access ? (access.stored === NONE ? undefined : [access.stored]) : storedRegisters(step);
    const registers = isListing ? step.args : frame.fn.role === 'glue' ? undefined : stored;
    if (!registers) return execute(machine, step);
    const values = registers.map((register) => frame.get(register));
    registers.forEach((register, i) => {
      if (register === NONE) return;
      const node = isListing ? this.#listing(values[i], machine) : this.#write(register, values[i], access, machine);
      frame.set(register, node.define(values[i]));
    });
    const result = execute(machine, step);
    registers.forEach((register, i) => frame.set(register, values[i]));
    return isListing ? this.#listing(values[0], machine).define(result) : result;
  }

  /** The result, as defined by the step. */
  define(step: Instruction, result: Value, machine: Machine): Value {
    const { frame } = machine;
    const isModel = frame.fn.role === 'glue';
    const access = accessOf(step, machine);
    if (access?.kind === 'read') return this.#read(access, result, machine);
    if (access?.kind === 'ask') return this.#ask(access, machine).define(result);
    switch (step.op) {
      case 'constant':
      case 'closure':
      case 'object':
      case 'array':
      case 'regexp':
      case 'arguments':
      case 'rest':
        return isModel ? result : this.places.node(frame, 'value', 'operation').define(result);
      case 'builtin':
        return isModel && isInvented(result) ? this.invent(machine, true).define(result) : result;
      case 'move':
      case 'load':
        return isModel && step.op === 'move' ? result : this.#copy(result, machine);
      case 'assume':
        return !isModel && step.test.kind === 'equals' && step.holds ? this.#copy(result, machine) : result;
      case 'loadGlobal':
        return this.#readGlobal(step, result, machine);
      case 'unary':
        if (isModel && step.operator === 'typeof') return result;
        return this.#compute(step.operator === 'coerceThis' ? 'copy' : 'operation', step, result, machine);
      case 'binary':
        return this.#compute(step.operator === '+' ? 'concatenation' : 'operation', step, result, machine);
      case 'eval':
        return this.#compute('operation', step, result, machine);
      case 'call':
      case 'construct':
        return isModel ? result : this.#call(step, result, machine);
      case 'intrinsic':
        return this.#intrinsic(step, result, machine);
      default:
        return result;
    }
  }

  #intrinsic(step: InstructionOf<'intrinsic'>, result: Value, machine: Machine): Value {
    const { frame } = machine;
    if (INVENTIONS.has(step.name)) return this.invent(machine, step.name === 'anyString').define(result);
    if (COPIES.has(step.name)) return this.#compute('copy', step, result, machine);
    if (OPERATIONS.has(step.name)) return this.#compute('operation', step, result, machine);
    if (step.name !== 'slot') return result;
    const activation = this.places.activationOf(frame);
    if (activation.isModel) this.memory.dependOnShape(activation.decisions, frame.get(step.args[0]));
    return this.#copy(result, machine);
  }

  #copy(value: Value, { frame }: Machine): Value {
    if (frame.fn.role === 'glue' && !value.provenance) return value;
    return this.places.node(frame, 'value', 'copy').take(FOUND, value).define(value);
  }

  #compute(role: Role, step: Instruction, result: Value, { frame }: Machine): Value {
    const operands = usedRegisters(step).map((register) => frame.get(register));
    const isIdle = ({ provenance, objects }: Value): boolean => !provenance && objects.length === 0;
    if (frame.fn.role === 'glue' && operands.every(isIdle)) return result;
    const node = this.places.node(frame, 'value', role);
    operands.forEach((operand, slot) => node.take(slot, operand));
    if (step.op === 'eval') node.take(operands.length, result);
    if (operands.some(({ objects }) => objects.length > 0))
      node.dependOn(this.places.node(frame, 'conversion', 'operation'), 'strong');
    return node.define(result);
  }

  #call(step: InstructionOf<'call' | 'construct'>, result: Value, { frame }: Machine): Value {
    const node = this.places
      .node(frame, 'value', 'copy')
      .take(FOUND, result)
      .take(BASE, frame.get(step.callee), 'address');
    // A call that a contour has skipped may have made its result from anything that it was given.
    if (result.objects.some((label) => label.traits.code === 'opaque'))
      for (const register of usedRegisters(step)) node.take(KEY, frame.get(register), 'weak');
    return node.define(result);
  }

  #read({ base, key }: Access, result: Value, machine: Machine): Value {
    const name = nameOfKey(key!);
    const node = this.places.node(machine.frame, 'value', 'copy');
    node.take(FOUND, result, name !== undefined && base.onlyObject?.singleton ? 'strong' : 'weak');
    // The program did not write the parts of a string, or of what the host has made: they come with the whole.
    const isWhole = base.mayBeBoxable || base.objects.some((label) => isHostData(label) || isText(label));
    node.take(BASE, base, isWhole ? 'strong' : 'address');
    if (typeof key === 'object') node.take(KEY, key, 'address');
    this.memory.dependOnRead(node, base, name, result);
    this.listener?.read(base, key!, result, node, machine);
    return node.define(result);
  }

  #readGlobal({ name }: InstructionOf<'loadGlobal'>, result: Value, { frame, builtins }: Machine): Value {
    const node = this.places.node(frame, 'value', 'copy').take(FOUND, result);
    this.memory.dependOnRead(node, builtins.value('globalThis'), name, result);
    return node.define(result);
  }

  #ask({ base, key }: Access, { frame }: Machine): Node {
    const node = this.places.node(frame, 'value', 'operation').take(BASE, base);
    this.memory.dependOnShape(node, base);
    return typeof key === 'object' ? node.take(KEY, key) : node;
  }

  #listing(object: Value, { frame }: Machine): Node {
    const node = this.places.node(frame, 'value', 'operation');
    this.memory.dependOnShape(node, object);
    this.memory.dependOnKeys(node, object);
    return node.take(BASE, object, object.objects.some(isHostData) ? 'weak' : 'address');
  }

  #write(register: Register, value: Value, access: Access | undefined, { frame }: Machine): Node {
    const node = this.places.node(frame, register, 'copy').take(FOUND, value);
    if (access) node.take(BASE, access.base, 'address');
    return typeof access?.key === 'object' ? node.take(KEY, access.key, 'address') : node;
  }

  #noteWrite(access: Access, machine: Machine): void {
    const { kind, base, key, stored } = access;
    const { frame, heap } = machine;
    this.memory.noteWrite(access, frame.get(stored), this.places.point(frame));
    if (kind !== 'assign') return;
    const [name, value] = [nameOfKey(key!), frame.get(stored)];
    this.listener?.wrote(base, key!, value, machine);
    if (name === undefined || !base.objects.some((label) => label.initial)) return;
    const write = this.#write(stored, value, access, machine);
    this.memory.noteHostWrite(heap, base, name, write.define(value));
  }
}
