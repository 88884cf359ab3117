import type { Block } from '../../../frontend/ir/functions.ts';
import type { Instruction, Terminator } from '../../../frontend/ir/instructions.ts';
import type { Site } from '../../../frontend/ir/sites.ts';
import type { Label } from '../../domains/labels.ts';
import { union } from '../../domains/sorted-sets.ts';
import type { Strings } from '../../domains/strings.ts';
import type { Provenance, Value } from '../../domains/values.ts';
import type { Activation } from './activations.ts';

export type Step = Instruction | Terminator;

/**
 * How a node depends on another, apart from the control flow of its own function.
 * - `strong`, `weak`: it is made from the other's value, certainly or possibly.
 * - `address`: the other's value only chooses what it reads, writes or calls.
 * - `call`: it runs when the other does.
 * - `explicit`, `implicit`: it throws because the other does.
 */
export type Link = 'strong' | 'weak' | 'address' | 'call' | 'explicit' | 'implicit';

/**
 * - `copy`: its value is one of its operands'.
 * - `concatenation`: its first two operands are the sides of a `+`.
 * - `invention`: a model has made its value up, since only the host knows it.
 * - `test`: a branch.
 */
export type Role = 'copy' | 'concatenation' | 'operation' | 'invention' | 'test';

/** Such an object stands for many, and all that is known of its content is where the pointer came from. */
export const isHostData = (label: Label): boolean => label.initial !== undefined && !label.singleton;

const isOlder = (left: Node, right: Node): boolean => left.id < right.id;

/** The nodes that last defined a value. */
export class Definitions implements Provenance {
  constructor(readonly nodes: readonly Node[]) {}

  join(other: this): this {
    const nodes = union(this.nodes, other.nodes, isOlder);
    return nodes === this.nodes ? this : nodes === other.nodes ? other : (new Definitions(nodes) as this);
  }
}

/** What is remembered of all the values that one place has held. */
export class Sample {
  text: Strings | undefined = undefined;
  hasValue = false;
  mayBeNumber = false;
  mayBeObject = false;
  mayBeHostData = false;

  protected include({ strings, numbers, objects }: Value): void {
    this.hasValue = true;
    this.mayBeNumber ||= numbers !== undefined;
    if (strings) this.text = this.text?.join(strings) ?? strings;
    if (objects.length === 0) return;
    this.mayBeObject = true;
    this.mayBeHostData ||= objects.some(isHostData);
  }
}

export class Operand extends Sample {
  definitions: Definitions | undefined = undefined;
  link: 'strong' | 'weak' | 'address' = 'strong';

  /** Data outweighs an address, and doubt outweighs certainty. */
  add(value: Value, link: Operand['link']): void {
    const more = value.provenance as Definitions | undefined;
    if (!this.definitions || this.link === 'address') this.link = link;
    else if (link !== 'strong') this.link = 'weak';
    if (more) this.definitions = this.definitions?.join(more) ?? more;
    if (link !== 'address') this.include(value);
  }
}

/** Where in the user's code a node stands. In a model it has the site that reached the model, and no block. */
export interface Position {
  readonly activation?: Activation;
  readonly site?: Site;
  readonly block?: Block;
  readonly step?: Step;
}

/** One step in one context, or a junction through which several steps depend on several others. */
export class Node extends Sample implements Position {
  readonly activation: Activation | undefined;
  readonly site: Site | undefined;
  readonly block: Block | undefined;
  readonly step: Step | undefined;
  /** By slot. */
  readonly operands: (Operand | undefined)[] = [];
  links: Map<Node, Link> | undefined = undefined;
  #alone: Definitions | undefined;

  constructor(
    readonly id: number,
    readonly role: Role,
    { activation, site, block, step }: Position,
  ) {
    super();
    this.activation = activation;
    this.site = site;
    this.block = block;
    this.step = step;
  }

  take(slot: number, value: Value, link: Operand['link'] = 'strong'): this {
    (this.operands[slot] ??= new Operand()).add(value, link);
    return this;
  }

  dependOn(other: Node, link: Link): this {
    (this.links ??= new Map<Node, Link>()).set(other, link);
    return this;
  }

  /** The value, as defined by this node alone. So provenance never piles up along a chain of steps. */
  define(value: Value): Value {
    if (value.isBottom) return value;
    this.include(value);
    return value.withProvenance((this.#alone ??= new Definitions([this])));
  }
}

/** Numbers the nodes. Unless it is to list them, those that nothing depends on are left to the garbage collector. */
export class Nodes {
  readonly all: Node[] = [];
  count = 0;

  constructor(private readonly lists: boolean) {}

  create(role: Role, position: Position = {}): Node {
    const node = new Node(this.count++, role, position);
    if (this.lists) this.all.push(node);
    return node;
  }
}

/** A junction for each key that is asked for. */
export class Junctions<Key> {
  readonly #junctions = new Map<Key, Node>();

  constructor(private readonly nodes: Nodes) {}

  at(key: Key): Node {
    let junction = this.#junctions.get(key);
    if (!junction) this.#junctions.set(key, (junction = this.nodes.create('operation')));
    return junction;
  }
}

/** The objects of one allocation site, in whatever context. */
export const kinOf = (label: Label): object => label.family ?? label;
