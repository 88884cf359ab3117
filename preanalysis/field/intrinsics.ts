import type { HeapIntrinsic } from '../constraints/common-intrinsics.ts';
import { knownKey } from '../constraints/keys.ts';
import type { Node } from '../solver/solver.ts';
import type { FieldBased } from './field-based.ts';

type Rule = (analysis: FieldBased, operands: Node[], literal: string) => Node | void;

/** The empty node is a value that is not known. */
const untracked: Rule = () => undefined;
const unchanged: Rule = (_analysis, [value]) => value;

/** The user's `toString` and `valueOf` are not run: by name, every conversion would run them all. */
const asKey: Rule = ({ values }, [value]) => {
  const constant = values.known(value);
  return constant ? values.constant(String(constant.value)) : value;
};

export const INTRINSIC_RULES: Readonly<Record<HeapIntrinsic, Rule>> = {
  toPrimitive: unchanged,
  toString: asKey,
  toKey: asKey,
  toNumber: ({ values }, [value]) => (typeof values.known(value)?.value === 'number' ? value : undefined),
  toObject: ({ values }, [value]) => (values.known(value) ? undefined : value),
  withoutBuiltins: ({ solver, values }, [value]) => solver.filter(value, (token) => !values.entity(token)?.template),

  isObject({ values, conditions }, [value]) {
    const entity = values.knownEntity(value);
    if (entity) return values.constant(values.isObject(entity.token));
    return values.known(value)
      ? values.constant(false)
      : conditions.holds(value, (token) => values.isObject(token), true);
  },
  isConstructor: untracked,
  sameValue: untracked,
  classOf({ values, conditions }, [value]) {
    const className = values.known(value) ? '' : values.knownEntity(value)?.className;
    return className === undefined || className.endsWith('Proxy')
      ? conditions.ordinaryClass
      : values.constant(className);
  },

  create({ values, containers }, [prototype], className) {
    const template = values.known(prototype) ? 'none' : values.knownEntity(prototype)?.template;
    return containers.create(className, template).node;
  },
  newSymbol: ({ solver, values }) => solver.singleton(values.create({ className: 'Symbol' }).token),

  slot: ({ access }, [base], name) => access.slot(base, name),
  setSlot: ({ access }, [base, value], name) => access.setSlot(base, name, value),
  hasSlot: ({ conditions }, [base], name) => conditions.hasSlot(base, name),

  getPrototype: ({ access }, [base]) => access.prototypeOf(base),
  setPrototype: ({ access }, [base, prototype]) => access.setPrototype(base, prototype),
  isExtensible: untracked,
  preventExtensions: untracked,
  lock: untracked,
  hasOwn: untracked,
  ownAttribute({ values, fields, access }, [base, key], attribute) {
    if (attribute === 'value') return access.get(base, key);
    const name = knownKey(values, key);
    if (name === undefined || (attribute !== 'get' && attribute !== 'set')) return undefined;
    return fields.accessors(fields.field(name), attribute).functions;
  },
  defineData: ({ access }, [base, key, value]) => access.set(base, key, value),
  defineAccessor({ access }, [, key, getter, setter]) {
    access.defineAccessor(key, 'get', getter);
    access.defineAccessor(key, 'set', setter);
  },
  removeOwn: untracked,
  ownKeys: untracked,
  addAnywhere: ({ access, values }, [array, value]) => access.set(array, values.nothing, value),

  get: ({ access }, [base, key]) => access.get(base, key),
  set: ({ access }, [base, key, value]) => access.set(base, key, value),
};
