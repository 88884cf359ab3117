import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Key } from '../domains/properties.ts';
import type { Reader } from '../heap/entries.ts';

class Effect {
  readonly callers = new Set<Effect>();
  /** The keys that it may write, itself or through callees. Only keys that somebody has asked about are passed up. */
  readonly writes = new Set<Key | undefined>();
  readonly watchers = new Map<Key | undefined, Set<Reader>>();
}

/** Which keys of shared objects a call may write, as far as the region has found out. Undefined is any name. */
export class Effects {
  readonly #effects = new Map<IRFunction, Effect>();
  readonly #asked = new Set<Key | undefined>([undefined]);
  /** For keys that nobody has asked about yet. */
  readonly #writers = new Map<Key | undefined, Effect[]>();

  noteWrite(fn: IRFunction, key: Key | undefined): void {
    const effect = this.#of(fn);
    if (effect.writes.has(key)) return;
    if (this.#asked.has(key)) return this.#spread(effect, key);
    effect.writes.add(key);
    const writers = this.#writers.get(key);
    if (writers) writers.push(effect);
    else this.#writers.set(key, [effect]);
  }

  noteCall(caller: IRFunction, callee: IRFunction): void {
    const from = this.#of(caller);
    const to = this.#of(callee);
    if (to.callers.has(from)) return;
    to.callers.add(from);
    for (const key of to.writes) if (this.#asked.has(key)) this.#spread(from, key);
  }

  /** If the answer is no, the reader is woken when that changes. */
  mayWrite(fn: IRFunction, key: Key, reader: Reader): boolean {
    if (!this.#asked.has(key)) {
      this.#asked.add(key);
      for (const writer of this.#writers.get(key) ?? []) for (const caller of writer.callers) this.#spread(caller, key);
    }
    const { writes, watchers } = this.#of(fn);
    const keys = typeof key === 'string' ? [key, undefined] : [key];
    if (keys.some((written) => writes.has(written))) return true;
    for (const watched of keys) watchers.set(watched, (watchers.get(watched) ?? new Set<Reader>()).add(reader));
    return false;
  }

  #spread(start: Effect, key: Key | undefined): void {
    const pending = [start];
    for (let effect = pending.pop(); effect; effect = pending.pop()) {
      if (effect.writes.has(key)) continue;
      effect.writes.add(key);
      for (const reader of effect.watchers.get(key) ?? []) reader.invalidate();
      pending.push(...effect.callers);
    }
  }

  #of(fn: IRFunction): Effect {
    let effect = this.#effects.get(fn);
    if (!effect) this.#effects.set(fn, (effect = new Effect()));
    return effect;
  }
}
