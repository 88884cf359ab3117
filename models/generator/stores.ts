import { FLAG, type SurfaceObject, type SurfaceProperty } from '../host/surface-format.ts';
import { ownApiOf, sharedApiOf } from './behaviour.ts';
import type { Dialect } from './dialect.ts';
import { builtinSource, expressionOf, STORE, type Outcome } from './outcomes.ts';

/** A statement that stays only in the APIs that keep hooks. */
export const RUN_HOOKS = `runHooks(${STORE});`;

/** Code that reads from the store, and so does not put anything in it. */
const READS = /(kept|anyArgument|failureOf|runHooks)\(\$STORE\)|,\$STORE\)/g;

interface Candidate {
  readonly name: string;
  readonly property: SurfaceProperty;
  readonly source: string;
}

/**
 * Gives each API a store, the built-in `kept:<API>`, for the program's values that it is given and may hand out again.
 * One store for the whole host would carry every such value to every result.
 */
export class Stores {
  /** The API of each type that has no class, by the first place that has it. */
  readonly #placed = new Map<string, string>();
  readonly #candidates: Candidate[] = [];

  constructor(private readonly dialect: Dialect) {}

  place(name: string, place: string): void {
    this.#placed.set(name, this.#apiOf(place));
  }

  /** The data property becomes an accessor if its API turns out to keep values. */
  note(name: string, property: SurfaceProperty, outcomes: readonly Outcome[]): SurfaceProperty {
    const source = expressionOf(outcomes);
    if (source.includes(STORE)) this.#candidates.push({ name, property, source });
    return property;
  }

  /** Defines the stores, and names them in the code. */
  connect(objects: Map<string, SurfaceObject>): void {
    const apisWith = (test: (code: string) => boolean): Set<string> =>
      new Set([...objects].flatMap(([name, { code }]) => (code && test(code) ? this.#apiOf(name) : [])));
    const keeping = apisWith((code) => code.replace(READS, '').includes(STORE));
    const hooked = apisWith((code) => code.includes('keepHook('));
    for (const candidate of this.#candidates) {
      if (keeping.has(this.#apiOf(candidate.name))) makeAccessor(candidate, objects);
    }
    for (const [name, object] of [...objects]) {
      const api = this.#apiOf(name);
      if (!hooked.has(api)) object.code &&= object.code.replace(RUN_HOOKS, '');
      if (!object.code?.includes(STORE)) continue;
      object.code = object.code.replaceAll(STORE, () => builtinSource(`kept:${api}`));
      objects.set(`kept:${api}`, { slots: { kept: this.dialect.untypedValues?.(api) ?? ['undefined'] } });
    }
  }

  #apiOf(accessor: string): string {
    const name = accessor.replace(/^[gs]et /, '');
    const type = /^\{[^}]*\}\d*/.exec(name)?.[0] ?? '';
    return this.dialect.apiOf?.(name) ?? sharedApiOf(name) ?? this.#placed.get(type) ?? ownApiOf(name);
  }
}

function makeAccessor({ name, property, source }: Candidate, objects: Map<string, SurfaceObject>): void {
  const [key, flags] = property;
  const [getter, setter] = [`get ${name}`, `set ${name}`];
  const presence = flags.includes(FLAG.optional) ? FLAG.optional : '';
  objects.set(getter, { code: `function(){return ${source}}` });
  property.splice(1, Infinity, FLAG.accessor + FLAG.enumerable + FLAG.configurable + presence, getter);
  if (!flags.includes(FLAG.writable)) return;
  const write = flags.includes(FLAG.volatile)
    ? `keep(${STORE},value)`
    : `$defineData(this,${JSON.stringify(key)},value,true,true,true)`;
  objects.set(setter, { code: `function(value){${write}}` });
  property.push(setter);
}
