import { ts } from 'ts-morph';
import { isInert, mayThrow } from './behaviour.ts';
import type { SurfaceBuilder } from './builder.ts';
import { hasRest } from './declarations.ts';
import { builtinSource, computed, DATA, expressionOf, shaped, STORE, type Outcome } from './outcomes.ts';
import { RUN_HOOKS } from './stores.ts';
import { UseWriter } from './uses.ts';

/** How many arguments the host passes to a callback's rest parameter. */
const REST_ARGUMENTS = 6;

const argumentName = (position: number): string => `a${position}`;

/** Writes the model of one host function, all overloads at once. */
export class FunctionWriter {
  constructor(
    private readonly builder: SurfaceBuilder,
    private readonly name: string,
  ) {}

  method(signatures: readonly ts.Signature[]): string {
    const result = this.#handedOut(signatures.flatMap((signature) => this.#result(signature)));
    // A function that returns a promise reports its failures through it.
    const throws = mayThrow(this.name) && !result.startsWith('hostPromise(');
    return this.#source(signatures, 'this', throws ? ['mayFail();'] : [], result);
  }

  /** A function that uses its arguments as declared, and then gives `result`. */
  giving(signatures: readonly ts.Signature[], result: string): string {
    return this.#source(signatures, 'this', ['mayFail();'], result);
  }

  constructorOf(signatures: readonly ts.Signature[], instance: string): string {
    const create = `const made=hostInstance(this,new.target,${builtinSource(this.name)},${builtinSource(instance)});`;
    return this.#source(signatures, 'made', ['mayFail();', create], 'made');
  }

  /** The arguments that the host passes to a callback, as model code. */
  callbackArguments(callbacks: readonly ts.Signature[], given = new Map<ts.Type, string>()): string[] {
    const lists = callbacks.map((callback) =>
      this.#parameters(callback, callback.parameters.length - 1 + REST_ARGUMENTS),
    );
    const hasErrorFirst = callbacks.some(({ parameters }) => /^err(or)?$/.test(parameters[0]?.name ?? ''));
    return Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, position) => {
      const own = lists.flatMap((list) => given.get(list[position]) ?? []).map(computed);
      const outcomes = lists.flatMap((list) =>
        list[position] ? this.builder.values.of(list[position], `${this.name}()`) : [shaped('undefined')],
      );
      outcomes.push(...own);
      // One of the arguments that nothing is said of is often a callback.
      const isOpen = callbacks.some((callback) => hasRest(callback) && position >= callback.parameters.length - 1);
      if (isOpen && outcomes.includes(DATA)) return `anyArgument(${STORE})`;
      // After a failure the results are left out, whatever is declared.
      return this.#handedOut(hasErrorFirst && position > 0 ? [...outcomes, shaped('undefined')] : outcomes);
    });
  }

  /** The types of the parameters, with a rest parameter repeated up to the length. */
  #parameters(signature: ts.Signature, length: number): ts.Type[] {
    const types = this.builder.declarations.parameters(signature);
    while (hasRest(signature) && types.length < length) types.push(types[types.length - 1]);
    return types;
  }

  #handedOut(outcomes: readonly Outcome[]): string {
    const isWatched = outcomes.some(
      (outcome) => outcome.kind === 'shape' && this.builder.dialect.watchesOverrides?.(outcome.shape.slice(1)),
    );
    return isWatched ? `handOut(${expressionOf(outcomes)})` : expressionOf(outcomes);
  }

  #source(signatures: readonly ts.Signature[], receiver: string, prologue: string[], result: string): string {
    const named = Math.max(0, ...signatures.map(({ parameters }) => parameters.length));
    const names = Array.from({ length: named }, (_, position) => argumentName(position));
    const lists = signatures.map((signature) => this.#parameters(signature, named + 1));
    // A callback's parameter of the same type parameter as an argument gets that argument.
    const generic = new Map(
      lists.flatMap((list) =>
        list.slice(0, named).flatMap((type, i) => (type.isTypeParameter() ? [[type, names[i]] as const] : [])),
      ),
    );
    const writer = new UseWriter(this.builder, {
      name: this.name,
      hasThisArgument: signatures.some(({ parameters }) => parameters.some(({ name }) => /^this[A-Z]/.test(name))),
      promises: result.includes('hostPromise('),
      callbackArguments: (callbacks): string[] => this.callbackArguments(callbacks, generic),
    });
    const usesAt = (position: number): string[] =>
      isInert(this.name)
        ? []
        : writer.of(
            argumentName(position),
            lists.flatMap((list) => list[position] ?? []),
            receiver,
          );
    const uses = names.flatMap((_, position) => usesAt(position));
    const ofRest = usesAt(named);
    if (ofRest.length > 0) {
      names.push('...rest');
      uses.push(`if(rest.length>0){const ${argumentName(named)}=rest[$anyIndex()];${ofRest.join('')}}`);
    }
    const effects = this.builder.dialect.effectsOf?.(this.name) ?? [];
    // A callback may get what the other arguments are.
    const ordered = uses.toSorted((a, b) => Number(a.includes('$call(')) - Number(b.includes('$call(')));
    const body = [...prologue, ...ordered, ...effects, RUN_HOOKS].join('');
    return `function(${names.join(',')}){${body}return ${result}}`;
  }

  #result(signature: ts.Signature): Outcome[] {
    const type = signature.getReturnType();
    if (type.isTypeParameter()) {
      if (type.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) return [computed('this')];
      const position = this.builder.declarations.parameters(signature).indexOf(type);
      if (position >= 0) return [computed(argumentName(position))];
    }
    const declaration = signature.declaration as ts.SignatureDeclaration | undefined;
    if (declaration?.type?.kind === ts.SyntaxKind.ThisType) return [computed('this')];
    return this.builder.values.of(type, `${this.name}()`);
  }
}
