import type { Block, Code, IRFunction, Scope, Variable } from '../ir/functions.ts';
import { NONE, type Instruction, type Register, type Terminator, type Test } from '../ir/instructions.ts';
import type { TypeofName } from '../ir/instructions.ts';
import { computeLiveIn } from '../ir/liveness.ts';
import type { Site } from '../ir/sites.ts';
import { once } from '../lowering/unit.ts';
import type { TextFile } from '../source-file.ts';
import { Column, member, unzigzag, type Reader } from './bytes.ts';
import { INSTRUCTION_LAYOUTS, TERMINATORS, TESTS, type FieldType, type Layout } from './instruction-layouts.ts';
import { RECENT_STARTS, RecentStarts } from './recent-starts.ts';

/** Most of a stage's code never runs again, so its liveness is neither stored nor found before it is needed. */
class StagedBlock implements Block {
  readonly instructions: Instruction[] = [];
  terminator!: Terminator;
  handler: Block | undefined = undefined;
  exception = NONE;
  catches: boolean | undefined = undefined;

  constructor(
    readonly index: number,
    private readonly liveness: () => Register[][],
  ) {}

  get liveIn(): readonly Register[] {
    return this.liveness()[this.index];
  }
}

/** Reads what a CodeWriter wrote. */
export class CodeReader {
  readonly files: TextFile[] = [];
  readonly functions: IRFunction[] = [];
  readonly #variables: Variable[] = [];
  readonly #scopes: Scope[] = [];
  readonly #recent = new RecentStarts();
  #lastSite: Site | undefined;
  #lastFunction = 0;
  #lastLocal = 0;
  #carriedCount = 0;

  constructor(readonly input: Reader) {}

  function(): IRFunction {
    return member(this.functions, (this.#lastFunction += this.input.integer(Column.functions)));
  }

  file(): TextFile {
    return this.input.choice(this.files);
  }

  key(): string {
    const file = this.input.natural();
    return (file > 0 ? member(this.files, file - 1).name : '') + this.input.string();
  }

  site(): Site {
    const { input } = this;
    const last = this.#lastSite;
    const step = input.natural(Column.ends);
    if (step === 0) return last!;
    const file = step === 1 ? this.file() : (last!.file as TextFile);
    const owner = step === 1 ? input.optional(() => this.function()) : last!.owner;
    const end = (last?.end ?? 0) + (step === 1 ? input.integer(Column.positions) : unzigzag(step - 2));
    const rank = input.natural(Column.starts);
    const start = rank < RECENT_STARTS ? member(this.#recent.starts, rank) : end - (rank - RECENT_STARTS);
    this.#recent.note(start);
    return (this.#lastSite = file.site({ start, end }, owner));
  }

  variable(): Variable {
    return this.input.once(this.#variables, Column.variables, this.#newVariable);
  }

  readonly #newVariable = (): Variable => {
    const [endsInName, isUndefined] = this.input.flags(2);
    const name = this.input.string();
    const key = endsInName ? `${this.key()}:${name}` : this.key();
    return { name, key, initial: isUndefined ? 'undefined' : 'uninitialized' };
  };

  scope(): Scope {
    const { input } = this;
    return input.once(this.#scopes, Column.general, () => ({ variables: input.list(() => this.variable()) }));
  }

  code(): Code {
    const { input } = this;
    const parameterCount = input.natural();
    const carriedCount = (this.#lastLocal = this.#carriedCount = input.natural());
    const registerCount = carriedCount + input.natural();
    const liveness = once(() => computeLiveIn(blocks));
    const blocks: StagedBlock[] = [];
    for (let index = 0, count = input.count(); index < count; index++) blocks.push(new StagedBlock(index, liveness));
    for (const block of blocks) this.#block(block, blocks);
    return { blocks, parameterCount, carriedCount, registerCount };
  }

  #block(block: StagedBlock, blocks: readonly Block[]): void {
    const { input } = this;
    let operation = input.natural(Column.operations);
    for (; operation < INSTRUCTION_LAYOUTS.length; operation = input.natural(Column.operations)) {
      block.instructions.push(this.#instruction(INSTRUCTION_LAYOUTS[operation]));
    }
    const ending = operation - INSTRUCTION_LAYOUTS.length;
    const successor = (): Block => member(blocks, block.index + input.integer(Column.successors));
    if (ending % 2 === 1) {
      block.handler = input.optional(successor);
      block.exception = this.#register();
      block.catches = input.optional(() => input.flags(1)[0]);
    }
    const op = member(TERMINATORS, ending >> 1);
    if (op === 'jump') block.terminator = { op, next: successor() };
    else if (op === 'split') block.terminator = { op, target: this.#register(), next: successor() };
    else if (op !== 'branch') block.terminator = { op, site: this.site(), value: this.#register() };
    else {
      const [condition, then, otherwise] = [this.#register(), successor(), successor()];
      const fact = input.optional(() => ({ test: this.#test(), holds: input.flags(1)[0] }));
      block.terminator = { op, condition, then, otherwise, fact };
    }
  }

  #instruction({ op, names, types }: Layout): Instruction {
    const fields: Record<string, unknown> = { op, site: this.site() };
    for (let i = 0; i < names.length; i++) fields[names[i]] = this.#field(types[i]);
    return fields as unknown as Instruction;
  }

  #field(type: FieldType): unknown {
    const { input } = this;
    switch (type) {
      case 'target': {
        const target = this.#register(Column.targets);
        if (target >= this.#carriedCount) this.#lastLocal = target;
        return target;
      }
      case 'register':
        return this.#register();
      case 'registers':
        return input.list(() => this.#register());
      case 'key':
        return input.natural(Column.details) === 1 ? input.string() : this.#register();
      case 'natural':
        return input.natural(Column.details);
      case 'flag':
        return input.natural(Column.details) === 1;
      case 'string':
        return input.string();
      case 'strings':
        return input.list(() => input.string());
      case 'primitive':
        return input.primitive();
      case 'test':
        return this.#test();
      case 'function':
        return this.function();
      case 'variable':
        return this.variable();
      case 'scope':
        return this.scope();
    }
  }

  #test(): Test {
    const kind = this.input.choice(TESTS);
    if (kind === 'typeof') return { kind, type: this.input.string() as TypeofName };
    return kind === 'equals' ? { kind, value: this.input.primitive() } : { kind };
  }

  #register(column: Column = Column.operands): Register {
    const number = this.input.natural(column);
    return number % 2 === 1 ? this.#lastLocal + unzigzag(number >> 1) : (number >> 1) - 1;
  }
}
