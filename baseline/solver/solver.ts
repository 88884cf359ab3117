import {
  FLOOD,
  MAX_FRESH_REGIONS,
  MAX_FRESH_STEPS,
  MAX_SPLIT_COPIES,
  MAX_UNROLLED_COPIES,
} from '../../configs/thresholds.ts';
import type { Block, IRFunction } from '../../frontend/ir/functions.ts';
import { Arguments } from '../domains/arguments.ts';
import type { Label, Traits } from '../domains/labels.ts';
import { Value } from '../domains/values.ts';
import { MERGED, Partition } from '../flow/partitions.ts';
import type { Frame, Origin } from '../semantics/frame.ts';
import { MANY_KEYS } from '../semantics/keys.ts';
import { Machine, type Environment, type Invocation, type Scheduler } from '../semantics/machine.ts';
import type { Sensitivity } from '../sensitivities/sensitivity.ts';
import { Fuel } from './fuel.ts';
import { InlineCall } from './inline-call.ts';
import { suitsExactExecution, suitsInliningInRegion } from './inlining.ts';
import { payerOf, Region } from './region.ts';
import { sensitivityOf, type SolverSettings } from './settings.ts';
import type { Summary } from './summary.ts';

/**
 * Drives the semantics. Code is first followed exactly: each call is inlined and each loop unrolled, so every point is
 * evaluated once and the whole heap is flow-sensitive. Where that has to stop, a region takes over, and exact
 * execution resumes with the region's fixpoint.
 */
export class Solver implements Scheduler {
  readonly machine: Machine;
  /** Whether an error may leave a top level uncaught. */
  mayCrash = false;
  readonly #fuel: Fuel;
  readonly #exactCalls: InlineCall[] = [];
  #region: Region | undefined;
  #regionCount = 0;
  #regionSteps = 0;

  constructor(
    environment: Environment,
    private readonly settings: SolverSettings,
  ) {
    this.machine = new Machine(environment, this);
    this.#fuel = new Fuel(environment.budget, () => !!environment.restriction?.fuel?.followsKnownValues);
  }

