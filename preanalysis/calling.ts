import type { IRFunction } from '../frontend/ir/functions.ts';

/** How many arguments keep their position when their number is not known. */
export const TRACKED_POSITIONS = 6;

export const isModel = (fn: IRFunction): boolean => fn.site.file.kind === 'model';

/** A module runs once, so the glue that loads it is never cloned. */
export const isLoader = (fn: IRFunction): boolean =>
  fn.role === 'glue' && !isModel(fn) && fn.construction === 'none' && fn.code().parameterCount === 0;
