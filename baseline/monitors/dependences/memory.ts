import type { Label } from '../../domains/labels.ts';
import { May } from '../../domains/properties.ts';
import { Flag, Value } from '../../domains/values.ts';
import type { Heap } from '../../heap/heap.ts';
import { Lookup } from '../../semantics/lookup.ts';
import type { Access } from './accesses.ts';
import { Junctions, kinOf, type Node, type Nodes } from './nodes.ts';

/** A key that is known from the syntax, or the value of a computed one. */
export type AccessKey = string | Value;

export const nameOfKey = (key: AccessKey): string | undefined =>
  typeof key === 'string' ? key : key.isConstant ? String(key.constant) : undefined;

/** What the heap does not keep with its values: who gave objects their keys, and what was written to the host. */
export class Memory {
  readonly #shapes: Junctions<object>;
  readonly #removals: Junctions<object>;
  readonly #keys: Junctions<object>;
  readonly #attributes = new Map<Label, Junctions<string>>();

  constructor(private readonly nodes: Nodes) {
    this.#shapes = new Junctions(nodes);
    this.#removals = new Junctions(nodes);
    this.#keys = new Junctions(nodes);
  }

  /** A step that runs at `point` may add a key to the objects, or change the state that a model keeps in them. */
  noteWrite({ kind, base, key }: Access, value: Value, point: Node): void {
    const choice = key === 'length' ? value : typeof key === 'object' && !key.isConstant ? key : undefined;
    for (const label of base.objects) {
      if (label.initial) continue;
      const shape = this.#shapes.at(kinOf(label)).dependOn(point, 'call');
      if (choice?.provenance) shape.take(0, choice, 'address');
      if (kind === 'remove') this.#removals.at(kinOf(label)).dependOn(point, 'call');
      else if (typeof key === 'object' && key.provenance && key.strings?.isFinite === false)
        this.#keys.at(kinOf(label)).take(0, key, 'weak');
    }
  }

  /** The heap forgets what is assigned to a property such as `value`, since the host may change it. */
  noteHostWrite(heap: Heap, { objects }: Value, name: string, value: Value): void {
    for (const label of objects) {
      if (label.initial && new Lookup(heap, 'shape').searchKey([label], name).found.may(May.beVolatile))
        this.#attribute(label, name).take(0, value, 'weak');
    }
  }

  dependOnShape(node: Node, { objects }: Value): void {
    for (const label of objects) if (!label.initial) node.dependOn(this.#shapes.at(kinOf(label)), 'call');
  }

  dependOnKeys(node: Node, { objects }: Value): void {
    for (const label of objects) if (!label.initial) node.dependOn(this.#keys.at(kinOf(label)), 'weak');
  }

  /** What a read depends on besides the writes that it finds. */
  dependOnRead(node: Node, base: Value, name: string | undefined, result: Value): void {
    const mayBeAbsent = result.has(Flag.undefined);
    const isUnknown = result.strings?.isFinite === false || typeof result.numbers === 'string';
    for (const label of base.objects) {
      if (label.initial) {
        if (isUnknown && name !== undefined) node.dependOn(this.#attribute(label, name), 'weak');
      } else if (name === 'length' && label.traits.class === 'Array')
        node.dependOn(this.#shapes.at(kinOf(label)), 'call');
      else if (mayBeAbsent) node.dependOn(this.#removals.at(kinOf(label)), 'call');
    }
  }

  /** The value, and all the data that can be reached from it in the program's own objects. */
  gather(heap: Heap, node: Node, slot: number, value: Value, sawBuiltin: (label: Label) => void): void {
    const reached = new Set(value.objects);
    const take = (content: Value): void => {
      if (content.provenance) node.take(slot, Value.UNDEFINED.withProvenance(content.provenance), 'weak');
      for (const label of content.objects) reached.add(label);
    };
    for (const label of reached) {
      if (label.initial) sawBuiltin(label);
      if (label.initial || label.isCallable) continue;
      const object = heap.read(label);
      node.dependOn(this.#keys.at(kinOf(label)), 'weak').dependOn(this.#shapes.at(kinOf(label)), 'call');
      for (const key of object.keys()) take(object.own(key).value);
      for (const { property } of object.unlisted) take(property.value);
    }
  }

  #attribute(label: Label, name: string): Node {
    if (!this.#attributes.has(label)) this.#attributes.set(label, new Junctions(this.nodes));
    return this.#attributes.get(label)!.at(name);
  }
}
