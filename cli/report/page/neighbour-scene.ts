import { grouped } from './dom.ts';
import type { Model } from './model.ts';
import { go } from './route.ts';
import { labelOf, type Arrow, type Scene, type Shape } from './scene.ts';

export const NEIGHBOURS_AT_FIRST = 14;

/** One function, with its callers on the left and its callees on the right. */
export function neighbourScene(model: Model, centre: number, limit: number, showMore: () => void): Scene {
  const shapeOf = (fn: number, id: string, rank: number): Shape => {
    const at = model.data.functions[fn].at.at(0);
    return {
      id,
      kind: 'function',
      label: labelOf(model.nameOf(fn), at ? model.placeOf(at) : 'evaluated text'),
      rank,
      isOwn: !at || model.data.files[at[0]].package === '',
      fn: fn === centre ? fn : undefined,
      onClick: () => go({ view: 'graph', focus: fn, fn }),
    };
  };
  const side = (functions: readonly number[], rank: number): Shape[] => {
    const shapes = functions.slice(0, limit).map((fn) => shapeOf(fn, `${rank} ${fn}`, rank));
    const label = `+ ${grouped(functions.length - limit)} more`;
    return functions.length > limit
      ? [...shapes, { id: `${rank} more`, kind: 'more', label, rank, isOwn: false, onClick: showMore }]
      : shapes;
  };
  const others = (neighbours: readonly { fn: number }[]): number[] =>
    [...new Set(neighbours.map(({ fn }) => fn))].filter((fn) => fn !== centre);
  const callees = model.calleesOf(centre);
  const [left, right] = [side(others(model.callersOf(centre)), 0), side(others(callees), 2)];
  const arrow = (source: string, target: string): Arrow => ({ source, target, weight: 2 });
  return {
    shapes: [...left, shapeOf(centre, 'centre', 1), ...right],
    arrows: [
      ...left.map(({ id }) => arrow(id, 'centre')),
      ...right.map(({ id }) => arrow('centre', id)),
      ...(callees.some(({ fn }) => fn === centre) ? [arrow('centre', 'centre')] : []),
    ],
    hasColumns: true,
    caption: `Callers and callees of ${model.nameOf(centre)}`,
  };
}
