import type { Label } from '../domains/labels.ts';
import { SPECIAL_NAMES, Strings } from '../domains/strings.ts';
import { Value, type Provenance } from '../domains/values.ts';
import { isNumeric, matches, type Pattern, type Wildcard } from '../domains/wildcards.ts';
import { stringsOf, toPrimitive } from './conversions.ts';
import type { Machine } from './machine.ts';

export type PropertyKey = string | Label;

/** The keys that an access may use. */
export interface Keys {
  readonly known: readonly PropertyKey[];
  readonly wildcards: readonly Wildcard[];
  /** Set if a restriction has removed some. */
  readonly isPartial?: boolean;
  readonly provenance?: Provenance;
}

/** A key that may be more names than this is as good as unknown. */
export const MANY_KEYS = 12;

const NO_WILDCARDS: readonly Wildcard[] = [];

export const oneKey = (key: PropertyKey): Keys => ({ known: [key], wildcards: NO_WILDCARDS });

export const isNoKey = ({ known, wildcards }: Keys): boolean => known.length === 0 && wildcards.length === 0;

/** Whether the access certainly uses one and the same key. */
export const isOneKey = ({ known, wildcards, isPartial }: Keys): boolean =>
  !isPartial && known.length === 1 && wildcards.length === 0 && (typeof known[0] === 'string' || known[0].singleton);

/** A pattern with a core is one fixed name, even though its text is not known. */
export const isTagged = (wildcard: Wildcard): wildcard is Pattern =>
  wildcard !== 'numeric' && wildcard.core !== undefined;

const isVague = (wildcard: Wildcard): boolean => wildcard !== 'numeric' && !wildcard.core;

export const isUnknownName = ({ known, wildcards }: Keys): boolean =>
  known.length > MANY_KEYS || wildcards.some(isVague);

export const withoutUnknownNames = ({ known, wildcards }: Keys): Keys => ({
  known: known.length > MANY_KEYS ? [] : known,
  wildcards: wildcards.filter((wildcard) => !isVague(wildcard)),
  isPartial: true,
});

/** The keys that are among the names, numeric, or symbols. A tagged key stays too, since its text changes by the run. */
export function confinedTo({ known, wildcards }: Keys, names: readonly string[]): Keys {
  const fits = (name: string): boolean => wildcards.some((wildcard) => isVague(wildcard) && matches(wildcard, name));
  const kept = known.filter((key) => typeof key !== 'string' || isNumeric(key) || names.includes(key));
  return {
    known: [...new Set([...kept, ...names.filter(fits)])],
    wildcards: wildcards.filter((wildcard) => !isVague(wildcard)),
    isPartial: true,
  };
}

export const onlyName = (keys: Keys): string | undefined =>
  isOneKey(keys) && typeof keys.known[0] === 'string' ? keys.known[0] : undefined;

/** ToPropertyKey. Gives no key if the conversion cannot complete. */
export function toKeys(machine: Machine, value: Value): Keys {
  if (value.isConstant) return oneKey(String(value.constant));
  const primitive = toPrimitive(machine, value, 'string');
  const strings = stringsOf(primitive);
  const known: PropertyKey[] = [...(strings?.constants ?? []), ...primitive.symbols];
  const wildcards: Wildcard[] = strings?.numeric ? ['numeric'] : [];
  if (strings?.pattern) wildcards.push(strings.pattern);
  if (strings?.pattern && machine.specialKeys) {
    for (const name of SPECIAL_NAMES) if (matches(strings.pattern, name) && !known.includes(name)) known.push(name);
  }
  return value.provenance ? { known, wildcards, provenance: value.provenance } : { known, wildcards };
}

export function keysAsValue({ known, wildcards, provenance }: Keys): Value {
  const names = known.filter((key) => typeof key === 'string');
  const pattern = wildcards.find((wildcard): wildcard is Pattern => wildcard !== 'numeric');
  return Value.from({
    strings: Strings.from(names, wildcards.includes('numeric'), pattern),
    symbols: known.filter((key) => typeof key !== 'string').sort((a, b) => a.id - b.id),
    provenance,
  });
}
