import type { Block, IRFunction, Scope, Variable } from './functions.ts';
import type { Site } from './sites.ts';

/** An uncaptured local or a temporary. Temporaries are never reused, so flow-insensitive analyses keep them apart. */
export type Register = number;

/** Stands where an operand is left out: an array hole, a missing receiver, no enclosing scope. Reads as undefined. */
export const NONE: Register = -1;

// Filled on entry. The positional parameters follow from FIRST_PARAMETER.
export const CALLEE: Register = 0;
export const THIS: Register = 1;
export const NEW_TARGET: Register = 2;
export const CLOSURE_SCOPE: Register = 3;
export const FIRST_PARAMETER: Register = 4;

export type Primitive = undefined | null | boolean | number | bigint | string;

/** A property name known from the syntax, or the register that holds the (unconverted) key. */
export type KeyOperand = string | Register;

export const TYPEOF_NAMES = [
  'undefined',
  'object',
  'boolean',
  'number',
  'bigint',
  'string',
  'symbol',
  'function',
] as const;
export type TypeofName = (typeof TYPEOF_NAMES)[number];

export type UnaryOperator = '-' | '+' | '!' | '~' | 'typeof' | 'toNumeric' | 'increment' | 'decrement' | 'coerceThis';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '**' | '<<' | '>>' | '>>>' | '&' | '|' | '^';
export type ComparisonOperator = '==' | '!=' | '===' | '!==' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | 'in' | 'instanceof';

/** What a branch has learned about a register. `equals` is strict equality. */
export type Test =
  | { kind: 'truthy' }
  | { kind: 'nullish' }
  | { kind: 'typeof'; type: TypeofName }
  | { kind: 'equals'; value: Primitive };

/** What is known of a value when a condition is true. The opposite is known when it is false. */
export interface Fact {
  readonly test: Test;
  readonly holds: boolean;
}

/** Marks a copy that is there only to show the value of its site. Lowering adds these on request. */
export type Note =
  | { kind: 'expression' }
  /** A `declaration` is a write that the user did not spell out: that of a function's name, or of a caught error. */
  | { kind: 'read' | 'write' | 'declaration'; variable: Variable };

interface Located {
  site: Site;
}

interface Defining extends Located {
  target: Register;
}

interface Invocation extends Defining {
  callee: Register;
  /** With `spread`, the only element is a fresh array that holds all the arguments. */
  args: Register[];
  spread: boolean;
  /** Written in the source as a call, `new`, `super()` or a tagged template. */
  explicit: boolean;
}

/** A variable in the scope `depth` parents above the one in the register `scope`. */
interface VariableAccess {
  scope: Register;
  depth: number;
  variable: Variable;
}

export type Instruction =
  | (Defining & { op: 'constant'; value: Primitive })
  /** The marker of a binding in its temporal dead zone. */
  | (Defining & { op: 'uninitialized' })
  /** Throws a ReferenceError if `source` holds that marker. */
  | (Located & { op: 'checkInitialized'; source: Register; name: string })
  | (Defining & { op: 'move'; source: Register; note?: Note })
  /** A built-in object, well-known symbol or runtime helper, by its name in the models. */
  | (Defining & { op: 'builtin'; name: string })
  | (Defining & { op: 'unary'; operator: UnaryOperator; source: Register })
  | (Defining & { op: 'binary'; operator: BinaryOperator; left: Register; right: Register })
  /** Narrows `target` in place to the values for which `test` gives `holds`. Has no run-time effect. */
  | (Defining & { op: 'assume'; test: Test; holds: boolean })
  /** A function object with its `name`, its `length` and, if `fn.hasPrototype`, its `prototype`. */
  | (Defining & { op: 'closure'; fn: IRFunction; scope: Register })
  | (Defining & { op: 'object'; keys: string[]; values: Register[] })
  | (Defining & { op: 'array'; elements: Register[] })
  | (Defining & { op: 'regexp'; pattern: string; flags: string })
  /**
   * Only in the entry block. `unaliased` counts the parameters that the language aliases with the object's elements
   * but the lowered code keeps in registers: a write to such an element from elsewhere has to be reported as a cut.
   */
  | (Defining & { op: 'arguments'; unaliased: number })
  /** Only in the entry block. */
  | (Defining & { op: 'rest'; from: number })
  | (Defining & { op: 'get'; object: Register; key: KeyOperand })
  | (Located & { op: 'set'; object: Register; key: KeyOperand; value: Register; strict: boolean })
  | (Defining & { op: 'delete'; object: Register; key: KeyOperand; strict: boolean })
  /** Creates a configurable (and writable) own property of an ordinary object, as literals and classes do. */
  | (Located & {
      op: 'define';
      object: Register;
      key: KeyOperand;
      value: Register;
      kind: 'value' | 'get' | 'set';
      enumerable: boolean;
    })
  /** `values` gives each variable of the scope its first value; NONE gives `variable.initial`. */
  | (Defining & { op: 'newScope'; scope: Scope; parent: Register; values: Register[] })
  /** The one instance of a scope that exists once, such as a module's. Variables start as `variable.initial`. */
  | (Defining & { op: 'staticScope'; scope: Scope })
  | (Defining & VariableAccess & { op: 'load' })
  | (Located & VariableAccess & { op: 'store'; value: Register })
  /** Looks among the scripts' lexical declarations, then in the global object. `typeof x` sets `optional`. */
  | (Defining & { op: 'loadGlobal'; name: string; optional: boolean })
  /** `initialize` ends the dead zone of a lexical declaration. */
  | (Located & { op: 'storeGlobal'; name: string; value: Register; mode: 'sloppy' | 'strict' | 'initialize' })
  | (Located & { op: 'declareGlobal'; name: string; kind: 'var' | 'function' | 'let' | 'const'; deletable: boolean })
  | (Invocation & { op: 'call'; receiver: Register })
  | (Invocation & { op: 'construct'; newTarget: Register })
  /** A direct eval of `source`. The code is `program.compile(text, instruction)`, closed over `scope`. */
  | (Defining & { op: 'eval'; source: Register; scope: Register })
  /** One of models/intrinsics.ts, named without its `$`. `literal` is its string-literal operand, if it takes one. */
  | (Defining & { op: 'intrinsic'; name: string; literal: string; args: Register[] });

export type Terminator =
  | { op: 'jump'; next: Block }
  /**
   * On the truthiness of `condition`. A `fact` is about what the block's last `get`, `load` or `loadGlobal` gave.
   * `statement` is the innermost one around the test, and comes with any notes.
   */
  | { op: 'branch'; condition: Register; then: Block; otherwise: Block; fact?: Fact; statement?: Site }
  /** A jump. `target` is about to serve as a property key, so an analysis may follow each of its values apart. */
  | { op: 'split'; target: Register; next: Block }
  | (Located & { op: 'return'; value: Register })
  | (Located & { op: 'throw'; value: Register });

export type InstructionOf<Op extends Instruction['op']> = Extract<Instruction, { op: Op }>;

/** The instructions whose meaning depends on how an analysis abstracts objects and primitives. */
export type HeapInstruction = InstructionOf<
  | 'unary'
  | 'binary'
  | 'object'
  | 'array'
  | 'regexp'
  | 'arguments'
  | 'rest'
  | 'get'
  | 'set'
  | 'delete'
  | 'define'
  | 'loadGlobal'
  | 'storeGlobal'
  | 'declareGlobal'
>;
