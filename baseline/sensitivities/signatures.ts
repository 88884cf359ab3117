import { typesOf } from '../domains/types.ts';
import { topParts, type Call, type Sensitivity } from './sensitivity.ts';

/** Recursion through `apply` can make ever longer argument lists. */
const MAX_ARGUMENTS = 8;

const signatureOf = ({ args }: Call): string =>
  args.leading
    .slice(0, MAX_ARGUMENTS)
    .map((value) => typesOf(value).join('/'))
    .join();

/** Distinguishes calls by the types of the arguments in the top `k` calls, and objects by the top `h`. */
export const signatures = (k: number, h: number): Sensitivity => ({
  enter: (caller, call) => caller.push(signatureOf(call), k),
  allocate: topParts(h),
});
