import type { Block, Code, Variable } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister, normalSuccessors, successors } from '../../frontend/ir/operands.ts';

/** What is read off a function's code once, for all its frames. */
export interface Shape {
  readonly code: Code;
  /** By block: whether it can be entered in more than one way. */
  readonly joins: readonly boolean[];
  /** By register: whether different definitions of it can meet. */
  readonly varies: readonly boolean[];
  /** By the block after a `split`: the blocks that are copied for each key. */
  readonly regions: ReadonlyMap<Block, ReadonlySet<Block>>;
  /** The captured variables of which each frame has its own. */
  readonly variables: ReadonlySet<Variable>;
  readonly size: number;
  readonly readsExtraArguments: boolean;
  readonly returns: boolean;
  readonly makesClosures: boolean;
  readonly writesComputed: boolean;
  readonly readsComputed: boolean;
}

export interface Precision {
  /** Whether `assume` gives its register a new value. */
  readonly narrows: boolean;
  /** Whether the blocks after a `split` are taken once per key. */
  readonly splits: boolean;
}

export function shapeOf(code: Code, precision: Precision): Shape {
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
    writesComputed: false,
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
      if (target !== NONE && (op !== 'assume' || precision.narrows)) definitions[target]++;
      if (op === 'newScope') for (const variable of instruction.scope.variables) variables.add(variable);
      else if (op === 'arguments' || op === 'rest') facts.readsExtraArguments = true;
      else if (op === 'closure') facts.makesClosures = true;
      else if (op === 'set' && typeof instruction.key !== 'string') facts.writesComputed = true;
      else if (op === 'get' && typeof instruction.key !== 'string') facts.readsComputed = true;
    }
  }

  const joins = entries.map((count) => count > 1);
  const varies = definitions.map((count) => count > 1);
  const regions = new Map<Block, Set<Block>>();
  for (const { terminator } of precision.splits ? code.blocks : []) {
    if (terminator.op !== 'split') continue;
    const region = splitRegion(code, terminator.target, terminator.next);
    regions.set(terminator.next, region);
    joins[terminator.next.index] = varies[terminator.target] = true;
    markRegion(region, joins, varies);
  }
  return { code, joins, varies, regions, variables, ...facts };
}

/** The blocks after a split in which its key, or a copy of it, is live. */
function splitRegion(code: Code, key: Register, first: Block): Set<Block> {
  const copies = new Set([key]);
  for (const { instructions } of code.blocks) {
    for (const step of instructions) if (step.op === 'move' && step.source === key) copies.add(step.target);
  }
  const region = new Set([first]);
  for (const block of region) {
    for (const next of successors(block)) if (next.liveIn.some((register) => copies.has(register))) region.add(next);
  }
  return region;
}

/** The copies of a region meet at its borders, with all that they define. */
function markRegion(region: ReadonlySet<Block>, joins: boolean[], varies: boolean[]): void {
  for (const block of region) {
    for (const target of [block.exception, ...block.instructions.map(definedRegister)]) {
      if (target !== NONE) varies[target] = true;
    }
    for (const next of successors(block)) if (!region.has(next)) joins[next.index] = true;
  }
}
