import type * as ESTree from 'estree';

export type Goal = 'script' | 'module' | 'commonjs';

export interface ParsedSource {
  /** Plain ESTree. Every node has `start` and `end`; functions and calls made by desugaring have `synthetic: true`. */
  readonly ast: ESTree.Program;
  readonly goal: Goal;
}

export class SourceSyntaxError extends Error {
  override readonly name = 'SourceSyntaxError';

  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** What the nodes of all parsers have in common. */
export interface AnyNode {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

export const isNode = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && typeof (value as AnyNode).type === 'string';

/** Visits each node once, even one that the tree holds twice, as it does the name in `{ a }`. */
export function forEachNode(root: object, visit: (node: AnyNode) => void): void {
  const nodes = new Set([root as AnyNode]);
  for (const node of nodes) {
    visit(node);
    for (const field of Object.values(node)) {
      if (isNode(field)) nodes.add(field);
      else if (Array.isArray(field)) for (const element of field) if (isNode(element)) nodes.add(element);
    }
  }
}

export function shiftOffsets(root: object, distance: number): void {
  if (distance === 0) return;
  forEachNode(root, (node) => {
    node.start += distance;
    node.end += distance;
  });
}
