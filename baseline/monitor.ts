import type { Instruction } from '../frontend/ir/instructions.ts';
import type { Label } from './domains/labels.ts';
import type { Key } from './domains/properties.ts';
import type { Value } from './domains/values.ts';
import type { ErrorName } from './heap/builtins.ts';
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
}
