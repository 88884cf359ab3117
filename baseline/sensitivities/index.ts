import { callStack } from './call-stack.ts';
import { determinate } from './determinate.ts';
import type { Sensitivity } from './sensitivity.ts';

/** The sensitivity that a config names. The config's schema has checked the name. */
export function sensitivityNamed(name: string): Sensitivity {
  if (name === 'determinate') return determinate;
  if (name === 'fs') return callStack(0, 0);
  const [k, h] = name.match(/\d+/g)!.map(Number);
  return callStack(k, h);
}
