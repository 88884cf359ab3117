import type * as ESTree from 'estree';
import { parse } from 'meriyah';

export interface Range {
  readonly start: number;
  readonly end: number;
}

export type Node = ESTree.Node & Range;

/** A node, and the field of its parent that holds it. */
export interface Placed {
  readonly node: Node;
  readonly parent: Placed | undefined;
  readonly field: string;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

export const childrenOf = (parent: Placed): Placed[] =>
  Object.entries(parent.node).flatMap(([field, value]) =>
    [value]
      .flat()
      .filter(isNode)
      .map((node) => ({ node, parent, field })),
  );

/** Every node of a script, each before those inside it. Throws if the text does not parse. */
export function nodesOf(source: string): Placed[] {
  const nodes: Placed[] = [];
  const visit = (placed: Placed): void => {
    nodes.push(placed);
    childrenOf(placed).forEach(visit);
  };
  visit({
    node: parse(source, { ranges: true, lexical: true, webcompat: true }) as Node,
    parent: undefined,
    field: '',
  });
  return nodes;
}

export const isFunction = (node: Node): node is ESTree.Function & Range => node.type.includes('Function');

export const contains = ({ start, end }: Range, offset: number): boolean => start <= offset && offset < end;

export const keyOf = ({ start, end }: Range): string => `${start}:${end}`;

const MAX_QUOTE = 70;

/** The text of a range, on one line, for a message. */
export function quote(source: string, { start, end }: Range): string {
  const text = source.slice(start, end).replace(/\s+/g, ' ');
  return `\`${text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}...` : text}\``;
}
