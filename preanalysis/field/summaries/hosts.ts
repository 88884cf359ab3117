import { each, type Summaries } from './sketch.ts';

/**
 * A host may keep, search and hand out again whatever it is given. Followed here, that would join the floods of all who
 * use one API, so only the callbacks and the conversions of the value itself are.
 */
export const HOST_SUMMARIES: Summaries = {
  ...each('', 'keep keepFailure useError watchSignal runHooks', () => undefined),
  kept: (s) => s.analysis.jsonValue,
  mayConvert: (s) => s.analysis.dispatch.convert('toString', s.arg(0), s.place),
  readDeeply: (s) => s.analysis.dispatch.convert('toJSON', s.arg(0), s.place),
};
