import {
  builtinShape,
  constantShape,
  FLAG,
  type Shape,
  type SurfaceObject,
  type SurfaceProperty,
} from '../../host/surface-format.ts';
import { builtinSource, computed, expressionOf, shaped, type Outcome } from '../outcomes.ts';
import { isList, isNumber, isText, isTypedArray, membersOf, type Alternative, type Type, type WebIdl } from './idl.ts';

export const PLAIN = FLAG.writable + FLAG.enumerable + FLAG.configurable;
export const ACCESSOR = FLAG.accessor + FLAG.enumerable + FLAG.configurable;

const PRIMITIVES: readonly Shape[] = ['undefined', constantShape(null), 'boolean', 'number', 'bigint', 'string'];

/** A value of the host's about which nothing is known. */
export const FOREIGN: readonly Shape[] = [
  ...PRIMITIVES,
  ...['foreignObject', 'foreignArray', 'foreignBytes', 'unknownArrayBuffer'].map(builtinShape),
];
export const FOREIGN_MEMBER: readonly Shape[] = [...FOREIGN, builtinShape('foreignFunction')];

const CHILDREN = ['Element#', 'Text#', 'Comment#'];

/** The objects of the types that would otherwise stand for all their subtypes, and of those that only results have. */
const OBJECTS_OF_TYPE = new Map<string, readonly string[]>([
  ['Node', [...CHILDREN, 'DocumentFragment#', 'document']],
  ['ChildNode', CHILDREN],
  ['ParentNode', ['Element#', 'DocumentFragment#', 'document']],
  ['EventTarget', ['Element#', 'document', 'globalThis']],
  ['Text', ['Text#']],
  ['DocumentFragment', ['DocumentFragment#']],
  ['Window', ['globalThis', 'Window#']],
  ['NodeList', ['NodeList#']],
  ['ElementList', ['ElementList#']],
  ['HTMLCollection', ['HTMLCollection#']],
  ['CSSStyleDeclaration', ['CSSStyleProperties#']],
  ['ArrayBuffer', ['unknownArrayBuffer']],
  ['SharedArrayBuffer', ['unknownArrayBuffer']],
]);

/** The values that take code to make. */
const CODE_OF_TYPE = new Map([
  ['Document', 'otherDocument()'],
  ['XMLDocument', 'otherDocument()'],
  ['TemplateContent', 'templateContent()'],
  ['ShadowRoot', 'shadowRoot()'],
  ['DataView', 'new DataView(unknownArrayBuffer)'],
  ['Date', 'new Date($anyNumber())'],
  ['Json', 'unknownData()'],
]);

/** The interfaces below one of these are one object, so that a node, an event or an error is few labels. */
const SHARED_INSTANCES = new Map([
  ['Element', 'Element#'],
  ['Event', 'Event#'],
  ['DOMException', 'hostError'],
]);

/** Says what the host hands out for a type, and defines the objects that this takes. */
export class Results {
  readonly #instances = new Map<string, Set<string>>();

  constructor(
    private readonly idl: WebIdl,
    private readonly objects: Map<string, SurfaceObject>,
  ) {
    for (const { name } of idl.all('interface')) {
      for (const ancestor of idl.lineage(name)) {
        const instances = this.#instances.get(ancestor.name) ?? new Set();
        this.#instances.set(ancestor.name, instances.add(this.instanceOf(name)));
      }
    }
  }

  /** The one built-in that stands for the objects of exactly this interface. */
  instanceOf(name: string): string {
    return this.idl.lineage(name).flatMap((each) => SHARED_INSTANCES.get(each.name) ?? [])[0] ?? `${name}#`;
  }

  /** The store as model code. */
  store(name: string): string {
    this.objects.set(name, { many: true });
    return builtinSource(name);
  }