  /** That of the code being evaluated. An inlined model goes by its caller's. */
  get #sensitivity(): Sensitivity {
    const { settings } = this;
    if (!settings.ownSensitivity) return settings.sensitivity;
    let { frame } = this.machine;
    while (frame.fn.role === 'glue' && frame.caller) frame = frame.caller;
    return sensitivityOf(settings, frame.fn);
  }

  run(): void {
    const none = Value.UNDEFINED;
    const entry = { callee: none, receiver: none, newTarget: none, scope: none, args: Arguments.NONE };
    const { program, observations } = this.machine;
    try {
      this.#runExactly({ ...entry, fn: program.main, origin: undefined, isAlternative: false, isJob: false });
    } finally {
      // Calls are still under way only if the budget has ended the run.
      for (const { frame } of this.#exactCalls) {
        const payer = payerOf(frame);
        if (payer) observations.unfinishedFunctions.add(payer);
        if (frame.site) observations.widenedSites.add(frame.site);
      }
    }
  }

  activate(invocation: Invocation): Value {
    const { machine } = this;
    if (machine.heap.shared) {
      const inlines = suitsInliningInRegion(
        invocation,
        machine.frame,
        sensitivityOf(this.settings, invocation.fn).followsDeterminacy ? this.settings.plans : undefined,
      );
      return inlines ? this.#inlineInRegion(invocation) : this.#region!.call(invocation);
    }
    const result = this.#mayRunExactly(invocation) ? this.#runExactly(invocation) : this.#runInRegion(invocation);
    return result.isBottom && this.#resumesAfter(invocation.fn) ? machine.builtins.opaque : result;
  }

  /** One result that was cut would hide all the exact code after it. */
  #resumesAfter(fn: IRFunction): boolean {
    if (fn.role === 'glue' || !this.machine.restriction?.resumesCalls?.()) return false;
    return fn.code().blocks.some(({ terminator }) => terminator.op === 'return');
  }

  #runInRegion(invocation: Invocation): Value {
    const { machine } = this;
    const summary = this.#inRegion((region) => region.summaryFor(invocation));
    const { spellOut } = this.machine.heap;
    if (summary.returned.isBottom) machine.loading.noteExit();
    machine.raise(spellOut(summary.thrown));
    return spellOut(summary.returned);
  }

  #mayRunExactly(invocation: Invocation): boolean {
    const { fn } = invocation;
    if (fn.isTopLevel) return true;
    if (!suitsExactExecution(invocation, this.#exactCalls)) return false;
    if (fn.role === 'glue') return !(this.#fuel.isSpent && this.#exactCalls.some((call) => call.invocation.fn === fn));
    if (!sensitivityOf(this.settings, fn).followsDeterminacy) return false;
    return this.#fuel.mayInline(invocation, this.machine.frame.fn);
  }

  #runExactly(invocation: Invocation): Value {
    const { fn } = invocation;
    const call = new InlineCall(
      this.machine,
      invocation,
      this.settings.plans.forInlining(fn),
      Partition.root(),
      this.#mergeLoop,
    );
    const before = this.#fuel.mark();
    this.#exactCalls.push(call);
    const result = fn.isTopLevel ? this.#fuel.forTopLevel(() => call.run()) : call.run();
    this.#exactCalls.pop();
    if (fn.role !== 'glue') this.#fuel.chargeCall(invocation, before);
    return result;
  }

  #inlineInRegion(invocation: Invocation): Value {
    const { partition, step, fn: caller } = this.machine.frame;
    const { fn, callee } = invocation;
    const body = partition.inlined(step ?? caller, callee.objects[0], () => `${step?.site.start}:${fn.site.start}`);
    return new InlineCall(this.machine, invocation, this.settings.plans.forInlining(fn), body).run();
  }

  /** Exact code that reaches the merged round of a loop hands the rest of the loop to a region. */
  readonly #mergeLoop = (frame: Frame): boolean => {
    const { block, partition, plan } = frame;
    if (partition.round !== MERGED || (block !== partition.loop!.head && !plan.confluences.has(block))) return false;
    const { exits, thrown, returned } = this.#inRegion((region) => region.summaryForLoop(frame));
    const { spellOut } = this.machine.heap;
    if (exits.size === 0 && returned.isBottom) this.machine.loading.noteExit();
    if (!thrown.isBottom) frame.exit.throws(spellOut(thrown));
    for (const [exit, values] of exits) {
      [...exit.liveIn, exit.exception].forEach((register, i) => frame.set(register, spellOut(values[i])));
      frame.store.flow(exit, this.partitionAt(exit));
    }
    // A block that returns is part of the loop if its handler is.
    if (!returned.isBottom) frame.exit.returns(spellOut(returned));
    return true;
  };

  #inRegion(enter: (region: Region) => Summary): Summary {
    const { heap, budget, restriction } = this.machine;
    const isAffordable = this.#regionCount < MAX_FRESH_REGIONS && this.#regionSteps < MAX_FRESH_STEPS;
    // With none of the user's code under way, start-up is over and this is the event loop.
    const isEventLoop = this.#exactCalls.every((call) => call.invocation.fn.role === 'glue');
    if (!this.#region || (this.settings.sensitivity.followsDeterminacy && (isAffordable || isEventLoop))) {
      this.#region = new Region(this.machine, this.settings);
      this.#regionCount++;
    }
    const region = this.#region;
    this.#fuel.noteRegion();
    const stepsBefore = budget.steps;
    region.heap.enter(heap.snapshot());
    heap.shared = region.heap;
    heap.restore(undefined);
    let summary!: Summary;
    const run = (): void => {
      summary = enter(region);
      do region.settle();
      while (this.machine.absences.wake());
    };
    if (restriction?.fuel) restriction.fuel.forRegion(run);
    else run();
    heap.shared = undefined;
    heap.restore(region.heap.leave());
    this.#regionSteps += budget.steps - stepsBefore;
    return summary;
  }

  convert(helper: Label, object: Label, origin: Origin): Value {
    return this.#region!.convert(helper, object, origin);
  }

  callPerObject(helper: Label, receiver: Value, args: Arguments): void {
    this.#region!.callPerObject(helper, receiver, args);
  }

  noteCrash(): void {
    this.mayCrash = true;
  }

  labelFor(traits: Traits, tag: string): Label {
    const { heap, frame } = this.machine;
    const { labelling } = this.settings;
    if (heap.shared) return this.#region!.allocation.labelFor(frame, this.summary!, traits, tag);
    if (traits.isLiteral || traits.constructedBy) this.#fuel.noteObject(frame.fn);
    return labelling.individual(labelling.family(frame.step ?? frame.fn, tag, traits));
  }

  get summary(): Summary | undefined {
    return this.#region?.current;
  }

  birthplaceOf(label: Label): Partition {
    return this.#region!.allocation.birthplaces.get(label)!;
  }

  partitionAt(to: Block): Partition {
    const { partition, plan } = this.machine.frame;
    return partition.advance(to, plan.shape, this.#nextRound);
  }

  readonly #nextRound = (previous: Partition | undefined, outer: Partition): number => {
    const { heap, frame } = this.machine;
    const isUnrolled = previous ? previous.round! + 1 < this.#roundsIn(outer) : this.#roundsIn(outer) > 0;
    if (previous && isUnrolled) return previous.round! + 1;
    if (!isUnrolled && !this.#sensitivity.followsDeterminacy && (heap.shared || frame.fn.role !== 'glue'))
      return MERGED;
    if (!previous) {
      if (!heap.shared) this.#fuel.beginLoop(outer);
      return 0;
    }
    const round = previous.round! + 1;
    if (heap.shared) return previous.definite && outer.copies * (round + 1) <= MAX_UNROLLED_COPIES ? round : MERGED;
    return previous.definite !== false && this.#fuel.mayUnroll(previous) ? round : MERGED;
  };

  keepsApart(round: Partition): boolean {
    return round.round! < this.#roundsIn(round.parent!);
  }

  /** How many rounds of a loop in `outer` the sensitivity wants apart. Nested loops would multiply them without end. */
  #roundsIn(outer: Partition): number {
    const { rounds = 0 } = this.#sensitivity;
    return outer.copies * rounds <= MAX_SPLIT_COPIES ? rounds : 0;
  }

  maySplit(cases: number): boolean {
    const { machine } = this;
    if (!this.#sensitivity.followsDeterminacy || machine.frame.partition.copies * cases > MAX_SPLIT_COPIES)
      return false;
    return !machine.heap.shared || cases <= MANY_KEYS || machine.allows('wideSplit');
  }

  settle(result: Value): Value {
    const { heap, frame, restriction } = this.machine;
    this.machine.budget.step(result.objects.length >> 2);
    if (heap.shared) {
      const widened = heap.shared.widen(result);
      if (!restriction || !frame.site) return widened;
      return this.machine.widened(widened, restriction.result(frame.site, widened.objects));
    }
    if (result.objects.length > FLOOD) this.#fuel.noteFlood(frame.fn);
    return result;
  }

  noteProgress(): void {
    this.#fuel.noteProgress();
  }
}
