import { TYPEOF_NAMES, type TypeofName } from '../../frontend/ir/instructions.ts';
import { BOOLEAN, Flag, type Value } from './values.ts';

/** What `typeof` gives, with `null` apart from the objects. */
export type TypeName = TypeofName | 'null';

export const TYPE_NAMES: readonly TypeName[] = [...TYPEOF_NAMES, 'null'];

const TESTS: Record<TypeName, (value: Value) => boolean> = {
  undefined: (value) => value.has(Flag.undefined),
  null: (value) => value.has(Flag.null),
  boolean: (value) => value.has(BOOLEAN),
  number: ({ numbers }) => numbers !== undefined,
  bigint: ({ bigints }) => bigints !== undefined,
  string: ({ strings }) => strings !== undefined,
  symbol: ({ symbols }) => symbols.length > 0,
  // An opaque object may be a function or not.
  object: ({ objects }) => objects.some((label) => !label.isCallable || label.traits.code === 'opaque'),
  function: ({ objects }) => objects.some((label) => label.isCallable),
};

export const typesOf = (value: Value): TypeName[] => TYPE_NAMES.filter((type) => TESTS[type](value));
