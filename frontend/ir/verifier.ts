import type { Block, Code, IRFunction } from './functions.ts';
import { FIRST_PARAMETER, NONE, type Instruction } from './instructions.ts';
import { computeLiveIn } from './liveness.ts';
import { definedRegister, normalSuccessors, successors, usedRegisters } from './operands.ts';
import { printInstruction } from './printer.ts';

function* graphFaults({ blocks }: Code): Generator<string> {
  const [entry] = blocks;
  if (entry.handler || entry.exception !== NONE) yield 'the entry has or is a handler';
  const reached = new Set([entry]);
  for (const block of reached) {
    if (blocks[block.index] !== block) yield `b${block.index} is not at its index`;
    if (block.handler?.exception === NONE) yield `b${block.index} throws to a block that catches nothing`;
    for (const next of normalSuccessors(block)) {
      if (next === entry || next.exception !== NONE) yield `b${block.index} jumps to the entry or to a handler`;
    }
    for (const next of successors(block)) reached.add(next);
  }
  if (reached.size !== blocks.length) yield 'a block is unreachable';
}

function* registerFaults(code: Code): Generator<string> {
  const entryCount = FIRST_PARAMETER + code.parameterCount;
  if (code.carriedCount < entryCount || code.registerCount < code.carriedCount) yield 'the register counts disagree';
  const liveIn = computeLiveIn(code.blocks);
  for (const register of liveIn[0]) if (register >= entryCount) yield `r${register} may be read before it is written`;
  for (const block of code.blocks) {
    if (block.liveIn.join() !== liveIn[block.index].join()) yield `b${block.index} has the wrong live registers`;
    if (block.liveIn.some((register) => register >= code.carriedCount)) yield `b${block.index} reads a local register`;
    for (const step of [...block.instructions, block.terminator]) {
      const all = [...usedRegisters(step), definedRegister(step)];
      if (!all.every((register) => register >= NONE && register < code.registerCount)) {
        yield `b${block.index} has a register out of range in ${step.op}`;
      }
    }
  }
}

function shapeFault(step: Instruction, block: Block): string | undefined {
  switch (step.op) {
    case 'arguments':
    case 'rest':
      return block.index === 0 ? undefined : 'outside the entry block';
    case 'object':
      return new Set(step.keys).size === step.values.length ? undefined : 'needs one value for each distinct key';
    case 'newScope':
      return step.scope.variables.length === step.values.length ? undefined : 'needs one value for each variable';
    case 'load':
    case 'store':
      return step.scope === NONE ? 'has no scope' : undefined;
    case 'call':
    case 'construct':
      return step.spread && step.args.length !== 1 ? 'spreads anything but one array' : undefined;
    default:
      return undefined;
  }
}

/** The invariants of the IR that `code` breaks, in words. */
export function verifyCode(code: Code): string[] {
  const graph = [...graphFaults(code)];
  if (graph.length > 0) return graph;
  const faults = [...registerFaults(code)];
  for (const block of code.blocks) {
    for (const step of block.instructions) {
      const fault = shapeFault(step, block);
      if (fault) faults.push(`${printInstruction(step)}: ${fault}`);
    }
  }
  return faults;
}

/** `roots` and every function that their code makes closures of, however deeply. Lowers them all. */
export function functionsWithin(roots: Iterable<IRFunction>): Set<IRFunction> {
  const found = new Set(roots);
  for (const fn of found) {
    for (const block of fn.code().blocks) {
      for (const step of block.instructions) if (step.op === 'closure') found.add(step.fn);
    }
  }
  return found;
}
