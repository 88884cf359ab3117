import type { Variable } from '../../frontend/ir/functions.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Label } from '../domains/labels.ts';
import { May, type Key } from '../domains/properties.ts';
import type { Value } from '../domains/values.ts';
import { isNumeric } from '../domains/wildcards.ts';
import type { Monitor } from '../monitor.ts';
import { Lookup } from '../semantics/lookup.ts';
import type { Machine } from '../semantics/machine.ts';

/** The objects of one allocation site, in whatever context. */
type Kin = object;

const kinOf = (label: Label): Kin => label.family ?? label;

export interface Write {
  readonly site: Site;
  readonly name: string;
  readonly kind: 'property' | 'variable';
}

interface PropertyWrite extends Write {
  readonly holders: Set<Kin>;
  /** Whether a setter or the host takes the value, so that it is used without being read. */
  isHeard: boolean;
}

/** What one step stores, and in what. */
interface Containment {
  readonly holders: Set<Kin>;
  readonly members: Set<Kin>;
}

function addAll(kins: Set<Kin>, { objects }: Value): void {
  for (const label of objects) kins.add(kinOf(label));
}

/** The language's own models read what they use. Those of a host leave much of that out. */
const isHostFunction = ({ fn, initial }: Label): boolean =>
  initial !== undefined && fn !== undefined && !/(^|\/)(ecmascript|runtime)\//.test(fn.site.file.name);

/** Finds the writes of the user's code whose value nothing reads. It needs the notes on variables. */
export class UseLog implements Monitor {
  /** By object, the keys that are read. Undefined is any key. */
  readonly #reads = new Map<Kin, Set<Key | undefined>>();
  readonly #readVariables = new Set<Variable>();
  readonly #variableWrites = new Map<Site, Variable>();
  readonly #propertyWrites = new Map<Instruction, Map<string, PropertyWrite>>();
  readonly #containments = new Map<Instruction, Containment>();
  readonly #givenToHost = new Set<Kin>();
  #machine!: Machine;

  entered(machine: Machine): void {
    this.#machine = machine;
  }

  read(label: Label, key: Key | undefined): void {
    // These look a global up only to write it.
    const op = this.#machine.frame.step?.op;
    if (op === 'storeGlobal' || op === 'declareGlobal') return;
    const keys = this.#reads.get(kinOf(label));
    if (keys) keys.add(key);
    else this.#reads.set(kinOf(label), new Set([key]));
  }

  step(step: Instruction, result: Value, machine: Machine): Value {
    if (result.isBottom) return result;
    this.#noteUses(step, machine);
    this.#noteContainment(step, result, machine);
    if (machine.frame.fn.role !== 'glue') this.#noteWrites(step, result, machine);
    return result;
  }

  unreadWrites(): Write[] {
    const handedOver = this.#handedOver();
    const isRead = (kin: Kin, name: string): boolean => {
      const keys = this.#reads.get(kin);
      return handedOver.has(kin) || (keys !== undefined && (keys.has(name) || keys.has(undefined)));
    };
    const properties = [...this.#propertyWrites.values()]
      .flatMap((writes) => [...writes.values()])
      .filter(({ isHeard, holders, name }) => !isHeard && ![...holders].some((kin) => isRead(kin, name)));
    const variables = [...this.#variableWrites]
      .filter(([, variable]) => !this.#readVariables.has(variable))
      .map(([site, { name }]): Write => ({ site, name, kind: 'variable' }));
    return [...properties, ...variables];
  }

  #noteUses(step: Instruction, { frame }: Machine): void {
    const readAll = (register: number): void =>
      frame.get(register).objects.forEach((label) => this.read(label, undefined));
    if (step.op === 'load') this.#readVariables.add(step.variable);
    else if (step.op === 'move' && step.note?.kind === 'read') this.#readVariables.add(step.note.variable);
    else if (step.op === 'binary' && step.operator === 'in') readAll(step.right);
    else if (step.op === 'intrinsic' && step.name === 'ownKeys') readAll(step.args[0]);
    else if ((step.op === 'call' || step.op === 'construct') && frame.get(step.callee).objects.some(isHostFunction)) {
      for (const arg of step.args) addAll(this.#givenToHost, frame.get(arg));
    }
  }

  #noteContainment(step: Instruction, result: Value, { frame }: Machine): void {
    const note = (holder: Value, registers: readonly number[]): void => {
      let known = this.#containments.get(step);
      if (!known) this.#containments.set(step, (known = { holders: new Set(), members: new Set() }));
      addAll(holder.objects.some((label) => label.initial) ? this.#givenToHost : known.members, stored(registers));
      addAll(known.holders, holder);
    };
    const stored = (registers: readonly number[]): Value =>
      registers.reduce((all, register) => all.join(frame.get(register)), result.withObjects([]));
    if (step.op === 'object' || step.op === 'array') note(result, step.op === 'object' ? step.values : step.elements);
    else if (step.op === 'set' || step.op === 'define') note(frame.get(step.object), [step.value]);
    else if (step.op === 'intrinsic' && step.name === 'defineData') note(frame.get(step.args[0]), [step.args[2]]);
  }

  #noteWrites(step: Instruction, result: Value, { frame, heap, builtins }: Machine): void {
    if (step.op === 'move' && step.note?.kind === 'write') this.#variableWrites.set(step.site, step.note.variable);
    else if (step.op === 'object') for (const key of step.keys) this.#write(step, key, 'property', result.objects);
    else if (step.op === 'storeGlobal') {
      const global = builtins.label('globalThis');
      const isDeclaration = frame.get(step.value).onlyObject?.fn?.name === step.name;
      const write = this.#write(step, step.name, 'variable', [global, builtins.globalLexicals]);
      write.isHeard ||= isDeclaration || heap.inspect(global, step.name).preset?.property(step.name) !== undefined;
    } else if (step.op === 'set' && typeof step.key === 'string') {
      const { objects } = frame.get(step.object);
      const { found, exotics } = new Lookup(heap, 'shape').searchKey(objects, step.key);
      const isHeard = exotics !== undefined || found.may(May.beAccessor | May.beVolatile | May.beFixed);
      this.#write(step, step.key, 'property', objects).isHeard ||= isHeard || objects.some((label) => label.initial);
    }
  }

  #write(step: Instruction, name: string, kind: Write['kind'], holders: readonly Label[]): PropertyWrite {
    if (!this.#propertyWrites.has(step)) this.#propertyWrites.set(step, new Map());
    const writes = this.#propertyWrites.get(step)!;
    // Elements are read by position, which is rarely known.
    if (!writes.has(name))
      writes.set(name, { site: step.site, name, kind, holders: new Set(), isHeard: isNumeric(name) });
    const write = writes.get(name)!;
    for (const label of holders) write.holders.add(kinOf(label));
    return write;
  }

  /** The objects that the host is given, and all that they hold. */
  #handedOver(): Set<Kin> {
    const held = new Map<Kin, Containment[]>();
    for (const containment of this.#containments.values()) {
      for (const kin of containment.holders) held.set(kin, [...(held.get(kin) ?? []), containment]);
    }
    const reached = new Set(this.#givenToHost);
    for (const kin of reached)
      for (const { members } of held.get(kin) ?? []) for (const member of members) reached.add(member);
    return reached;
  }
}
