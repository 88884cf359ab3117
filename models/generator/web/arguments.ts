import type { SurfaceObject } from '../../host/surface-format.ts';
import { builtinSource } from '../outcomes.ts';
import {
  dictionaryFor,
  isLeftAlone,
  keepsUntouched,
  onlyCopies,
  readsElements,
  runsAsMicrotask,
  runsLater,
} from './behaviour.ts';
import { isList, isNumber, isText, isTypedArray, membersOf, type Alternative, type Type, type WebIdl } from './idl.ts';
import type { Results } from './results.ts';

/** Where a value goes in. */
export interface Entrance {
  /** `Interface.member.parameter`, or for a part of that, with the part's own name at the end. */
  readonly place: string;
  readonly store: string;
  /** What a callback is called on, as model code. */
  readonly receiver: string;
}

const REASON = /\.(reason|error|e)$/;

/** Writes what the host does with a value of the program's, which follows from the type that it is declared with. */
export class ArgumentWriter {
  /** The stores of callbacks that may run during a later call. */
  readonly interrupting = new Set<string>();

  constructor(
    private readonly idl: WebIdl,
    private readonly results: Results,
    private readonly objects: Map<string, SurfaceObject>,
  ) {}

  /** Statements about the variable `name`. */
  use(name: string, type: Type, at: Entrance): string {
    const alternatives = type.filter((alternative) => !/^(null|undefined)$/.test(alternative.name));
    const uses = new Set(alternatives.map((alternative) => this.#use(name, alternative, at)));
    if (uses.size === 1) return [...uses][0];
    // Which alternative applies is left open. The host's own objects are not converted where they are also welcome.
    const welcomes = alternatives.some((each) => this.idl.definitions.get(each.name)?.kind === 'interface');
    const object = welcomes ? `$withoutBuiltins(${name})` : name;
    // An object of a subclass is the host's shared instance, with the program's `toString`.
    const isNode = alternatives.some((each) => this.idl.inherits(each.name, 'Node'));
    if (welcomes && !isNode && uses.delete(`readText(${name});`))
      return `mayConvert(${name});${this.#oneOf(uses, object)}`;
    return this.#oneOf(uses, object);
  }

  #oneOf(uses: ReadonlySet<string>, object: string): string {
    return [...uses].map((use) => use && `if($isObject(${object})&&$anyBoolean()){${use}}`).join('');
  }

  #use(name: string, type: Alternative, at: Entrance): string {
    const inner = (): string => `(item)=>{${this.use('item', type.content!, at)}}`;
    if (isText(type)) return `readText(${name});`;
    if (isNumber(type) || type.name === 'bigint') return `readNumber(${name});`;
    if (isList(type)) return `readItems(${name},${inner()});`;
    if (isTypedArray(type) || /^((Shared)?ArrayBuffer|DataView)$/.test(type.name)) return `overwriteBytes(${name});`;
    if (type.name === 'record') return `readRecord(${name},${inner()});`;
    if (type.name === 'async_sequence') return `keepElements(${this.results.store(at.store)},${name});`;
    if (type.name === 'Promise') return `awaitGiven(${this.results.store(at.store)},${name},${inner()});`;
    if (type.name === 'AbortSignal') return `watchSignal(${this.results.store(at.store)},${name});`;
    if (type.name === 'any' || type.name === 'object') return this.#untyped(name, type.name, at);
    if (this.idl.definitions.get(type.name)?.kind === 'dictionary') return this.#dictionary(name, type.name, at);
    return this.idl.callback(type.name) ? this.#callback(name, type.name, at) : '';
  }

  #untyped(name: string, type: string, at: Entrance): string {
    const dictionary = dictionaryFor(at.place);
    if (dictionary) return this.#dictionary(name, dictionary, at);
    if (isLeftAlone(at.place)) return '';
    if (onlyCopies(at.place)) return `readDeeply(${name});`;
    const store = this.results.store(at.store);
    if (readsElements(at.place)) return `keepElements(${store},${name});`;
    const keep = `keep(${store},${name});${REASON.test(at.place) ? `keepFailure(${store},${name});` : ''}`;
    const isUntouched = keepsUntouched(at.store) && type === 'any' && !at.place.startsWith('Response.json.');
    return isUntouched ? keep : `${keep}readInherited(${name});readDeeply(${name});forEachElement(${name},readDeeply);`;
  }

  /** Each dictionary is read by a function of its own, since many are used often and some hold themselves. */
  #dictionary(name: string, dictionary: string, at: Entrance): string {
    const reader = `read ${dictionary} for ${at.store}${onlyCopies(at.place) ? ' as a copy' : ''}`;
    if (!this.objects.has(reader)) {
      const object: SurfaceObject = {};
      this.objects.set(reader, object);
      const fields = this.idl
        .lineage(dictionary)
        .reverse()
        .flatMap(({ members }) => membersOf(members, 'field'));
      const reads = fields.map(({ node }) => {
        const entrance = { ...at, place: `${at.place}.${node.name}`, receiver: 'given' };
        const use = this.use('field', this.idl.typeOf(node.idlType), entrance);
        const read = `given[${JSON.stringify(node.name)}]`;
        return use ? `{const field=${read};${use}}` : `${read};`;
      });
      object.code = `function(given){${reads.join('')}}`;
    }
    return `if($isObject(${name}))$call(${builtinSource(reader)},undefined,${name});`;
  }

  #callback(name: string, type: string, at: Entrance): string {
    const { parameters, result, method } = this.idl.callback(type)!;
    const store = this.results.store(at.store);
    const args = parameters.map((parameter) => {
      const value = this.results.expression(parameter.type, at.store);
      const mayBeFailure = parameter.type[0].name === 'any' && !/^(chunk|result)$/.test(parameter.name);
      return mayBeFailure ? `$either(${value},reasonOf(${store}))` : value;
    });
    const callWith = (callee: string, receiver: string): string => `$call(${[callee, receiver, ...args].join(',')})`;
    const plain = callWith(name, `$either(undefined,${at.receiver})`);
    const call = method ? `typeof ${name}==='function'?${plain}:${callWith(`${name}.${method}`, name)}` : plain;
    const use = this.use('result', result, { ...at, place: `${at.place}.result` });
    const isGiven = method ? `$isObject(${name})` : `typeof ${name}==='function'`;
    if (runsLater(type) && !use)
      return `if(${isGiven})${runsAsMicrotask(type) ? 'queueAnytime' : 'queueTask'}(()=>{${call}});`;
    // A promise may come back wherever any value may.
    const awaited = result.some((each) => each.name === 'any') ? `keepOutcome(${store},result);` : '';
    const job = `()=>runKeepingFailure(${store},()=>{const result=${call};${use}${awaited}})`;
    if (runsLater(type)) return `if(${isGiven})queueTask(${job});`;
    this.interrupting.add(at.store);
    return `if(${isGiven})keepCallback(${store},${name},${job});`;
  }
}
