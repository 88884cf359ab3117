import type { Instruction, Terminator } from '../frontend/ir/instructions.ts';
import type { Label } from './domains/labels.ts';
import type { Key } from './domains/properties.ts';
import type { Value } from './domains/values.ts';
import type { ErrorName } from './heap/builtins.ts';
import type { Entry, Frame } from './semantics/frame.ts';
import type { Machine } from './semantics/machine.ts';

/**
 * Follows the interpreter to record facts. Steps are evaluated many times, and in the end it has seen every state of
 * the fixpoint. It may change the provenance of a value, and nothing else.
 */
export interface Monitor {
  /** A step has been evaluated, and its operands are still in their registers. Returns the value to go on with. */
  step(step: Instruction, result: Value, machine: Machine): Value;
  /** The language may throw this at the current step. */
  error?(name: ErrorName, machine: Machine): void;
  /** A function has been entered, and its parameters are in their registers. */
  entered?(machine: Machine): void;
  /** Data is read from an object. Without a key, any of it may be. */
  read?(label: Label, key: Key | undefined): void;
  /** Stands in for `execute`, which it has to call once. Meanwhile the operands may have another provenance. */
  perform?(step: Instruction, machine: Machine, execute: (machine: Machine, step: Instruction) => Value): Value;
  /** The current step, if there is one, calls a function. Returns what to enter the callee's frame with. */
  passes?(entry: Entry, callee: Frame, machine: Machine): Entry;
  /** The current block branches on the value, or returns or throws it. Returns the value to go on with. */
  leaves?(terminator: Terminator, value: Value, machine: Machine): Value;
  /** The value is thrown in the current frame, or comes up from a callee. Returns the value to go on with. */
  raises?(value: Value, machine: Machine): Value;
  /** The current step has converted objects to this primitive. */
  converted?(primitive: Value, machine: Machine): void;
}
