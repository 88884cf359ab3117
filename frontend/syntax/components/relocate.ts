import type { Range } from '../../source-file.ts';
import { forEachNode, type AnyNode } from '../tree.ts';
import type { Generated } from './origins.ts';
import { cluesTo, kindOf, type Written } from './written.ts';

function nodesOf(root: object): AnyNode[] {
  const nodes: AnyNode[] = [];
  forEachNode(root, (node) => nodes.push(node));
  return nodes;
}

/** Moves a tree of generated code to its source, and marks the functions, calls and literals that nobody wrote. */
export function relocate(root: object, generated: Generated, written: Written): void {
  const nodes = nodesOf(root).reverse();
  const methodValues = new Set(nodes.filter((node) => kindOf(node) === 'method').map((node) => node.value));
  for (const node of nodes) {
    const kind = methodValues.has(node) || node.synthetic ? undefined : kindOf(node);
    const own = kind && written.take(kind, cluesTo(node, generated));
    if (kind && !own) (kind === 'method' ? (node.value as AnyNode) : node).synthetic = true;
    Object.assign(node, own ?? generated.roughly(node));
  }
}

/** Moves a tree one step further back, from what a preprocessor has made. */
export const relocateRoughly = (root: object, generated: Generated): void =>
  forEachNode(root, (node) => Object.assign(node, generated.roughly(node)));

/** Has results list a function of the compiler's as if the user had written it, as the given part of the file. */
export function adopt(fn: AnyNode | undefined, { start, end }: Range): void {
  if (!fn) return;
  Object.assign(fn, { start, end });
  (kindOf(fn) === 'method' ? (fn.value as AnyNode) : fn).synthetic = false;
}

/** Much generated code stands for one place, while each call and each allocation needs a site of its own. */
export function keepApart(root: object, length: number): void {
  const taken = new Set<string>();
  const nodes = nodesOf(root).filter(kindOf);
  const isMade = (node: AnyNode): boolean =>
    node.synthetic === true || (node.value as AnyNode | undefined)?.synthetic === true;
  const stretched = new Map<string, number>();
  for (const node of [...nodes.filter((each) => !isMade(each)), ...nodes.filter(isMade)]) {
    const kind = kindOf(node) === 'method' ? 'function' : kindOf(node);
    const place = (): string => `${kind} ${node.start} ${node.end}`;
    const wanted = place();
    node.end = stretched.get(wanted) ?? node.end;
    while (taken.has(place()) && (node.end < length || node.start > 0)) {
      if (node.end < length) node.end++;
      else node.start--;
    }
    taken.add(place());
    stretched.set(wanted, node.end);
  }
}
