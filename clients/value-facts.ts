import type { Label } from '../baseline/domains/labels.ts';
import { typesOf, type TypeName } from '../baseline/domains/types.ts';
import { Value } from '../baseline/domains/values.ts';
import { ValueLog, type Seen } from '../baseline/monitors/values.ts';
import type { Primitive } from '../frontend/ir/instructions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { bySite, functionName, locationOf } from './call-graph.ts';
import type { Inquiry } from './inquiries.ts';
import type { Location } from './result-schema.ts';

/** The objects that are made at one place, or one built-in. */
export interface ObjectFact {
  /** Such as `Object`, `Array` or `Function`. */
  readonly class: string;
  /** Of a function or a built-in, or of the constructor that made it. */
  readonly name: string | null;
  /** The literal, function or constructor, or the call of the built-in that made it. Null if it is built in. */
  readonly location: Location | null;
}

export interface ValueFacts {
  readonly types: TypeName[];
  /** The primitives that are known by value. */
  readonly constants: Primitive[];
  /** Whether it may also be a primitive that `constants` lacks. */
  readonly hasOtherPrimitives: boolean;
  readonly objects: ObjectFact[];
}

export interface SiteFacts extends ValueFacts {
  readonly location: Location;
  /** If a variable is read or written here. Its `id` is the same for all sites of that variable. */
  readonly variable?: { readonly name: string; readonly id: string };
}

function objectFactOf({ fn, traits }: Label): ObjectFact {
  const named = fn?.role === 'source' ? fn : traits.constructedBy;
  return {
    class: traits.class,
    name: traits.name ?? (named ? functionName(named) : null),
    location: locationOf(named?.site ?? traits.site),
  };
}

const distinctObjects = (objects: readonly ObjectFact[]): ObjectFact[] => [
  ...new Map(objects.map((object) => [JSON.stringify(object), object])).values(),
];

function siteFactsOf(site: Site, { value, numbers, variable }: Seen): SiteFacts[] {
  const location = locationOf(site);
  if (!location) return [];
  const { flags, strings, bigints, symbols } = value;
  const known = Value.from({ flags, bigints: bigints === 'any' ? undefined : bigints }).constants()!;
  return [
    {
      location,
      ...(variable && {
        variable:
          typeof variable === 'string' ? { name: variable, id: variable } : { name: variable.name, id: variable.key },
      }),
      types: typesOf(value),
      constants: [...known, ...(numbers ?? []), ...(strings?.isFinite ? strings.constants : [])],
      hasOtherPrimitives: !numbers || strings?.isFinite === false || bigints === 'any' || symbols.length > 0,
      objects: distinctObjects(value.objects.map(objectFactOf)),
    },
  ];
}

export function valuesInquiry(): Inquiry<SiteFacts[]> {
  const log = new ValueLog();
  return {
    monitor: log,
    notes: 'expressions',
    conclude: () =>
      [...new Map([...log.operations, ...log.noted])]
        .sort(([a], [b]) => bySite(a, b))
        .flatMap(([site, seen]) => siteFactsOf(site, seen)),
  };
}
