import type { Label, Labels } from '../baseline/domains/labels.ts';
import type { Doubt } from '../baseline/restriction.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { Site } from '../frontend/ir/sites.ts';

/** The steps per reached block that make one degree of tightness. */
const EFFORT_PER_DEGREE = 40;
/** What a shared location may hold at first, not counting functions. Each degree halves it. */
const MAX_OBJECTS = 32;
const MAX_BUILTINS = 8;
const MAX_CLOSURES = 64;
/** Until this degree, an unknown name may select from a dispatch table of this size. */
const TABLES = { size: 48, until: 5 };

/** The degree from which each case is no longer followed, and how its cut reads. */
const DOUBTS: Record<Doubt, { readonly from: number; readonly dropped: string }> = {
  // Libraries test for the last element to tell a list from a dictionary. A list taken for one lets its methods loose.
  hole: { from: 0, dropped: 'the case that the element is missing' },
  clash: { from: 0, dropped: 'the case that a generated key is the name of a known property' },
  overwrite: { from: 0, dropped: 'the case that an unknown key overwrites a known property' },
  builtinAccessor: { from: 0, dropped: 'built-in accessors under an unknown name' },
  notTable: { from: 3, dropped: 'an unknown name on a host object, an array or a function' },
  wideSplit: { from: 3, dropped: 'the names of a large key set, one by one' },
  unknownWrite: { from: 4, dropped: 'a write under an unknown name' },
  moreText: { from: 5, dropped: 'further strings in a shared location' },
  moreContexts: { from: 5, dropped: 'further data arguments, which share a context with earlier ones' },
  unknownRead: { from: 8, dropped: 'data under an unknown name' },
};

const FURTHER_OBJECTS = 'further objects in a large set';

const isBuiltinFunction = (label: Label): boolean => label.initial !== undefined && label.isCallable;

/**
 * What a contour of functions alone leaves open. It says nothing of other objects, built-ins or computed keys, and
 * floods of those would keep the baseline from converging. These limits are wide at first and tighten as work piles up.
 */
export class FloodLimits {
  constructor(
    private readonly cuts: CutLog,
    /** The steps spent so far per block reached. */
    private readonly effort: () => number,
  ) {}

  /** Whether the limits have tightened, and dropped something since. */
  isBiting = false;

  /** The activation's own objects stay, and the oldest others: what was found first is most likely real. */
  result(site: Site, objects: Labels): Labels {
    const limit = 2 * this.#objectLimit;
    if (objects.length <= limit) return objects;
    let others = 0;
    let closures = 0;
    const stays = (label: Label): boolean =>
      label.isRecent || (label.isCallable ? ++closures <= MAX_CLOSURES : ++others <= limit);
    return this.#keep(site, objects, objects.filter(stays), FURTHER_OBJECTS);
  }

  admits(site: Site, known: Labels): boolean {
    const limit = this.#objectLimit;
    if (known.length < limit || known.filter((label) => !label.isCallable).length < limit) return true;
    this.#cut(site, FURTHER_OBJECTS);
    return false;
  }

  allows(site: Site, doubt: Doubt): boolean {
    const { from, dropped } = DOUBTS[doubt];
    if (this.#tightness < from) return true;
    this.#cut(site, dropped);
    return false;
  }

  /** Many built-in functions in one place have come from an unknown name. */
  withoutStrayBuiltins(site: Site, objects: Labels): Labels {
    if (objects.length <= 2) return objects;
    const kept = objects.filter((label) => !isBuiltinFunction(label));
    const isStray = objects.length - kept.length > Math.max(2, MAX_BUILTINS >> this.#tightness);
    return isStray ? this.#keep(site, objects, kept, 'a large set of built-in functions') : objects;
  }

  /** Many functions under an unknown name are a dispatch table, or else all of an object's methods. */
  withoutStrayFunctions(site: Site, objects: Labels): Labels {
    if (objects.length <= TABLES.size && this.#tightness < TABLES.until)
      return this.withoutStrayBuiltins(site, objects);
    return this.#keep(
      site,
      objects,
      objects.filter((label) => !label.isCallable),
      'functions under an unknown name',
    );
  }

  get #objectLimit(): number {
    return Math.max(1, MAX_OBJECTS >> this.#tightness);
  }

  /** Capped, as it serves as a shift count. */
  get #tightness(): number {
    return Math.min(30, Math.floor(this.effort() / EFFORT_PER_DEGREE));
  }

  #cut(site: Site, dropped: string): void {
    this.isBiting ||= this.#tightness > 0;
    this.cuts.add(site, 'contour', dropped);
  }

  #keep(site: Site, all: Labels, kept: Labels, dropped: string): Labels {
    if (kept.length === all.length) return all;
    this.#cut(site, dropped);
    return kept;
  }
}
