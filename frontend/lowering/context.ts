import type * as ESTree from 'estree';
import { CLOSURE_SCOPE, NONE, type Note, type Register } from '../ir/instructions.ts';
import type { Binding, FunctionInfo, LexicalScope } from '../scopes/lexical-scope.ts';
import { mayAssign } from '../scopes/syntax-facts.ts';
import { Builder, type Place } from './builder.ts';
import type { Exit } from './jumps.ts';
import type { Coroutine } from './coroutine.ts';
import type { Unit } from './unit.ts';

/** The state of lowering one function: where its variables live and what surrounds the current statement. */
export class Context extends Builder {
  scope: LexicalScope;
  /** The statements around the current one that a jump can leave, outermost first. */
  exits: readonly Exit[] = [];
  /** In evaluated text, the value of the last statement that had one. */
  completion: Register = NONE;
  coroutine: Coroutine | undefined;
  closureCount = 0;
  /** How the function ends, once all finalizers have run. */
  leave: (value: Register, at: Place) => void = (value, at) => this.return(value, at);
  readonly #registers = new Map<Binding, Register>();
  readonly #bindings = new Map<Register, Binding>();
  readonly #scopeObjects = new Map<LexicalScope, Register>();

  constructor(
    readonly unit: Unit,
    readonly fn: FunctionInfo,
    parameterCount: number,
  ) {
    super(parameterCount, fn.range, unit.file, unit.ownerOf(fn));
    this.scope = fn.scope;
  }

  get strict(): boolean {
    return this.scope.strict;
  }

  /** The register of a binding that is not captured. */
  registerOf(binding: Binding): Register {
    return this.#registers.get(binding) ?? this.adopt(binding, this.newRegister());
  }

  /** Makes `register` the home of the binding. */
  adopt(binding: Binding, register: Register): Register {
    this.#registers.set(binding, register);
    this.#bindings.set(register, binding);
    return register;
  }

  isVariable(register: Register): boolean {
    return this.#bindings.has(register);
  }

  /** A register that keeps the present value of `register` while `later` is evaluated. */
  keep(register: Register, later: readonly (ESTree.Node | null | undefined)[], at: Place): Register {
    const binding = this.#bindings.get(register);
    if (!binding) return register;
    // Reading an aliased parameter refreshes its register.
    const changes =
      binding.element !== undefined || (binding.reassigned && later.some((node) => mayAssign(node, binding.name)));
    return changes && later.length > 0 ? this.copy(register, at) : register;
  }

  /** A register that keeps the present value of `register`, whatever runs later. */
  snapshot(register: Register, at: Place): Register {
    return this.#bindings.get(register)?.reassigned ? this.copy(register, at) : register;
  }

  scopeObjectOf(scope: LexicalScope): Register {
    let register = this.#scopeObjects.get(scope);
    if (register === undefined) this.#scopeObjects.set(scope, (register = this.newRegister()));
    return register;
  }

  /** The innermost scope object at `scope`, or NONE if there is none. */
  chainAt(scope: LexicalScope | undefined): Register {
    if (!scope) return NONE;
    if (!scope.isInChain) return this.chainAt(scope.parent);
    return scope.fn === this.fn ? this.scopeObjectOf(scope) : CLOSURE_SCOPE;
  }

  /** The register of a scope object, and how many parents above it `scope` is. */
  locate(scope: LexicalScope, at: Place): [Register, number] {
    if (scope.isStatic) return [this.staticScope(scope.layout, at), 0];
    if (scope.fn === this.fn) return [this.scopeObjectOf(scope), 0];
    let depth = 0;
    for (let each = this.fn.scope.parent; each && each !== scope; each = each.parent) if (each.isInChain) depth++;
    return [CLOSURE_SCOPE, depth];
  }

  /** The value of a binding, without any check. */
  fetch(binding: Binding, at: Place): Register {
    return binding.captured
      ? this.load(...this.locate(binding.scope, at), binding.variable, at)
      : this.registerOf(binding);
  }

  /** Writes a binding without any check, and returns the register that holds the value from now on. */
  put(binding: Binding, value: Register, at: Place): Register {
    if (binding.captured) {
      this.store(...this.locate(binding.scope, at), binding.variable, value, at);
      return value;
    }
    const register = this.registerOf(binding);
    this.move(register, value, at);
    return register;
  }

  /** Shows the value to those who have asked for notes, and gives it back. */
  note(value: Register, at: Place, note: Note): Register {
    const wanted = this.unit.options.linker?.notes;
    const isWanted = wanted === 'expressions' || (wanted === 'variables' && note.kind !== 'expression');
    if (isWanted) this.emit({ op: 'move', site: this.site(at), target: this.newRegister(), source: value, note });
    return value;
  }

  /** A binding that the analysis is known to have declared. */
  hidden(name: string, from: LexicalScope = this.scope): Binding {
    const binding = from.lookup(name);
    if (!binding) throw new Error(`the binding ${name} is missing in ${this.fn.scope.key}`);
    return binding;
  }

  closureOf(fn: FunctionInfo): Register {
    this.closureCount++;
    return this.closure(this.unit.ir(fn), this.chainAt(fn.scope.parent), fn.range);
  }

  functionOf(node: ESTree.BaseNode): FunctionInfo {
    const fn = this.unit.analysis.functionOf.get(node);
    if (!fn) throw new Error(`a ${node.type} in ${this.unit.file.name} was not analyzed`);
    return fn;
  }

  scopeOf(node: ESTree.BaseNode): LexicalScope {
    const scope = this.unit.analysis.scopeOf.get(node);
    if (!scope) throw new Error(`a ${node.type} in ${this.unit.file.name} has no scope`);
    return scope;
  }
}
