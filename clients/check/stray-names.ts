import type { Fault, Visit } from '../../baseline/monitors/faults.ts';
import type { Witness } from '../../baseline/monitors/witnesses.ts';
import type { SourceFile, Site } from '../../frontend/ir/sites.ts';

type Visits = ReadonlyMap<Site, readonly Visit[]>;

/** The name of the property or global that the visit reads, if it has never found one. */
function missingName({ step, findsProperty, completes }: Visit): string | undefined {
  if (step.op === 'loadGlobal') return completes ? undefined : step.name;
  return step.op === 'get' && typeof step.key === 'string' && !findsProperty ? step.key : undefined;
}

/**
 * A contour's cut may have removed the very write or call that makes a value right. One kind of fault is beyond that
 * doubt: it comes from a name, most likely misspelt, that stands nowhere but in reads that find nothing.
 */
export function strayNameTest(visits: Visits, files: readonly SourceFile[]): (fault: Fault, site: Site) => boolean {
  const nameAt = (site: Site): string | undefined => visits.get(site)?.map(missingName).find(Boolean);
  const misses = [...visits.keys()].map(nameAt).filter(Boolean);
  return ({ kind, values }, site) => {
    const read = kind === 'callee' || kind === 'base' ? (values[0].provenance as Witness | undefined)?.site : site;
    const name = read && nameAt(read);
    if (name === undefined) return false;
    const mentions = files.reduce((count, { text }) => count + text.split(name).length - 1, 0);
    return mentions === misses.filter((miss) => miss === name).length;
  };
}
