import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

/** Hears of the calls of chosen functions, built-in ones too, to which a call graph has no edges. */
export interface CallWatcher {
  wants(callee: IRFunction): boolean;
  /** The names under which the program is likely to call the wanted functions. */
  readonly names: readonly string[];
  /** May be told of one call many times. `site` is the user's site that answers for the call, if one does. */
  saw(site: Site | undefined, callee: IRFunction, mayBeGenerated: (position: number) => boolean): void;
  /** The same, from an analysis that has lost track of values, and knows only the name that the callee went by. */
  sawByName(site: Site | undefined, name: string, mayBeGenerated: (position: number) => boolean): void;
}

/** What the model of `Function` makes of text that is not known. */
const MADE_FROM_UNKNOWN_TEXT = 'madeFromUnknownText';

/** Whether the function was made from text at run time. */
export const isGeneratedCode = ({ site: { file }, name }: IRFunction): boolean =>
  file.kind === 'evaluated' || (file.kind === 'model' && name === MADE_FROM_UNKNOWN_TEXT);
