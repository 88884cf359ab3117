import type * as webidl from 'webidl2';
import { eventTiming } from '../../folds/dom.ts';
import {
  builtinShape,
  constantShape,
  FLAG,
  type SurfaceObject,
  type SurfaceProperty,
} from '../../host/surface-format.ts';
import { builtinSource, computed, expressionOf, shaped, type Outcome } from '../outcomes.ts';
import { ArgumentWriter } from './arguments.ts';
import {
  effectsOf,
  isCount,
  storeOf,
  mayThrow,
  narrowedResult,
  onlyCopies,
  readMayThrow,
  returnsFirstArgument,
  watcherFor,
} from './behaviour.ts';
import {
  hasMark,
  isInteger,
  isNumber,
  isText,
  membersOf,
  type Member,
  type Signature,
  type Type,
  type WebIdl,
} from './idl.ts';
import { ACCESSOR, PLAIN, type Results } from './results.ts';

type Attribute = Member<webidl.AttributeMemberType>;
type Operation = Member<webidl.OperationMemberType | webidl.ConstructorMemberType>;

/**
 * The `on...` properties that have accessors of their own. The rest share a pair for each timing, so that an access with
 * an unknown key calls a few models rather than a hundred.
 */
const DISTINCT_HANDLERS = new Set(['onclick', 'onload', 'onerror']);

export const READONLY = FLAG.enumerable + FLAG.configurable;

export function handlerProperty(key: string, presence: string, isOfBody = false): SurfaceProperty {
  if (isOfBody) return [key, ACCESSOR + presence, 'get eventHandlers.other', 'set eventHandlers.ofBody'];
  const timing = eventTiming(key.slice('on'.length));
  const [getter, setter] = DISTINCT_HANDLERS.has(key) ? [key, key] : ['other', timing === 'later' ? 'other' : timing];
  return [key, ACCESSOR + presence, `get eventHandlers.${getter}`, `set eventHandlers.${setter}`];
}

const isHandler = ({ node }: Attribute): boolean => /EventHandler$/.test(node.idlType.idlType as string);

/** Marks the place in a function's code where kept callbacks may run. Whether there are any is known only at the end. */
const INTERRUPTION = /<<(.*?)>>/;

/** Writes the properties that attributes, operations and constants become. */
export class MemberWriter {
  readonly #arguments: ArgumentWriter;

  constructor(
    private readonly idl: WebIdl,
    private readonly results: Results,
    private readonly objects: Map<string, SurfaceObject>,
  ) {
    this.#arguments = new ArgumentWriter(idl, results, objects);
  }

