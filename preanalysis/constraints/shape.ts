import type { Code, Variable } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE } from '../../frontend/ir/instructions.ts';
import { definedRegister, normalSuccessors } from '../../frontend/ir/operands.ts';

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
  readonly readsComputed: boolean;
}

export function shapeOf(code: Code): Shape {
  const entries = new Array<number>(code.blocks.length).fill(0);
  const definitions = new Array<number>(code.registerCount)
    .fill(0, 0)
    .fill(1, 0, FIRST_PARAMETER + code.parameterCount);
  for (const register of code.blocks[0].liveIn) definitions[register] = 1;
  const variables = new Set<Variable>();
  const facts = {
    size: 0,
    readsExtraArguments: false,
    returns: false,
    makesClosures: false,
    readsComputed: false,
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
      else if (op === 'closure') facts.makesClosures = true;
      else if (op === 'get' && typeof instruction.key !== 'string') facts.readsComputed = true;
    }
  }

  const joins = entries.map((count) => count > 1);
  const varies = definitions.map((count) => count > 1);
  return { code, joins, varies, variables, ...facts };
}
