import type * as ESTree from 'estree';
import type { Code, IRFunction, Scope, Variable } from '../ir/functions.ts';
import { FIRST_PARAMETER, NONE } from '../ir/instructions.ts';
import type { BinaryOperator, Instruction, KeyOperand, Primitive, Register, Test } from '../ir/instructions.ts';
import type { Fact, UnaryOperator } from '../ir/instructions.ts';
import type { Site } from '../ir/sites.ts';
import type { Range, TextFile } from '../source-file.ts';
import { finishCode, type Draft } from './finish.ts';

/** What an instruction is made for. */
export type Place = ESTree.BaseNode | Range;

type Defining = Extract<Instruction, { target: Register }>;

/** Appends instructions to a growing control-flow graph. The methods named after an instruction return its result. */
export class Builder {
  readonly entry: Draft = this.newBlock();
  current: Draft = this.entry;
  /** The handler of the blocks that are started from now on. */
  handler: Draft | undefined;
  statement: Site | undefined;
  registerCount: number;
  /** The last instruction, if nothing but its maker has seen its result. */
  #fresh: Defining | undefined;
  #lastStatic: { scope: Scope; block: Draft; register: Register } | undefined;

  constructor(
    readonly parameterCount: number,
    /** The place of what belongs to the function as a whole. */
    readonly range: Range,
    private readonly file: TextFile,
    readonly owner: IRFunction | undefined,
  ) {
    this.registerCount = FIRST_PARAMETER + parameterCount;
  }

  finish(): Code {
    const entryRegisters = Array.from({ length: FIRST_PARAMETER + this.parameterCount }, (_, index) => index);
    return finishCode(this.entry, entryRegisters, this.registerCount, this.site(this.range));
  }

  site(place: Place): Site {
    return this.file.site(place as Range, this.owner);
  }

  newRegister(): Register {
    return this.registerCount++;
  }

  newBlock(exception: Register = NONE): Draft {
    const block = { index: -1, instructions: [], terminator: undefined, handler: undefined, exception, liveIn: [] };
    return block as unknown as Draft;
  }

  start(block: Draft): void {
    block.handler = this.handler;
    this.current = block;
    this.#fresh = undefined;
  }

