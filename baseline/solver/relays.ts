import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Label } from '../domains/labels.ts';
import type { Origin, Relay } from '../semantics/frame.ts';
import type { Machine } from '../semantics/machine.ts';

/** Stands for all the sites that share one analysis of a conversion, and gives each of them the edges that it makes. */
export class ConversionRelay implements Relay {
  readonly #callees = new Map<IRFunction, Label>();
  readonly #sources = new Set<Site | Relay>();

  constructor(
    readonly id: string,
    private readonly machine: Pick<Machine, 'observations' | 'restriction'>,
  ) {}

  serve({ site, relay }: Origin): void {
    const source = relay ?? site;
    if (this.#sources.has(source)) return;
    this.#sources.add(source);
    for (const callee of this.#callees.values()) this.#tell(source, callee);
  }

  addCallee(callee: Label): void {
    if (this.#callees.has(callee.fn!)) return;
    this.#callees.set(callee.fn!, callee);
    for (const source of this.#sources) this.#tell(source, callee);
  }

  #tell(source: Site | Relay, callee: Label): void {
    if ('addCallee' in source) return source.addCallee(callee);
    const { observations, restriction } = this.machine;
    const isAllowed = restriction?.callees(source, [callee], undefined, 'implicit').length !== 0;
    if (isAllowed) observations.addEdge(source, callee.fn!, 'implicit');
  }
}
