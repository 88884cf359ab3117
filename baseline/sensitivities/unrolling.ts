import { Context, type Sensitivity } from './sensitivity.ts';

/** Distinguishes the first `rounds` rounds of every loop, and no calls. */
export const unrolling = (rounds: number): Sensitivity => ({
  enter: () => Context.EMPTY,
  allocate: (context) => context,
  rounds,
});