  /** One property of `holder` for members of one name: overloads, or those of the interfaces that share the holder. */
  property(holder: string, key: string, namesakes: readonly Member[], presence: string): SurfaceProperty {
    const name = `${holder}.${key}`;
    const [constant] = membersOf(namesakes, 'const');
    if (constant) return [key, FLAG.enumerable + presence, this.#constant(namesakes)].flat() as SurfaceProperty;
    const attributes = membersOf(namesakes, 'attribute');
    if (attributes.some(isHandler))
      return handlerProperty(
        key,
        presence,
        attributes.some(({ owner }) => owner === 'HTMLBodyElement'),
      );

    const operations = membersOf(namesakes, 'operation');
    const outcomes = attributes.flatMap((attribute) => this.#attribute(attribute));
    if (operations.length > 0) {
      const many = new Set(operations.map(({ owner }) => owner)).size > 1;
      this.objects.set(name, { code: this.#operation(key, operations), ...(many && { many }) });
      outcomes.push(shaped(builtinShape(name)));
    }
    const written = attributes.filter((each) => !each.node.readonly || hasMark(each, 'PutForwards'));
    const watcher = written.length > 0 ? this.#watcher(name, written) : undefined;
    const isPlain = operations.length > 0 || attributes.some((each) => hasMark(each, 'Replaceable'));
    // Where interfaces share a holder, an object of another one takes the name for a property of its own.
    const flags = isPlain
      ? PLAIN
      : watcher !== undefined || written.length > 0 || presence
        ? PLAIN + FLAG.volatile
        : READONLY;
    return this.results.holding(name, key, outcomes, flags + presence, watcher);
  }

  constructorCode(name: string, constructors: readonly Operation[]): string {
    const instance = this.results.instanceOf(name);
    const made = `const made=sharedInstance(new.target,${builtinSource(name)},${builtinSource(instance)});`;
    return this.#code('constructor', constructors, 'made', `mayFail();${made}`, 'made');
  }

  /** A method that no operation declares, such as those of an iterable. */
  method(name: string, member: Member, parameters: readonly Type[], result: string): string {
    const at = { place: name, store: storeOf(member), receiver: 'this' };
    const uses = parameters.map((type, position) => this.#arguments.use(`a${position}`, type, at));
    this.objects.set(name, { code: `function(a0,a1){checkReceiver(this);${uses.join('')}return ${result}}` });
    return builtinShape(name);
  }

  /** Call when all functions are written. */
  finish(): void {
    for (const object of this.objects.values()) {
      object.code &&= object.code.replace(INTERRUPTION, (_, store: string) =>
        this.#arguments.interrupting.has(store) ? `runHooks(${builtinSource(store)});` : '',
      );
    }
  }

  #constant(namesakes: readonly Member[]): string[] {
    const values = membersOf(namesakes, 'const').map(({ node: { value } }) =>
      value.type === 'number' ? constantShape(Number(value.value)) : 'number',
    );
    return [...new Set(values)];
  }

  #resultOf(member: Member, key: string, declared: Type): Outcome[] {
    const name = `${member.owner}.${key}`;
    const narrowed = narrowedResult(name)?.map((each) => ({ name: each }));
    const isPromise = declared[0].name === 'Promise';
    const type = !narrowed ? declared : isPromise ? [{ name: 'Promise', content: narrowed }] : narrowed;
    // An event that the program makes has its values as its own properties.
    const isOfHost =
      onlyCopies(name) || (this.idl.inherits(member.owner, 'Event') && !member.owner.startsWith('Navigate'));
    return this.results.of(type, isOfHost ? undefined : storeOf(member));
  }

  #attribute(attribute: Attribute): Outcome[] {
    const { name: key, idlType } = attribute.node;
    const type = this.idl.typeOf(idlType);
    if (isCount(key) && type.every(isInteger)) return [shaped('index')];
    const outcomes = this.#resultOf(attribute, key, type);
    return readMayThrow(`${attribute.owner}.${key}`) ? [computed(`(mayFail(),${expressionOf(outcomes)})`)] : outcomes;
  }

  /** Most attributes share a few helpers, so that a write under an unknown key calls few models. */
  #watcher(name: string, written: readonly Attribute[]): string | undefined {
    const [{ node }] = written;
    const [named] = written.flatMap(({ owner }) => watcherFor(`${owner}.${node.name}`) ?? []);
    if (named) return named;
    const type = written.flatMap((each) => this.idl.typeOf(each.node.idlType)).filter((each) => each.name !== 'null');
    const reacts = written.some((each) => hasMark(each, 'CEReactions'));
    const reflects = written.every((each) => hasMark(each, 'Reflect') || hasMark(each, 'ReflectURL'));
    if (type.every((each) => each.name === 'boolean')) return reacts ? 'runReactions' : undefined;
    if (reflects && type.every(isText)) return 'writeReflected';
    const isSimple = (each: Type[number]): boolean =>
      isText(each) ||
      isNumber(each) ||
      each.name === 'boolean' ||
      this.idl.definitions.get(each.name)?.kind === 'interface';
    if (type.every(isSimple)) return reacts ? 'writeCheckedAttribute' : 'writeSetting';
    const at = { place: `${written[0].owner}.${node.name}.value`, store: storeOf(written[0]), receiver: 'this' };
    const use = this.#arguments.use('a0', type, at);
    this.objects.set(`set ${name}`, { code: `function(a0){mayFail();${use}${reacts ? 'runReactions();' : ''}}` });
    return `set ${name}`;
  }

  #operation(key: string, operations: readonly Operation[]): string {
    const signatures = operations.map(({ node }) => this.idl.signatureOf(node));
    const names = operations.map(({ owner }) => `${owner}.${key}`);
    const outcomes = operations.flatMap((operation, index) =>
      returnsFirstArgument(names[index]) ? computed('a0') : this.#resultOf(operation, key, signatures[index].result),
    );
    const result = expressionOf(outcomes);
    // A function that returns a promise reports its failures through it.
    if (signatures.every((each) => each.result[0].name === 'Promise'))
      return this.#code(key, operations, 'this', '', result, true);
    const hasReceiver = this.idl.definitions.get(operations[0].owner)!.kind === 'interface';
    const check = names.some(mayThrow) ? 'mayFail();' : hasReceiver ? 'checkReceiver(this);' : '';
    return this.#code(key, operations, 'this', check, result);
  }

  #code(
    key: string,
    operations: readonly Operation[],
    receiver: string,
    prologue: string,
    result: string,
    rejects = false,
  ): string {
    const signatures = operations.map(({ node }) => this.idl.signatureOf(node));
    const [first] = operations;
    const count = Math.max(0, ...signatures.map(({ parameters }) => parameters.length));
    const uses = Array.from({ length: count }, (_, position) => this.#use(first, key, signatures, position, receiver));
    const effects = [...new Set(operations.map((operation) => effectsOf(this.idl, operation, key)))].join('');
    // Of the document's functions, only those of its traversals call back.
    const isInterrupted = first && (first.owner !== 'Document' || key === 'evaluate');
    const work = `${uses.join('')}${effects}${isInterrupted ? `<<${storeOf(first)}>>` : ''}`;
    const body = rejects && uses.join('') ? `try{${work}}catch(error){return rejectedPromise(error)}` : work;
    const names = Array.from({ length: /\ba2\b/.test(effects) ? Math.max(count, 3) : count }, (_, i) => `a${i}`);
    return `function(${names.join(',')}){${prologue}${body}return ${result}}`;
  }

  #use(member: Member, key: string, signatures: readonly Signature[], position: number, receiver: string): string {
    const parameters = signatures.flatMap((signature) => signature.parameters[position] ?? []);
    const type = parameters.flatMap((parameter) => parameter.type);
    const at = { place: `${member.owner}.${key}.${parameters[0].name}`, store: storeOf(member), receiver };
    if (!parameters.some(({ isVariadic }) => isVariadic)) return this.#arguments.use(`a${position}`, type, at);
    const use = this.#arguments.use('each', type, at);
    return use && `for(let i=${position};i<arguments.length;i++){const each=arguments[i];${use}}`;
  }
}
