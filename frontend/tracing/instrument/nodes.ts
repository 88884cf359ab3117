import type * as ESTree from 'estree';
import { isAnonymousDefinition, isFunctionExpression } from '../../scopes/syntax-facts.ts';
import type { Range } from '../../source-file.ts';
import { isNode, type AnyNode } from '../../syntax/tree.ts';

/** A node as it was parsed. One of TypeScript or JSX has a type that is not listed. */
export type Node = ESTree.Node;

const TYPE_WRAPPERS = /^TS(AsExpression|SatisfiesExpression|NonNullExpression|TypeAssertion|InstantiationExpression)$/;

export const fieldsOf = (node: Node): AnyNode => node as unknown as AnyNode;

/** A copy, which does not hold on to the tree. */
export function spanOf(node: Node): Range {
  const { start, end } = fieldsOf(node);
  return { start, end };
}

/** The expression within `as`, `!` and their kin. */
export const untyped = (node: Node): Node =>
  TYPE_WRAPPERS.test(node.type) ? untyped(fieldsOf(node).expression as Node) : node;

export const isAnonymous = (node: Node): boolean => isAnonymousDefinition(untyped(node));

/** Whether evaluating it runs none of the program's code. */
export function isInert(node: Node): boolean {
  if (node.type === 'ArrayExpression') return node.elements.length === 0;
  if (node.type === 'ObjectExpression') return node.properties.length === 0;
  return (
    node.type === 'Identifier' ||
    node.type === 'Literal' ||
    node.type === 'ThisExpression' ||
    isFunctionExpression(node)
  );
}

export const isDirective = (node: Node, text?: string): boolean =>
  'directive' in node && typeof node.directive === 'string' && (text === undefined || node.directive === text);

/** In source order, with the field that holds each. A name that is no variable is left out. */
export function childrenOf(node: Node): [child: Node, field: string][] {
  const children: [AnyNode, string][] = [];
  const fields = fieldsOf(node);
  for (const field in fields) {
    const value = fields[field];
    if (typeof value !== 'object' || (field === 'key' && !fields.computed)) continue;
    if (isNode(value)) children.push([value, field]);
    else if (Array.isArray(value)) for (const element of value) if (isNode(element)) children.push([element, field]);
  }
  return children.sort(([a], [b]) => a.start - b.start) as unknown as [Node, string][];
}
