import { installedPackage } from '../../frontend/packages.ts';
import type { Node } from '../solver/solver.ts';
import { Family, familyOf, isPool, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Key } from './keys.ts';
import { sourceOf, type Entity } from './values.ts';

/** A read by name, and how it takes one more function, given the object that has it. */
interface Reader {
  readonly base: Node;
  readonly take: (fn: Token, owner: Entity) => void;
}

const isLost = ({ items }: Node): boolean =>
  items.length === 0 || items.some((token) => isPool(token) && familyOf(token) !== Family.strings);

/**
 * An orphan is a function that an object has under a name, and that nothing is found to call. A framework finds the user's
 * objects by way of tables and metadata, in which they may get lost. So a read of that name from a flood gives the orphan too.
 */
export class Orphans {
  readonly #readers = new Map<Key, Reader[]>();
  readonly #adopted = new Set<Token>();

  constructor(private readonly analysis: Analysis) {}

  noteRead(name: Key, base: Node, take: Reader['take']): void {
    if (base.isFixed) return;
    const readers = this.#readers.get(name);
    if (readers) readers.push({ base, take });
    else this.#readers.set(name, [{ base, take }]);
  }

  /** Tells whether there were any. */
  adopt(): boolean {
    const found = new Map<Key, Map<Token, Entity>>();
    for (const name of this.#readers.keys()) {
      for (const { isCertain, node, owner } of name.cells) {
        if (!isCertain) continue;
        for (const token of node.items) {
          if (this.#isOrphan(token)) found.set(name, (found.get(name) ?? new Map<Token, Entity>()).set(token, owner));
        }
      }
    }
    for (const [name, orphans] of found) {
      const readers = this.#readers.get(name)!.filter(({ base }) => isLost(base));
      for (const [orphan, owner] of orphans) {
        this.#adopted.add(orphan);
        for (const { take } of readers) take(orphan, owner);
      }
    }
    return found.size > 0;
  }

  #isOrphan(token: Token): boolean {
    if (familyOf(token) !== Family.functions || this.#adopted.has(token)) return false;
    const fn = sourceOf(this.analysis.values.entity(token));
    return !!fn && !this.analysis.observations.functions.has(fn) && !installedPackage(fn.site.file.name);
  }
}
