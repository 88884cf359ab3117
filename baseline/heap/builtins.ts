import type { IRFunction, Scope, Variable } from '../../frontend/ir/functions.ts';
import type { ObjectTemplate, PrimitiveType, PropertyTemplate, Realm, ValueTemplate } from '../../models/templates.ts';
import { Label } from '../domains/labels.ts';
import { AbstractObject, type Preset } from '../domains/objects.ts';
import { HIDDEN, May, PLAIN, Property, type Key, type Slot } from '../domains/properties.ts';
import { joinAll, Value } from '../domains/values.ts';
import { ANY_TEXT } from '../domains/wildcards.ts';
import type { Labelling } from './labelling.ts';

const ERROR_NAMES = ['Error', 'TypeError', 'ReferenceError', 'RangeError', 'SyntaxError', 'URIError'] as const;
export type ErrorName = (typeof ERROR_NAMES)[number];

export const isErrorName = (name: string): name is ErrorName => (ERROR_NAMES as readonly string[]).includes(name);

const ANY: Record<PrimitiveType, Value> = {
  boolean: Value.BOOLEAN,
  number: Value.NUMBER,
  index: Value.SIZE,
  bigint: Value.BIGINT,
  string: Value.STRING,
};

export const anyOfType = (type: PrimitiveType): Value => ANY[type];

export const initialValue = ({ initial }: Variable): Value =>
  initial === 'undefined' ? Value.UNDEFINED : Value.UNINITIALIZED;

function cached<K, V>(cache: Map<K, V>, key: K, create: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = create()));
  return value;
}

/** The objects that exist before the program runs, each made from its template on first use. */
export class Builtins {
  /** Holds the `let`, `const` and `class` declarations of scripts. */
  readonly globalLexicals: Label;
  /** Stands for a result that was skipped: an object about which nothing is known, or a primitive. Not a string,
   * which as an unknown key would start the very floods that the restriction is there to stop. */
  readonly opaque: Value;
  readonly #values = new Map<string | Scope, Value>();
  readonly #slots = new Map<string, Slot>();
  readonly #functionPresets = new Map<IRFunction, Preset>();

  constructor(
    private readonly realm: Realm,
    private readonly labelling: Labelling,
  ) {
    this.globalLexicals = labelling.preexisting({ class: 'Scope' }, true, () => new AbstractObject(Value.NULL));
    const opaque = labelling.preexisting({ class: 'Object', code: 'opaque' }, false, () => {
      const object = new AbstractObject(this.value('Object.prototype'));
      // Volatile, so that it does not become a meeting place for everything that is written to it.
      const member = new Property(May.beData | May.beVolatile | May.beHidden | May.beConfigurable, this.opaque);
      object.putUnlisted('numeric', member);
      object.putUnlisted(ANY_TEXT, member);
      return object;
    });
    this.opaque = Value.ofLabel(opaque).join(Value.UNDEFINED).join(Value.BOOLEAN).join(Value.NUMBER);
  }

  value(name: string): Value {
    return this.#values.get(name) ?? cached(this.#values, name, () => this.#instantiate(name));
  }

  label(name: string): Label {
    const { objects, symbols } = this.value(name);
    return objects[0] ?? symbols[0];
  }

  slot(name: string): Slot {
    return this.#slots.get(name) ?? cached(this.#slots, name, () => ({ slot: name }));
  }

