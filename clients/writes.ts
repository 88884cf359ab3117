import type { Site } from '../frontend/ir/sites.ts';
import type { ObjectOrigin, Write } from '../tuner/writes.ts';
import { bySite } from './call-graph.ts';
import type { Location, Result } from './result-schema.ts';

const keyOf = ({ site, name }: ObjectOrigin): string => (site ? `${name} ${site.key}` : name);

/** The writes of a run, as a result lists them. */
export function writesOf(
  writes: ReadonlyMap<Site, Write>,
  locate: (site: Site | undefined) => Location | null,
): Required<Pick<Result, 'writes' | 'origins'>> {
  const all = new Set([...writes.values()].flatMap(({ objects, values }) => [...objects, ...values]));
  const origins = [...all].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const positions = new Map(origins.map((origin, position) => [origin, position]));
  const listed = (set: ReadonlySet<ObjectOrigin>): number[] =>
    [...set].map((each) => positions.get(each)!).sort((a, b) => a - b);
  return {
    writes: [...writes]
      .sort(([a], [b]) => bySite(a, b))
      .map(([site, { property = null, objects, values }]) => ({
        key: site.key,
        location: locate(site),
        property,
        objects: listed(objects),
        values: listed(values),
      })),
    origins: origins.map((origin) => ({ key: keyOf(origin), name: origin.name, location: locate(origin.site) })),
  };
}
