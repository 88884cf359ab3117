import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import { NONE } from '../../frontend/ir/instructions.ts';
import type { Labels } from '../domains/labels.ts';
import { AbstractObject } from '../domains/objects.ts';
import { May, NO_KEY, PLAIN, Property } from '../domains/properties.ts';
import { Flag, joinAll, Value } from '../domains/values.ts';
import { initialValue } from '../heap/builtins.ts';
import { Assignment } from './assignment.ts';
import { oneKey } from './keys.ts';
import type { Machine } from './machine.ts';
import { create } from './objects.ts';
import { getProperty, hasProperty } from './reads.ts';

export function createScope(machine: Machine, { scope, parent, values }: InstructionOf<'newScope'>): Value {
  const { frame } = machine;
  const object = new AbstractObject(frame.get(parent));
  scope.variables.forEach((variable, i) => {
    object.with(variable, May.beData, values[i] === NONE ? initialValue(variable) : frame.get(values[i]));
  });
  return create(machine, 'Scope', object);
}

export function scopesAt({ heap, frame }: Machine, { scope, depth }: InstructionOf<'load' | 'store'>): Labels {
  let scopes = frame.get(scope).objects;
  for (let up = 0; up < depth; up++) scopes = joinAll(scopes, (label) => heap.inspect(label, NO_KEY).prototype).objects;
  return scopes;
}

export function loadVariable(machine: Machine, step: InstructionOf<'load'>): Value {
  const { restriction, frame } = machine;
  let value = joinAll(scopesAt(machine, step), (label) => machine.heap.own(label, step.variable).value);
  // A shared scope also remembers the time before its variables were set. A generator saves the marker alone.
  if (value.has(Flag.uninitialized) && !frame.plan.checked.has(step.target) && !Value.UNINITIALIZED.includes(value)) {
    value = value.withoutFlags(Flag.uninitialized);
  }
  if (!restriction || value.objects.length === 0 || frame.fn.role === 'glue') return value;
  return machine.restrict(value, restriction.variable(step.site, step.variable, value.objects));
}

export function storeVariable(machine: Machine, step: InstructionOf<'store'>): void {
  const scopes = scopesAt(machine, step);
  const property = new Property(May.beData, machine.frame.get(step.value));
  for (const label of scopes) machine.heap.put(label, step.variable, property, scopes.length === 1);
}

export function checkInitialized(machine: Machine, value: Value): Value {
  if (value.has(Flag.uninitialized)) machine.throwError('ReferenceError');
  return value.withoutFlags(Flag.uninitialized);
}

export function loadGlobal(machine: Machine, { name, optional }: InstructionOf<'loadGlobal'>): Value {
  const lexical = machine.heap.own(machine.builtins.globalLexicals, name);
  const declared = checkInitialized(machine, lexical.value);
  if (!lexical.may(May.beAbsent)) return declared;
  const ifMissing = optional ? Value.UNDEFINED : Value.UNINITIALIZED;
  const read = (): Value =>
    getProperty(machine, machine.builtins.value('globalThis'), oneKey(name), undefined, ifMissing);
  return checkInitialized(machine, machine.orElse(declared, read));
}

/** Returns bottom if it cannot complete. */
export function storeGlobal(machine: Machine, { name, mode }: InstructionOf<'storeGlobal'>, value: Value): Value {
  const { heap, builtins } = machine;
  const lexical = heap.own(builtins.globalLexicals, name);
  let done = Value.BOTTOM;
  if (lexical.mayBePresent) {
    const isInitialized = mode === 'initialize' || !checkInitialized(machine, lexical.value).isBottom;
    if (isInitialized && mode !== 'initialize' && lexical.may(May.beReadOnly)) machine.throwError('TypeError');
    if (isInitialized && (mode === 'initialize' || lexical.may(May.beWritable))) {
      heap.put(builtins.globalLexicals, name, new Property(lexical.attributes, value), !lexical.may(May.beAbsent));
      done = Value.TRUE;
    }
  }
  if (!lexical.may(May.beAbsent)) return done;
  return machine.orElse(done, () => {
    const global = builtins.value('globalThis');
    const exists = mode === 'strict' ? hasProperty(machine, global.objects, oneKey(name)) : Value.TRUE;
    if (exists.mayBeFalsy) machine.throwError('ReferenceError');
    if (!exists.mayBeTruthy) return Value.BOTTOM;
    return completeWrite(machine, new Assignment(machine, oneKey(name), value).run(global), mode === 'strict');
  });
}

/** In strict code a write or a deletion that fails throws. */
export function completeWrite(machine: Machine, succeeded: Value, strict: boolean): Value {
  if (!strict || !succeeded.mayBeFalsy) return succeeded;
  machine.throwError('TypeError');
  return Value.ofTruth(succeeded.mayBeTruthy, false);
}

const UNDELETABLE = (PLAIN & ~May.beConfigurable) | May.beFixed;

/** Returns bottom if the name clashes with an earlier declaration. */
export function declareGlobal(machine: Machine, { name, kind, deletable }: InstructionOf<'declareGlobal'>): Value {
  const { heap, builtins } = machine;
  const global = builtins.label('globalThis');
  const lexical = heap.own(builtins.globalLexicals, name);
  const object = heap.read(global, name);
  const own = object.own(name);
  const isLexical = kind === 'let' || kind === 'const';
  if (lexical.mayBePresent || (isLexical && own.may(May.beFixed))) machine.throwError('SyntaxError');
  if (!lexical.may(May.beAbsent) || (isLexical && !own.may(May.beAbsent | May.beConfigurable))) return Value.BOTTOM;
  if (isLexical) {
    const attributes = May.beData | (kind === 'const' ? May.beReadOnly : May.beWritable);
    heap.put(builtins.globalLexicals, name, new Property(attributes, Value.UNINITIALIZED), true);
    return Value.TRUE;
  }
  const attributes = deletable ? PLAIN : UNDELETABLE;
  let declared = new Property(own.attributes & ~May.beAbsent, own.value, own.getter, own.setter);
  const redefines = kind === 'function' && own.mayBePresent;
  if (redefines) declared = redefinedForFunction(machine, declared, attributes);
  if (own.may(May.beAbsent)) {
    if (object.extensible.mayBeFalsy) machine.throwError('TypeError');
    if (object.extensible.mayBeTruthy) declared = declared.join(new Property(attributes, Value.UNDEFINED));
  } else if (!redefines) return Value.TRUE;
  if (!declared.mayBePresent) return Value.BOTTOM;
  heap.put(global, name, declared, true);
  return Value.TRUE;
}

/** A function replaces a configurable global, and takes over a fixed one only if that is like a `var`. */
function redefinedForFunction(machine: Machine, old: Property, attributes: number): Property {
  const isFixed = old.may(May.beFixed);
  if (isFixed && old.may(May.beReadOnly | May.beAccessor | May.beHidden)) machine.throwError('TypeError');
  const replaced = old.may(May.beConfigurable) ? attributes : 0;
  const takenOver = isFixed && old.may(May.beWritable | May.beVolatile) && old.may(May.beEnumerable);
  const kept = takenOver ? UNDELETABLE : 0;
  return new Property(replaced | kept, old.value.isBottom ? Value.UNDEFINED : old.value);
}