  /** One label stands for all the errors of a kind that the language itself throws. */
  error(name: ErrorName): Value {
    return cached(this.#values, `thrown ${name}`, () => {
      const create = (): AbstractObject =>
        new AbstractObject(this.value(`${name}.prototype`))
          .with('stack', HIDDEN, Value.STRING)
          .with('message', HIDDEN, Value.STRING);
      return Value.ofLabel(this.labelling.preexisting({ class: 'Error', name: `thrown ${name}` }, false, create));
    });
  }

  staticScope(scope: Scope): Value {
    return cached(this.#values, scope, () => {
      const preset = presetOf(
        new Map(scope.variables.map((variable) => [variable, new Property(May.beData, initialValue(variable))])),
      );
      return Value.ofLabel(
        this.labelling.preexisting({ class: 'Scope' }, true, () => new AbstractObject(Value.UNDEFINED, preset)),
      );
    });
  }

  /** The properties that all closures of a function start with. */
  functionPreset(fn: IRFunction): Preset {
    return cached(this.#functionPresets, fn, () => {
      const describe = (value: Value): Property =>
        new Property(May.beData | May.beReadOnly | May.beHidden | May.beConfigurable, value);
      const properties = new Map<Key, Property>([
        ['length', describe(Value.of(fn.length))],
        ['name', describe(Value.of(fn.name))],
      ]);
      return presetOf(properties);
    });
  }

  #instantiate(name: string): Value {
    const template = this.realm.template(name);
    if (!template) throw new Error(`there is no model of the built-in ${name}`);
    const traits = { class: template.class, code: template.code, name };
    return Value.ofLabel(this.labelling.preexisting(traits, template.singleton, () => this.#initialState(template)));
  }

  #initialState(template: ObjectTemplate): AbstractObject {
    const object = new AbstractObject(this.#valueOf(template.prototype), this.#lazyProperties(template));
    for (const [name, value] of Object.entries(template.slots ?? {}))
      object.with(this.slot(name), May.beData, this.#valueOf(value));
    if (template.extensible === false) object.extensible = Value.FALSE;
    if (template.numeric) object.putUnlisted('numeric', new Property(PLAIN, this.#valueOf(template.numeric)));
    if (template.other) {
      const watcher = this.#valueOf(template.slots?.watcher ?? []);
      object.putUnlisted(ANY_TEXT, new Property(PLAIN, this.#valueOf(template.other), Value.BOTTOM, watcher));
    }
    return object;
  }

  #lazyProperties(template: ObjectTemplate): Preset {
    const properties = new Map<Key, Property | null>();
    let keys: Key[] | undefined;
    const load = (key: Key): Property | null => {
      const name =
        key instanceof Label
          ? key.traits.name?.replace(/^Symbol\./, '@@')
          : typeof key === 'string' && !key.startsWith('@@') && key;
      const described = typeof name === 'string' && template.property(name);
      return described ? this.#propertyOf(described) : null;
    };
    return {
      keys: () =>
        (keys ??= template.keys().map((key) => (key.startsWith('@@') ? this.label(`Symbol.${key.slice(2)}`) : key))),
      property: (key) => {
        const known = properties.get(key);
        return (known === undefined ? cached(properties, key, () => load(key)) : known) ?? undefined;
      },
    };
  }

  #propertyOf({ value, get, set, writable, enumerable, configurable, optional, volatile }: PropertyTemplate): Property {
    const attributes =
      (optional ? May.beAbsent : 0) |
      (enumerable ? May.beEnumerable : May.beHidden) |
      (configurable ? May.beConfigurable : May.beFixed);
    if (value) {
      const access = volatile ? May.beVolatile : writable ? May.beWritable : May.beReadOnly;
      const watcher = set === undefined ? Value.BOTTOM : this.value(set);
      return new Property(attributes | May.beData | access, this.#valueOf(value), Value.BOTTOM, watcher);
    }
    const [getter, setter] = [get, set].map((name) => (name === undefined ? Value.UNDEFINED : this.value(name)));
    return new Property(attributes | May.beAccessor, Value.BOTTOM, getter, setter);
  }

  #valueOf(template: ValueTemplate): Value {
    return joinAll(template, (atom) => {
      if (atom.kind === 'builtin') return this.value(atom.name);
      return atom.kind === 'constant' ? Value.of(atom.value) : anyOfType(atom.type);
    });
  }
}

function presetOf(properties: ReadonlyMap<Key, Property>): Preset {
  const keys = [...properties.keys()];
  return { keys: () => keys, property: (key) => properties.get(key) };
}
