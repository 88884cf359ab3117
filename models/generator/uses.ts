import { ts } from 'ts-morph';
import { callbackTiming, fillsBytes, onlyReads, takesReason, type Timing } from './behaviour.ts';
import type { SurfaceBuilder } from './builder.ts';
import { isLanguage } from './declarations.ts';
import { builtinSource, STORE } from './outcomes.ts';

/** How deep options and lists are followed by their types. Below that a value is read without them. */
const MAX_DEPTH = 3;

/** How many arguments a callback gets that is only declared as a `Function`. */
const UNTYPED_ARGUMENTS = 3;

const UNTYPED = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;
const CONVERTED = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike;

/** An interface with so many methods describes an object of the host's, such as a file handle, and not options. */
const METHODS_OF_HOST_OBJECT = 4;

const SCHEDULES: Readonly<Record<Exclude<Timing, 'never'>, (call: string) => string>> = {
  now: (call) => `while($anyBoolean())${call};`,
  later: (call) => `queueTask(()=>{${call}});`,
  nowOrLater: (call) => `runNowOrLater(()=>{${call}});`,
  anytime: (call) => `keepHook(${STORE},()=>{${call}});`,
};

const nameOf = ({ symbol }: ts.Type): string => symbol?.name ?? '';
const isBytes = (type: ts.Type): boolean => /(\dArray|^ArrayBuffer(View)?|^DataView|^Buffer)$/.test(nameOf(type));
const isAsyncIterable = (type: ts.Type): boolean => /^\w*Async(Iterable|Iterator|Generator)\w*$/.test(nameOf(type));
const isIterable = (type: ts.Type): boolean =>
  /^(Iterable\w*|Generator|ArrayLike|(Readonly)?(Set|Map))$/.test(nameOf(type));
const isUntypedFunction = ({ symbol }: ts.Type): boolean => symbol?.name === 'Function' && isLanguage(symbol);
/** Such as `Record` and `Partial`. */
const isMapped = (type: ts.Type): boolean => nameOf(type) === '__type' && isLanguage(type.symbol);
const isCallable = (type: ts.Type): boolean => type.getCallSignatures().length > 0 || isUntypedFunction(type);

/** What the writer of a function lends to this one. */
export interface Caller {
  readonly name: string;
  /** Whether it reports through a promise, which then also takes the outcome of its callbacks. */
  readonly promises: boolean;
  /** Whether it takes a receiver for its callbacks. */
  readonly hasThisArgument: boolean;
  callbackArguments(callbacks: readonly ts.Signature[]): string[];
}

/** A variable of generated code that holds a value of the program's. */
interface Place {
  readonly variable: string;
  readonly types: readonly ts.Type[];
  /** The `this` that it gets if it is called. */
  readonly receiver: string;
  readonly depth: number;
}

/** Writes what a host function may do with an argument: all that its declared types allow. */
export class UseWriter {
  constructor(
    private readonly builder: SurfaceBuilder,
    private readonly caller: Caller,
  ) {}

  of(variable: string, declared: readonly ts.Type[], receiver: string): string[] {
    const place = this.#place(variable, declared, receiver, 0);
    return [...this.#conversion(place), ...this.#uses(place)];
  }

  #place(variable: string, declared: readonly ts.Type[], receiver: string, depth: number): Place {
    const types = [...new Set(declared.flatMap((type) => this.builder.declarations.facets(type)))];
    return { variable, types, receiver, depth };
  }

