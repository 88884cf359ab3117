import type { Label, Labels } from '../baseline/domains/labels.ts';
import { isNumeric } from '../baseline/domains/wildcards.ts';
import type { Doubt, Fuel, Restriction } from '../baseline/restriction.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { Block, IRFunction, Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { functionOrigin, instanceOrigin, literalOrigin } from '../preanalysis/origins.ts';
import type { Config } from './config/index.ts';
import type { Widening } from './widening.ts';

const sourceFunctionOf = ({ fn }: Label): IRFunction | undefined => (fn?.role === 'source' ? fn : undefined);

/** Keeps the baseline within a contour, and records what an unsound contour takes away. */
export class Meet implements Restriction {
  readonly onEmpty: 'stop' | 'skip';
  readonly fuel: Fuel | undefined;
  readonly #above: number;
  /** By property name: origins that exact code was seen to store there, which a contour may have missed. */
  readonly #hints: Map<string, Set<string>>;
  /** By function: those that it picks by name, as in `visitor[node.type](node)`, which a contour cannot follow. */
  readonly #selected = new Map<IRFunction | undefined, Set<IRFunction | undefined>>();
  readonly #origins = new Map<Label, string | undefined>();

  constructor(
    private readonly contour: Contour,
    { above, onEmpty }: Config['tuning'],
    private readonly cuts: CutLog,
    private readonly widening: Widening | undefined,
  ) {
    this.#above = above;
    this.#hints = widening?.storedByName ?? new Map<string, Set<string>>();
    this.fuel = widening?.fuel;
    this.onEmpty = onEmpty;
  }

  callees(site: Site, callees: Labels, name: string | undefined): Labels {
    callees = this.widening?.withoutStrayBuiltins(site, callees) ?? callees;
    if (!this.#bites(callees)) return callees;
    const allowed = this.contour.callees.get(site.key);
    const hinted = name === undefined ? undefined : this.#hints.get(name);
    const selected = this.#selected.get(site.owner);
    const kept = callees.filter((label) => {
      const fn = sourceFunctionOf(label);
      return !fn || allowed?.has(fn.key) || hinted?.has(fn.key) || selected?.has(fn);
    });
    return this.#settle(site, callees, kept, 'callees outside the contour');
  }

  property(site: Site, name: string | undefined, objects: Labels): Labels {
    if (name === undefined) {
      if (!this.widening) return objects;
      return this.#bites(objects)
        ? this.widening.selected(site, objects)
        : this.widening.withoutStrayBuiltins(site, objects);
    }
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

  result(site: Site, objects: Labels): Labels {
    return this.widening?.result(site, objects) ?? objects;
  }

  admits(site: Site, known: Labels): boolean {
    return this.widening?.admits(site, known) ?? true;
  }

  allows(site: Site, doubt: Doubt): boolean {
    return this.widening?.allows(site, doubt) ?? true;
  }

  enters(_block: Block, fn: IRFunction): boolean {
    return this.widening?.fuel.allowance?.letsGoOn(fn) ?? true;
  }

  resumesCalls(): boolean {
    return this.onEmpty === 'skip' && this.#above > 0 && (this.widening?.hasBegun ?? false);
  }

  variable(site: Site, variable: Variable, objects: Labels): Labels {
    if (!this.#bites(objects)) return objects;
    const kept = this.#within(objects, [this.contour.variables.get(variable.key)]);
    return this.#settle(site, objects, kept, `values of the variable ${variable.name} outside the contour`);
  }

  learn(name: string, objects: Labels): void {
    // With `above: 0` the result has to lie within the contour as it was given.
    if (this.#above === 0) return;
    for (const label of objects) {
      const origin = this.#originOf(label);
      if (origin !== undefined) this.#hints.set(name, (this.#hints.get(name) ?? new Set<string>()).add(origin));
    }
  }

  select({ owner }: Site, objects: Labels): void {
    if (this.#above === 0 || !this.widening) return;
    if (!this.#selected.has(owner)) this.#selected.set(owner, new Set());
    for (const { fn } of objects) this.#selected.get(owner)!.add(fn);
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
    let next = 0;
    for (const label of all) {
      if (label === kept[next]) next++;
      else if (sourceFunctionOf(label)) this.cuts.noteRemoved(site, label.fn!);
    }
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
