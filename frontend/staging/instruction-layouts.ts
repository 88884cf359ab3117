import type { Instruction, InstructionOf } from '../ir/instructions.ts';

/** How one field of an instruction is stored. */
export type FieldType =
  | 'target'
  | 'register'
  | 'registers'
  | 'key'
  | 'natural'
  | 'flag'
  | 'string'
  | 'strings'
  | 'primitive'
  | 'test'
  | 'function'
  | 'variable'
  | 'scope';

type Layouts = {
  [Op in Instruction['op']]: Record<Exclude<keyof InstructionOf<Op>, 'op' | 'site' | 'note'>, FieldType>;
};

const defining = { target: 'target' } as const;
const invocation = { ...defining, callee: 'register', args: 'registers', spread: 'flag', explicit: 'flag' } as const;
const variableAccess = { scope: 'register', depth: 'natural', variable: 'variable' } as const;
const propertyAccess = { object: 'register', key: 'key' } as const;

/** Every field of every instruction but its site, and the notes that no stage has. The compiler sees to it that none is left out. */
const LAYOUTS: Layouts = {
  constant: { ...defining, value: 'primitive' },
  uninitialized: defining,
  checkInitialized: { source: 'register', name: 'string' },
  move: { ...defining, source: 'register' },
  builtin: { ...defining, name: 'string' },
  unary: { ...defining, operator: 'string', source: 'register' },
  binary: { ...defining, operator: 'string', left: 'register', right: 'register' },
  assume: { ...defining, test: 'test', holds: 'flag' },
  closure: { ...defining, fn: 'function', scope: 'register' },
  object: { ...defining, keys: 'strings', values: 'registers' },
  array: { ...defining, elements: 'registers' },
  regexp: { ...defining, pattern: 'string', flags: 'string' },
  arguments: { ...defining, unaliased: 'natural' },
  rest: { ...defining, from: 'natural' },
  get: { ...defining, ...propertyAccess },
  set: { ...propertyAccess, value: 'register', strict: 'flag' },
  delete: { ...defining, ...propertyAccess, strict: 'flag' },
  define: { ...propertyAccess, value: 'register', kind: 'string', enumerable: 'flag' },
  newScope: { ...defining, scope: 'scope', parent: 'register', values: 'registers' },
  staticScope: { ...defining, scope: 'scope' },
  load: { ...defining, ...variableAccess },
  store: { ...variableAccess, value: 'register' },
  loadGlobal: { ...defining, name: 'string', optional: 'flag' },
  storeGlobal: { name: 'string', value: 'register', mode: 'string' },
  declareGlobal: { name: 'string', kind: 'string', deletable: 'flag' },
  call: { ...invocation, receiver: 'register' },
  construct: { ...invocation, newTarget: 'register' },
  eval: { ...defining, source: 'register', scope: 'register' },
  intrinsic: { ...defining, name: 'string', literal: 'string', args: 'registers' },
};

export interface Layout {
  readonly op: Instruction['op'];
  readonly names: readonly string[];
  readonly types: readonly FieldType[];
}

export const INSTRUCTION_LAYOUTS: readonly Layout[] = Object.entries(LAYOUTS).map(([op, fields]) => ({
  op: op as Instruction['op'],
  names: Object.keys(fields),
  types: Object.values<FieldType>(fields),
}));

export const TERMINATORS = ['jump', 'branch', 'split', 'return', 'throw'] as const;
export const TESTS = ['truthy', 'nullish', 'typeof', 'equals'] as const;
