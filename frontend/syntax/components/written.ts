import type { Range } from '../../source-file.ts';
import { forEachNode, isNode, type AnyNode } from '../tree.ts';
import type { Generated } from './origins.ts';

/** The constructs whose identity matters: results list functions and calls, and the analyses tell objects by their place. */
export type Kind = 'function' | 'method' | 'call' | 'literal';

export function kindOf(node: AnyNode): Kind | undefined {
  if (/^(Arrow)?Function(Expression|Declaration)$/.test(node.type)) return 'function';
  if (/^(MethodDefinition|(Object|Class|ClassPrivate)Method)$/.test(node.type)) return 'method';
  if (node.type === 'Property') return node.method || node.kind !== 'init' ? 'method' : undefined;
  if (/^((Optional)?Call|New|TaggedTemplate)Expression$/.test(node.type)) return 'call';
  return /^(Object|Array)Expression$/.test(node.type) ? 'literal' : undefined;
}

/** Where the first name or constant in a node starts. Some compilers map nothing else. */
function firstLeafOf(node: AnyNode): number {
  if (/^(Identifier|Literal)$/.test(node.type)) return node.start;
  const children = Object.values(node).flat().filter(isNode);
  for (const child of children.filter(({ start }) => start >= node.start).sort((a, b) => a.start - b.start)) {
    const found = firstLeafOf(child);
    if (found >= 0) return found;
  }
  return -1;
}

/** The places in the source that a generated node's start, end and first name may be. */
export interface Clues {
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  readonly leaves: readonly number[];
}

export const cluesTo = (node: AnyNode, generated: Generated): Clues => ({
  starts: generated.exactly(node.start),
  ends: generated.exactly(node.end),
  leaves: generated.mapsOnlyNames ? generated.firstWithin(node) : [],
});

/** What the user has written in a component, as against what its compiler adds. */
export class Written {
  /** By kind and clue. Those that share one lie within each other. */
  readonly #ranges = new Map<string, Range[]>();
  readonly #taken = new Set<Range>();

  /** Adds all below a node of ESTree or Babel, whose offsets count from `base`. */
  addTree(root: object | null | undefined, base = 0): void {
    if (!root) return;
    forEachNode(root, (node) => {
      // A compiler may print `key: function () {}` as a method.
      const isLikeMethod = node.type === 'Property' && (node.value as AnyNode).type === 'FunctionExpression';
      const kind = isLikeMethod ? 'method' : kindOf(node);
      if (!kind || typeof node.start !== 'number') return;
      const range = { start: base + node.start, end: base + node.end };
      for (const clue of [`start ${range.start}`, `end ${range.end}`, `leaf ${base + firstLeafOf(node)}`]) {
        if (!this.#ranges.get(`${kind} ${clue}`)?.push(range)) this.#ranges.set(`${kind} ${clue}`, [range]);
      }
    });
  }

  /** Each is given out once, the innermost first: a compiler's wrapper shares its ends with what it wraps. */
  take(kind: Kind, { starts, ends, leaves }: Clues): Range | undefined {
    const at = (clue: string, offsets: readonly number[]): Range[] =>
      offsets
        .flatMap((offset) => this.#ranges.get(`${kind} ${clue} ${offset}`) ?? [])
        .sort((a, b) => a.end - a.start - (b.end - b.start));
    const [from, to] = [at('start', starts), at('end', ends)];
    const candidates = [
      ...from.filter((range) => to.includes(range)),
      ...(kind === 'call' ? [] : from),
      ...to,
      ...at('leaf', leaves),
    ];
    const found = candidates.find((range) => !this.#taken.has(range));
    if (found) this.#taken.add(found);
    return found;
  }
}
