import type { Code, Variable } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, THIS, type Register } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { definedRegister, normalSuccessors, usedRegisters } from '../../frontend/ir/operands.ts';

/** What is read off a function's code once, for all its frames. */
export interface Shape {
  readonly code: Code;
  /** By block: whether it can be entered in more than one way. */
  readonly joins: readonly boolean[];
  /** By register: whether different definitions of it can meet. */
  readonly varies: readonly boolean[];
  /** The captured variables of which each frame has its own. */
  readonly variables: ReadonlySet<Variable>;
  readonly size: number;
  readonly readsExtraArguments: boolean;
  readonly returns: boolean;
  readonly makesClosures: boolean;
  readonly writesComputed: boolean;
  readonly usesReceiver: boolean;
  /** Whether its `this` is the global object when it is called without one. */
  readonly coercesReceiver: boolean;
  /** Whether what it is given comes out again, so that one frame would mix the values of all its callers. */
  readonly isConduit: boolean;
  /** The sites of its `await` expressions. */
  readonly awaits: ReadonlySet<Site> | undefined;
}

export function shapeOf(code: Code): Shape {
  const entries = new Array<number>(code.blocks.length).fill(0);
  const definitions = new Array<number>(code.registerCount)
    .fill(0, 0)
    .fill(1, 0, FIRST_PARAMETER + code.parameterCount);
  for (const register of code.blocks[0].liveIn) definitions[register] = 1;
  const variables = new Set<Variable>();
  let awaits: Set<Site> | undefined;
  const facts = {
    size: 0,
    readsExtraArguments: false,
    returns: false,
    makesClosures: false,
    writesComputed: false,
    coercesReceiver: false,
  };

  for (const block of code.blocks) {
    for (const next of normalSuccessors(block)) entries[next.index]++;
    if (block.handler) entries[block.handler.index] += 2;
    if (block.exception !== NONE) definitions[block.exception]++;
    facts.size += block.instructions.length;
    facts.returns ||= block.terminator.op === 'return';
    for (const instruction of block.instructions) {
      const { op } = instruction;
      const target = definedRegister(instruction);
      if (target !== NONE && op !== 'assume') definitions[target]++;
      if (op === 'newScope') for (const variable of instruction.scope.variables) variables.add(variable);
      else if (op === 'arguments' || op === 'rest') facts.readsExtraArguments = true;
      else if (op === 'unary') facts.coercesReceiver ||= instruction.operator === 'coerceThis';
      else if (op === 'closure') facts.makesClosures = true;
      else if (op === 'set' && typeof instruction.key !== 'string') facts.writesComputed = true;
      else if (op === 'get' && instruction.key === 'defineProperty') facts.writesComputed = true;
      else if (op === 'builtin' && instruction.name === 'resumeAfter') (awaits ??= new Set()).add(instruction.site);
    }
  }

  const joins = entries.map((count) => count > 1);
  const varies = definitions.map((count) => count > 1);
  const usesReceiver =
    code.blocks[0].liveIn.includes(THIS) ||
    code.blocks.some(({ instructions }) => instructions.some(({ op }) => op === 'eval'));
  return { code, joins, varies, variables, awaits, usesReceiver, isConduit: isConduit(code), ...facts };
}

function isConduit({ blocks, parameterCount }: Code): boolean {
  const given = new Set<Register>(Array.from({ length: parameterCount }, (_, i) => FIRST_PARAMETER + i));
  for (const { instructions, terminator } of blocks) {
    for (const step of instructions) {
      const { op } = step;
      if (op === 'unary' || op === 'binary' || op === 'assume') continue;
      const carries =
        op === 'arguments' || op === 'rest' || usedRegisters(step).some((register) => given.has(register));
      if (!carries) continue;
      if (op === 'set' && typeof step.key !== 'string' && given.has(step.value)) return true;
      if (op === 'call' && given.has(step.callee) && step.args.some((register) => given.has(register))) return true;
      if (op === 'store') given.add(step.scope);
      else if (op === 'set' || op === 'define') given.add(step.object);
      else if ('target' in step) given.add(step.target);
    }
    if (terminator.op === 'return' && given.has(terminator.value)) return true;
  }
  return false;
}
