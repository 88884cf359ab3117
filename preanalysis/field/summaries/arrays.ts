import type { Node } from '../../solver/solver.ts';
import { Family, familyOf } from '../../solver/tokens.ts';
import { each, type Sketch, type Summaries } from './sketch.ts';

const ITERATOR = 'ArrayIteratorPrototype';

/** Calls the callback of `forEach` and its kin. */
const visit = (s: Sketch, elements = s.elements(s.self)): Node =>
  s.callBack(s.arg(0), s.arg(1), [elements, s.analysis.values.anyNumber, s.self]);

function select(s: Sketch): Node {
  const elements = s.elements(s.self);
  visit(s, elements);
  return elements;
}

/** The elements lose their positions. */
function shuffle(s: Sketch, ...added: Node[]): Node {
  const elements = s.elements(s.self);
  s.addElements(s.self, elements, ...added);
  return elements;
}

/** The elements of the lists in the node, and its other values. */
function flattened(s: Sketch, node: Node): Node {
  const lists = s.filter(node, (token) => familyOf(token) === Family.lists || familyOf(token) === Family.selections);
  return s.union(
    s.elements(lists),
    s.filter(node, (token) => familyOf(token) !== Family.lists),
  );
}

function sorted(s: Sketch, elements: Node): Node {
  s.callBack(s.arg(0), s.analysis.values.undefined, [elements, elements]);
  return elements;
}

const number = (s: Sketch): Node => s.analysis.values.anyNumber;

export const ARRAY_SUMMARIES: Summaries = {
  Array: (s) =>
    s.addElements(
      s.constructed(() => s.tuple()),
      ...s.args().map((node) => s.filter(node, (token) => familyOf(token) !== Family.exact)),
    ),
  'Array.of': (s) => s.list(s.union(...s.args())),
  'Array.isArray': () => undefined,
  'Array.from'(s) {
    const items = s.iterate(s.arg(0));
    if (s.analysis.values.known(s.arg(1))) return s.list(items);
    return s.list(s.callBack(s.arg(1), s.arg(2), [items, number(s)]));
  },
  ...each('Array.prototype', 'forEach some every', (s) => void visit(s)),
  ...each('Array.prototype', 'findIndex findLastIndex', (s) => (visit(s), number(s))),
  ...each('Array.prototype', 'find findLast', select),
  'Array.prototype.filter': (s) => s.list(select(s)),
  'Array.prototype.map': (s) => s.list(visit(s)),
  'Array.prototype.flatMap': (s) => s.list(flattened(s, visit(s))),
  'Array.prototype.flat'(s) {
    const once = flattened(s, s.elements(s.self));
    if (s.analysis.values.known(s.arg(0))?.value === undefined && s.analysis.values.known(s.arg(0)))
      return s.list(once);
    const all = s.variable();
    s.analysis.solver.include(once, all);
    s.analysis.solver.include(flattened(s, all), all);
    return s.list(all);
  },
  ...each('Array.prototype', 'reduce reduceRight', (s) => {
    const { solver, values } = s.analysis;
    const [total, elements] = [s.variable(), s.elements(s.self)];
    solver.include(s.args().length > 1 ? s.arg(1) : elements, total);
    solver.include(s.callBack(s.arg(0), values.undefined, [total, elements, number(s), s.self]), total);
    return total;
  }),
  'Array.prototype.push': (s) => (s.addElements(s.self, ...s.args()), number(s)),
  'Array.prototype.unshift': (s) => (shuffle(s, ...s.args()), number(s)),
  'Array.prototype.shift': (s) => shuffle(s),
  'Array.prototype.splice': (s) => s.list(shuffle(s, ...s.args(2))),
  'Array.prototype.fill': (s) => s.addElements(s.self, s.arg(0)),
  ...each('Array.prototype', 'reverse copyWithin', (s) => (shuffle(s), s.self)),
  'Array.prototype.sort': (s) => (sorted(s, shuffle(s)), s.self),
  'Array.prototype.toSorted': (s) => s.list(sorted(s, s.elements(s.self))),
  ...each('Array.prototype', 'pop at', (s) => s.elements(s.self)),
  'Array.prototype.slice'(s) {
    const { values, lists } = s.analysis;
    const start = values.known(s.arg(0));
    const from = start?.value ?? 0;
    if (!start || typeof from !== 'number' || from < 0) return s.list(s.elements(s.self));
    // Wrappers pass their arguments on in this way.
    return lists.slice(s.self, from, s.place);
  },
  'Array.prototype.toReversed': (s) => s.list(s.elements(s.self)),
  ...each('Array.prototype', 'with toSpliced', (s) => s.list(s.union(s.elements(s.self), ...s.args(1)))),
  'Array.prototype.concat': (s) => s.list(flattened(s, s.union(s.self, ...s.args()))),
  ...each('Array.prototype', 'indexOf lastIndexOf', number),
  'Array.prototype.includes': () => undefined,
  ...each('Array.prototype', 'join toString toLocaleString', (s) => s.analysis.textOf(s.elements(s.self), s.place)),
  'Array.prototype.values': (s) => s.list(s.elements(s.self), ITERATOR),
  'Array.prototype.keys': (s) => s.list(number(s), ITERATOR),
  'Array.prototype.entries': (s) => s.list(s.tuple(number(s), s.elements(s.self)), ITERATOR),
  [`${ITERATOR}.next`](s) {
    const step = s.object();
    s.set(step, 'value', s.elements(s.self));
    return step;
  },
};
