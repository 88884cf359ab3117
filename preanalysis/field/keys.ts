import { isNumeric } from '../../baseline/domains/wildcards.ts';
import { Signal } from '../solver/signal.ts';
import type { Cell } from './heap.ts';
import type { Entity } from './values.ts';

export type AccessorKind = 'getter' | 'setter';

/**
 * - `name`, `index`, `symbol`: a property.
 * - `getter`, `setter`: the accessors of the property `of`.
 * - `slot`: the state of a built-in object, or a private member.
 * - `unnamed`: what was stored under a key that is not known.
 * - `guess`: what may be under the name `of`, for a read that finds nothing there.
 * - `view`: the union of several other cells of the same object.
 */
type KeyKind = 'name' | 'index' | 'symbol' | AccessorKind | 'slot' | 'unnamed' | 'view' | 'guess';

/** What tells the cells of one object apart. */
export class Key {
  /** Its cells, in all objects. */
  readonly cells: Cell[] = [];
  #getter: Key | undefined;
  #setter: Key | undefined;
  #guess: Key | undefined;
  #used: Signal | undefined;

  constructor(
    readonly kind: KeyKind,
    /** A name, or how templates spell a well-known symbol. */
    readonly text?: string,
    readonly of?: Key,
  ) {}

  accessor(kind: AccessorKind): Key {
    if (kind === 'getter') return (this.#getter ??= new Key(kind, this.text, this));
    return (this.#setter ??= new Key(kind, this.text, this));
  }

  get guess(): Key {
    return (this.#guess ??= new Key('guess', undefined, this));
  }

  /** Of an accessor or a slot: raised once some object has it. Until then nobody needs to look for it. */
  get used(): Signal {
    return (this.#used ??= new Signal());
  }
}

const WELL_KNOWN = /^Symbol\./;

/** Gives each name, symbol and slot its one key. */
export class Keys {
  readonly unnamed = new Key('unnamed');
  /** The unnamed values that have not been seen under any name, and so may be under every one. */
  readonly anonymous = new Key('unnamed');
  /** All that a numeric key may select. */
  readonly elements = new Key('view');
  /** All that a string may select, but for the members of built-ins. */
  readonly everything = new Key('view');
  readonly #names = new Map<string, Key>();
  readonly #symbols = new Map<Entity, Key>();
  readonly #slots = new Map<string, Key>();

  name(text: string): Key {
    let key = this.#names.get(text);
    if (!key) this.#names.set(text, (key = new Key(isNumeric(text) ? 'index' : 'name', text)));
    return key;
  }

  symbol(symbol: Entity): Key {
    let key = this.#symbols.get(symbol);
    const name = symbol.template?.name;
    if (!key) this.#symbols.set(symbol, (key = new Key('symbol', name?.replace(WELL_KNOWN, '@@'))));
    return key;
  }

  slot(name: string): Key {
    let key = this.#slots.get(name);
    if (!key) this.#slots.set(name, (key = new Key('slot', name)));
    return key;
  }

  names(): Iterable<Key> {
    return this.#names.values();
  }
}
