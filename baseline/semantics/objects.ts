import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { Arguments } from '../domains/arguments.ts';
import type { Label, Traits } from '../domains/labels.ts';
import { AbstractObject } from '../domains/objects.ts';
import { HIDDEN, May, PERMANENT, PLAIN, Property } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import type { Machine } from './machine.ts';
import { getNamed } from './reads.ts';

const FUNCTION_KINDS = {
  plain: { own: 'Function.prototype', instances: 'Object.prototype' },
  async: { own: 'AsyncFunction.prototype', instances: 'Object.prototype' },
  generator: { own: 'GeneratorFunction.prototype', instances: 'GeneratorPrototype' },
  asyncGenerator: { own: 'AsyncGeneratorFunction.prototype', instances: 'AsyncGeneratorPrototype' },
} as const;

export const blank = (machine: Machine, prototype: string): AbstractObject =>
  new AbstractObject(machine.builtins.value(prototype));

export function create(machine: Machine, className: string, object: AbstractObject, tag = ''): Value {
  return Value.ofLabel(machine.allocate({ class: className, site: machine.frame.site }, object, tag));
}

function createLiteral(machine: Machine, className: string, object: AbstractObject): Value {
  const { frame } = machine;
  return Value.ofLabel(
    machine.allocate({ class: className, site: frame.site, isLiteral: frame.fn.role !== 'glue' }, object),
  );
}

export function objectLiteral(machine: Machine, { keys, values }: InstructionOf<'object'>): Value {
  const object = blank(machine, 'Object.prototype');
  keys.forEach((key, i) => object.with(key, PLAIN, machine.frame.get(values[i])));
  return createLiteral(machine, 'Object', object);
}

export function arrayLiteral(machine: Machine, elements: readonly (Value | undefined)[]): Value {
  const array = blank(machine, 'Array.prototype').with('length', PERMANENT, Value.of(elements.length));
  elements.forEach((element, i) => element && array.with(String(i), PLAIN, element));
  return createLiteral(machine, 'Array', array);
}

function withElements(object: AbstractObject, { leading, required, more }: Arguments): AbstractObject {
  leading.forEach((element, i) => object.with(String(i), i < required ? PLAIN : PLAIN | May.beAbsent, element));
  if (!more.isBottom) object.putUnlisted('numeric', new Property(PLAIN, more));
  return object;
}

export function createArray(machine: Machine, elements: Arguments, tag = ''): Label {
  const array = blank(machine, 'Array.prototype').with('length', PERMANENT, elements.count);
  return machine.allocate({ class: 'Array', site: machine.frame.site }, withElements(array, elements), tag);
}

export function createArguments(machine: Machine, unaliased: number): Value {
  const { builtins, frame } = machine;
  const { args, callee } = frame.entry;
  const object = withElements(blank(machine, 'Object.prototype'), args).with('length', HIDDEN, args.count);
  if (frame.fn.strict) {
    const thrower = builtins.value('ThrowTypeError');
    object.listed.set(
      'callee',
      new Property(May.beAccessor | May.beHidden | May.beFixed, Value.BOTTOM, thrower, thrower),
    );
  } else object.with('callee', HIDDEN, callee);
  object.with(builtins.label('Symbol.iterator'), HIDDEN, builtins.value('Array.prototype.values'));
  return Value.ofLabel(machine.allocate({ class: 'Arguments', site: frame.site, unaliased }, object));
}

export function regexpLiteral(machine: Machine, { pattern, flags }: InstructionOf<'regexp'>): Value {
  const regexp = blank(machine, 'RegExp.prototype')
    .with('lastIndex', PERMANENT, Value.of(0))
    .with(machine.builtins.slot('source'), May.beData, Value.of(pattern))
    .with(machine.builtins.slot('flags'), May.beData, Value.of(flags));
  return create(machine, 'RegExp', regexp);
}

export function createClosure(machine: Machine, fn: IRFunction, scope: Value): Value {
  const { builtins, heap, frame } = machine;
  const kind = FUNCTION_KINDS[fn.flavor];
  const object = new AbstractObject(builtins.value(kind.own), builtins.functionPreset(fn));
  object.with(builtins.slot('scope'), May.beData, scope);
  const traits: Traits = { class: 'Function', code: fn, site: frame.site };
  const tag = frame.step?.op === 'closure' ? '' : fn.key;
  if (!fn.hasPrototype) return Value.ofLabel(machine.allocate(traits, object, tag));
  // The two objects point to each other, so both labels are needed first, and they are recent together or not at all.
  const labels = [
    machine.scheduler.labelFor(traits, tag),
    machine.scheduler.labelFor({ class: 'Object', site: frame.site }, 'prototype'),
  ];
  const [closure, prototype] = labels.every((label) => heap.isVacant(label))
    ? labels
    : labels.map((label) => label.shared);
  const instances = blank(machine, kind.instances);
  if (fn.flavor === 'plain') instances.with('constructor', HIDDEN, Value.ofLabel(closure));
  heap.allocate(prototype, instances);
  return Value.ofLabel(heap.allocate(closure, object.with('prototype', PERMANENT, Value.ofLabel(prototype))));
}

/** OrdinaryCreateFromConstructor, for a base constructor that the user wrote. */
export function createThis(machine: Machine): Value {
  const { fn, entry } = machine.frame;
  const found = getNamed(machine, entry.newTarget, 'prototype');
  if (found.isBottom) return found;
  const fallback = found.mayBePrimitive ? machine.builtins.value('Object.prototype') : Value.BOTTOM;
  const object = new AbstractObject(Value.ofObjects(found.objects).join(fallback));
  return Value.ofLabel(machine.allocate({ class: 'Object', site: fn.site, constructedBy: fn }, object, 'this'));
}