  /** What is emitted after this is unreachable, until a block is started. */
  #end(terminator: Draft['terminator']): void {
    this.current.terminator = terminator;
    this.start(this.newBlock());
  }

  jump(next: Draft): void {
    this.#end({ op: 'jump', next });
  }

  /** Falls through into `block` and goes on there. */
  continueIn(block: Draft = this.newBlock()): Draft {
    this.current.terminator = { op: 'jump', next: block };
    this.start(block);
    return block;
  }

  branch(condition: Register, then: Draft, otherwise: Draft, fact?: Fact): void {
    this.#end({ op: 'branch', condition, then, otherwise, fact, statement: this.statement });
  }

  ifElse(condition: Register, emitThen: () => void, emitOtherwise?: () => void): void {
    const [then, otherwise, done] = [this.newBlock(), this.newBlock(), this.newBlock()];
    this.branch(condition, then, otherwise);
    this.start(then);
    emitThen();
    this.jump(done);
    this.start(otherwise);
    emitOtherwise?.();
    this.continueIn(done);
  }

  unless(condition: Register, emit: () => void): void {
    this.ifElse(condition, () => {}, emit);
  }

  /** The result of whichever branch is taken. */
  choose(condition: Register, then: () => Register, otherwise: () => Register, at: Place): Register {
    const result = this.newRegister();
    this.ifElse(
      condition,
      () => this.move(result, then(), at),
      () => this.move(result, otherwise(), at),
    );
    return result;
  }

  tryCatch(emitBody: () => void, emitCatch: (exception: Register) => void): void {
    const [outer, handler, done] = [this.handler, this.newBlock(this.newRegister()), this.newBlock()];
    this.handler = handler;
    this.continueIn();
    emitBody();
    this.handler = outer;
    this.jump(done);
    this.start(handler);
    emitCatch(handler.exception);
    this.continueIn(done);
  }

  split(target: Register): void {
    const next = this.newBlock();
    this.current.terminator = { op: 'split', target, next };
    this.start(next);
  }

  return(value: Register, at: Place): void {
    const result = value === NONE ? this.constant(undefined, at) : value;
    this.#end({ op: 'return', value: result, site: this.site(at) });
  }

  throw(value: Register, at: Place): void {
    this.#end({ op: 'throw', value, site: this.site(at) });
  }

  throwError(type: 'TypeError' | 'ReferenceError' | 'SyntaxError', at: Place): void {
    // The models keep one summary for the errors of each common kind.
    const isSummarized = type !== 'ReferenceError';
    this.throw(
      isSummarized ? this.builtin(`thrown${type}`, at) : this.construct(this.builtin(type, at), NONE, [], at),
      at,
    );
  }

  emit(step: Instruction): void {
    this.current.instructions.push(step);
    this.#fresh = undefined;
  }

  /** Emits an instruction whose target is a new temporary. */
  compute(step: Defining): Register {
    this.current.instructions.push(step);
    this.#fresh = step;
    return step.target;
  }

  /** `source` must not be used again: if it has just been computed, it is computed into `target` instead. */
  move(target: Register, source: Register, at: Place): void {
    if (source === target) return;
    if (this.#fresh?.target !== source) return this.copyInto(target, source, at);
    this.#fresh.target = target;
    this.#fresh = undefined;
  }

  copyInto(target: Register, source: Register, at: Place): void {
    const site = this.site(at);
    this.emit(
      source === NONE ? { op: 'constant', site, target, value: undefined } : { op: 'move', site, target, source },
    );
  }

  copy(source: Register, at: Place): Register {
    const target = this.newRegister();
    this.copyInto(target, source, at);
    return target;
  }

  constant(value: Primitive, at: Place): Register {
    return this.compute({ op: 'constant', site: this.site(at), target: this.newRegister(), value });
  }

  builtin(name: string, at: Place): Register {
    return this.compute({ op: 'builtin', site: this.site(at), target: this.newRegister(), name });
  }

  unary(operator: UnaryOperator, source: Register, at: Place): Register {
    return this.compute({ op: 'unary', site: this.site(at), target: this.newRegister(), operator, source });
  }

  binary(operator: BinaryOperator, left: Register, right: Register, at: Place): Register {
    return this.compute({ op: 'binary', site: this.site(at), target: this.newRegister(), operator, left, right });
  }

  equals(source: Register, value: Primitive, at: Place): Register {
    return this.binary('===', source, this.constant(value, at), at);
  }

  isNullish(source: Register, at: Place): Register {
    return this.binary('==', source, this.constant(null, at), at);
  }

  assume(target: Register, test: Test, holds: boolean, at: Place): void {
    this.emit({ op: 'assume', site: this.site(at), target, test, holds });
  }

  checkInitialized(source: Register, name: string, at: Place): void {
    this.emit({ op: 'checkInitialized', site: this.site(at), source, name });
  }

  closure(fn: IRFunction, scope: Register, at: Place): Register {
    return this.compute({ op: 'closure', site: this.site(at), target: this.newRegister(), fn, scope });
  }

  object(keys: string[], values: Register[], at: Place): Register {
    return this.compute({ op: 'object', site: this.site(at), target: this.newRegister(), keys, values });
  }

  array(elements: Register[], at: Place): Register {
    return this.compute({ op: 'array', site: this.site(at), target: this.newRegister(), elements });
  }

  get(object: Register, key: KeyOperand, at: Place): Register {
    return this.compute({ op: 'get', site: this.site(at), target: this.newRegister(), object, key });
  }

  set(object: Register, key: KeyOperand, value: Register, strict: boolean, at: Place): void {
    this.emit({ op: 'set', site: this.site(at), object, key, value, strict });
  }

  delete(object: Register, key: KeyOperand, strict: boolean, at: Place): Register {
    return this.compute({ op: 'delete', site: this.site(at), target: this.newRegister(), object, key, strict });
  }

  /** Creates an enumerable data property. */
  define(object: Register, key: KeyOperand, value: Register, at: Place): void {
    this.emit({ op: 'define', site: this.site(at), object, key, value, kind: 'value', enumerable: true });
  }

  /** Creates a data property with the attributes named in `attributes`. */
  defineData(object: Register, key: string, value: Register, attributes: readonly Attribute[], at: Place): void {
    const flags = ATTRIBUTES.map((attribute) => this.constant(attributes.includes(attribute), at));
    this.intrinsic('defineData', [object, this.constant(key, at), value, ...flags], at);
  }

  keyRegister(key: KeyOperand, at: Place): Register {
    return typeof key === 'string' ? this.constant(key, at) : key;
  }

  staticScope(scope: Scope, at: Place): Register {
    if (this.#lastStatic?.scope !== scope || this.#lastStatic.block !== this.current) {
      this.#lastStatic = { scope, block: this.current, register: this.newRegister() };
      this.emit({ op: 'staticScope', site: this.site(at), target: this.#lastStatic.register, scope });
    }
    return this.#lastStatic.register;
  }

  load(scope: Register, depth: number, variable: Variable, at: Place): Register {
    return this.compute({ op: 'load', site: this.site(at), target: this.newRegister(), scope, depth, variable });
  }

  store(scope: Register, depth: number, variable: Variable, value: Register, at: Place): void {
    this.emit({ op: 'store', site: this.site(at), scope, depth, variable, value });
  }

  call(callee: Register, receiver: Register, args: Register[], at: Place, how: Invoking = IMPLICIT): Register {
    const { spread, explicit } = how;
    const [site, target] = [this.site(at), this.newRegister()];
    return this.compute({ op: 'call', site, target, callee, receiver, args, spread, explicit });
  }

  /** Without a `newTarget` it is the callee. */
  construct(callee: Register, newTarget: Register, args: Register[], at: Place, how: Invoking = IMPLICIT): Register {
    const { spread, explicit } = how;
    const [site, target] = [this.site(at), this.newRegister()];
    const actual = newTarget === NONE ? callee : newTarget;
    return this.compute({ op: 'construct', site, target, callee, newTarget: actual, args, spread, explicit });
  }

  /** Calls a helper of the models. */
  helper(name: string, args: Register[], at: Place): Register {
    return this.call(this.builtin(name, at), NONE, args, at);
  }

  /** Calls a function that closes over nothing. */
  run(fn: IRFunction, at: Place): Register {
    return this.call(this.closure(fn, NONE, at), NONE, [], at);
  }

  intrinsic(name: string, args: Register[], at: Place, literal = ''): Register {
    return this.compute({ op: 'intrinsic', site: this.site(at), target: this.newRegister(), name, literal, args });
  }
}

export interface Invoking {
  readonly spread: boolean;
  readonly explicit: boolean;
}

const IMPLICIT: Invoking = { spread: false, explicit: false };

export const ATTRIBUTES = ['writable', 'enumerable', 'configurable'] as const;
type Attribute = (typeof ATTRIBUTES)[number];
