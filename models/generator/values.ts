import { ts } from 'ts-morph';
import { builtinShape, constantShape, FLAG, type Shape } from '../host/surface-format.ts';
import type { SurfaceBuilder } from './builder.ts';
import { isLanguage } from './declarations.ts';
import { computed, DATA, DATA_SHAPES, ERROR, expressionOf, shaped, STORE, type Outcome } from './outcomes.ts';

const PRIMITIVES: readonly (readonly [ts.TypeFlags, Shape])[] = [
  [ts.TypeFlags.VoidLike, 'undefined'],
  [ts.TypeFlags.Null, constantShape(null)],
  [ts.TypeFlags.BooleanLike, 'boolean'],
  [ts.TypeFlags.NumberLike, 'number'],
  [ts.TypeFlags.BigIntLike, 'bigint'],
  [ts.TypeFlags.StringLike, 'string'],
];

const LANGUAGE_OBJECTS = new Map([
  ['Date', 'new Date($anyNumber())'],
  ['RegExp', 'new RegExp($anyString())'],
  ['ArrayBuffer', 'unknownArrayBuffer'],
  ['SharedArrayBuffer', 'unknownArrayBuffer'],
  ['DataView', 'new DataView(unknownArrayBuffer)'],
  ['ArrayBufferView', 'hostTypedArray(Uint8Array)'],
  ['Function', 'unknownObject'],
]);

const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)(8|8Clamped|16|32|64)Array$/;

/** Generic types can unfold without end. */
const MAX_DEPTH = 12;

/** Says what the values of a declared type are. */
export class ValueReader {
  #depth = 0;

  constructor(private readonly builder: SurfaceBuilder) {}

  /** `place` names the objects of types that have no name. */
  of(type: ts.Type, place: string): Outcome[] {
    if (this.#depth > MAX_DEPTH) return [DATA];
    this.#depth++;
    const outcomes = this.builder.declarations.alternatives(type).flatMap((member) => this.#alternative(member, place));
    this.#depth--;
    return outcomes;
  }

  /** The outcomes as a template's value, or undefined if it takes code to make them. */
  shapes(outcomes: readonly Outcome[]): Shape[] | undefined {
    const lists = outcomes.map((outcome) => {
      if (outcome.kind === 'array') return this.#sharedArray(outcome.elements);
      if (outcome.kind === 'error') return [builtinShape('hostError')];
      return outcome.kind === 'code' ? undefined : outcome.kind === 'data' ? DATA_SHAPES : [outcome.shape];
    });
    return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
  }

  /** Whether it is a plain bag of properties, rather than a function or an instance of some class. */
  isRecord(type: ts.Type): boolean {
    const { dialect, classes } = this.builder;
    if (!(type.flags & ts.TypeFlags.StructuredType) || type.getCallSignatures().length > 0) return false;
    if (isLanguage(type.symbol) || this.builder.declarations.checker.isTupleType(type)) return false;
    return !dialect.standsFor(type) && !classes.of(type) && !classes.parentOf(type);
  }

  #alternative(type: ts.Type, place: string): Outcome[] {
    if (type.flags & ts.TypeFlags.Never) return [];
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return [shaped(primitive[1])];
    if (type.flags & ts.TypeFlags.ESSymbolLike) return [shaped(builtinShape('hostSymbol'))];
    if (!(type.flags & ts.TypeFlags.StructuredType)) return [DATA];

    const shapes = this.builder.dialect.standsFor(type);
    if (shapes) return shapes.map(shaped);
    const known = this.#container(type, place) ?? this.#languageObject(type);
    const { bytes } = this.builder.dialect;
    if (known && bytes && type.symbol?.name === 'Uint8Array') return [known, shaped(bytes)];
    return known ? [known] : this.builder.objectsOf(type, place).map((name) => shaped(builtinShape(name)));
  }

  #container(type: ts.Type, place: string): Outcome | undefined {
    const { declarations } = this.builder;
    const contents = declarations.typeArguments(type);
    const content = (position: number): string =>
      expressionOf(contents[position] ? this.of(contents[position], place) : [DATA]);

    if (declarations.checker.isTupleType(type)) {
      const { minLength, elementFlags } = (type as ts.TupleTypeReference).target;
      if (minLength === elementFlags.length) return computed(`[${elementFlags.map((_, i) => content(i)).join(',')}]`);
    }
    if (declarations.checker.isArrayType(type) || declarations.checker.isTupleType(type)) {
      return { kind: 'array', elements: contents.flatMap((element) => this.of(element, place)) };
    }
    const name = type.symbol?.name ?? '';
    if (/^\w*Async(Iterable|Iterator|Generator)\w*$/.test(name) && contents.length > 0) {
      return computed(`hostAsyncIterator(()=>${content(0)},${STORE})`);
    }
    if (/(Iterable|Iterator|Generator)(Object)?$/.test(name) && contents.length > 0) {
      return computed(`hostIterator(${content(0)})`);
    }
    if (!isLanguage(type.symbol)) return undefined;
    if (/^Promise(Like)?$/.test(name)) return computed(`hostPromise(()=>${content(0)},${STORE})`);
    if (/^(Readonly)?Set$/.test(name)) return computed(`new Set(hostArray(${content(0)}))`);
    return /^(Readonly)?Map$/.test(name) ? computed(`new Map(hostArray([${content(0)},${content(1)}]))`) : undefined;
  }

  #languageObject(type: ts.Type): Outcome | undefined {
    const { declarations, classes } = this.builder;
    if (classes.of(type)) return undefined;
    if (declarations.isError(type)) return ERROR;
    // Mapped types such as `Record` and `Partial` belong to the language, but describe the host's objects.
    if (!isLanguage(type.symbol) || type.symbol.name === '__type') return undefined;
    const { name } = type.symbol;
    const source = TYPED_ARRAY.test(name)
      ? `hostTypedArray(${name.replace('Float16', 'Float32')})`
      : LANGUAGE_OBJECTS.get(name);
    return source ? computed(source) : DATA;
  }

  #sharedArray(elements: readonly Outcome[]): Shape[] | undefined {
    const numeric = this.shapes(elements);
    if (!numeric) return undefined;
    const name = `Array<${numeric.join('|').replaceAll('&', '')}>`;
    this.builder.define(name, {
      class: 'Array',
      prototype: [builtinShape('Array.prototype')],
      many: true,
      properties: [['length', FLAG.writable, 'index']],
      numeric,
    });
    return [builtinShape(name)];
  }
}
