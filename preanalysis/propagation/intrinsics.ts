import type { Place } from '../constraints/calls.ts';
import type { HeapIntrinsic } from '../constraints/common-intrinsics.ts';
import { ANY_NUMBER, ANY_STRING, FALSE, NULL, POOL, UNDEFINED } from '../constraints/values.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { HeapObject } from './heap.ts';
import type { Propagation } from './propagation.ts';

type Rule = (analysis: Propagation, operands: Node[], place: Place, literal: string) => Node | void;

const anyBoolean: Rule = ({ values }) => values.any('boolean');

const mayBeEnumerable = ({ values }: Propagation, flag: Node): boolean => values.known(flag)?.value !== false;

/** The union of what `read` gives for each object in the node. */
function gather({ solver, access }: Propagation, base: Node, read: (object: HeapObject) => Node): Node {
  const result = solver.node();
  access.forEachObject(base, (object) => solver.include(read(object), result));
  return result;
}

/** Attributes other than enumerability are not tracked: every write may succeed, and every question has both answers. */
export const INTRINSIC_RULES: Readonly<Record<HeapIntrinsic, Rule>> = {
  toPrimitive: ({ conversions }, [value], place) => conversions.toPrimitive(value, place),
  toString: ({ conversions }: Propagation, [value]: Node[], place: Place) => conversions.toString(value, place),
  toKey: ({ conversions }, [value], place) => conversions.toKey(value, place),
  toObject: ({ conversions }, [value]) => conversions.toObject(value),
  toNumber({ conversions, values }, [value], place) {
    conversions.toPrimitive(value, place);
    return values.any('number');
  },
  // POOL may stand for built-ins as well, and stays.
  withoutBuiltins: ({ conversions, values }, [value]) =>
    conversions.map(value, (token) => (values.isObject(token) && values.entity(token)?.template ? UNDEFINED : token)),

  isObject: ({ operators, values }, [value]) =>
    operators.answers(value, (token, outcome) => outcome === values.isObject(token)),
  isConstructor: ({ operators, values }, [value]) =>
    operators.answers(value, (token, outcome) => {
      const entity = values.entity(token);
      if (token === POOL || entity?.className === 'FunctionProxy') return true;
      return outcome === (typeof entity?.code === 'object' && entity.code.construction !== 'none');
    }),
  sameValue: anyBoolean,
  classOf: ({ conversions, values }, [value]) =>
    conversions.map(value, (token) => {
      if (token === POOL) return ANY_STRING;
      return values.string(values.isObject(token) ? values.entity(token)!.className : '');
    }),

  create: ({ solver, allocator }, [prototype], _place, className) =>
    className === 'Error'
      ? allocator.errors(prototype)
      : solver.singleton(allocator.create(className, prototype).token),
  newSymbol({ solver, values, heap }, [description = values.undefined]) {
    const { token } = values.create({ className: 'Symbol' });
    solver.include(description, heap.slot(heap.object(token), 'description'));
    return solver.singleton(token);
  },

  slot({ solver, values, heap }, [base], _place, name) {
    const result = solver.node();
    solver.add(result, UNDEFINED);
    solver.forEach(base, (token) => {
      if (token === POOL || values.entity(token)) solver.include(heap.slot(heap.object(token), name), result);
    });
    return result;
  },
  setSlot({ solver, values, heap }, [base, value], _place, name) {
    solver.forEach(base, (token) => {
      if (token === POOL || values.entity(token)) solver.include(value, heap.slot(heap.object(token), name));
    });
  },
  hasSlot(analysis, [base], _place, name) {
    const { solver, values, heap, operators } = analysis;
    const held = solver.node();
    solver.forEach(base, (token) => {
      if (token === POOL || values.entity(token)) solver.include(heap.slot(heap.object(token), name), held);
    });
    return solver.union([operators.answers(held, () => true), solver.singleton(FALSE)]);
  },

  getPrototype(analysis, [base]) {
    const { heap, pool } = analysis;
    return gather(analysis, base, (object) => (object === heap.pool ? pool.prototypes : object.prototypes));
  },
  setPrototype({ solver, values, access, heap, pool }, [base, prototype]) {
    const valid = solver.filter(prototype, (token) => token === NULL || values.isObject(token));
    access.forEachObject(base, (object) =>
      solver.include(valid, object === heap.pool ? pool.assignedPrototypes : object.prototypes),
    );
  },
  isExtensible: anyBoolean,
  preventExtensions: () => undefined,
  lock: () => undefined,
  hasOwn: anyBoolean,
  ownAttribute({ solver, values, heap, access, lookups }, [base, key], place, attribute) {
    if (attribute !== 'value' && attribute !== 'get' && attribute !== 'set') return values.any('boolean');
    const result = solver.node();
    solver.add(result, UNDEFINED);
    access.forEachOwn(base, key, place, (object, name) =>
      heap.forEachMatch(object, name, (property) => solver.include(lookups.part(property, attribute), result)),
    );
    return result;
  },
  defineData(analysis, [base, key, value, , enumerable], place) {
    analysis.access.define(base, key, value, 'value', mayBeEnumerable(analysis, enumerable), place);
  },
  defineAccessor(analysis, [base, key, getter, setter, enumerable], place) {
    analysis.access.define(base, key, getter, 'get', mayBeEnumerable(analysis, enumerable), place);
    analysis.access.define(base, key, setter, 'set', mayBeEnumerable(analysis, enumerable), place);
  },
  removeOwn: ({ access }, [base, key], place) => access.removeOwn(base, key, place),
  ownKeys({ solver, values, heap, access, allocator }, [base], _place, which) {
    const keys = solver.node();
    const objects = solver.node();
    solver.include(base, objects);
    const isWanted = (key: Token, enumerable: boolean): boolean =>
      values.isString(key) ? which === 'strings' || (enumerable && which !== 'symbols') : which === 'symbols';
    access.forEachObject(objects, (object) => {
      if (which === 'inherited') solver.include(object.prototypes, objects);
      heap.forEachKey(object, (key, enumerable) => {
        if (isWanted(key, enumerable)) solver.add(keys, key);
      });
    });
    return solver.singleton(allocator.array({ positional: [], rest: keys }).token);
  },
  addAnywhere({ access }, [array, value]) {
    access.forEachObject(array, (object) => access.store(object, ANY_NUMBER, value, true));
  },

  get: ({ access }, [base, key, receiver], place) => access.get(base, key, place, receiver),
  set({ access, values }, [base, key, value, receiver], place) {
    access.set(base, key, value, place, receiver);
    return values.any('boolean');
  },
};
