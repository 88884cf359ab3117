import type { Block } from '../../frontend/ir/functions.ts';
import { NONE, type Instruction } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Label, Labels } from '../domains/labels.ts';
import { NO_KEY } from '../domains/properties.ts';
import { Flag, Value } from '../domains/values.ts';
import { checkedRegister } from '../flow/plan.ts';
import type { Reader } from '../heap/entries.ts';
import { Lookup } from './lookup.ts';
import type { Machine } from './machine.ts';

/** A global, or a member of one of the host's objects, that the models do not have. */
export interface Absence {
  readonly name: string;
  readonly isGlobal: boolean;
  readonly site: Site;
  /** The built-ins that lack it. */
  readonly holders: Labels;
}

export const isInTry = ({ handler }: Block): boolean =>
  handler !== undefined && (handler.catches === true || isInTry(handler));

/** What the language's own plain objects inherit from. */
const PLAIN_PROTOTYPES = /^(Object\.prototype|\w*(Iterator|Generator)Prototype)$/;

/**
 * That something is absent is only a model's word. A program that tests for it, or uses it in a `try`, is followed as the
 * model says. One that would crash is more likely to run somewhere that has it, so that is a cut and the path goes on.
 */
export class Absences {
  /** Whether the program has asked the host for anything that it lacks, be it only in a test. */
  wasAnyMet = false;
  /** An `undefined` keeps its identity as it is passed on, for as long as nothing else is joined to it. */
  readonly #causes = new WeakMap<Value, Absence>();
  /** In a region a step that fails may yet complete. It waits here until all else is settled. */
  readonly #waiting = new Map<Instruction, Set<Reader>>();
  readonly #resumed = new Set<Instruction>();

  constructor(private readonly machine: Machine) {}

  /** Takes the result of one of the user's steps, and gives the value to go on with. */
  noteResult(step: Instruction, result: Value): Value {
    if (this.#waiting.size > 0) this.#waiting.get(step)?.clear();
    if (result.flags !== Flag.undefined || !result.isConstant) return result;
    const absence = this.#absenceReadBy(step);
    if (!absence) return result;
    this.wasAnyMet = true;
    const marked = Value.from(result);
    this.#causes.set(marked, absence);
    return marked;
  }

  /** The absence that the value is the result of, if it is nothing else. */
  causeOf(value: Value): Absence | undefined {
    return this.#causes.get(value);
  }

  /** The absence that keeps the step from completing, if the path is to go on all the same. */
  behind(step: Instruction): Absence | undefined {
    const { frame, heap } = this.machine;
    const absence =
      step.op === 'loadGlobal' ? this.#absenceReadBy(step) : this.causeOf(frame.get(checkedRegister(step)));
    if (!absence) return undefined;
    this.wasAnyMet = true;
    if (isInTry(frame.block)) return undefined;
    if (!heap.shared || this.#resumed.has(step)) return absence;
    this.#waiting.set(step, (this.#waiting.get(step) ?? new Set<Reader>()).add(heap.reader));
    return undefined;
  }

  /** Has the steps that still fail in a settled region evaluated again. Tells whether there were any. */
  wake(): boolean {
    const stuck = [...this.#waiting].filter(([, readers]) => readers.size > 0);
    this.#waiting.clear();
    for (const [step, readers] of stuck) {
      this.#resumed.add(step);
      for (const reader of readers) reader.invalidate();
    }
    return stuck.length > 0;
  }

  /** Evaluates the step as if what it lacks were something unknown. */
  resume(step: Instruction, execute: (machine: Machine, step: Instruction) => Value): Value {
    const { frame, builtins } = this.machine;
    const register = checkedRegister(step);
    const unknown = builtins.value('unknownObject');
    if (register === NONE) return unknown;
    frame.set(register, unknown);
    return execute(this.machine, step);
  }

  #absenceReadBy(step: Instruction): Absence | undefined {
    const { frame, heap, builtins, program } = this.machine;
    if (program.host === 'none') return undefined;
    const isGlobal = step.op === 'loadGlobal';
    const name = isGlobal ? step.name : step.op === 'get' ? step.key : undefined;
    if (typeof name !== 'string') return undefined;
    const { objects } = step.op === 'get' ? frame.get(step.object) : builtins.value('globalThis');
    const holders = objects.flatMap((label) => this.#hostPartOf(label) ?? []);
    if (holders.length === 0) return undefined;
    if (isGlobal && heap.inspect(builtins.globalLexicals, name).own(name).mayBePresent) return undefined;
    const { found, exotics } = new Lookup(heap, 'shape').searchKey(objects, name);
    return found.mayBePresent || exotics ? undefined : { name, isGlobal, site: step.site, holders };
  }

  /** The object if it is a built-in, or else the prototype of the host's class that it is an instance of. */
  #hostPartOf(start: Label): Label | undefined {
    if (start.initial) return start.traits.name === undefined ? undefined : start;
    if (start.traits.class !== 'Object' || start.traits.isLiteral) return undefined;
    const chain = new Set([start]);
    for (const label of chain) {
      if (label.initial && !PLAIN_PROTOTYPES.test(label.traits.name ?? 'Object.prototype')) return label;
      for (const prototype of this.machine.heap.inspect(label, NO_KEY).prototype.objects) chain.add(prototype);
    }
    return undefined;
  }
}
