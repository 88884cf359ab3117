import { Context, topParts, type Sensitivity } from './sensitivity.ts';

/** Distinguishes calls by their whole stack of call sites, and objects by the top `h`. A recursion is cut back to its start. */
export const acyclic = (h: number): Sensitivity => ({
  enter(caller, call) {
    const site = call.site?.key ?? '';
    const earlier = caller.parts.indexOf(site);
    return earlier < 0 ? caller.push(site, Infinity) : new Context(caller.parts.slice(earlier));
  },
  allocate: topParts(h),
});
