import type { Edge, Result, ResultFunction } from '../result-schema.ts';

/** One function on a call path, with the edge that leads to it. The first has none. */
export interface Step {
  readonly function: ResultFunction;
  readonly via: Edge | null;
}

/** A shortest call path to every function that is reached. */
export class CallPaths {
  /** Null where a path starts, and undefined where none leads. */
  readonly #via: (Edge | null | undefined)[] = [];

  constructor(private readonly result: Pick<Result, 'functions' | 'edges'>) {
    const { functions, edges } = result;
    const outgoing = functions.map((): Edge[] => []);
    const isCalled = new Set<number>();
    for (const edge of edges) {
      if (edge.from === null || edge.from === edge.to) continue;
      outgoing[edge.from].push(edge);
      isCalled.add(edge.to);
    }
    const reached = functions.filter((fn) => fn.reachable);
    this.#spread(
      reached.filter((fn) => fn.entry),
      outgoing,
    );
    // What is left is run by the host or by a library's user, and may form cycles.
    this.#spread(
      reached.filter(({ id }) => !isCalled.has(id)),
      outgoing,
    );
    for (const fn of reached) this.#spread([fn], outgoing);
  }

  #spread(starts: readonly ResultFunction[], outgoing: readonly Edge[][]): void {
    const queue = starts.map(({ id }) => id).filter((id) => this.#via[id] === undefined);
    for (const id of queue) this.#via[id] = null;
    for (const id of queue) {
      for (const edge of outgoing[id]) {
        if (this.#via[edge.to] !== undefined) continue;
        this.#via[edge.to] = edge;
        queue.push(edge.to);
      }
    }
  }

  /** The last edge of the path. */
  via(id: number): Edge | null | undefined {
    return this.#via[id];
  }

  /** Empty if the function is not reached. */
  to(id: number): Step[] {
    const steps: Step[] = [];
    for (let next: number | null = id; next !== null && this.#via[next] !== undefined;) {
      const via: Edge | null = this.#via[next]!;
      steps.push({ function: this.result.functions[next], via });
      next = via && via.from;
    }
    return steps.reverse();
  }
}
