import type { Assurance } from '../../clients/assurance.ts';
import { counted } from './table.ts';

/** Why `missing`, such as "flows", may be missing from the answer. Undefined if it is sound. */
export function caveatOf({ values, sound, cuts }: Assurance, missing: string): string | undefined {
  if (values === 'none') return `No analysis that knows values gave a result, so no ${missing} could be looked for.`;
  if (values === 'some')
    return `The result is partial: the analysis did not reach its fixpoint, so ${missing} may be missing.`;
  if (sound) return undefined;
  const why = cuts.length > 0 ? ` (${counted(cuts.length, 'cut')}; --format json lists them)` : '';
  return `The result is not sound${why}: ${missing} may be missing from the runs that it does not cover.`;
}
