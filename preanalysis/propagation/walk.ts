import type { Block } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Register } from '../../frontend/ir/instructions.ts';
import { Kind, TEXTS, type Token } from './atoms.ts';
import { argumentAt } from './calls.ts';
import { execute } from './instructions.ts';
import type { Machine } from './machine.ts';
import type { Plan } from './plan.ts';
import type { Frame } from './state.ts';
import { FALSY, TRUTHY } from './tests.ts';
import type { Value } from './values.ts';

/** The instruction that is being evaluated. */
export interface At {
  readonly frame: Frame;
  readonly position: number;
  /** The key for which its block is copied, or 0. */
  readonly partition: Token;
}

/** A copy of the blocks after a `split`, for one key; or the blocks outside any split. */
class Partition {
  /** By block, once it is reached: the values of its `liveIn`. */
  readonly entries: (Value[] | undefined)[] = [];
  /** The blocks to evaluate, the first in the code last. */
  readonly pending: number[] = [];

  constructor(
    readonly key: Token,
    readonly region: ReadonlySet<Block> | undefined,
  ) {}
}

/** One evaluation of a frame: the fixpoint of its registers, given the heap and its callees' results. */
export class Walk implements At {
  position = 0;
  partition = 0;
  /** By the register that holds the result of a `get`: the register that it was read from. */
  readonly bases: Register[] = [];
  readonly #registers: Value[];
  readonly #root = new Partition(0, undefined);
  #partitions: Map<Block, Map<Token, Partition>> | undefined = undefined;
  readonly #pendingCopies: Partition[] = [];

  constructor(
    readonly machine: Machine,
    readonly frame: Frame,
    readonly plan: Plan,
    private readonly reached: Uint8Array | undefined,
  ) {
    this.#registers = new Array<Value>(plan.code.registerCount).fill(machine.values.undefined);
  }

  read(register: Register): Value {
    return register === NONE ? this.machine.values.undefined : this.#registers[register];
  }

  readAll(registers: readonly Register[]): Value[] {
    return registers.map((register) => this.read(register));
  }

  run(): void {
    const { values } = this.machine;
    const { callee, receiver, newTarget, args } = this.frame;
    const { blocks, parameterCount } = this.plan.code;
    const registers = this.#registers;
    [values.single(callee.token), receiver, newTarget, values.nothing].forEach((value, i) => (registers[i] = value));
    for (let i = 0; i < parameterCount; i++) registers[FIRST_PARAMETER + i] = argumentAt(args!, i, values);
    this.#enter(blocks[0], this.#root);
    for (;;) {
      const partition = this.#pendingCopies.at(-1) ?? this.#root;
      const index = partition.pending.pop();
      if (index !== undefined) this.#evaluate(blocks[index], partition);
      else if (!this.#pendingCopies.pop()) return;
    }
  }

  /** Joins the registers into the block's entry. */
  #enter(block: Block, from: Partition): void {
    const { values } = this.machine;
    const { liveIn, index } = block;
    const registers = this.#registers;
    const partition = from.region?.has(block) ? from : this.#root;
    const entry = partition.entries[index];
    let hasGrown = !entry;
    if (!entry) partition.entries[index] = liveIn.map((register) => registers[register]);
    else {
      for (let i = 0; i < liveIn.length; i++) {
        const joined = values.join(entry[i], registers[liveIn[i]]);
        hasGrown ||= joined !== entry[i];
        entry[i] = joined;
      }
    }
    if (hasGrown) this.#schedule(index, partition);
  }

  #schedule(index: number, partition: Partition): void {
    const { pending } = partition;
    if (pending.length === 0 && partition.region) this.#pendingCopies.push(partition);
    let place = pending.length;
    while (place > 0 && pending[place - 1] < index) place--;
    if (place === pending.length && (place === 0 || pending[place - 1] !== index)) pending.push(index);
    else if (place === 0 || pending[place - 1] !== index) pending.splice(place, 0, index);
  }

  #evaluate(block: Block, partition: Partition): void {
    const { machine } = this;
    const { handler, liveIn, instructions, index } = block;
    const registers = this.#registers;
    if (this.reached) this.reached[index] = 1;
    const entry = partition.entries[index]!;
    for (let i = 0; i < liveIn.length; i++) registers[liveIn[i]] = entry[i];
    if (block.exception !== NONE) registers[block.exception] = machine.caught(this.frame);

    // A handler sees every state that the block passes through.
    if (handler) this.#enter(handler, partition);
    this.partition = partition.key;
    for (let i = 0, start = this.plan.starts[index]; i < instructions.length; i++) {
      const instruction = instructions[i];
      this.position = start + i;
      const value = execute(instruction, this);
      if (!value) continue;
      const { target } = instruction as { target: Register };
      if (registers[target] === value) continue;
      registers[target] = value;
      if (handler?.liveIn.includes(target)) this.#enter(handler, partition);
    }
    machine.spend(instructions.length + 1);
    this.#leave(block, partition);
  }

  #leave({ terminator }: Block, partition: Partition): void {
    const { machine } = this;
    switch (terminator.op) {
      case 'jump':
        return this.#enter(terminator.next, partition);
      case 'branch': {
        const { then, otherwise } = terminator;
        const condition = this.read(terminator.condition);
        if (then === otherwise || condition.may(TRUTHY)) this.#enter(then, partition);
        if (condition.may(FALSY)) this.#enter(otherwise, partition);
        return;
      }
      case 'split':
        return this.#split(terminator.target, terminator.next, partition);
      case 'return':
        return machine.write(this.frame.result, this.read(terminator.value));
      case 'throw':
        return machine.throws(this.read(terminator.value));
    }
  }

  /** Correlation tracking. For each name t in the key there is a copy of the following blocks in which it is {t}. */
  #split(key: Register, next: Block, from: Partition): void {
    const { values, state } = this.machine;
    const keys = this.#registers[key];
    if (state.flood || !next.liveIn.includes(key)) return this.#enter(next, from);

    const byBlock = (this.#partitions ??= new Map<Block, Map<Token, Partition>>());
    const copies = byBlock.get(next) ?? new Map<Token, Partition>();
    byBlock.set(next, copies);
    const names = TEXTS | Kind.symbol;
    for (const name of values.part(keys, names).tokens) {
      let copy = copies.get(name);
      if (!copy) copies.set(name, (copy = new Partition(name, this.plan.region(key, next))));
      this.#registers[key] = values.single(name);
      this.#enter(next, copy);
    }
    this.#registers[key] = values.part(keys, ~names);
    if (keys.may(~names)) this.#enter(next, this.#root);
  }
}