  #conversion({ variable, types, depth }: Place): string[] {
    if (!types.some(({ flags }) => flags & CONVERTED))
      return types.some(isCallable) && depth === 0 ? [`mayRefuse(${variable});`] : [];
    return [`mayConvert(${variable});`];
  }

  /** All but conversions. */
  #uses(place: Place): string[] {
    const { variable, types } = place;
    const { declarations } = this.builder;
    const uses = [...this.#call(place), ...types.flatMap((type) => this.#instance(variable, type))];
    if (fillsBytes(this.caller.name) && types.some(isBytes)) uses.push(`overwriteBytes(${variable});`);
    if (takesReason(this.caller.name) && variable === 'a0') uses.push(`keepFailure(${STORE},${variable});`);
    if (types.some((type) => declarations.isError(type))) uses.push(`useError(${STORE},${variable});`);
    if (types.some((type) => /^Promise(Like)?$/.test(nameOf(type)))) uses.push(`keepOutcome(${STORE},${variable});`);
    if (types.some((type) => this.#isUntyped(type))) {
      const reading = `keep(${STORE},${variable});readDeeply(${variable});`;
      uses.push(onlyReads(this.caller.name) ? reading : `useAnything(${STORE},${variable});`);
    }
    return [...new Set([...uses, ...this.#elements(place), ...this.#members(place)])];
  }

  #isUntyped(type: ts.Type): boolean {
    if (type.flags & UNTYPED || (nameOf(type) === 'Object' && isLanguage(type.symbol))) return true;
    const isEmpty = type.getProperties().length === 0 && !type.getStringIndexType();
    return isEmpty && nameOf(type) === '__type' && this.builder.values.isRecord(type);
  }

  #instance(variable: string, type: ts.Type): readonly string[] {
    const { classes, dialect } = this.builder;
    if (nameOf(type) === 'AbortSignal') return [`watchSignal(${STORE},${variable});`];
    const hostClass = classes.of(type) ?? classes.parentOf(type);
    return (hostClass && dialect.usesOf?.(hostClass, variable)) ?? [];
  }

  #elements({ variable, types, depth }: Place): string[] {
    const { declarations } = this.builder;
    const isList = (type: ts.Type): boolean =>
      declarations.checker.isArrayType(type) || declarations.checker.isTupleType(type);
    const sources = types.filter((type) => isList(type) || isIterable(type) || isAsyncIterable(type));
    if (sources.length === 0) return [];
    if (depth === MAX_DEPTH) return [`readDeeply(${variable});`];

    const contents = sources.flatMap((type) => declarations.typeArguments(type).slice(0, isList(type) ? Infinity : 1));
    const element = this.#place(`v${depth}`, contents, 'undefined', depth + 1);
    const uses = [...this.#conversion(element), ...this.#uses(element)].join('');
    const operands = uses ? `${variable},(${element.variable})=>{${uses}}` : variable;
    return [
      sources.some(isAsyncIterable) ? `forEachElementLater(${STORE},${operands});` : `forEachElement(${operands});`,
    ];
  }

  /** Every declared option is read, so that its getter runs. */
  #members({ variable, types, depth }: Place): string[] {
    const { declarations, values } = this.builder;
    const records = types.filter((type) => (isMapped(type) || values.isRecord(type)) && !this.#isHostObject(type));
    if (records.length === 0) return [];
    if (depth === MAX_DEPTH) return [`readDeeply(${variable});`];

    const declared = new Map<string, ts.Type[]>();
    const add = (read: string, type: ts.Type): unknown => declared.set(read, [...(declared.get(read) ?? []), type]);
    for (const record of records) {
      const indexed = record.getStringIndexType();
      if (indexed) add(`anyPart(${variable})`, indexed);
      // The index signature covers the members beside it, such as the names of all headers.
      else
        for (const { key, type } of declarations.members(record))
          if (/^[a-z_]\w*$/i.test(key)) add(`${variable}.${key}`, type);
    }
    const readsByUse = new Map<string, string[]>();
    for (const [read, memberTypes] of declared) {
      const member = this.#place(`v${depth}`, memberTypes, variable, depth + 1);
      const use = [...this.#conversion(member), ...this.#uses(member)].join('');
      readsByUse.set(use, [...(readsByUse.get(use) ?? []), read]);
    }
    const blocks = [...readsByUse].map(([use, reads]) => {
      const value = reads.length === 1 ? reads[0] : `$either(${reads.join(',')})`;
      return use ? `{const v${depth}=${value};${use}}` : `${value};`;
    });
    return blocks.length > 0
      ? [`if($isObject($withoutBuiltins(${variable}))){runOwnGetters(${variable});${blocks.join('')}}`]
      : [];
  }

  #isHostObject(type: ts.Type): boolean {
    const methods = this.builder.declarations.members(type).filter(({ isMethod, optional }) => isMethod && !optional);
    return isAsyncIterable(type) || methods.length >= METHODS_OF_HOST_OBJECT;
  }

  /** The objects of a class that is given may be handed out in the place of the host's own. */
  #construction(variable: string, types: readonly ts.Type[]): string[] {
    const { classes, declarations, dialect } = this.builder;
    return types
      .flatMap((type) => type.getConstructSignatures().slice(0, 1))
      .map((signature) => {
        const hostClass = classes.of(declarations.alternatives(signature.getReturnType())[0]);
        const instance = hostClass ? builtinSource(dialect.instancesOf(hostClass.name)[0]) : STORE;
        return `useClass(${STORE},${variable},${instance},()=>[${this.caller.callbackArguments([signature]).join(',')}]);`;
      });
  }

  #call({ variable, types, receiver, depth }: Place): string[] {
    const signatures = types.flatMap((type) => type.getCallSignatures());
    if (signatures.length === 0 && types.some((type) => type.getConstructSignatures().length > 0))
      return this.#construction(variable, types);
    if (!types.some(isCallable)) return [];
    const results = signatures.flatMap((signature) =>
      this.builder.declarations.alternatives(signature.getReturnType()),
    );
    const timing = this.#timing(depth > 0 || results.some(({ flags }) => !(flags & (ts.TypeFlags.VoidLike | UNTYPED))));
    if (timing === 'never') return [];

    const { name, promises, hasThisArgument } = this.caller;
    const args =
      signatures.length > 0
        ? this.caller.callbackArguments(signatures)
        : Array<string>(UNTYPED_ARGUMENTS).fill(`anyArgument(${STORE})`);
    const thisValue = name.endsWith('.forEach')
      ? 'a1'
      : `$either(${hasThisArgument ? `kept(${STORE})` : 'undefined'},${receiver})`;
    const direct = `$call(${[variable, thisValue, ...args].join(',')})`;
    const isHeard =
      promises || signatures.length === 0 || results.some(({ flags }) => !(flags & ts.TypeFlags.VoidLike));
    const ofResult = [...new Set(results.flatMap((type) => this.#instance('result', type)))].join('');
    const run = ofResult ? `{const result=${direct};${ofResult}return result}` : direct;
    const call = isHeard ? `useResult(${STORE},()=>${run})` : direct;
    return [`if(typeof ${variable}==='function')${SCHEDULES[timing](call)}`];
  }

  /** A hook among the options, or a callback whose result the host needs, may be called before the function returns. */
  #timing(mayBeAtOnce: boolean): Timing {
    const { name } = this.caller;
    return callbackTiming(name) ?? (mayBeAtOnce ? 'nowOrLater' : 'later');
  }
}