  /** A value that the program made comes from `store`. Without one, the host has made them all. */
  of(type: Type, store: string | undefined): Outcome[] {
    return type.flatMap((alternative) => this.#alternative(alternative, store));
  }

  expression(type: Type, store: string | undefined): string {
    return expressionOf(this.of(type, store));
  }

  /** A data property if the outcomes are the same for each read, and otherwise an accessor. */
  holding(name: string, key: string, outcomes: readonly Outcome[], flags: string, watcher?: string): SurfaceProperty {
    const shapes = this.shapes(outcomes);
    if (shapes) return watcher ? [key, flags + FLAG.watched, ...shapes, watcher] : [key, flags, ...shapes];
    this.objects.set(`get ${name}`, { code: `function(){return ${expressionOf(outcomes)}}` });
    const setter = watcher ?? (flags.includes(FLAG.writable) ? 'ignoreWrite' : []);
    return [key, ACCESSOR + (flags.includes(FLAG.optional) ? FLAG.optional : ''), `get ${name}`, ...[setter].flat()];
  }

  shapes(outcomes: readonly Outcome[]): Shape[] | undefined {
    const shapes = outcomes.map((outcome) => {
      if (outcome.kind === 'array') return this.#sharedArray(outcome.elements);
      return outcome.kind === 'shape' ? outcome.shape : undefined;
    });
    return shapes.every((shape) => shape !== undefined) ? [...new Set(shapes)] : undefined;
  }

  #alternative(type: Alternative, store: string | undefined): Outcome[] {
    const { name, content = [] } = type;
    if (isText(type)) return [shaped('string')];
    if (isNumber(type)) return [shaped('number')];
    if (name === 'null') return [shaped(constantShape(null))];
    if (PRIMITIVES.includes(name)) return [shaped(name)];
    if (isList(type)) return [{ kind: 'array', elements: this.of(content, store) }];
    if (isTypedArray(type)) return [computed(`hostTypedArray(${name.replace('Float16', 'Float32')})`)];
    if (name === 'Promise') {
      const make = `()=>${this.expression(content, store)}`;
      return [computed(store ? `hostPromise(${make},${this.store(store)})` : `hostPromise(${make})`)];
    }
    if (name === 'AbortSignal' && store && !/^kept:(Abort|scheduling)/.test(store))
      return [computed(`signalOf(${this.store(store)})`)];
    if (CODE_OF_TYPE.has(name)) return [computed(CODE_OF_TYPE.get(name)!)];
    const objects = OBJECTS_OF_TYPE.get(name) ?? this.#instances.get(name);
    if (objects) return [...objects].map((object) => shaped(builtinShape(object)));
    if (this.idl.definitions.get(name)?.kind === 'dictionary')
      return [shaped(builtinShape(this.#dictionary(name, store)))];

    const isCallback = this.idl.callback(name) !== undefined;
    const foreign = (isCallback ? [builtinShape('foreignFunction')] : FOREIGN).map(shaped);
    if (!store) return foreign;
    return [...foreign, computed(`$slot('${isCallback ? 'callback' : 'kept'}',${this.store(store)})`)];
  }

  #dictionary(dictionary: string, store: string | undefined): string {
    const name = `{${dictionary}}`;
    if (this.objects.has(name)) return name;
    // Browsers add members of their own, but not to what the language's iteration reads.
    const extra = [...PRIMITIVES, builtinShape('foreignObject')];
    const object: SurfaceObject = { many: true, other: dictionary.endsWith('ReadResult') ? undefined : extra };
    this.objects.set(name, object);
    const fields = this.idl.lineage(dictionary).flatMap(({ members }) => membersOf(members, 'field'));
    object.properties = fields.map(({ node }) => {
      const outcomes = this.of(this.idl.typeOf(node.idlType), store);
      const flags = PLAIN + (node.required || node.default ? '' : FLAG.optional);
      const isAccessor = !this.shapes(outcomes);
      if (!isAccessor) return this.holding(`${name}.${node.name}`, node.name, outcomes, flags);
      // The program may write to what it gets.
      const slot = `'written ${node.name}',this`;
      this.objects.set(`set ${name}.${node.name}`, { code: `function(a0){$setSlot(${slot},a0)}` });
      const written = [...outcomes, computed(`$slot(${slot})`)];
      return this.holding(`${name}.${node.name}`, node.name, written, flags, `set ${name}.${node.name}`);
    });
    return name;
  }

  #sharedArray(elements: readonly Outcome[]): Shape | undefined {
    const numeric = this.shapes(elements);
    if (!numeric) return undefined;
    const name = `Array<${numeric.join('|').replaceAll('&', '')}>`;
    this.objects.set(name, {
      class: 'Array',
      prototype: [builtinShape('Array.prototype')],
      many: true,
      properties: [['length', FLAG.writable, 'index']],
      numeric,
    });
    return builtinShape(name);
  }
}
