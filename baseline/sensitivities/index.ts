import { acyclic } from './acyclic.ts';
import { argumentCounts } from './argument-counts.ts';
import { callStack } from './call-stack.ts';
import { fromCustom, type CustomSensitivity } from './custom.ts';
import { determinate } from './determinate.ts';
import { product } from './product.ts';
import { mixed, objectSensitive } from './receivers.ts';
import type { Sensitivity } from './sensitivity.ts';
import { signatures } from './signatures.ts';
import { unrolling } from './unrolling.ts';

/** By the word that ends the name. Each takes the numbers before it. */
const FAMILIES = new Map<string, (...numbers: number[]) => Sensitivity>([
  ['determinate', () => determinate],
  ['fs', () => callStack(0, 0)],
  ['stack', callStack],
  ['acyclic', acyclic],
  ['obj', objectSensitive],
  ['sig', signatures],
  ['mixed', mixed],
  ['unroll', unrolling],
  ['arity', () => argumentCounts],
]);

/** The sensitivity that a config names, such as `2.1-stack*3-unroll`. The config's schema has checked the name. */
export function sensitivityNamed(name: string, custom?: CustomSensitivity): Sensitivity {
  const factors = name.split('*').map((factor) => {
    if (factor === 'custom') return fromCustom(custom!);
    const numbers = factor.match(/\d+/g)?.map(Number) ?? [];
    return FAMILIES.get(factor.slice(factor.indexOf('-') + 1))!(...numbers);
  });
  return factors.length === 1 ? factors[0] : product(...factors);
}
