import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import { ANY_NUMBER, Kind, OBJECTS } from './atoms.ts';
import type { Call } from './calls.ts';
import { PROTOTYPE } from './heap.ts';
import type { Precise } from './precise.ts';
import type { Arguments, Entity } from './state.ts';
import type { Value } from './values.ts';
import type { At } from './walk.ts';

/** Further `new` expressions for one constructor share an object: its one frame mixes their fields anyway. */
const SITES_PER_CONSTRUCTOR = 4;
const TOKENS = 2 ** 26;

const FUNCTION_PROTOTYPES = {
  plain: 'Function.prototype',
  generator: 'GeneratorFunction.prototype',
  async: 'AsyncFunction.prototype',
  asyncGenerator: 'AsyncGeneratorFunction.prototype',
} as const;

const GENERATOR_PROTOTYPES: Partial<Record<IRFunction['flavor'], string>> = {
  generator: 'GeneratorPrototype',
  asyncGenerator: 'AsyncGeneratorPrototype',
};

const NATIVE_ERRORS = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError', 'URIError'];

/** Makes abstract objects: one for each allocation site in each frame. */
export class Allocator {
  constructor(private readonly machine: Precise) {}

  at(at: At, className: string, prototypes: Value): Entity {
    const object = this.machine.allocate(at, 1, () => this.#create(className, prototypes));
    this.machine.heap.add(object, PROTOTYPE, prototypes);
    return object;
  }

  /** The one object of that name, which no built-in may have. */
  unique(name: string, className: string, prototypes: Value): Entity {
    const { named } = this.machine.state;
    let object = named.get(name);
    if (!object) named.set(name, (object = this.#create(className, prototypes)));
    return object;
  }

  object(keys: readonly string[], members: readonly Value[], at: At): Entity {
    const { machine } = this;
    const object = this.at(at, 'Object', machine.builtin('Object.prototype'));
    keys.forEach((key, i) => machine.heap.initialize(object, machine.atoms.string(key), members[i], true));
    return object;
  }

  array(elements: Arguments, at: At): Entity {
    return this.#fill(this.at(at, 'Array', this.machine.builtin('Array.prototype')), elements);
  }

  arguments({ unaliased }: InstructionOf<'arguments'>, at: At): Entity {
    const { machine } = this;
    const { heap, values, functions } = machine;
    const { frame } = at;
    const object = this.#fill(this.at(at, 'Arguments', machine.builtin('Object.prototype')), frame.args!);
    heap.initialize(object, heap.builtin('Symbol.iterator')!.token, machine.builtin('Array.prototype.values'), false);
    if (!functions.of(frame).strict) this.#hidden(object, 'callee', values.single(frame.callee.token));
    object.isAliased = unaliased > 0;
    return object;
  }

  regexp({ pattern, flags }: InstructionOf<'regexp'>, at: At): Entity {
    const { values, heap } = this.machine;
    const object = this.at(at, 'RegExp', this.machine.builtin('RegExp.prototype'));
    this.#hidden(object, 'lastIndex', values.any.number);
    heap.add(object, heap.slotKey('source'), values.constant(pattern));
    heap.add(object, heap.slotKey('flags'), values.constant(flags));
    return object;
  }

  closure(closure: Entity, fn: IRFunction): void {
    const { machine } = this;
    const { values, heap } = machine;
    heap.add(closure, PROTOTYPE, machine.builtin(FUNCTION_PROTOTYPES[fn.flavor]));
    this.#hidden(closure, 'length', values.any.number);
    this.#hidden(closure, 'name', values.any.string);
    if (!fn.hasPrototype) return;
    const prototype = this.#create('Object', machine.builtin(GENERATOR_PROTOTYPES[fn.flavor] ?? 'Object.prototype'));
    if (fn.flavor === 'plain') this.#hidden(prototype, 'constructor', values.single(closure.token));
    this.#hidden(closure, 'prototype', values.single(prototype.token));
  }

  /** new f():  for each new target t there is an instance whose prototypes include t.prototype. */
  instances(callee: Entity, newTargets: Value, { at, point }: Call): Value {
    const { machine } = this;
    const { values, access, heap } = machine;
    const made = (point.instances ??= new Map<number, Entity>());
    const instances = values.part(newTargets, OBJECTS).tokens.map((target) => {
      const key = callee.token * TOKENS + target;
      let instance = made.get(key);
      if (!instance) made.set(key, (instance = this.#instance(callee, key)));
      const found = access.get(values.single(target), values.constant('prototype'), at);
      heap.add(instance, PROTOTYPE, values.part(found, OBJECTS));
      if (found.may(~OBJECTS)) heap.add(instance, PROTOTYPE, machine.builtin('Object.prototype'));
      return instance.token;
    });
    return values.of(instances);
  }

  /** All errors meet in the handlers, so those of one prototype are one object. */
  errors(prototypes: Value): Value {
    const { values } = this.machine;
    return values.of(
      prototypes.tokens.map((token) => this.unique(`error ${token}`, 'Error', values.single(token)).token),
    );
  }

  /** The errors that the language itself throws. */
  nativeErrors(): Value {
    const { machine } = this;
    const { values, state } = machine;
    let error = state.named.get('native error');
    if (!error) {
      const prototypes = values.joinAll(NATIVE_ERRORS.map((name) => machine.builtin(`${name}.prototype`)));
      error = this.unique('native error', 'Error', prototypes);
      for (const key of ['message', 'stack']) this.#hidden(error, key, values.any.string);
    }
    return values.single(error.token);
  }

  #instance(callee: Entity, key: number): Entity {
    const { state, values } = this.machine;
    const made = state.instances.get(key) ?? [];
    state.instances.set(key, made);
    if (made.length < SITES_PER_CONSTRUCTOR) {
      made.push(this.#create('Object', values.nothing));
      made[made.length - 1].maker = callee;
    }
    return made[made.length - 1];
  }

  #create(className: string, prototypes: Value): Entity {
    const { values, heap } = this.machine;
    const object = this.machine.create(className, className.startsWith('Function') ? Kind.function : Kind.object);
    heap.add(object, PROTOTYPE, prototypes);
    if (className === 'Array' || className === 'Arguments' || className === 'String') {
      this.#hidden(object, 'length', values.any.number);
    }
    if (className === 'String') heap.store(object, ANY_NUMBER, values.any.string, true);
    return object;
  }

  #hidden(object: Entity, key: string, value: Value): void {
    this.machine.heap.initialize(object, this.machine.atoms.string(key), value, false);
  }

  #fill(object: Entity, { positional, rest }: Arguments): Entity {
    const { atoms, heap } = this.machine;
    positional.forEach((element, i) => heap.store(object, atoms.string(String(i)), element, true));
    if (rest) heap.store(object, ANY_NUMBER, rest, true);
    return object;
  }
}
