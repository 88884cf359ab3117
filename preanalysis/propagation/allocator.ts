import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { Call, Place } from '../constraints/calls.ts';
import type { Arguments, Frame } from '../constraints/frames.ts';
import { ANY_NUMBER, type Entity } from '../constraints/values.ts';
import { instanceOrigin } from '../origins.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { HeapObject } from './heap.ts';
import { exoticPrefix } from './lookups.ts';
import type { Propagation } from './propagation.ts';

/** Further `new` expressions for one constructor share an object: its one frame mixes their fields anyway. */
const SITES_PER_CONSTRUCTOR = 4;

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
  readonly #instances = new Map<IRFunction, Map<Token, Token[]>>();
  readonly #errors = new Map<Token, Token>();

  constructor(private readonly analysis: Propagation) {}

  create(className: string, prototypes: Node, origin?: string): HeapObject {
    const { solver, values, heap, access } = this.analysis;
    const object = heap.object(values.create({ className, origin }).token);
    solver.include(prototypes, object.prototypes);
    if (className === 'Array' || className === 'Arguments' || className === 'String') {
      this.#hidden(object, 'length', values.any('number'));
    }
    if (className === 'String') access.store(object, ANY_NUMBER, values.any('string'), true);
    if (exoticPrefix(className)) solver.later(() => access.exoticsExist.raise());
    return object;
  }

  object(keys: readonly string[], nodes: readonly Node[], origin?: string): HeapObject {
    const { values, heap } = this.analysis;
    const object = this.create('Object', values.builtinNode('Object.prototype'), origin);
    keys.forEach((key, i) => heap.initialize(object, values.string(key), nodes[i], true));
    return object;
  }

  array(elements: Arguments, origin?: string): HeapObject {
    return this.#fill(this.create('Array', this.analysis.values.builtinNode('Array.prototype'), origin), elements);
  }

  arguments({ unaliased, site }: InstructionOf<'arguments'>, frame: Frame): HeapObject {
    const { values, heap, access, observations } = this.analysis;
    const object = this.#fill(this.create('Arguments', values.builtinNode('Object.prototype')), frame.ports.args);
    heap.initialize(
      object,
      values.builtin('Symbol.iterator')!.token,
      values.builtinNode('Array.prototype.values'),
      false,
    );
    if (!frame.fn.strict) this.#hidden(object, 'callee', frame.ports.callee);
    if (unaliased > 0) {
      const cut = (): void => observations.cuts.add(site, 'unmodelled', 'a write to a parameter through `arguments`');
      access.elementWrite(object.token).when(cut);
      object.pooled.when(() => access.elementWrite(heap.pool.token).when(cut));
    }
    return object;
  }

  regexp({ pattern, flags }: InstructionOf<'regexp'>): HeapObject {
    const { solver, values, heap } = this.analysis;
    const object = this.create('RegExp', values.builtinNode('RegExp.prototype'));
    this.#hidden(object, 'lastIndex', values.any('number'));
    solver.include(values.constant(pattern), heap.slot(object, 'source'));
    solver.include(values.constant(flags), heap.slot(object, 'flags'));
    return object;
  }

  closure({ token }: Entity, fn: IRFunction): void {
    const { solver, values, heap } = this.analysis;
    const object = heap.object(token);
    solver.include(values.builtinNode(FUNCTION_PROTOTYPES[fn.flavor]), object.prototypes);
    this.#hidden(object, 'length', values.any('number'));
    this.#hidden(object, 'name', values.any('string'));
    if (!fn.hasPrototype) return;
    const prototype = this.create('Object', values.builtinNode(GENERATOR_PROTOTYPES[fn.flavor] ?? 'Object.prototype'));
    if (fn.flavor === 'plain') this.#hidden(prototype, 'constructor', solver.singleton(token));
    this.#hidden(object, 'prototype', solver.singleton(prototype.token));
  }

  /** new f():  for each new target t there is an instance whose prototypes include t.prototype. */
  instances(fn: IRFunction, newTargets: Node, call: Call): Node {
    const { solver, values } = this.analysis;
    const byTarget = this.#instances.get(fn) ?? new Map<Token, Token[]>();
    this.#instances.set(fn, byTarget);
    const result = solver.node();
    solver.forEach(newTargets, (target) => {
      if (!values.isObject(target)) return;
      const made = byTarget.get(target) ?? [];
      byTarget.set(target, made);
      // Reading `prototype` from a proxy runs a trap, which each site has to answer for.
      const prototypes = this.#prototypesFor(target, call);
      if (made.length < SITES_PER_CONSTRUCTOR) {
        made.push(this.create('Object', prototypes, fn.role === 'source' ? instanceOrigin(fn) : undefined).token);
      }
      solver.add(result, made[made.length - 1]);
    });
    return result;
  }

  /** All errors meet in the handlers, so those of one prototype are one object. */
  errors(prototypes: Node): Node {
    const { solver, conversions } = this.analysis;
    return conversions.map(prototypes, (prototype) => {
      if (!this.#errors.has(prototype))
        this.#errors.set(prototype, this.create('Error', solver.singleton(prototype)).token);
      return this.#errors.get(prototype);
    });
  }

  /** The errors that the language itself throws. */
  nativeErrors(): Node {
    const { solver, values } = this.analysis;
    const error = this.create(
      'Error',
      solver.union(NATIVE_ERRORS.map((name) => values.builtinNode(`${name}.prototype`))),
    );
    for (const key of ['message', 'stack']) this.#hidden(error, key, values.any('string'));
    return solver.singleton(error.token);
  }

  #prototypesFor(target: Token, place: Place): Node {
    const { solver, values, access, conversions } = this.analysis;
    const found = access.get(solver.singleton(target), values.constant('prototype'), place);
    return conversions.map(found, (token) =>
      values.isObject(token) ? token : values.builtin('Object.prototype')?.token,
    );
  }

  #hidden(object: HeapObject, key: string, value: Node): void {
    this.analysis.heap.initialize(object, this.analysis.values.string(key), value, false);
  }

  #fill(object: HeapObject, { positional, rest }: Arguments): HeapObject {
    const { values, access } = this.analysis;
    positional.forEach((element, i) => access.store(object, values.string(String(i)), element, true));
    if (rest) access.store(object, ANY_NUMBER, rest, true);
    return object;
  }
}
