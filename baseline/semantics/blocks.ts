import type { Block } from '../../frontend/ir/functions.ts';
import {
  CALLEE,
  CLOSURE_SCOPE,
  FIRST_PARAMETER,
  NEW_TARGET,
  NONE,
  THIS,
  type Register,
  type Terminator,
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
import { refineChecked, withFact } from './refinement.ts';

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
    if (result.isBottom) return false;
    machine.probe?.(step, result, machine);
    if (refinesChecks) refineChecked(machine, step);
    frame.set((step as { target?: Register }).target ?? NONE, result);
    if (hasFields) frame.forgetFieldsOf(reassignedRegister(step));
  }
  return true;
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

function finalOperand(machine: Machine, register: Register): Value {
  const { frame, monitor } = machine;
  return monitor?.leaves ? monitor.leaves(frame.block.terminator, frame.get(register), machine) : frame.get(register);
}

function leave(machine: Machine): Block | undefined {
  const { frame } = machine;
  const { terminator } = frame.block;
  switch (terminator.op) {
    case 'jump':
      return terminator.next;
    case 'branch':
      return branch(machine, terminator);
    case 'split':
      return split(machine, terminator.target, terminator.next);
    case 'throw':
      return void machine.raise(finalOperand(machine, terminator.value));
    case 'return': {
      const value = finalOperand(machine, terminator.value);
      const { constructed } = frame;
      if (frame.fn.role === 'source') machine.returning.add(frame.fn);
      return void frame.exit.returns(
        constructed && value.mayBePrimitive ? Value.ofObjects(value.objects).join(constructed) : value,
      );
    }
  }
}

function branch(machine: Machine, terminator: Extract<Terminator, { op: 'branch' }>): Block | undefined {
  const { frame, scheduler } = machine;
  const { then, otherwise, fact } = terminator;
  const condition = finalOperand(machine, terminator.condition);
  const isDefinite = !condition.mayBeTruthy || !condition.mayBeFalsy;
  const { loop } = frame.partition;
  const round =
    loop && (!loop.blocks.has(then) || !loop.blocks.has(otherwise)) ? frame.partition.roundOf(loop) : undefined;
  round?.noteExitTest(frame.block, isDefinite);
  if (isDefinite) return condition.mayBeTruthy ? then : otherwise;
  const read = fact && machine.refines ? frame.plan.testedReads[frame.block.index] : undefined;
  for (const taken of [true, false]) {
    const next = taken ? then : otherwise;
    const entersBody =
      round && frame.block === loop!.head && next !== loop!.head && frame.plan.shape.loopOf[next.index] === loop;
    const skipsRound = entersBody && !scheduler.keepsApart(round);
    const partition = skipsRound ? round.sibling(MERGED, frame.plan.shape) : scheduler.partitionAt(next);
    if (read) withFact(machine, read, fact!, taken, () => frame.store.flow(next, partition));
    else frame.store.flow(next, partition);
  }
  return undefined;
}

/** Keeps keys and values together: `to[key] = from[key]` is evaluated once for each name that `key` may be. */
function split({ frame, scheduler }: Machine, register: number, next: Block): Block | undefined {
  const value = frame.get(register);
  const extent = frame.plan.extents.get(frame.block);
  if (!extent || !value.strings || value.isConstant) return next;
  const cases = value.strings
    .parts()
    .map((part): [string, Value] => [
      part.single === undefined ? '*' : `'${part.single}`,
      Value.ofStrings(part).withProvenance(value.provenance),
    ]);
  const others = Value.from({ ...value, strings: undefined });
  if (!others.isBottom) cases.push(['', others]);
  if (cases.length === 1 || !scheduler.maySplit(cases.length)) return next;
  const { partition } = frame;
  for (const [name, part] of cases) {
    frame.set(register, part);
    frame.partition = partition.splitCase(extent, name, cases.length);
    frame.store.flow(next, scheduler.partitionAt(next));
  }
  frame.partition = partition;
  frame.set(register, value);
  return undefined;
}
