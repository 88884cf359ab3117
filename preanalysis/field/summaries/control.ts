import type { Node } from '../../solver/solver.ts';
import { each, type Sketch, type Summaries } from './sketch.ts';

const nothing = (): undefined => undefined;

function resolved(s: Sketch, value: Node): Node {
  const { promises } = s.analysis;
  return promises.resolve(promises.create(s.place), value, s.place);
}

function then(s: Sketch, onValue: Node, onReason: Node): Node {
  const { promises, values } = s.analysis;
  const thrown = s.analysis.thrown(s.place);
  const value = promises.valueOf(s.self, s.place);
  const react = (handler: Node, operand: Node): Node => s.callBack(handler, values.undefined, [operand], 'async');
  const passed = values.knownEntity(onValue) ? values.nothing : value;
  return resolved(s, s.union(react(onValue, value), react(onReason, thrown), passed));
}

const awaitedItems = (s: Sketch): Node => s.analysis.promises.settled(s.iterate(s.arg(0)), s.place);

/** How far a pattern has got in what it takes apart. */
class Cursor {
  position = 0;
  constructor(readonly iterable: Node) {}
}

/** The record of an iteration is a list of the values that it gives. */
function record(s: Sketch, values: Node): Node {
  s.call.result.meaning = new Cursor(s.arg(0));
  return s.list(values);
}

export const CONTROL_SUMMARIES: Summaries = {
  Promise(s) {
    const { promises, values, calls } = s.analysis;
    const promise = s.constructed(() => promises.create(s.place));
    const resolve = s.native(
      calls.relay(s.place.region, ({ args }) => promises.resolve(promise, args.positional[0], s.place)),
    );
    s.callBack(s.arg(0), values.undefined, [resolve, promises.rejecter(s.place)]);
    return promise;
  },
  ...each('', 'Promise.resolve promiseResolve', (s) => resolved(s, s.arg(0))),
  'Promise.reject': (s) => (
    s.analysis.solver.include(s.arg(0), s.analysis.thrown(s.place)),
    s.analysis.promises.create(s.place)
  ),
  'Promise.all'(s) {
    const { promises, lists } = s.analysis;
    const given = s.analysis.values.knownEntity(s.arg(0));
    if (!given) return resolved(s, s.list(awaitedItems(s)));
    const { positional, rest } = lists.spread(s.arg(0), s.place);
    const settled = (node: Node): Node => promises.settled(node, s.place);
    return resolved(s, lists.create({ positional: positional.map(settled), rest: settled(rest!) }, s.place));
  },
  'Promise.allSettled'(s) {
    const outcome = s.object();
    s.set(outcome, 'value', awaitedItems(s));
    s.set(outcome, 'reason', s.analysis.thrown(s.place));
    return resolved(s, s.list(outcome));
  },
  ...each('Promise', 'race any', (s) => resolved(s, awaitedItems(s))),
  'Promise.prototype.then': (s) => then(s, s.arg(0), s.arg(1)),
  'Promise.prototype.catch': (s) => then(s, s.analysis.values.undefined, s.arg(0)),
  'Promise.prototype.finally': (s) => (s.callBack(s.arg(0), s.analysis.values.undefined, [], 'async'), s.self),

  newPromise: (s) => s.analysis.promises.create(s.place),
  ...each('', 'resolvePromise fulfillPromise', (s) => void s.analysis.promises.resolve(s.arg(0), s.arg(1), s.place)),
  rejectPromise: (s) => s.analysis.solver.include(s.arg(1), s.analysis.thrown(s.place)),
  awaitValue({ analysis, place, call: { args } }) {
    const { calls, promises, values } = analysis;
    const later = { ...place, attribution: { ...place.attribution, kind: 'async' as const } };
    calls.call(
      analysis.argument(args, 1),
      values.undefined,
      [promises.settled(analysis.argument(args, 0), place)],
      later,
    );
    calls.call(analysis.argument(args, 2), values.undefined, [analysis.thrown(place)], later);
  },
  // Every part of an async function is reached from its start, so it need not be resumed.
  resumeAfter(s) {
    const { solver, promises } = s.analysis;
    solver.include(promises.settled(s.arg(0), s.place), s.analysis.awaitedAt(s.call.frame!, s.call.site!));
  },
  ...each('', 'enqueueJob enqueueLooseJob queueTask queueTick', (s) => s.analysis.runJobs(s.arg(0), s.place)),
  ...each('', 'runMicrotasks', nothing),

  getIterator: (s) => record(s, s.iterate(s.arg(0))),
  ...each('', 'stepIterator closeIterator closeIteratorAfterThrow', nothing),
  iteratorValue(s) {
    // `for await` uses the protocol itself, and keeps the last result in its record.
    return s.union(s.elements(s.arg(0)), s.get(s.get(s.arg(0), 'lastResult'), 'value'));
  },
  nextElement(s) {
    const { values } = s.analysis;
    const cursor = s.arg(0).meaning;
    if (!(cursor instanceof Cursor)) return s.elements(s.arg(0));
    const isList = (token: number): boolean => values.entity(token)?.className === 'Array';
    const others = s.iterate(s.filter(cursor.iterable, (token) => !isList(token)));
    return s.union(s.get(s.filter(cursor.iterable, isList), String(cursor.position++)), others);
  },
  appendRemaining: (s) => s.addElements(s.arg(0), s.elements(s.arg(1))),
  appendIterable(s) {
    const { values, access } = s.analysis;
    const array = values.knownEntity(s.arg(0));
    const isList = (token: number): boolean => values.entity(token)?.className === 'Array';
    // `f(...args)` keeps the positions, since nothing comes before.
    if (!array || !s.analysis.lists.isEmpty(array)) return s.addElements(s.arg(0), s.iterate(s.arg(1)));
    access.copy(s.arg(0), s.filter(s.arg(1), isList), s.place);
    return s.addElements(s.arg(0), s.iterate(s.filter(s.arg(1), (token) => !isList(token))));
  },
  appendItem: (s) => void s.addElements(s.arg(0), s.arg(1)),
  itemAt: (s) => s.elements(s.arg(0)),
};
