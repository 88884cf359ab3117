import type { Node } from '../../solver/solver.ts';
import { isPool } from '../../solver/tokens.ts';
import { via } from '../attribution.ts';
import { each, type Sketch, type Summaries } from './sketch.ts';

const CONVERTING = 'mayConvert writeContent writeReflected writeSetting writeCheckedAttribute writeId writeName';

const nothing = (): undefined => undefined;

function callLater({ analysis, place }: Sketch, callbacks: Node): void {
  analysis.calls.leak(callbacks, via(place.attribution, 'async'));
}

/**
 * A host may keep, search and hand out again whatever it is given. Followed here, that would join the floods of all who
 * use one API, so only the callbacks and the conversions of the value itself are.
 */
export const HOST_SUMMARIES: Summaries = {
  ...each('', 'keep keepFailure useError watchSignal runHooks', nothing),
  failureOf: (s) => s.analysis.values.builtinNode('hostError'),
  forEachElement(s) {
    const { values } = s.analysis;
    const elements = s.iterate(s.filter(s.arg(0), (token) => !isPool(token)));
    s.callBack(s.arg(1), values.undefined, [elements]);
  },
  hostPromise(s) {
    const { promises, values } = s.analysis;
    return promises.resolve(promises.create(s.place), s.callBack(s.arg(0), values.undefined, []), s.place);
  },
  giveToForeign: (s) => callLater(s, s.arg(0)),
  foreignFunction(s) {
    for (const given of s.args()) callLater(s, given);
    return s.constructed(() => s.analysis.values.builtinNode('foreignObject'));
  },
  useResult: (s) => void s.callBack(s.arg(1), s.analysis.values.undefined, []),
  kept: (s) => s.analysis.jsonValue,
  readDeeply: (s) => s.analysis.dispatch.convert('toJSON', s.arg(0), s.place),
  ...each('', CONVERTING, (s) => s.analysis.dispatch.convert('toString', s.arg(0), s.place)),
  useAnything: (s) => callLater(s, s.arg(1)),
  // These look for replaced methods on, or add events to, whatever Node is given.
  ...each('', 'watchOverrides callEmitterOverrides callStreamOverrides callProcessOverrides watchModule', nothing),
  ...each('', 'adoptSocket adoptEmitter letStandIn emitAtOnce captureRejection keepRejection', nothing),
  ...each('', 'runOwnGetters writeToConsole anyArgument mayRefuse keepHeader setHeadersOneByOne', nothing),
  // What Node runs inside a call, it also runs as a task.
  ...each('', 'flushWrites runTasksNow', nothing),
  // What a page runs inside a call, it also runs as a task.
  ...each('', 'changeTree runReactions stirPage stirTarget addListenerJob addReaction', nothing),
  ...each('', 'checkReceiver transferBuffers logToConsole rememberRejection readListenerOptions', nothing),
  ...each('', 'declareElementName declareName expectElement expectFrames expectXml expectForeignElements', nothing),
};
