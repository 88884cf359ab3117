import { topParts, type Sensitivity } from './sensitivity.ts';

/** Distinguishes calls by their top `k` call sites, and objects by the top `h`. */
export const callStack = (k: number, h: number): Sensitivity => ({
  enter: (caller, call) => caller.push(call.site?.key ?? '', k),
  allocate: topParts(h),
});
