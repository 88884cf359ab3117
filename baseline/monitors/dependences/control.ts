import type { Block, Code } from '../../../frontend/ir/functions.ts';
import { normalSuccessors } from '../../../frontend/ir/operands.ts';
import type { Site } from '../../../frontend/ir/sites.ts';
import type { Step } from './nodes.ts';

/** `local` comes from the statement around, `explicit` from a jump or a `throw`, `implicit` from the language's errors. */
export type ControlKind = 'local' | 'explicit' | 'implicit';

export interface Controller {
  readonly step: Step;
  readonly block: Block;
  readonly kind: ControlKind;
}

/** The steps whose exceptions count, and whether the program itself may have thrown them. */
export type Throwers = (step: Step, block: Block) => 'explicit' | 'implicit' | undefined;

/** A stretch of a block that only its last step can leave. */
interface Segment {
  readonly block: Block;
  readonly last: Step;
}

/** By vertex. Vertex 0 is the exit. */
type Graph = readonly (readonly number[])[];

/** The vertices in postorder of a search from the exit against the edges. An endless loop is given a way out. */
function backwardOrder(successors: number[][]): number[] {
  const predecessors = successors.map((): number[] => []);
  successors.forEach((targets, from) => targets.forEach((to) => predecessors[to].push(from)));
  const seen = new Set([0]);
  const order: number[] = [];
  const search = (root: number): void => {
    seen.add(root);
    for (const path = [root]; path.length > 0;) {
      const next = predecessors[path.at(-1)!].pop();
      if (next === undefined) order.push(path.pop()!);
      else if (!seen.has(next)) path.push((seen.add(next), next));
    }
  };
  search(0);
  order.pop();
  for (let vertex = successors.length - 1; vertex > 0; vertex--) {
    if (seen.has(vertex)) continue;
    successors[vertex].push(0);
    search(vertex);
  }
  return [...order, 0];
}

/** For each vertex, those that decide whether it runs: its postdominance frontier (Ferrante, Ottenstein and Warren). */
function frontiersOf(graph: Graph): Set<number>[] {
  const successors = graph.map((targets) => [...targets]);
  const order = backwardOrder(successors);
  const rank: number[] = [];
  order.forEach((vertex, position) => (rank[vertex] = position));
  const postdominators: (number | undefined)[] = [0];
  const common = (left: number, right: number): number => {
    while (left !== right) {
      if (rank[left] < rank[right]) left = postdominators[left]!;
      else right = postdominators[right]!;
    }
    return left;
  };
  const fromExit = order.slice(0, -1).reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const vertex of fromExit) {
      const nearest = successors[vertex].filter((next) => postdominators[next] !== undefined).reduce(common);
      changed ||= postdominators[vertex] !== nearest;
      postdominators[vertex] = nearest;
    }
  }
  const frontiers = graph.map(() => new Set<number>());
  for (const vertex of fromExit) {
    for (const next of graph[vertex].length > 1 ? graph[vertex] : []) {
      for (let runner = next; runner !== postdominators[vertex]; runner = postdominators[runner]!)
        frontiers[runner].add(vertex);
    }
  }
  return frontiers;
}

const encloses = (outer: Site | undefined, inner: Site | undefined): boolean =>
  !outer || !inner || (outer.start <= inner.start && inner.end <= outer.end);

/** The control dependences within one function. */
export class ControlDependences {
  readonly #segments: Segment[] = [undefined!];
  readonly #segmentOf = new Map<Step, number>();
  readonly #withoutErrors: Set<number>[];
  readonly #withErrors: Set<number>[];
  readonly #known = new Map<Step, Controller[]>();

  constructor({ blocks }: Code, throwers: Throwers) {
    const firsts = blocks.map((block) => {
      const first = this.#segments.length;
      for (const step of [...block.instructions, block.terminator]) {
        this.#segmentOf.set(step, this.#segments.length);
        if (step === block.terminator || throwers(step, block)) this.#segments.push({ block, last: step });
      }
      return first;
    });
    const graphOf = (hasErrors: boolean): Graph =>
      this.#segments.map((segment, vertex) => {
        if (vertex === 0) return [];
        const { block, last } = segment;
        const handler = block.handler ? firsts[block.handler.index] : 0;
        if (last === block.terminator) {
          if (last.op === 'throw' || last.op === 'return') return [last.op === 'throw' ? handler : 0];
          return normalSuccessors(block).map(({ index }) => firsts[index]);
        }
        return hasErrors || throwers(last, block) === 'explicit' ? [vertex + 1, handler] : [vertex + 1];
      });
    this.#withoutErrors = frontiersOf(graphOf(false));
    this.#withErrors = frontiersOf(graphOf(true));
  }

  /** The steps that decide whether this one runs. `site` tells the statements that it lies in. */
  of(step: Step, site: Site | undefined): readonly Controller[] {
    let controllers = this.#known.get(step);
    if (!controllers) this.#known.set(step, (controllers = this.#find(this.#segmentOf.get(step)!, site)));
    return controllers;
  }

  #find(vertex: number, site: Site | undefined): Controller[] {
    const kinds = new Map<number, ControlKind>();
    const direct = this.#withoutErrors[vertex];
    // Were the jumps taken out, the statements around those would control it directly.
    const around = new Set(direct);
    for (const each of around) {
      const { last } = this.#segments[each];
      if (last.op === 'branch' && encloses(last.statement, site)) kinds.set(each, 'local');
      else {
        if (direct.has(each)) kinds.set(each, 'explicit');
        for (const outer of this.#withoutErrors[each]) around.add(outer);
      }
    }
    for (const each of this.#withErrors[vertex]) if (!kinds.has(each)) kinds.set(each, 'implicit');
    return [...kinds].map(([each, kind]) => ({
      step: this.#segments[each].last,
      block: this.#segments[each].block,
      kind,
    }));
  }
}
