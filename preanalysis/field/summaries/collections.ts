import type { Node } from '../../solver/solver.ts';
import { each, type Sketch, type Summaries } from './sketch.ts';

const ITERATOR = 'ArrayIteratorPrototype';

const keysOf = (s: Sketch, map = s.self): Node => s.slot(map, 'mapKeys');
const valuesOf = (s: Sketch, map = s.self): Node => s.slot(map, 'mapValues');

/** A map keeps its keys and its values in a slot each. Its one element is the pair of the two. */
function newMap(s: Sketch, prototype: string): Node {
  const map = s.constructed(() => s.object(prototype, 'Map'));
  if (prototype === 'Map.prototype') s.addElements(map, s.tuple(keysOf(s, map), valuesOf(s, map)));
  if (s.analysis.values.known(s.arg(0))) return map;
  const pairs = s.iterate(s.arg(0));
  put(s, map, s.get(pairs, '0'), s.get(pairs, '1'));
  return map;
}

function put(s: Sketch, map: Node, key: Node, value: Node): Node {
  s.setSlot(map, 'mapKeys', key);
  s.setSlot(map, 'mapValues', value);
  return map;
}

function newSet(s: Sketch): Node {
  const set = s.constructed(() => s.object('Set.prototype', 'Set'));
  return s.analysis.values.known(s.arg(0)) ? set : s.addElements(set, s.iterate(s.arg(0)));
}

const nothing = (): undefined => undefined;

export const COLLECTION_SUMMARIES: Summaries = {
  Map: (s) => newMap(s, 'Map.prototype'),
  WeakMap: (s) => newMap(s, 'WeakMap.prototype'),
  ...each('', 'Map.prototype.get WeakMap.prototype.get', (s) => valuesOf(s)),
  'Map.prototype.set': (s) => put(s, s.self, s.arg(0), s.arg(1)),
  'WeakMap.prototype.set': (s) => (s.setSlot(s.self, 'mapValues', s.arg(1)), s.self),
  'Map.prototype.forEach': (s) => void s.callBack(s.arg(0), s.arg(1), [valuesOf(s), keysOf(s), s.self]),
  'Map.prototype.keys': (s) => s.list(keysOf(s), ITERATOR),
  'Map.prototype.values': (s) => s.list(valuesOf(s), ITERATOR),
  'Map.prototype.entries': (s) => s.list(s.elements(s.self), ITERATOR),

  Set: newSet,
  'Set.prototype.add': (s) => s.addElements(s.self, s.arg(0)),
  'Set.prototype.forEach'(s) {
    const members = s.elements(s.self);
    s.callBack(s.arg(0), s.arg(1), [members, members, s.self]);
  },
  'Set.prototype.values': (s) => s.list(s.elements(s.self), ITERATOR),
  'Set.prototype.entries': (s) => s.list(s.tuple(s.elements(s.self), s.elements(s.self)), ITERATOR),

  WeakSet: (s) => s.constructed(() => s.analysis.sharedInstance('WeakSet')),
  'WeakSet.prototype.add': (s) => s.self,
  ...each('Map.prototype', 'has delete clear', nothing),
  ...each('Set.prototype', 'has delete clear', nothing),
  ...each('WeakMap.prototype', 'has delete', nothing),
  ...each('WeakSet.prototype', 'has delete', nothing),
  'get Map.prototype.size': (s) => s.analysis.values.anyNumber,
  'get Set.prototype.size': (s) => s.analysis.values.anyNumber,
};
