import type { CutReason } from '../../frontend/cuts.ts';
import type { Block, IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import type { Program } from '../../frontend/program.ts';
import type { Budget } from '../budget.ts';
import type { Arguments } from '../domains/arguments.ts';
import type { Label, Labels, Traits } from '../domains/labels.ts';
import type { ObjectMap } from '../domains/object-maps.ts';
import type { AbstractObject } from '../domains/objects.ts';
import { Value } from '../domains/values.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Builtins, ErrorName } from '../heap/builtins.ts';
import { Heap, joinHeaps } from '../heap/heap.ts';
import type { Monitor } from '../monitor.ts';
import type { Observations } from '../observations.ts';
import type { Doubt, Restriction } from '../restriction.ts';
import { Absences } from './absences.ts';
import { FoldCache } from './fold-cache.ts';
import type { Entry, Frame, Origin } from './frame.ts';
import { Loading } from './loading.ts';

export interface Invocation extends Entry {
  readonly fn: IRFunction;
  readonly origin: Origin | undefined;
  /** Whether the call has other callees too. */
  readonly isAlternative: boolean;
  /** Jobs run on a stack of their own, so in a region they are never inlined. */
  readonly isJob: boolean;
}

/** What the semantics ask of the solver: everything that depends on how states are partitioned. */
export interface Scheduler {
  /** Runs a function from the current state. Returns its result, or bottom if it does not return. */
  activate(invocation: Invocation): Value;
  /** In a region: the result of a conversion helper on a shared object, from one analysis for all sites. */
  convert(helper: Label, object: Label, origin: Origin): Value;
  /** In a region: has the helper analyzed once for each object of the receiver, and waits for none of them. */
  callPerObject(helper: Label, receiver: Value, args: Arguments): void;
  /** Hears that an error may leave a top level. */
  noteCrash(): void;
  /** The label for an object that the current step makes. `tag` tells several of them apart. */
  labelFor(traits: Traits, tag: string): Label;
  /** The function and context being solved. Undefined in exact code. */
  readonly summary: { readonly frame: Frame; readonly context: { readonly key: string } } | undefined;
  /** Where a recent label is made. */
  birthplaceOf(label: Label): Partition;
  partitionAt(to: Block): Partition;
  /** Whether the round stays apart from the later ones even if the loop's condition is not known. */
  keepsApart(round: Partition): boolean;
  /** Whether to follow this many values of a key one by one. */
  maySplit(cases: number): boolean;
  /** Takes the result of a step that has several objects, and gives the value to go on with. */
  settle(result: Value): Value;
  /** Hears that a function has been stored, or that something has been stored under a computed name. */
  noteProgress(): void;
}

export interface Environment {
  readonly program: Program;
  readonly builtins: Builtins;
  readonly observations: Observations;
  readonly budget: Budget;
  readonly restriction: Restriction | undefined;
  /** Whether an unknown key may be `__proto__`, `constructor` or another name that every object inherits. */
  readonly specialKeys: boolean;
  /** Whether conditions and implicit checks narrow the values of the user's variables. */
  readonly refinement: boolean;
  /** Applied to each result in the user's code, to stand for a domain that is coarser than ours. */
  readonly coarsen?: (value: Value) => Value;
  readonly monitor?: Monitor;
  /** Hears every result of every instruction. */
  readonly probe?: (step: Instruction, result: Value, machine: Machine) => void;
}

/**
 * The current state, and what every transfer function needs. A transfer function returns its result, which is bottom if
 * it cannot complete normally, and reports what it may throw through `raise`.
 */
export class Machine implements Environment {
  readonly heap = new Heap((known, more) => this.admit(known, more));
  readonly folded = new FoldCache();
  readonly absences = new Absences(this);
  readonly loading = new Loading(this);
  frame!: Frame;
  /** The source functions that may return normally. */
  readonly returning = new Set<IRFunction>();

  readonly program: Program;
  readonly builtins: Builtins;
  readonly observations: Observations;
  readonly budget: Budget;
  readonly restriction: Restriction | undefined;
  readonly specialKeys: boolean;
  readonly refinement: boolean;
  readonly coarsen: Environment['coarsen'];
  readonly monitor: Monitor | undefined;
  readonly probe: Environment['probe'];

  constructor(
    environment: Environment,
    readonly scheduler: Scheduler,
  ) {
    this.program = environment.program;
    this.builtins = environment.builtins;
    this.observations = environment.observations;
    this.budget = environment.budget;
    this.restriction = environment.restriction;
    this.specialKeys = environment.specialKeys;
    this.refinement = environment.refinement;
    this.coarsen = environment.coarsen;
    this.monitor = environment.monitor;
    this.probe = environment.probe;
    this.heap.onRead = environment.monitor?.read?.bind(environment.monitor);
  }

  /** Models are always refined, as they are written to rely on it. */
  get refines(): boolean {
    return this.refinement || this.frame.fn.role === 'glue';
  }

  /** The current state may throw the value. Always returns bottom. */
  raise(thrown: Value): Value {
    if (thrown.isBottom) return Value.BOTTOM;
    const { frame, monitor } = this;
    const value = monitor?.raises ? monitor.raises(thrown, this) : thrown;
    this.loading.noteRaised(value);
    const { handler } = frame.block;
    if (handler) {
      const saved = frame.get(handler.exception);
      frame.set(handler.exception, value);
      frame.store.flow(handler, this.scheduler.partitionAt(handler));
      frame.set(handler.exception, saved);
    } else frame.exit.throws(value);
    return Value.BOTTOM;
  }

  throwError(name: ErrorName): Value {
    this.monitor?.error?.(name, this);
    return this.raise(this.builtins.error(name));
  }

  cut(reason: CutReason, dropped: string): void {
    this.observations.cuts.add(this.frame.site, reason, dropped);
  }

  allocate(traits: Traits, object: AbstractObject, tag = ''): Label {
    return this.heap.allocate(this.scheduler.labelFor(traits, tag), object);
  }

  /** Runs each alternative from the current state, and goes on with the join of those that complete. */
  anyOf<T>(alternatives: readonly T[], run: (alternative: T) => Value): Value {
    if (alternatives.length === 1) return run(alternatives[0]);
    const before = this.heap.snapshot();
    let after: ObjectMap;
    let result = Value.BOTTOM;
    for (const alternative of alternatives) {
      this.heap.restore(before);
      const value = run(alternative);
      if (value.isBottom) continue;
      after = result.isBottom ? this.heap.snapshot() : joinHeaps(after, this.heap.snapshot());
      result = result.join(value);
    }
    this.heap.restore(result.isBottom ? before : after);
    return result;
  }

  /** Either nothing happens and the result is `plain`, or `run` does. */
  orElse(plain: Value, run: () => Value): Value {
    return plain.isBottom ? run() : this.anyOf([true, false], (runs) => (runs ? run() : plain));
  }

  /** What `more` adds to a shared location. */
  admit(known: Value, more: Value): Value {
    const { restriction } = this;
    if (!restriction || known.isBottom || known.includes(more)) return more;
    const { site } = this.frame;
    const objects =
      more.objects.length === 0 || !site || restriction.admits(site, known.objects)
        ? more.objects
        : more.objects.filter((label) => label.isCallable);
    return objects.length === more.objects.length ? more : this.widened(more, objects);
  }

  /** The value with the opaque object in place of all but these. */
  widened(value: Value, apart: Labels): Value {
    return apart === value.objects
      ? value
      : value.withObjects(apart).join(Value.ofObjects(this.builtins.opaque.objects));
  }

  allows(doubt: Doubt): boolean {
    const { site } = this.frame;
    return !this.restriction || !site || this.restriction.allows(site, doubt);
  }

  /** The value with only the objects that the restriction lets through. */
  restrict(value: Value, kept: Labels): Value {
    if (kept === value.objects) return value;
    const rest = value.withObjects(kept);
    return rest.isBottom && this.restriction!.onEmpty === 'skip' ? this.builtins.opaque : rest;
  }
}
