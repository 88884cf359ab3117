import type { Block } from '../../frontend/ir/functions.ts';
import type { Register, Terminator } from '../../frontend/ir/instructions.ts';
import { Value } from '../domains/values.ts';
import { MERGED } from '../flow/partitions.ts';
import type { Frame } from './frame.ts';
import type { Machine } from './machine.ts';
import { narrowedByMembership } from './membership.ts';
import { withFact } from './refinement.ts';

function finalOperand(machine: Machine, register: Register): Value {
  const { frame, monitor } = machine;
  return monitor?.leaves ? monitor.leaves(frame.block.terminator, frame.get(register), machine) : frame.get(register);
}

/** Sends the state out of the current block. If there is exactly one successor, it is returned instead. */
export function leave(machine: Machine): Block | undefined {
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
  const member = machine.refines ? narrowedByMembership(machine, terminator.condition) : undefined;
  for (const taken of [true, false]) {
    const next = taken ? then : otherwise;
    const entersBody =
      round && frame.block === loop!.head && next !== loop!.head && frame.plan.shape.loopOf[next.index] === loop;
    const skipsRound = entersBody && !scheduler.keepsApart(round);
    const partition = skipsRound ? round.sibling(MERGED, frame.plan.shape) : scheduler.partitionAt(next);
    if (read) withFact(machine, read, fact!, taken, () => frame.store.flow(next, partition));
    else if (member && taken) withRegister(frame, ...member, () => frame.store.flow(next, partition));
    else frame.store.flow(next, partition);
  }
  return undefined;
}

function withRegister(frame: Frame, register: Register, value: Value, flow: () => void): void {
  const before = frame.get(register);
  frame.set(register, value);
  flow();
  frame.set(register, before);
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
