import type { Fact, Instruction } from '../../frontend/ir/instructions.ts';
import type { Labels } from '../domains/labels.ts';
import { May, Property } from '../domains/properties.ts';
import { Flag, NULLISH, Value } from '../domains/values.ts';
import { changesAlone, type Field, type Read } from '../flow/fields.ts';
import { checkedRegister } from '../flow/plan.ts';
import type { Machine } from './machine.ts';
import { refine } from './type-tests.ts';
import { scopesAt } from './variables.ts';

/** A step that has completed has passed its implicit check: its base is not nullish, or its callee is a function. */
export function refineChecked({ frame }: Machine, step: Instruction): void {
  const register = checkedRegister(step);
  const value = frame.get(register);
  if (step.op !== 'call' && step.op !== 'construct') {
    if (!value.has(NULLISH)) return;
    const field = frame.plan.checkedFields.get(step);
    if (field) frame.set(field.register, frame.get(field.register).withoutFlags(NULLISH));
    return frame.set(register, value.withoutFlags(NULLISH));
  }
  if (!value.mayBePrimitive && value.objects.every((label) => label.isCallable)) return;
  frame.set(register, refine(value, { kind: 'typeof', type: 'function' }, true).withProvenance(value.provenance));
}

interface Source {
  /** The base's objects, and then the prototypes that are searched. */
  readonly holders: Labels;
  readonly key: Field['key'];
}

/** Where a read finds its value, if that is plain data of the program's: no getter gives it, and the host cannot change it. */
function sourceOf(machine: Machine, step: Read): Source | undefined {
  const { frame, heap, builtins } = machine;
  if (step.op === 'load') return { holders: scopesAt(machine, step), key: step.variable };
  const key = step.op === 'get' ? step.key : step.name;
  if (typeof key !== 'string') return undefined;
  const isLexical = step.op === 'loadGlobal' && heap.inspect(builtins.globalLexicals, key).own(key).mayBePresent;
  const base =
    step.op === 'get'
      ? frame.get(step.object)
      : isLexical
        ? Value.ofLabel(builtins.globalLexicals)
        : builtins.value('globalThis');
  const chain = new Set(base.objects);
  for (const label of chain) {
    const object = heap.inspect(label, key);
    const own = object.own(key);
    const isHosts = label.initial && (!label.singleton || object.preset?.property(key));
    if (label.exotic || own.may(May.beAccessor) || (isHosts && own.mayBePresent)) return undefined;
    if (own.may(May.beAbsent)) for (const prototype of object.prototype.objects) chain.add(prototype);
  }
  return base.mayBeBoxable ? undefined : { holders: [...chain], key };
}

/** What the frame remembers of the field that the step reads, as far as that still holds; otherwise `read()`. */
export function readField<Step extends Read>(
  machine: Machine,
  step: Step,
  read: (machine: Machine, step: Step) => Value,
): Value {
  const { frame } = machine;
  const field = frame.plan.fieldAt(step);
  if (!field) return read(machine, step);
  const remembered = frame.get(field.register);
  if (!remembered.has(Flag.stale)) {
    // What `typeof` took for undefined may be a global that does not exist, and reading that throws.
    const mayBeUndeclared = step.op === 'loadGlobal' && remembered.has(Flag.undefined);
    return mayBeUndeclared && read(machine, step).isBottom ? Value.BOTTOM : remembered;
  }
  const value = read(machine, step);
  const isKept = machine.refines && changesAlone(field.key) && !value.isBottom && sourceOf(machine, step);
  frame.set(field.register, isKept && !value.has(Flag.uninitialized) ? value : Value.STALE);
  return value;
}

/** Sends the state to one side of a branch, with the tested property or variable narrowed to what leads there. */
export function withFact(machine: Machine, read: Read, { test, holds }: Fact, taken: boolean, flow: () => void): void {
  const { frame, heap } = machine;
  const narrowed = (value: Value): Value => refine(value, test, holds === taken).withProvenance(value.provenance);
  if (heap.shared) {
    const register = frame.plan.fieldAt(read)?.register;
    const known = register === undefined ? Value.STALE : frame.get(register);
    if (known.has(Flag.stale)) return flow();
    frame.set(register!, narrowed(known));
    flow();
    return frame.set(register!, known);
  }
  const source = sourceOf(machine, read);
  const holder = source?.holders[0];
  const isAlone =
    read.op === 'get'
      ? frame.get(read.object).withoutFlags(NULLISH).onlyObject
      : read.op === 'loadGlobal' || source?.holders.length === 1;
  if (!holder?.singleton || !isAlone || !changesAlone(source!.key)) return flow();
  const own = heap.own(holder, source!.key);
  const isInherited = source!.holders.some((label) => label !== holder && heap.own(label, source!.key).mayBePresent);
  const value = narrowed(own.value);
  const attributes =
    !isInherited && narrowed(Value.UNDEFINED).isBottom ? own.attributes & ~May.beAbsent : own.attributes;
  if (value.includes(own.value) && attributes === own.attributes) return flow();
  const before = heap.snapshot();
  heap.narrow(holder, source!.key, value.isBottom ? Property.ABSENT : new Property(attributes, value));
  flow();
  heap.restore(before);
}
