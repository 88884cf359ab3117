import type { Block, IRFunction } from '../../../frontend/ir/functions.ts';
import type { Site } from '../../../frontend/ir/sites.ts';
import { Arguments } from '../../domains/arguments.ts';
import type { Value } from '../../domains/values.ts';
import type { Entry } from '../../semantics/frame.ts';
import type { Node, Nodes, Role, Step } from './nodes.ts';

/** Among the parameters, these come before the positional ones. */
const RECEIVER = 0;
const REST = 1;
const FIRST = 2;

/** The entry with its receiver and each argument replaced. */
export function mapEntry(entry: Entry, replace: (value: Value, slot: number) => Value): Entry {
  const { callee, receiver, newTarget, scope, args } = entry;
  const leading = args.leading.map((value, position) => replace(value, FIRST + position));
  const more = args.more.isBottom ? args.more : replace(args.more, REST);
  const replaced = new Arguments(leading, args.required, more);
  return { callee, receiver: replace(receiver, RECEIVER), newTarget, scope, args: replaced };
}

/** One call of one of the user's functions in one context, or of a model together with the helpers that it calls. */
export class Activation {
  /** All its nodes depend on this one, which depends on the calls. */
  readonly start: Node;
  /** The nodes of its branches, and of the steps that may throw. */
  readonly controllers = new Map<Step, Node>();
  /** What it was last entered with. */
  entry: Entry | undefined;
  /** Whether the contents of its arguments have been asked for. */
  isDeep = false;
  /** Set for a built-in whose arguments only choose what it makes up. */
  isLookup = false;
  readonly #parameters: Node[] = [];
  #exceptions: Map<Block | undefined, Node[]> | undefined;
  #result: Node | undefined;
  #failure: Node | undefined;
  #inputs: Node | undefined;
  #material: Node | undefined;
  #decisions: Node | undefined;

  constructor(
    private readonly nodes: Nodes,
    readonly fn: IRFunction,
    /** That of a model is the user's site that reached it. */
    readonly site: Site | undefined,
    /** The name of a built-in. */
    readonly name: string | undefined,
  ) {
    this.start = this.#create('operation');
  }

  get isModel(): boolean {
    return this.fn.role === 'glue';
  }

  get result(): Node {
    return (this.#result ??= this.#create('copy'));
  }

  /** What decides whether it throws. A model may reject any argument. */
  get failure(): Node {
    if (this.#failure) return this.#failure;
    this.#failure = this.#create('operation');
    return this.isModel ? this.#failure.dependOn(this.inputs, 'address') : this.#failure;
  }

  /** All that a model is given. */
  get inputs(): Node {
    if (this.#inputs) return this.#inputs;
    const inputs = (this.#inputs = this.#create('operation'));
    this.#parameters.forEach((parameter) => inputs.dependOn(parameter, 'weak'));
    return inputs;
  }

  /** What the values that a model makes up are made from. */
  get material(): Node {
    if (this.#material) return this.#material;
    const material = (this.#material = this.#create('operation'));
    if (!this.isLookup) return material.dependOn(this.inputs, 'weak');
    return material.dependOn(this.inputs, 'address').dependOn(this.receiver, 'weak');
  }

  /** The conditions within a model. They choose its result, and whether it calls back. */
  get decisions(): Node {
    if (this.#decisions) return this.#decisions;
    this.result.dependOn((this.#decisions = this.#create('operation')), 'address');
    return this.#decisions;
  }

  get receiver(): Node {
    return this.#parameterIn(RECEIVER);
  }

  /** What reaches the handler, or leaves the activation. What the program itself has thrown is kept apart. */
  exception(handler: Block | undefined, isStated: boolean): Node {
    const ways = (this.#exceptions ??= new Map<Block | undefined, Node[]>());
    if (!ways.has(handler)) ways.set(handler, []);
    return (ways.get(handler)![Number(isStated)] ??= this.nodes.create('copy'));
  }

  parameter(position: number): Node {
    return this.#parameterIn(FIRST + position);
  }

  /** Connects the arguments to the parameters. A further caller then adds no provenance, and so wakes nothing. */
  enter(entry: Entry): Entry {
    return (this.entry = mapEntry(entry, (value, slot) => this.#parameterIn(slot).take(0, value).define(value)));
  }

  #parameterIn(slot: number): Node {
    if (this.#parameters[slot]) return this.#parameters[slot];
    const parameter = (this.#parameters[slot] = this.#create('copy'));
    this.#inputs?.dependOn(parameter, 'weak');
    return parameter;
  }

  #create(role: Role): Node {
    return this.nodes.create(role, { activation: this, site: this.site });
  }
}
