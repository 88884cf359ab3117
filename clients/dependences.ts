import type { Node } from '../baseline/monitors/dependences/nodes.ts';
import type { DependenceRecorder } from '../baseline/monitors/dependences/recorder.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Run } from '../tuner/run.ts';
import type { Assurance } from './assurance.ts';
import { placed } from './call-graph.ts';

export type Covered = Pick<Assurance, 'values'>;

export function coverageOf({ isFollowed }: Run, { nodes }: DependenceRecorder): Assurance['values'] {
  if (nodes.count === 0) return 'none';
  return isFollowed ? 'all' : 'some';
}

const MADE_UP: ReadonlySet<string | undefined> = new Set([
  undefined,
  'constant',
  'return',
  'store',
  'closure',
  'move',
  'unary',
]);

/** Whether the node belongs to its function as a whole, as the parameters and the closing `return` do. */
export function isOfHeader({ site, step, activation }: Node): boolean {
  if (!activation || activation.isModel) return false;
  const whole = activation.fn.site;
  return site?.start === whole.start && site.end === whole.end && MADE_UP.has(step?.op);
}

/** Whether the node makes a function, or binds one that is declared. Its site then has the whole function in it. */
export const isOfFunction = ({ site }: Node): boolean =>
  !!site?.file.functions.some((fn) => fn.site.start === site.start && fn.site.end === site.end);

/** The place in the user's files where the node is shown. A top level has no header. */
export const shownSiteOf = (node: Node): Site | undefined =>
  node.activation?.fn.isTopLevel && isOfHeader(node) ? undefined : placed(node.site);

export const lineOf = ({ file, start }: Site): number => file.position(start).line;
