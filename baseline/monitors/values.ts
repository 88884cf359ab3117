import type { Variable } from '../../frontend/ir/functions.ts';
import type { Instruction, Primitive } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { Value } from '../domains/values.ts';
import type { Monitor } from '../monitor.ts';
import type { Machine } from '../semantics/machine.ts';

/** A join keeps just one number, but those who ask want to see each. */
const MAX_NUMBERS = 16;

/** All that one site has evaluated to. */
export class Seen {
  value = Value.BOTTOM;
  /** Undefined once there are too many, or one is not known. */
  numbers: Set<Primitive> | undefined = new Set();

  /** If the site reads or writes one. A global one has only its name. */
  variable: Variable | string | undefined;

  add(value: Value): void {
    this.value = this.value.join(value);
    if (typeof value.numbers === 'number') this.numbers?.add(value.numbers);
    if (typeof value.numbers === 'string' || (this.numbers?.size ?? 0) > MAX_NUMBERS) this.numbers = undefined;
  }
}

/** Records the value of every expression and of every access to a variable. It needs the notes on expressions. */
export class ValueLog implements Monitor {
  readonly noted = new Map<Site, Seen>();
  /** A condition is lowered straight to branches, without notes on its operators. */
  readonly operations = new Map<Site, Seen>();

  step(step: Instruction, result: Value, { frame }: Machine): Value {
    if (frame.fn.role === 'glue' || result.isBottom) return result;
    if (step.op === 'move' && step.note)
      add(this.noted, step.site, result, 'variable' in step.note ? step.note.variable : undefined);
    else if (step.op === 'loadGlobal') add(this.noted, step.site, result, step.name);
    else if (step.op === 'storeGlobal') add(this.noted, step.site, frame.get(step.value), step.name);
    else if (step.op === 'binary' || (step.op === 'unary' && step.operator !== 'coerceThis'))
      add(this.operations, step.site, result);
    return result;
  }
}

function add(log: Map<Site, Seen>, site: Site, value: Value, variable?: Variable | string): void {
  if (!log.has(site)) log.set(site, new Seen());
  const seen = log.get(site)!;
  seen.variable ??= variable;
  seen.add(value);
}
