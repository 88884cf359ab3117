import type { Block, Code, IRFunction, Scope, Variable } from '../ir/functions.ts';
import type { Instruction, Primitive, Register, Test } from '../ir/instructions.ts';
import type { Site, SourceFile } from '../ir/sites.ts';
import { Column, zigzag, type Writer } from './bytes.ts';
import { INSTRUCTION_LAYOUTS, TERMINATORS, TESTS, type FieldType } from './instruction-layouts.ts';
import { RECENT_STARTS, RecentStarts } from './recent-starts.ts';

const LAYOUT_INDEXES = new Map(INSTRUCTION_LAYOUTS.map(({ op }, index) => [op, index]));

/** Writes the IR, and references to its parts. Each number is written relative to the last of its kind. */
export class CodeWriter {
  readonly #files: ReadonlyMap<SourceFile, number>;
  readonly #byName: ReadonlyMap<string, number>;
  readonly #variables = new Map<Variable, number>();
  readonly #scopes = new Map<Scope, number>();
  readonly #recent = new RecentStarts();
  #lastSite: Site | undefined;
  #lastFunction = 0;
  #lastLocal = 0;
  #carriedCount = 0;

  constructor(
    readonly out: Writer,
    files: readonly SourceFile[],
    private readonly functions: ReadonlyMap<IRFunction, number>,
  ) {
    this.#files = new Map(files.map((file, index) => [file, index]));
    this.#byName = new Map(files.flatMap((file, index) => (file.kind === 'user' ? [[file.name, index]] : [])));
  }

  has(fn: IRFunction): boolean {
    return this.functions.has(fn);
  }

  function(fn: IRFunction): void {
    const index = this.functions.get(fn)!;
    this.out.integer(index - this.#lastFunction, Column.functions);
    this.#lastFunction = index;
  }

  file(file: SourceFile): void {
    this.out.natural(this.#files.get(file)!);
  }

  /** A key starts with the name of a file, which is another when the stage is read under another root. */
  key(key: string): void {
    let end = key.length;
    while (end > 0 && !this.#byName.has(key.slice(0, end))) end = key.lastIndexOf(':', end - 1);
    this.out.natural(end > 0 ? this.#byName.get(key.slice(0, end))! + 1 : 0);
    this.out.string(key.slice(Math.max(end, 0)));
  }

  site(site: Site): void {
    const { out } = this;
    const last = this.#lastSite;
    this.#lastSite = site;
    if (site === last) return out.natural(0, Column.ends);
    if (site.file === last?.file && site.owner === last.owner) {
      out.natural(2 + zigzag(site.end - last.end), Column.ends);
    } else {
      out.natural(1, Column.ends);
      this.file(site.file);
      out.optional(site.owner, (owner) => this.function(owner));
      out.integer(site.end - (last?.end ?? 0), Column.positions);
    }
    const rank = this.#recent.starts.indexOf(site.start);
    out.natural(rank >= 0 ? rank : RECENT_STARTS + site.end - site.start, Column.starts);
    this.#recent.note(site.start);
  }

  variable(variable: Variable): void {
    const { out } = this;
    const { name, key, initial } = variable;
    out.once(variable, this.#variables, Column.variables, () => {
      const endsInName = key.endsWith(`:${name}`);
      out.flags(endsInName, initial === 'undefined');
      out.string(name);
      this.key(endsInName ? key.slice(0, -name.length - 1) : key);
    });
  }

  scope(scope: Scope): void {
    const { out } = this;
    out.once(scope, this.#scopes, Column.general, () => out.list(scope.variables, (each) => this.variable(each)));
  }

  code({ blocks, parameterCount, carriedCount, registerCount }: Code): void {
    for (const count of [parameterCount, carriedCount, registerCount - carriedCount]) this.out.natural(count);
    this.out.natural(blocks.length, Column.counts);
    this.#lastLocal = this.#carriedCount = carriedCount;
    for (const block of blocks) this.#block(block);
  }

  #block({ index, instructions, terminator, handler, exception, catches }: Block): void {
    const { out } = this;
    const successor = (block: Block): void => out.integer(block.index - index, Column.successors);
    for (const instruction of instructions) this.#instruction(instruction);
    const isPlain = !handler && exception < 0;
    const ending = 2 * TERMINATORS.indexOf(terminator.op) + (isPlain ? 0 : 1);
    out.natural(INSTRUCTION_LAYOUTS.length + ending, Column.operations);
    if (!isPlain) {
      out.optional(handler, successor);
      this.#register(exception);
      out.optional(catches, (flag) => out.flags(flag));
    }
    if (terminator.op === 'branch') {
      this.#register(terminator.condition);
      successor(terminator.then);
      successor(terminator.otherwise);
      out.optional(terminator.fact, ({ test, holds }) => {
        this.#test(test);
        out.flags(holds);
      });
    } else if ('next' in terminator) {
      if (terminator.op === 'split') this.#register(terminator.target);
      successor(terminator.next);
    } else {
      this.site(terminator.site);
      this.#register(terminator.value);
    }
  }

  #instruction(instruction: Instruction): void {
    const index = LAYOUT_INDEXES.get(instruction.op)!;
    const { names, types } = INSTRUCTION_LAYOUTS[index];
    this.out.natural(index, Column.operations);
    this.site(instruction.site);
    const fields = instruction as unknown as Record<string, unknown>;
    names.forEach((name, i) => this.#field(types[i], fields[name]));
  }

  #field(type: FieldType, value: unknown): void {
    const { out } = this;
    switch (type) {
      case 'target':
        this.#register(value as Register, Column.targets);
        if ((value as Register) >= this.#carriedCount) this.#lastLocal = value as Register;
        return;
      case 'register':
        return this.#register(value as Register);
      case 'registers':
        return out.list(value as Register[], (register) => this.#register(register));
      case 'key':
        out.natural(Number(typeof value === 'string'), Column.details);
        return typeof value === 'string' ? out.string(value) : this.#register(value as Register);
      case 'natural':
      case 'flag':
        return out.natural(Number(value), Column.details);
      case 'string':
        return out.string(value as string);
      case 'strings':
        return out.list(value as string[], (text) => out.string(text));
      case 'primitive':
        return out.primitive(value as Primitive);
      case 'test':
        return this.#test(value as Test);
      case 'function':
        return this.function(value as IRFunction);
      case 'variable':
        return this.variable(value as Variable);
      case 'scope':
        return this.scope(value as Scope);
    }
  }

  #test(test: Test): void {
    this.out.choice(test.kind, TESTS);
    if (test.kind === 'typeof') this.out.string(test.type);
    else if (test.kind === 'equals') this.out.primitive(test.value);
  }

  /** A register that lives in one block has nearly always just been written. */
  #register(register: Register, column: Column = Column.operands): void {
    const isLocal = register >= this.#carriedCount;
    this.out.natural(isLocal ? 2 * zigzag(register - this.#lastLocal) + 1 : 2 * (register + 1), column);
  }
}
