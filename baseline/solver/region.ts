import { IDLE_TURNS, WAITING_TURNS } from '../../configs/thresholds.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import { Arguments } from '../domains/arguments.ts';
import { kindsOf, nameOfKind } from '../domains/kinds.ts';
import type { Label } from '../domains/labels.ts';
import type { Key } from '../domains/properties.ts';
import { joinAll, Value } from '../domains/values.ts';
import { MERGED, Partition } from '../flow/partitions.ts';
import { SharedHeap } from '../heap/shared-heap.ts';
import { Frame, type Entry, type Exit, type Origin } from '../semantics/frame.ts';
import type { Invocation, Machine } from '../semantics/machine.ts';
import { Context } from '../sensitivities/sensitivity.ts';
import { Allocation } from './allocation.ts';
import { Effects } from './effects.ts';
import { ConversionRelay } from './relays.ts';
import { sensitivityOf, type SolverSettings } from './settings.ts';
import { Summary } from './summary.ts';

/** A new callee is solved before its caller goes on, as long as the native stack has room. */
const MAX_NESTING = 48;

/** The user's function that a frame belongs to, or works for. */
export const payerOf = ({ fn, origin }: Pick<Frame, 'fn' | 'origin'>): IRFunction | undefined =>
  fn.role === 'source' ? fn : (origin?.site ?? fn.site).owner;

interface Contexts {
  readonly summaries: Map<string, Summary>;
  /** How many there are at each coarseness. */
  readonly counts: number[];
}

/**
 * A fixpoint over code that cannot be followed exactly: a loop with an unknown bound, a call that is out of fuel, the
 * event loop. Functions are analyzed once per context, and they communicate through a shared heap.
 */
export class Region {
  readonly heap: SharedHeap;
  readonly allocation: Allocation;
  readonly #contexts = new Map<IRFunction, Contexts>();
  /** By helper and object. */
  readonly #perObject = new Map<Label, Map<Label, Summary>>();
  readonly #effects = new Effects();
  #queue: Summary[] = [];
  readonly #outOfFuel: Summary[] = [];
  #current: Summary | undefined;
  #nesting = 0;
  /** Those that summaries have taken so far, so that a caller does not pay for its callees. */
  #chargedSteps = 0;

  constructor(
    private readonly machine: Machine,
    private readonly settings: SolverSettings,
  ) {
    this.heap = new SharedHeap(settings.labelling, settings.lazyPropagation);
    this.allocation = new Allocation(settings);
  }

  get current(): Summary | undefined {
    return this.#current;
  }

