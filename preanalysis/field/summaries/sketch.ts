import type { EdgeKind } from '../../../baseline/observations.ts';
import type { Node } from '../../solver/solver.ts';
import type { Token } from '../../solver/tokens.ts';
import type { Analysis } from '../analysis.ts';
import { insideModel, via } from '../attribution.ts';
import type { Call, Place } from '../calls.ts';
import { allOf, type Arguments } from '../frames.ts';
import type { Key } from '../keys.ts';
import type { Entity, Native } from '../values.ts';

/** Adds the constraints of a call of a built-in, and gives its result if that is followed. */
export type Summary = (sketch: Sketch) => Node | void;

export type Summaries = Readonly<Record<string, Summary>>;

/** The same summary for each of the members, whose names are separated by spaces. */
export const each = (owner: string, members: string, summary: Summary): Summaries =>
  Object.fromEntries(members.split(' ').map((member) => [owner ? `${owner}.${member}` : member, summary]));

/** One call of a built-in, and the words in which its summary is written. */
export class Sketch {
  readonly place: Place;

  constructor(
    readonly analysis: Analysis,
    readonly call: Call,
    readonly builtin: Entity,
  ) {
    const { frame, region, attribution } = call;
    this.place = { frame, region, attribution: insideModel(attribution) };
  }

  get self(): Node {
    return this.call.receiver;
  }

  arg(position: number): Node {
    return this.analysis.argument(this.call.args, position);
  }

  /** The arguments from this position on. */
  args(from = 0): readonly Node[] {
    const { positional, rest } = this.call.args;
    return allOf({ positional: positional.slice(from), rest });
  }

  union(...nodes: Node[]): Node {
    return this.analysis.solver.union(nodes, this.place.region);
  }

  filter(node: Node, test: (token: Token) => boolean): Node {
    return this.analysis.solver.filter(node, test, this.place.region);
  }

  /** A node that others can be added to. */
  variable(): Node {
    return this.analysis.solver.node(this.place.region);
  }

  get(base: Node, key: string | Key | Node): Node {
    return this.analysis.access.get(base, this.#key(key), this.place);
  }

  set(base: Node, key: string | Key | Node, value: Node): void {
    this.analysis.access.set(base, this.#key(key), value, this.place);
  }

  slot(base: Node, name: string): Node {
    return this.analysis.access.read(base, this.analysis.keys.slot(name), this.place);
  }

  setSlot(base: Node, name: string, value: Node): void {
    this.analysis.access.write(base, this.analysis.keys.slot(name), value);
  }

  elements(list: Node): Node {
    return this.analysis.access.read(list, this.analysis.keys.elements, this.place);
  }

  addElements(list: Node, ...items: Node[]): Node {
    for (const item of items) this.analysis.access.write(list, this.analysis.keys.unnamed, item);
    return list;
  }

  iterate(iterable: Node): Node {
    return this.analysis.lists.iterate(iterable, this.place);
  }

  /** A new list with any number of these elements. */
  list(elements: Node, inherits?: string): Node {
    return this.analysis.lists.create({ positional: [], rest: elements }, this.place, inherits);
  }

  tuple(...positional: Node[]): Node {
    return this.analysis.lists.create({ positional }, this.place);
  }

  object(inherits = 'Object.prototype', className = 'Object'): Node {
    const { values } = this.analysis;
    return values.nodeOf(values.create({ className, region: this.place.region, inherits }));
  }

  native(code: Native): Node {
    const { values } = this.analysis;
    return values.nodeOf(
      values.create({ className: 'Function', region: this.place.region, inherits: 'Function.prototype', code }),
    );
  }

  /** What a built-in constructor makes: the instance of a subclass, or else what `make` gives. */
  constructed(make: () => Node): Node {
    const { newTarget } = this.call;
    return newTarget === undefined || newTarget === 'callee'
      ? make()
      : this.analysis.functions.instancesOf(newTarget, this.place);
  }

  callBack(callee: Node, receiver: Node, positional: readonly Node[], kind?: EdgeKind): Node {
    return this.invoke(callee, receiver, { positional }, undefined, kind);
  }

  invoke(callee: Node, receiver: Node, args: Arguments, newTarget?: Call['newTarget'], kind?: EdgeKind): Node {
    const { frame, region, attribution } = this.place;
    const result = this.variable();
    const forwards = (this.call.forwards ?? 0) + 1;
    // A built-in may be its own callback.
    if (forwards <= 4)
      this.analysis.calls.invoke(callee, {
        frame,
        region,
        attribution: kind ? via(attribution, kind) : attribution,
        receiver,
        args,
        newTarget,
        result,
        forwards,
      });
    return result;
  }

  #key(key: string | Key | Node): Key | Node {
    return typeof key === 'string' ? this.analysis.keys.name(key) : key;
  }
}
