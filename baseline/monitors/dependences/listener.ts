import type { Label } from '../../domains/labels.ts';
import type { Value } from '../../domains/values.ts';
import type { Entry } from '../../semantics/frame.ts';
import type { Machine } from '../../semantics/machine.ts';
import type { Activation } from './activations.ts';
import type { AccessKey } from './memory.ts';
import type { Node } from './nodes.ts';

/** Hears of the operations that a client may want to mark in the graph. The machine is at the step that does them. */
export interface DependenceListener {
  called(callee: Activation, entry: Entry, machine: Machine): void;
  /** A function of the program's returns the value. */
  returned(callee: Activation, value: Value): void;
  /** The language itself runs text as code (`eval`), or loads the module that it names (`require`, `import`). */
  loaded(name: string, text: Value, machine: Machine): void;

  read(base: Value, key: AccessKey, result: Value, node: Node, machine: Machine): void;
  wrote(base: Value, key: AccessKey, value: Value, machine: Machine): void;
  /** A built-in object is among the data that the node gathers. */
  gathered(label: Label, node: Node, machine: Machine): void;
}
