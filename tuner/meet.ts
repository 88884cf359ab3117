import type { Label, Labels } from '../baseline/domains/labels.ts';
import { isNumeric } from '../baseline/domains/wildcards.ts';
import type { Doubt, Restriction } from '../baseline/restriction.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { IRFunction, Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { functionOrigin, instanceOrigin, literalOrigin } from '../preanalysis/origins.ts';
import type { Config } from './config/index.ts';

const MAX_OBJECTS = Number(process.env.MO ?? 32);
const EFFORT_PER_HALVING = Number(process.env.EH ?? 40);
const CLOSURES_PER_OBJECT = 8;
const FURTHER_OBJECTS = 'further objects in a large set';

const DOUBTS: Record<Doubt, string> = {
  // Libraries test for the last element to tell a list from a dictionary. A list taken for one lets its methods loose.
  hole: 'the case that the element is missing',
  overwrite: 'the case that an unknown key overwrites a known property',
  unknownName: 'an access under an unknown name',
  builtinAccessor: 'built-in accessors under an unknown key',
};

const sourceFunctionOf = ({ fn }: Label): IRFunction | undefined => (fn?.role === 'source' ? fn : undefined);

/** Keeps the baseline within a contour, and records what an unsound contour takes away. */
export class Meet implements Restriction {
  readonly onEmpty: 'stop' | 'skip';
  readonly #above: number;
  /** A contour of functions alone knows nothing of objects or of computed keys. */
  readonly #followsComputed: boolean;
  /** By property name: origins that exact code was seen to store there, which a contour may have missed. */
  readonly #hints = new Map<string, Set<string>>();
  readonly #origins = new Map<Label, string | undefined>();

  constructor(
    private readonly contour: Contour,
    { above, onEmpty }: Config['tuning'],
    private readonly cuts: CutLog,
    /** The steps spent so far per block reached. */
    private readonly effort: () => number,
  ) {
    this.#above = above;
    this.#followsComputed = contour.bounds === 'objects';
    this.onEmpty = onEmpty;
  }

  callees(site: Site, callees: Labels, name: string | undefined): Labels {
    callees = this.#withoutStrayBuiltins(site, callees);
    if (!this.#bites(callees)) return callees;
    const allowed = this.contour.callees.get(site.key);
    const hinted = name === undefined ? undefined : this.#hints.get(name);
    const kept = callees.filter(
      (label) => !sourceFunctionOf(label) || allowed?.has(label.fn!.key) || hinted?.has(label.fn!.key),
    );
    return this.#settle(site, callees, kept, 'callees outside the contour');
  }

  property(site: Site, name: string | undefined, objects: Labels): Labels {
    if (name === undefined) return this.#withoutStrayFunctions(site, objects);
    if (isNumeric(name) || !this.#bites(objects)) return objects;
    const { properties, anyProperty } = this.contour;
    const allowed = [properties.get(name), anyProperty, this.#hints.get(name)];
    return this.#settle(
      site,
      objects,
      this.#within(objects, allowed),
      `values of the property ${name} outside the contour`,
    );
  }

  /**
   * A contour of functions does nothing against a flood of other objects, so their number is bounded as well. The
   * oldest stay: what was found first is most likely real.
   */
  result(site: Site, objects: Labels): Labels {
    const limit = 2 * this.#objectLimit();
    if (objects.length <= limit) return objects;
    let others = 0;
    let closures = 0;
    const stays = (label: Label): boolean =>
      label.isCallable ? ++closures <= CLOSURES_PER_OBJECT * limit : ++others <= limit;
    return this.#settle(site, objects, objects.filter(stays), FURTHER_OBJECTS);
  }

  admits(site: Site, known: Labels): boolean {
    const limit = this.#objectLimit();
    if (known.length < limit || known.filter((label) => !label.isCallable).length < limit) return true;
    this.cuts.add(site, 'contour', FURTHER_OBJECTS);
    return false;
  }

  #objectLimit(): number {
    return this.#followsComputed ? Infinity : Math.max(1, MAX_OBJECTS >> this.#tightness);
  }

  get #tightness(): number {
    return this.#followsComputed ? 0 : Math.min(30, Math.floor(this.effort() / EFFORT_PER_HALVING));
  }

  variable(site: Site, variable: Variable, objects: Labels): Labels {
    if (!this.#bites(objects)) return objects;
    const kept = this.#within(objects, [this.contour.variables.get(variable.key)]);
    return this.#settle(site, objects, kept, `values of the variable ${variable.name} outside the contour`);
  }

  /** A contour that ignores computed keys selects the runs in which they do nothing surprising. */
  allows(site: Site, doubt: Doubt): boolean {
    if (this.#followsComputed || (doubt === 'unknownName' && this.#tightness < Number(process.env.UN ?? 3)))
      return true;
    this.cuts.add(site, 'contour', DOUBTS[doubt]);
    return false;
  }

  learn(name: string, objects: Labels): void {
    // With `above: 0` the result has to lie within the contour as it was given.
    if (this.#above === 0) return;
    for (const label of objects) {
      const origin = this.#originOf(label);
      if (origin !== undefined) this.#hints.set(name, (this.#hints.get(name) ?? new Set<string>()).add(origin));
    }
  }

  /** An unknown key names every method of an object. A contour that ignores computed keys allows none of them. */
  #withoutStrayFunctions(site: Site, objects: Labels): Labels {
    if (this.#followsComputed) return objects;
    if (!this.#bites(objects)) return this.#withoutStrayBuiltins(site, objects);
    return this.#settle(
      site,
      objects,
      objects.filter((label) => !label.isCallable),
      'functions under an unknown name',
    );
  }

  /** Many built-in functions in one place have come from such a key. */
  #withoutStrayBuiltins(site: Site, objects: Labels): Labels {
    const limit = Math.max(2, this.#above >> this.#tightness);
    if (objects.length <= limit || this.#followsComputed) return objects;
    const kept = objects.filter((label) => !(label.initial && label.isCallable));
    return objects.length - kept.length <= limit
      ? objects
      : this.#settle(site, objects, kept, 'a large set of built-in functions');
  }

  /** A small set is what the baseline knows exactly, so it is left alone. */
  #bites(labels: Labels): boolean {
    if (this.#above === 0) return true;
    if (labels.length <= this.#above) return false;
    const functions = new Set<IRFunction>();
    for (const label of labels) {
      const fn = sourceFunctionOf(label);
      if (fn && functions.add(fn).size > this.#above) return true;
    }
    return false;
  }

  #within(labels: Labels, allowed: readonly (ReadonlySet<string> | undefined)[]): Labels {
    return labels.filter((label) => {
      const origin = this.#originOf(label);
      return origin === undefined || allowed.some((origins) => origins?.has(origin));
    });
  }

  #settle(site: Site, all: Labels, kept: Labels, dropped: string): Labels {
    if (kept.length === all.length) return all;
    if (!this.contour.sound) this.cuts.add(site, 'contour', dropped);
    return kept;
  }

  #originOf(label: Label): string | undefined {
    const fn = sourceFunctionOf(label);
    if (fn) return functionOrigin(fn);
    if (this.contour.bounds === 'functions') return undefined;
    if (!this.#origins.has(label)) {
      const { constructedBy, isLiteral, site } = label.traits;
      const instance = constructedBy?.role === 'source' ? instanceOrigin(constructedBy) : undefined;
      this.#origins.set(label, isLiteral ? literalOrigin(site!) : instance);
    }
    return this.#origins.get(label);
  }
}
