import type { ObjectTemplate } from '../../models/templates.ts';
import { isNumeric, spellingOf, type Key } from '../constraints/keys.ts';
import type { Values } from '../constraints/values.ts';
import type { Node, Solver, Token } from '../solver/solver.ts';
import type { Fields } from './fields.ts';

/**
 * An array, an `arguments` object, a literal or a model's own object. Names say nothing of where a function goes when
 * it is spread, listed, described or queued, so these few objects keep their contents as well.
 */
export class Container {
  readonly named = new Map<Key, Node>();
  slots: Map<string, Node> | undefined = undefined;
  /** What is stored under a key that is not known, and that together with all the named. */
  unnamed: Node | undefined = undefined;
  everything: Node | undefined = undefined;

  constructor(
    readonly isList: boolean,
    /** The built-in that it is, or else inherits from. Undefined if that is not known. */
    readonly template: ObjectTemplate | 'none' | undefined,
  ) {}
}

export class Containers {
  readonly #byToken = new Map<Token, Container>();

  constructor(
    private readonly solver: Solver,
    private readonly values: Values,
    private readonly fields: Fields,
  ) {}

  create(className: string, template: Container['template']): { container: Container; node: Node } {
    const { token } = this.values.create({ className });
    const container = new Container(className === 'Array' || className === 'Arguments', template);
    this.#byToken.set(token, container);
    return { container, node: this.solver.singleton(token) };
  }

  of(token: Token): Container | undefined {
    const known = this.#byToken.get(token);
    if (known) return known;
    const template = this.values.entity(token)?.template;
    // The state of a model is a built-in. The objects that programs see by name are not told apart.
    if (!template?.singleton || template.code || template.class === 'Symbol' || template.name === 'globalThis') {
      return undefined;
    }
    const container = new Container(template.class === 'Array', template);
    this.#byToken.set(token, container);
    for (const [name, value] of Object.entries(template.slots ?? {})) {
      this.fields.fill(this.slot(container, name), value, true);
    }
    return container;
  }

  named(container: Container, key: Key): Node {
    let node = container.named.get(key);
    if (node) return node;
    container.named.set(key, (node = this.solver.node()));
    if (container.everything && this.#isElement(container, key)) this.solver.include(node, container.everything);
    return node;
  }

  unnamed(container: Container): Node {
    return (container.unnamed ??= this.solver.node());
  }

  everything(container: Container): Node {
    if (container.everything) return container.everything;
    const node = (container.everything = this.solver.node());
    this.solver.include(this.unnamed(container), node);
    for (const [key, named] of container.named) if (this.#isElement(container, key)) this.solver.include(named, node);
    return node;
  }

  slot(container: Container, name: string): Node {
    let node = container.slots?.get(name);
    if (!node) (container.slots ??= new Map<string, Node>()).set(name, (node = this.solver.node()));
    return node;
  }

  /** Adds what the container inherits from built-ins under this key. */
  addInherited(container: Container, key: Key, result: Node): void {
    const spelling = spellingOf(this.values, key);
    let template = container.template === 'none' ? undefined : container.template;
    while (template && spelling !== undefined) {
      const property = template.property(spelling);
      if (property) return this.fields.fill(result, property.value, true);
      const [prototype] = template.prototype;
      template = prototype?.kind === 'builtin' ? this.values.builtin(prototype.name)?.template : undefined;
    }
  }

  isIndex(key: Key): boolean {
    const name = this.values.text(key);
    return name !== undefined && isNumeric(name);
  }

  #isElement(container: Container, key: Key): boolean {
    return !container.isList || this.isIndex(key);
  }
}
