import type { IRFunction } from '../../frontend/ir/functions.ts';
import { isLoader } from '../calling.ts';
import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Call, Place } from './calls.ts';
import type { Cell } from './heap.ts';
import { isSelection } from './selections.ts';
import type { Entity } from './values.ts';

/** Marks the prototype of the subclass that a built-in constructor is making an instance of. */
export class ForNewTarget {
  constructor(readonly newTarget: Node) {}
}

/** Closures, their prototypes and their instances. All the instances of one closure are one abstract object. */
export class Functions {
  readonly #loaders = new Map<IRFunction, Node>();
  readonly #instances = new Map<Entity, Node>();

  constructor(private readonly analysis: Analysis) {}

  closure(fn: IRFunction, { frame, region, attribution }: Place): Node {
    const { values, hinted } = this.analysis;
    const made = !frame || isLoader(fn) ? this.#loaders : (frame.closures ??= new Map<IRFunction, Node>());
    let node = made.get(fn);
    if (node) return node;
    const maker = fn.role === 'source' ? undefined : attribution;
    const closure = values.create({
      className: 'Function',
      region,
      inherits: 'Function.prototype',
      code: fn,
      home: frame,
      maker,
    });
    made.set(fn, (node = values.nodeOf(closure)));
    hinted.closureMade(closure, fn);
    return node;
  }

  /** A function's own `prototype` is made when it is first read. */
  addFirstPrototype({ owner, key, node }: Cell): void {
    const { solver, values, heap, keys } = this.analysis;
    const { code, members, region } = owner;
    if (members && owner.className === 'Function')
      solver.forEach(members, (token) => solver.include(heap.read(values.entity(token)!, key).node, node));
    if (typeof code !== 'object' || !code.hasPrototype || owner.template) return;
    const inherits = { plain: 'Object', async: 'Object', generator: 'Generator', asyncGenerator: 'AsyncGenerator' }[
      code.flavor
    ];
    const prototype = values.create({
      className: 'Object',
      region,
      inherits: inherits === 'Object' ? 'Object.prototype' : `${inherits}Prototype`,
    });
    solver.add(heap.write(prototype, keys.name('constructor'), 'declared'), owner.token);
    solver.add(node, prototype.token);
  }

  /** The `this` of a constructor, and the node for what it returns. */
  construct(fn: IRFunction, newTarget: Node, { region, result }: Call): { receiver: Node; result: Node } {
    const { solver, values } = this.analysis;
    const isBase = fn.construction === 'base';
    const instances = this.instancesOf(newTarget, { region });
    const returned = solver.node(region);
    if (isBase || fn.site.file.kind !== 'model') solver.include(instances, result);
    solver.forEach(returned, (token) => {
      const object = values.object(token);
      // A derived constructor returns the instances of all who share its frame.
      if (
        isSelection(token) ||
        (object && (isBase || fn.site.file.kind === 'model' || !(object.instanceOf ?? object.members)))
      )
        solver.add(result, token);
    });
    return { receiver: isBase ? instances : values.undefined, result: returned };
  }

  /** Of the program's own classes in the node. */
  instancesOf(classes: Node, { region }: Pick<Place, 'region'>): Node {
    const { solver, values } = this.analysis;
    const known = values.knownEntity(classes);
    if (known) return this.#instance(known);
    const instances = solver.node(region);
    this.analysis.selections.forEach(classes, (token) => {
      if (values.isCallable(token)) solver.include(this.#instance(values.entity(token)!), instances);
    });
    return instances;
  }

  /** The instances of the class whose prototype this is, or else the object itself. */
  heirsOf(object: Entity): Node {
    const { values, heap, keys } = this.analysis;
    const constructor = heap.of(object).cells.get(keys.name('constructor'));
    return constructor?.isDeclared ? this.instancesOf(constructor.node, object) : values.nodeOf(object);
  }

  #instance(constructor: Entity): Node {
    const { solver, values, heap, keys } = this.analysis;
    if (constructor.template) return values.nothing;
    let node = this.#instances.get(constructor);
    if (node) return node;
    const { region, members } = constructor;
    if (members) {
      const all = solver.node(region);
      this.#instances.set(constructor, all);
      solver.later(() => solver.include(this.instancesOf(members, { region }), all));
      return all;
    }
    const instance = values.create({ className: 'Object', region, instanceOf: constructor });
    this.#instances.set(constructor, (node = values.nodeOf(instance)));
    heap.setPrototype(instance, heap.read(constructor, keys.name('prototype')).node);
    return node;
  }
}
