import type { Site } from '../../frontend/ir/sites.ts';
import { installedPackage } from '../../frontend/packages.ts';
import type { Node } from '../solver/solver.ts';
import { Family, familyOf, isPool, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Call } from './calls.ts';
import { allOf } from './frames.ts';
import type { Key } from './keys.ts';
import { sourceOf, type Entity } from './values.ts';

/** A read by name, and how it takes one more function, given the object that has it. */
interface Reader {
  readonly base: Node;
  readonly take: (fn: Token, owner: Entity) => void;
}

/** How far below an argument a callback is looked for, as in `{ routes: [{ handler }] }`. */
const OPTIONS_DEPTH = 3;

/**
 * An orphan is a function of the user's that nothing is found to call. A framework finds such functions by way of tables
 * and metadata, in which they may get lost. So a read of an orphan's name from a flood gives the orphan too. Failing that,
 * one that is handed to a dependency, or to a callee that is not found, counts as called later from there.
 */
export class Orphans {
  readonly #readers = new Map<Key, Reader[]>();
  readonly #adopted = new Set<Token>();
  readonly #handedOver = new Set<Token>();
  readonly #calls: [Site, Call][] = [];

  constructor(private readonly analysis: Analysis) {}

  noteRead(name: Key, base: Node, take: Reader['take']): void {
    if (base.isFixed) return;
    const readers = this.#readers.get(name);
    if (readers) readers.push({ base, take });
    else this.#readers.set(name, [{ base, take }]);
  }

  noteCall(site: Site, call: Call): void {
    if (!installedPackage(site.file.name)) this.#calls.push([site, call]);
  }

  /** Tells whether there were any. */
  adopt(): boolean {
    return this.#adoptByName() || this.#adoptArguments();
  }

  #adoptByName(): boolean {
    const found = new Map<Key, Map<Token, Entity>>();
    for (const name of this.#readers.keys()) {
      for (const { isCertain, node, owner } of name.cells) {
        if (!isCertain) continue;
        for (const token of node.items) {
          if (!this.#adopted.has(token) && this.#isUncalled(token))
            found.set(name, (found.get(name) ?? new Map<Token, Entity>()).set(token, owner));
        }
      }
    }
    for (const [name, orphans] of found) {
      const readers = this.#readers.get(name)!.filter(({ base }) => this.#isLost(base));
      for (const [orphan, owner] of orphans) {
        this.#adopted.add(orphan);
        for (const { take } of readers) take(orphan, owner);
      }
    }
    return found.size > 0;
  }

  #adoptArguments(): boolean {
    const { solver, calls, observations, ledger } = this.analysis;
    const found: [Token, Site][] = [];
    for (const [site, { receiver, args, attribution }] of this.#calls) {
      // A flood has a built-in method under many names, whatever was meant.
      if (observations.builtinCallSites.has(site) && !receiver.items.some(isPool)) continue;
      const callees = [...(attribution.account.effects?.keys() ?? [])];
      if (callees.length > 0 && !callees.some((fn) => installedPackage(fn.site.file.name))) continue;
      for (const argument of allOf(args))
        for (const orphan of this.#orphansIn(argument, callees.length > 0 ? 0 : OPTIONS_DEPTH))
          found.push([orphan, site]);
    }
    for (const [orphan, site] of found) {
      this.#handedOver.add(orphan);
      calls.leak(solver.singleton(orphan), ledger.at(site, 'async'));
    }
    return found.length > 0;
  }

  #orphansIn({ items }: Node, depth: number): Token[] {
    return items.flatMap((token) => {
      if (this.#isUncalled(token)) return this.#handedOver.has(token) ? [] : token;
      const object = depth > 0 && !isPool(token) ? this.analysis.values.object(token) : undefined;
      return object?.properties?.written.flatMap(({ node }) => this.#orphansIn(node, depth - 1)) ?? [];
    });
  }

  /** Whether the node stands for objects that are not followed: none, a flood, or what unknown code has given back. */
  #isLost({ items }: Node): boolean {
    const unknown = this.analysis.values.builtin('unknownObject')?.token;
    return (
      items.length === 0 ||
      items.some((token) => token === unknown || (isPool(token) && familyOf(token) !== Family.strings))
    );
  }

  #isUncalled(token: Token): boolean {
    if (familyOf(token) !== Family.functions) return false;
    const fn = sourceOf(this.analysis.values.entity(token));
    return !!fn && !this.analysis.observations.functions.has(fn) && !installedPackage(fn.site.file.name);
  }
}
