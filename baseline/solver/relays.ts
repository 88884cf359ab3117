import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Observations } from '../observations.ts';
import type { Origin, Relay } from '../semantics/frame.ts';

/** Stands for all the sites that share one analysis of a conversion, and gives each of them the edges that it makes. */
export class ConversionRelay implements Relay {
  readonly #callees = new Set<IRFunction>();
  readonly #sources = new Set<Site | Relay>();

  constructor(
    readonly id: string,
    private readonly observations: Observations,
  ) {}

  serve({ site, relay }: Origin): void {
    const source = relay ?? site;
    if (this.#sources.has(source)) return;
    this.#sources.add(source);
    for (const callee of this.#callees) this.#tell(source, callee);
  }

  addCallee(callee: IRFunction): void {
    if (this.#callees.has(callee)) return;
    this.#callees.add(callee);
    for (const source of this.#sources) this.#tell(source, callee);
  }

  #tell(source: Site | Relay, callee: IRFunction): void {
    if ('addCallee' in source) source.addCallee(callee);
    else this.observations.addEdge(source, callee, 'implicit');
  }
}
