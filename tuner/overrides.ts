import type { CustomSensitivity } from '../baseline/sensitivities/custom.ts';
import { sensitivityNamed } from '../baseline/sensitivities/index.ts';
import type { Sensitivity } from '../baseline/sensitivities/sensitivity.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import { lazyRequire } from '../frontend/lazy-require.ts';
import type { Config } from './config/index.ts';

type Picomatch = (glob: string, options: { dot: boolean }) => (text: string) => boolean;

function matcherOf(glob: string | undefined): (text: string) => boolean {
  if (glob === undefined) return () => true;
  return (lazyRequire('picomatch') as Picomatch)(glob, { dot: true });
}

/** Finds the sensitivity that the config gives a function of its own. Undefined if it gives none to any. */
export function ownSensitivities(
  overrides: Config['overrides'],
  custom: CustomSensitivity | undefined,
): ((fn: IRFunction) => Sensitivity | undefined) | undefined {
  if (overrides.length === 0) return undefined;
  const rules = overrides.map(({ files, functions, sensitivity }) => ({
    fitsFile: matcherOf(files),
    fitsName: matcherOf(functions),
    sensitivity: sensitivityNamed(sensitivity, custom),
  }));
  const find = (fn: IRFunction): Sensitivity | undefined => {
    // A generator's body goes with its generator.
    const named = fn.role === 'part' ? (fn.site.owner ?? fn) : fn;
    const { file } = named.site;
    const names = [named.name, file.nameOf(named) ?? named.name];
    return rules.findLast(({ fitsFile, fitsName }) => fitsFile(file.name) && names.some((name) => fitsName(name)))
      ?.sensitivity;
  };
  const known = new Map<IRFunction, Sensitivity | undefined>();
  return (fn) => {
    if (!known.has(fn)) known.set(fn, fn.role === 'glue' ? undefined : find(fn));
    return known.get(fn);
  };
}
