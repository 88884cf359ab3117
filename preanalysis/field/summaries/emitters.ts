import type { Node } from '../../solver/solver.ts';
import type { Key } from '../keys.ts';
import type { Sketch, Summaries } from './sketch.ts';

const ALL = 'all listeners';
const UNNAMED = 'listeners under a name that is not known';

const slotOf = ({ kind, text = 'a symbol' }: Key): string => (kind === 'view' ? UNNAMED : `listeners for ${text}`);

function listenersFor(s: Sketch, emitter: Node, name: Node): Node {
  const { solver, access } = s.analysis;
  const listeners = s.variable();
  access.forEachKey(name, (key) => {
    for (const slot of key.kind === 'view' ? [ALL] : [slotOf(key), UNNAMED])
      solver.include(s.slot(emitter, slot), listeners);
  });
  return listeners;
}

/** An emitter has a slot for each event. The model's tables and lists would soon be pools, which have every function. */
export const EMITTER_SUMMARIES: Summaries = {
  storeListener(s) {
    const [emitter, name, listener] = [s.arg(0), s.arg(1), s.arg(2)];
    s.setSlot(emitter, ALL, listener);
    s.analysis.access.forEachKey(name, (key) => s.setSlot(emitter, slotOf(key), listener));
    s.callBack(s.slot(emitter, 'listeners for newListener'), emitter, [name, listener]);
  },
  removeEmitterListener(s) {
    s.callBack(s.slot(s.arg(0), 'listeners for removeListener'), s.arg(0), [s.arg(1), s.arg(2)]);
  },
  unwrapListener: (s) => s.arg(0),
  removeOneByOne: () => undefined,
  singleUse: (s) => s.arg(2),
  listenersFor: (s) => s.list(listenersFor(s, s.arg(0), s.arg(1))),
  copyListeners: (s) => s.list(listenersFor(s, s.arg(0), s.arg(1))),
  emitEvent(s) {
    s.invoke(listenersFor(s, s.arg(0), s.arg(1)), s.arg(0), s.analysis.lists.spread(s.arg(2), s.place));
  },
};