  /** The summary that answers the call, with the call's values added to its entry. */
  summaryFor(invocation: Invocation, kind = ''): Summary {
    const { share } = this.machine.heap;
    const { fn, origin } = invocation;
    const call = {
      fn,
      site: origin?.site,
      callee: share(invocation.callee),
      receiver: share(invocation.receiver),
      newTarget: share(invocation.newTarget),
      scope: share(invocation.scope),
      args: invocation.args.map(share),
      heapContextOf: this.allocation.heapContextOf,
    };
    let contexts = this.#contexts.get(fn);
    if (!contexts) this.#contexts.set(fn, (contexts = { summaries: new Map(), counts: [] }));
    const sensitivity = sensitivityOf(this.settings, fn);
    // Glue makes its edges on behalf of a site, so it is never shared between sites.
    const prefix = `${call.newTarget.objects.length > 0 ? 'new' : ''}${fn.role === 'glue' ? ` ${origin?.kind} ${origin?.relay?.id ?? origin?.site.key}` : ''}:`;
    for (let coarseness = 0; ; coarseness++) {
      const limit = sensitivity.limits ? sensitivity.limits.at(coarseness) : Infinity;
      const context =
        limit === undefined
          ? Context.EMPTY
          : sensitivity.enter(this.#current?.context ?? Context.EMPTY, call, coarseness);
      if (!context) continue;
      const key = `${coarseness}${kind}${prefix}${context.key}`;
      const known = contexts.summaries.get(key);
      known?.absorb(this.#passed(call, known));
      if (known) return known;
      if (limit !== undefined && (contexts.counts[coarseness] ?? 0) >= limit) continue;
      if (sensitivity.limits && coarseness < sensitivity.limits.length / 2 && !this.machine.allows('moreContexts'))
        continue;
      contexts.counts[coarseness] = (contexts.counts[coarseness] ?? 0) + 1;
      const summary = this.#create(context, fn, origin, call);
      summary.frame.entry = this.#passed(call, summary);
      contexts.summaries.set(key, summary);
      this.#start(summary);
      return summary;
    }
  }

  #passed(entry: Entry, { frame }: Summary): Entry {
    return this.machine.monitor?.passes?.(entry, frame, this.machine) ?? entry;
  }

  /** A call from within the region: the caller gets what is known so far, and hears if there is more. */
  call(invocation: Invocation): Value {
    const { splitsReceivers } = sensitivityOf(this.settings, invocation.fn);
    const { receiver } = invocation;
    if (!splitsReceivers || receiver.objects.length === 0) return this.#callByKind(invocation);
    const parts = [
      receiver.primitives,
      ...receiver.objects.map((label) => Value.ofLabel(label).withProvenance(receiver.provenance)),
    ];
    return joinAll(parts, (part) => (part.isBottom ? part : this.#callByKind({ ...invocation, receiver: part })));
  }

  #callByKind(invocation: Invocation): Value {
    const { fn, args } = invocation;
    const isRefined =
      sensitivityOf(this.settings, fn).followsDeterminacy && (this.machine.refinement || fn.role === 'glue');
    const position = isRefined ? this.settings.plans.forSummary(fn).decisiveParameter : undefined;
    if (position === undefined || position >= args.required) return this.#resultOf(this.summaryFor(invocation));
    return joinAll(kindsOf(this.machine.heap.share(args.at(position))), (kind) => {
      const narrowed = new Arguments(args.leading.with(position, kind), args.required, args.more);
      return this.#resultOf(this.summaryFor({ ...invocation, args: narrowed }, nameOfKind(kind)));
    });
  }

  convert(helper: Label, object: Label, origin: Origin): Value {
    const byObject = this.#summariesOf(helper);
    let summary = byObject.get(object);
    if (!summary) {
      const relay = new ConversionRelay(`${helper.id} ${object.id}`, this.machine);
      const none = Value.UNDEFINED;
      const entry = {
        callee: none,
        receiver: none,
        newTarget: none,
        scope: none,
        args: new Arguments([Value.ofLabel(object)]),
      };
      byObject.set(
        object,
        (summary = this.#create(Context.EMPTY, helper.fn!, { site: origin.site, kind: 'implicit', relay }, entry)),
      );
      this.#start(summary);
    }
    (summary.frame.origin!.relay as ConversionRelay).serve(origin);
    // The monitor has heard of a failed conversion only for the first site.
    const { monitor, builtins } = this.machine;
    if (monitor && summary.thrown.includes(builtins.error('TypeError'))) monitor.error?.('TypeError', this.machine);
    return this.#resultOf(summary);
  }

  callPerObject(helper: Label, receiver: Value, args: Arguments): void {
    const { share } = this.machine.heap;
    const none = Value.UNDEFINED;
    const common = { callee: none, newTarget: none, scope: none, args: args.map(share) };
    const byObject = this.#summariesOf(helper);
    for (const object of share(receiver).objects) {
      const entry = { ...common, receiver: Value.ofLabel(object) };
      byObject.get(object)?.absorb(entry);
      if (byObject.has(object)) continue;
      const summary = this.#create(Context.EMPTY, helper.fn!, undefined, entry);
      byObject.set(object, summary);
      summary.schedule();
    }
    this.#noteCallOf(helper.fn!);
  }

  #noteCallOf(fn: IRFunction): void {
    const { frame } = this.#current!;
    this.#effects.noteCall(frame.fn, fn);
    if (frame.plan.fields.length > 0)
      frame.forgetFields((key) => this.#effects.mayWrite(fn, key, this.machine.heap.reader));
  }

  #summariesOf(helper: Label): Map<Label, Summary> {
    if (!this.#perObject.has(helper)) this.#perObject.set(helper, new Map());
    return this.#perObject.get(helper)!;
  }

  #resultOf(summary: Summary): Value {
    const { machine } = this;
    const { reader } = machine.heap;
    summary.callers.add(reader);
    this.#noteCallOf(summary.frame.fn);
    machine.raise(summary.thrown);
    return summary.returned;
  }

  /** A model, or the rest of a loop, is cheap once its calls are widened, and the code after it needs its result. */
  #widenIfExhausted(summary: Summary): boolean {
    const { frame, loopEntry } = summary;
    const payer = frame.fn.role === 'glue' || loopEntry ? undefined : payerOf(frame);
    if (!payer || !this.machine.restriction?.fuel?.isExhausted) return false;
    summary.widen(payer);
    return true;
  }

  #start(summary: Summary): void {
    if (this.#widenIfExhausted(summary)) return;
    if (this.#nesting < MAX_NESTING) this.#solve(summary);
    else summary.schedule();
  }

  /** The rest of the loop that exact code has reached. */
  summaryForLoop({ fn, entry, origin, block, registers, constructed }: Frame): Summary {
    const plan = this.settings.plans.forSummary(fn);
    const loop = plan.shape.loopOf[block.index]!;
    const partition = Partition.root(loop.parent).advance(block, plan.shape, () => MERGED);
    const values = [...registers];
    for (const { register } of plan.fields) values[register] = Value.STALE;
    const context = Context.EMPTY;
    const createFrame = (exit: Exit): Frame => new Frame(fn, plan, entry, exit, partition, origin);
    const summary = new Summary(this.machine, context, createFrame, this.settings.createStore, this.#enqueue, {
      loop,
      block,
      registers: values,
    });
    summary.frame.constructed = constructed;
    summary.schedule();
    return summary;
  }

  /**
   * Runs until nothing changes. Summaries that are out of fuel wait until all others are done, and are widened once their
   * turns no longer find any code or call.
   */
  settle(): void {
    const { observations } = this.machine;
    for (let turns = 0, idleTurns = 0; ; turns++) {
      const before = observations.extent;
      const waiting = this.#outOfFuel.splice(0);
      for (const summary of waiting) {
        if (this.#widenIfExhausted(summary)) continue;
        if (idleTurns < IDLE_TURNS && turns <= WAITING_TURNS) this.#solve(summary);
        else summary.widen(payerOf(summary.frame)!);
      }
      this.#drain();
      if (this.#outOfFuel.length === 0) return;
      if (observations.extent !== before) idleTurns = 0;
      else if (waiting.length > 0) idleTurns++;
    }
  }

  #drain(): void {
    const fuel = this.machine.restriction?.fuel;
    while (this.#queue.length > 0) {
      const round = this.#queue;
      this.#queue = [];
      for (const summary of round) {
        if (!summary.isScheduled || this.#widenIfExhausted(summary)) continue;
        const payer = summary.steps > 0 ? payerOf(summary.frame) : undefined;
        if (payer && fuel?.isSpent(payer, summary.steps)) this.#outOfFuel.push(summary);
        else this.#solve(summary);
      }
    }
  }

  #create(context: Context, fn: IRFunction, origin: Origin | undefined, entry: Entry): Summary {
    const plan = this.settings.plans.forSummary(fn);
    const createFrame = (exit: Exit): Frame =>
      new Frame(fn, plan, entry, exit, Partition.root(), fn.role === 'glue' ? origin : undefined);
    return new Summary(this.machine, context, createFrame, this.settings.createStore, this.#enqueue);
  }

  readonly #enqueue = (summary: Summary): void => void this.#queue.push(summary);

  readonly #noteWrite = (key: Key | undefined, isShared: boolean): void => {
    const { frame } = this.#current!;
    if (isShared) this.#effects.noteWrite(frame.fn, key);
    if (frame.plan.fields.length > 0)
      frame.forgetFields((field) => field === key || (key === undefined && typeof field === 'string'));
  };

  #solve(summary: Summary): void {
    const { machine } = this;
    const { heap, frame, budget } = machine;
    const payer = payerOf(summary.frame);
    const stepsBefore = budget.steps - this.#chargedSteps;
    const { reader, usedLocal, onWrite } = heap;
    const local = heap.snapshot();
    const outer = this.#current;
    this.#current = summary;
    this.#nesting++;
    machine.frame = summary.frame;
    heap.onWrite = this.#noteWrite;
    summary.isScheduled = false;
    summary.store.solve();
    const ownSteps = budget.steps - this.#chargedSteps - stepsBefore;
    this.#chargedSteps += ownSteps;
    summary.steps += ownSteps;
    if (payer) machine.restriction?.fuel?.charge(payer, ownSteps);
    this.#nesting--;
    this.#current = outer;
    machine.frame = frame;
    Object.assign(heap, { reader, usedLocal, onWrite }).restore(local);
  }
}
