import type { Label, Labels } from '../baseline/domains/labels.ts';
import type { Doubt } from '../baseline/restriction.ts';
import {
  BUILTINS_PER_SET,
  CLOSURES_APART,
  OBJECTS_APART,
  OBJECTS_APART_ON_LOW_FUEL,
  TABLE_SIZE,
} from '../configs/thresholds.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { LocalFuel } from './fuel.ts';

/** The runs that a tuned result does not cover, by the case that it does not follow. */
const EXCLUDED: Partial<Record<Doubt, string>> = {
  // Libraries test for the last element to tell a list from a dictionary. A list taken for one lets its methods loose.
  hole: 'the case that the element is missing',
  clash: 'the case that a generated key is the name of a known property',
  overwrite: 'the case that an unknown key overwrites a known property',
  builtinAccessor: 'the case that an unknown key selects an accessor of a built-in',
};

const SELECTS_BUILTIN = 'the case that an unknown key has selected a built-in function';
const WIDENED = 'what a widened value does, other than the calls that the contour has';

const isBuiltinFunction = (label: Label): boolean => label.initial !== undefined && label.isCallable;

/** Tells where the baseline stops telling objects apart, and goes on with one value for all that the contour allows. */
export class Widening {
  /** Whether any value has been widened. */
  hasBegun = false;
  /** By name: the functions that exact code was seen to store there under a computed key, which a contour may miss. */
  readonly storedByName = new Map<string, Set<string>>();

  constructor(
    private readonly cuts: CutLog,
    readonly fuel: LocalFuel,
  ) {}

  /** The objects that stay apart in a result. The activation's own always do. */
  result(site: Site, objects: Labels): Labels {
    if (objects.length <= 2 * OBJECTS_APART_ON_LOW_FUEL) return objects;
    const limit = 2 * this.#objectsApart(site);
    let others = 0;
    let closures = 0;
    const stays = (label: Label): boolean =>
      label.isRecent ||
      label.traits.code === 'opaque' ||
      (label.isCallable ? ++closures <= CLOSURES_APART : ++others <= limit);
    return this.#widen(site, objects, objects.filter(stays));
  }

  admits(site: Site, known: Labels): boolean {
    const limit = this.#objectsApart(site);
    if (known.length < limit || known.filter((label) => !label.isCallable).length < limit) return true;
    this.#note(site);
    return false;
  }

  allows(site: Site, doubt: Doubt): boolean {
    const excluded = EXCLUDED[doubt];
    if (excluded) this.cuts.add(site, 'contour', excluded);
    else if (!this.fuel.isLow(site.owner)) return true;
    // A call that shares a context, or a key that is not split, loses nothing.
    else if (doubt !== 'moreContexts' && doubt !== 'wideSplit') this.#note(site);
    return false;
  }

  /** Many built-in functions in one place have come from an unknown key. */
  withoutStrayBuiltins(site: Site, objects: Labels): Labels {
    if (objects.length <= BUILTINS_PER_SET) return objects;
    const kept = objects.filter((label) => !isBuiltinFunction(label));
    if (objects.length - kept.length <= BUILTINS_PER_SET) return objects;
    this.cuts.add(site, 'contour', SELECTS_BUILTIN);
    return kept;
  }

  /** Many functions under an unknown key are a dispatch table, or else all of an object's methods. */
  selected(site: Site, objects: Labels): Labels {
    if (objects.length <= TABLE_SIZE && !this.fuel.isLow(site.owner)) return this.withoutStrayBuiltins(site, objects);
    const data = objects.filter((label) => !label.isCallable);
    return this.#widen(site, objects, data);
  }

  #objectsApart({ owner }: Site): number {
    return this.fuel.isLow(owner) ? OBJECTS_APART_ON_LOW_FUEL : OBJECTS_APART;
  }

  #widen(site: Site, all: Labels, apart: Labels): Labels {
    if (apart.length === all.length) return all;
    this.#note(site);
    return apart;
  }

  #note(site: Site): void {
    this.hasBegun = true;
    this.cuts.add(site, 'contour', WIDENED);
  }
}
