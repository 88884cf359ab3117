import { ts } from 'ts-morph';
import { callbackTiming, fillsBytes, mayThrow } from './behaviour.ts';
import type { SurfaceBuilder } from './builder.ts';
import { isLanguage } from './declarations.ts';
import { builtinSource, computed, DATA, expressionOf, shaped, type Outcome } from './outcomes.ts';

const argumentName = (position: number): string => `a${position}`;

const isBytes = ({ symbol }: ts.Type): boolean => /(\dArray|^ArrayBuffer(View)?|^DataView)$/.test(symbol?.name ?? '');

/** Writes the model of one host function, all overloads at once. */
export class FunctionWriter {
  constructor(
    private readonly builder: SurfaceBuilder,
    private readonly name: string,
  ) {}

  method(signatures: readonly ts.Signature[]): string {
    const result = expressionOf(signatures.flatMap((signature) => this.#result(signature)));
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
  callbackArguments(callbacks: readonly ts.Signature[]): string[] {
    const lists = callbacks.map((callback) => this.builder.declarations.parameters(callback));
    const hasErrorFirst = callbacks.some(({ parameters }) => /^err(or)?$/.test(parameters[0]?.name ?? ''));
    return Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, position) => {
      const outcomes = lists.flatMap((list) =>
        list[position] ? this.builder.values.of(list[position], `${this.name}()`) : [shaped('undefined')],
      );
      // After a failure the results are left out, whatever is declared.
      return expressionOf(hasErrorFirst && position > 0 ? [...outcomes, shaped('undefined')] : outcomes);
    });
  }

  #source(signatures: readonly ts.Signature[], receiver: string, prologue: string[], result: string): string {
    const lists = signatures.map((signature) => this.builder.declarations.parameters(signature));
    const names = Array.from({ length: Math.max(0, ...lists.map((list) => list.length)) }, (_, i) => argumentName(i));
    const uses = names.flatMap((name, position) => {
      const declared = lists.flatMap((list) => list[position] ?? []);
      const types = declared.flatMap((type) => this.builder.declarations.alternatives(type));
      const filling = fillsBytes(this.name) && types.some(isBytes) ? [`overwriteBytes(${name});`] : [];
      return [...this.#conversion(name, types), ...filling, ...this.#callbacks(name, types, receiver)];
    });
    return `function(${names.join(',')}){${[...prologue, ...uses].join('')}return ${result}}`;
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

  #conversion(name: string, types: readonly ts.Type[]): string[] {
    const takesObjects = types.some(
      ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Any | ts.TypeFlags.Unknown),
    );
    if (!this.builder.dialect.convertsArguments || takesObjects) return [];
    if (types.some(({ flags }) => flags & ts.TypeFlags.StringLike)) return [`readText(${name});`];
    return types.some(({ flags }) => flags & ts.TypeFlags.NumberLike) ? [`readNumber(${name});`] : [];
  }

  /** Calls of the argument itself, and of the functions in it if it is a bag of options. */
  #callbacks(name: string, types: readonly ts.Type[], receiver: string): string[] {
    const hooks = new Map<string, ts.Type[]>();
    for (const type of types.filter((candidate) => this.builder.values.isRecord(candidate))) {
      for (const { key, type: hook } of this.builder.declarations.members(type)) {
        if (/^\w+$/.test(key))
          hooks.set(key, [...(hooks.get(key) ?? []), ...this.builder.declarations.alternatives(hook)]);
      }
    }
    return [
      ...this.#call(name, types, receiver),
      ...[...hooks].flatMap(([key, hook]) =>
        this.#call('hook', hook, name).map((call) => `if($isObject(${name})){const hook=${name}.${key};${call}}`),
      ),
    ];
  }

  #call(callee: string, types: readonly ts.Type[], receiver: string): string[] {
    const timing = callbackTiming(this.name);
    const signatures = types.flatMap((type) => type.getCallSignatures());
    const isUntyped = types.some(({ symbol }) => symbol?.name === 'Function' && isLanguage(symbol));
    if (timing === 'never' || (signatures.length === 0 && !isUntyped)) return [];

    const args = signatures.length > 0 ? this.callbackArguments(signatures) : [expressionOf([DATA])];
    const thisValue = this.name.endsWith('.forEach') ? argumentName(1) : `$either(undefined,${receiver})`;
    const call = `$call(${[callee, thisValue, ...args].join(',')})`;
    const now = timing === 'later' ? '' : `while($anyBoolean())${call};`;
    const later = timing === 'now' ? '' : `queueTask(()=>{${call}});`;
    return [`if(typeof ${callee}==='function'){${now}${later}}`];
  }
}
