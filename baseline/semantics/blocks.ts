import type { Block } from '../../frontend/ir/functions.ts';
import {
  CALLEE,
  CLOSURE_SCOPE,
  FIRST_PARAMETER,
  NEW_TARGET,
  NONE,
  THIS,
  type Instruction,
  type Register,
} from '../../frontend/ir/instructions.ts';
import { kindsOf } from '../domains/kinds.ts';
import { isPositive } from '../domains/numbers.ts';
import { Value } from '../domains/values.ts';
import { reassignedRegister } from '../flow/fields.ts';
import type { Guard } from '../flow/guards.ts';
import { MERGED } from '../flow/partitions.ts';
import { checkedRegister, writtenRegister, type Latch } from '../flow/plan.ts';
import { execute } from './instructions.ts';
import type { Machine } from './machine.ts';
import { createThis } from './objects.ts';
import { refineChecked } from './refinement.ts';
import { leave } from './terminators.ts';

const POSITIVE = Value.from({ numbers: 'positive' });

/**
 * Evaluates the frame's current block, and sends the resulting states to the frame's store. If there is exactly one
 * successor, it is returned instead, so that the store can go on without copying the state.
 */
export function evaluateBlock(machine: Machine): Block | undefined {
  const { frame } = machine;
  const { block, plan } = frame;
  frame.step = undefined;
  if (frame.fn.role !== 'glue') {
    if (machine.restriction?.enters?.(block, frame.fn) === false) return undefined;
    machine.observations.blocks.add(block);
  }
  if (block.index === 0 && !enter(machine)) return undefined;
  const guard = machine.refines ? plan.guards[block.index] : undefined;
  if (!guard) return finish(machine, 0);
  if (!run(machine, 0, guard.from)) return undefined;
  const kinds = kindsOf(frame.get(guard.register), guard.asksEach);
  return kinds.length === 1 ? finish(machine, guard.from) : void finishByKind(machine, guard, kinds);
}

/** Tells whether the instructions in the range may complete. */
function run(machine: Machine, from: number, to: number): boolean {
  const { frame, budget, monitor } = machine;
  const { instructions } = frame.block;
  const isGlue = frame.fn.role === 'glue';
  const coarsen = isGlue ? undefined : machine.coarsen;
  const refinesChecks = machine.refinement && !isGlue;
  const hasFields = frame.plan.fields.length > 0;
  for (let i = from; i < to; i++) {
    const step = instructions[i];
    budget.step();
    frame.step = step;
    let result = monitor?.perform ? monitor.perform(step, machine, execute) : execute(machine, step);
    if (result.objects.length > 1) result = machine.scheduler.settle(result);
    if (coarsen && !result.isBottom) result = coarsen(result);
    if (monitor) result = monitor.step(step, result, machine);
    if (!isGlue) result = result.isBottom ? resume(machine, step) : completed(machine, step, result);
    if (result.isBottom) return false;
    machine.probe?.(step, result, machine);
    if (refinesChecks) refineChecked(machine, step);
    frame.set((step as { target?: Register }).target ?? NONE, result);
    if (hasFields) frame.forgetFieldsOf(reassignedRegister(step));
  }
  return true;
}

function completed({ absences, loading }: Machine, step: Instruction, result: Value): Value {
  loading.noteCompleted();
  return absences.noteResult(step, result);
}

/** Goes on behind a step that cannot complete, if a host's model may be to blame. */
function resume(machine: Machine, step: Instruction): Value {
  const { absences, loading, frame, monitor, builtins } = machine;
  const absence = absences.behind(step);
  if (absence) loading.passOver(step, absence);
  else if (!loading.passesOverFailure()) return Value.BOTTOM;
  const retry = (): Value => (absence ? absences.resume(step, execute) : builtins.value('unknownObject'));
  frame.isResuming = true;
  let result = monitor?.perform ? monitor.perform(step, machine, retry) : retry();
  if (monitor) result = monitor.step(step, result, machine);
  frame.isResuming = false;
  loading.noteCompleted();
  return result;
}

function finish(machine: Machine, from: number): Block | undefined {
  const { block, plan } = machine.frame;
  if (!run(machine, from, block.instructions.length)) return undefined;
  machine.budget.step();
  const latch = plan.latches[block.index];
  if (latch && machine.heap.shared) age(machine, latch);
  return leave(machine);
}

function finishByKind(machine: Machine, { register, from }: Guard, kinds: readonly Value[]): void {
  const { frame, heap, scheduler } = machine;
  const { block, plan, registers } = frame;
  const written = [
    ...block.instructions.slice(from).flatMap((step) => [writtenRegister(step), checkedRegister(step)]),
    ...plan.fields.map((field) => field.register),
    ...(plan.latches[block.index]?.registers ?? []),
  ];
  const before = written.map((saved) => registers[saved]);
  const local = heap.snapshot();
  frame.isTesting = true;
  for (const kind of kinds) {
    written.forEach((saved, i) => frame.set(saved, before[i]));
    frame.set(register, kind);
    heap.restore(local);
    const next = finish(machine, from);
    if (next) frame.store.flow(next, scheduler.partitionAt(next));
  }
  frame.isTesting = false;
}

function enter(machine: Machine): boolean {
  const { frame } = machine;
  const { fn, entry, plan } = frame;
  if (fn.role === 'source') machine.observations.functions.add(fn);
  for (const { register } of plan.fields) frame.set(register, Value.STALE);
  if (fn.construction === 'base' && entry.newTarget.objects.length > 0) {
    const fresh = createThis(machine);
    if (fresh.isBottom) return false;
    frame.constructed = fresh.join(frame.constructed ?? Value.BOTTOM);
  }
  frame.set(CALLEE, entry.callee);
  frame.set(THIS, frame.constructed ?? entry.receiver);
  frame.set(NEW_TARGET, entry.newTarget);
  frame.set(CLOSURE_SCOPE, entry.scope);
  for (let i = 0; i < plan.code.parameterCount; i++) frame.set(FIRST_PARAMETER + i, entry.args.at(i));
  machine.monitor?.entered?.(machine);
  return true;
}

/** Recency: what one round of a merged loop has made is no longer the newest when the next round begins. */
function age({ frame, heap, scheduler }: Machine, { loop, registers, counters }: Latch): void {
  const round = frame.partition.roundOf(loop);
  if (round?.round !== MERGED) return;
  // A counter would climb there anyway, at the cost of a round for each step.
  for (const register of counters)
    if (isPositive(frame.get(register).numbers)) frame.set(register, frame.get(register).join(POSITIVE));
  heap.age(
    (label) => scheduler.birthplaceOf(label).isWithin(round),
    (replace) => registers.forEach((register) => frame.set(register, replace(frame.get(register)))),
  );
}
