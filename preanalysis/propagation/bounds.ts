import type { Observations } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import { once } from '../../frontend/lowering/unit.ts';
import { lazyContour, type Bounds, type Contour } from '../contour.ts';
import { functionOrigin, instanceOrigin, literalOrigin } from '../origins.ts';
import { Kind } from './atoms.ts';
import { isWildcard } from './heap.ts';
import type { Machine } from './machine.ts';
import type { Entity } from './state.ts';
import type { Value } from './values.ts';

type Origins = ReadonlySet<string>;

/** In a flood any of these may run a getter, a setter, a trap or a conversion. */
const MAY_RUN_CODE = new Set<Instruction['op']>([
  ...(['get', 'set', 'delete', 'define', 'loadGlobal', 'storeGlobal', 'declareGlobal'] as const),
  ...(['unary', 'binary', 'eval', 'intrinsic'] as const),
]);

/** Reads the bounds of a contour off a solved analysis. */
export class BoundsReader {
  readonly #escaped: Origins;
  readonly #byValue = new Map<Value, Origins>();

  constructor(
    private readonly machine: Machine,
    escaped: ReadonlySet<IRFunction>,
  ) {
    this.#escaped = new Set([...escaped].map(functionOrigin));
  }

  contour(observations: Observations, sound: boolean): Contour {
    const heap = once(() => this.#heap());
    return lazyContour(
      { source: 'propagation', sound, bounds: this.machine.state.flood ? 'functions' : 'objects' },
      {
        callees: () => this.#callees(observations),
        properties: () => heap().properties,
        anyProperty: () => heap().anyProperty,
        variables: () => this.#variables(),
      },
    );
  }

  #heap(): Pick<Contour, 'properties' | 'anyProperty'> {
    const { atoms, state } = this.machine;
    const properties = new Map<string, Origins>();
    if (state.flood) return { properties, anyProperty: this.#escaped };
    const computed = new Set<Value>();
    for (const object of atoms.entities) {
      for (const [key, { value }] of object?.properties ?? []) {
        const name = key > 0 ? atoms.texts[key] : undefined;
        if (isWildcard(key)) computed.add(value);
        else if (name !== undefined) this.#allow(properties, name, this.#origins(value));
      }
    }
    return { properties, anyProperty: new Set([...computed].flatMap((value) => [...this.#origins(value)])) };
  }

  #variables(): Bounds {
    const { state, functions } = this.machine;
    const variables = new Map<string, Origins>();
    for (const [key, { value }] of state.staticVariables) this.#allow(variables, key, this.#origins(value));
    for (const frame of state.frames) {
      for (const [key, index] of frame.variables.length > 0 ? functions.planOf(frame).variables : []) {
        const cell = frame.variables[index];
        if (cell) this.#allow(variables, key, this.#origins(cell.value));
      }
    }
    return variables;
  }

  #callees({ edges, blocks }: Observations): Bounds {
    const callees = new Map<string, Origins>();
    const shared = new Map<object, Origins>();
    for (const [site, functions] of edges) {
      if (!shared.has(functions))
        shared.set(functions, this.#share(new Set([...functions.keys()].map(functionOrigin))));
      // Sites of different owners can have one range, and so one key.
      this.#allow(callees, site.key, shared.get(functions)!);
    }
    for (const { instructions } of this.machine.state.flood ? blocks : []) {
      for (const step of instructions) {
        const isImplicit = (step.op === 'call' || step.op === 'construct') && (!step.explicit || step.spread);
        if (isImplicit || MAY_RUN_CODE.has(step.op)) this.#allow(callees, step.site.key, this.#escaped);
      }
    }
    return callees;
  }

  #share(origins: Origins): Origins {
    const escaped = this.#escaped;
    return origins.size === escaped.size && [...origins].every((origin) => escaped.has(origin)) ? escaped : origins;
  }

  /** The flooded places all get one and the same set. */
  #allow(bounds: Map<string, Origins>, place: string, origins: Origins): void {
    const known = bounds.get(place);
    if (origins.size === 0 || known === origins) return;
    const [smaller, larger] = known && known.size > origins.size ? [origins, known] : [known ?? [], origins];
    const missing = [...smaller].filter((origin) => !larger.has(origin));
    bounds.set(place, missing.length === 0 ? larger : new Set([...larger, ...missing]));
  }

  #origins(value: Value): Origins {
    if (value.may(Kind.unknown)) return this.#escaped;
    let origins = this.#byValue.get(value);
    if (!origins) {
      const { entities } = this.machine.atoms;
      origins = new Set(value.tokens.flatMap((token) => (entities[token] && this.#originOf(entities[token])) ?? []));
      this.#byValue.set(value, origins);
    }
    return origins;
  }

  #originOf({ fn, maker, isLiteral, home, position }: Entity): string | undefined {
    if (isLiteral) return literalOrigin(this.machine.functions.siteAt(home!, position));
    if (fn?.role === 'source') return functionOrigin(fn);
    return maker?.fn?.role === 'source' ? instanceOrigin(maker.fn) : undefined;
  }
}
