import { builtinShape, FLAG, type SurfaceProperty } from '../../host/surface-format.ts';
import { storeOf } from './behaviour.ts';
import { membersOf, type Definition, type Member, type Type, type WebIdl } from './idl.ts';
import { READONLY, type MemberWriter } from './members.ts';
import { PLAIN, type Results } from './results.ts';

const HIDDEN = FLAG.writable + FLAG.configurable;

const LIST_METHODS = ['entries', 'keys', 'values', 'forEach'];

/** The type of the elements under numeric keys, or under names. */
export function elementType(idl: WebIdl, { name, members }: Definition, keys: 'numeric' | 'named'): Type | undefined {
  const getters = membersOf(members, 'operation').filter(({ node }) => node.special === 'getter');
  const getter = getters
    .map(({ node }) => idl.signatureOf(node))
    .find(({ parameters }) => (parameters[0].type[0].name === 'unsigned long') === (keys === 'numeric'));
  const parent = idl.lineage(name)[1];
  if (!getter) return keys === 'numeric' && parent ? elementType(idl, parent, keys) : undefined;
  return getter.result.filter((alternative) => alternative.name !== 'null');
}

/** Writes the members that `iterable`, `maplike`, `setlike`, `stringifier` and indexed getters imply. */
export class ImpliedMembers {
  constructor(
    private readonly idl: WebIdl,
    private readonly results: Results,
    private readonly writer: MemberWriter,
  ) {}

  of(definition: Definition): SurfaceProperty[] {
    const holder = `${definition.name}.prototype`;
    const isIndexed = elementType(this.idl, definition, 'numeric') !== undefined;
    const fromArrays = (key: string, method = key): SurfaceProperty => [
      key,
      key === method ? PLAIN : HIDDEN,
      builtinShape(`Array.prototype.${method}`),
    ];
    const declared = definition.members.flatMap((member): SurfaceProperty[] => {
      const { node } = member;
      if ('special' in node && node.special === 'stringifier')
        return [['toString', PLAIN, this.writer.method(`${holder}.toString`, member, [], '$anyString()')]];
      if (node.type === 'iterable' && isIndexed) return LIST_METHODS.map((key) => fromArrays(key));
      if (node.type === 'constructor' || !Array.isArray(node.idlType)) return [];
      const types = node.idlType.map((each) => this.idl.typeOf(each));
      const isWritable = 'readonly' in node && !node.readonly;
      if (node.type === 'iterable') return this.#collection(holder, member, types, []);
      if (node.type === 'maplike')
        return this.#collection(holder, member, types, [
          'get',
          'has',
          ...(isWritable ? ['set', 'delete', 'clear'] : []),
        ]);
      if (node.type === 'setlike')
        return this.#collection(holder, member, types, ['has', ...(isWritable ? ['add', 'delete', 'clear'] : [])]);
      return this.#asyncIterable(holder, member, types);
    });
    return isIndexed ? [fromArrays('@@iterator', 'values'), ...declared] : declared;
  }

  #collection(holder: string, member: Member, types: readonly Type[], more: readonly string[]): SurfaceProperty[] {
    const [key, value = key] = types.map((type) => this.results.expression(type, storeOf(member)));
    const methods: Record<string, readonly [parameters: readonly Type[], result: string]> = {
      entries: [[], `hostIterator([${key},${value}])`],
      keys: [[], `hostIterator(${key})`],
      values: [[], `hostIterator(${value})`],
      forEach: [[], `visitEntries(this,a0,a1,${key},${value})`],
      get: [types.slice(0, 1), `$either(undefined,${value})`],
      has: [types.slice(0, 1), '$anyBoolean()'],
      delete: [types.slice(0, 1), '$anyBoolean()'],
      clear: [[], 'undefined'],
      set: [types, 'this'],
      add: [types, 'this'],
    };
    const own = new Set(
      membersOf(this.idl.definitions.get(member.owner)!.members, 'operation').map(({ node }) => node.name),
    );
    const properties = [...LIST_METHODS, ...more]
      .filter((name) => !own.has(name))
      .map((name): SurfaceProperty => [name, PLAIN, this.writer.method(`${holder}.${name}`, member, ...methods[name])]);
    const size: SurfaceProperty[] = more.length > 0 ? [['size', READONLY, 'index']] : [];
    return [
      ...properties,
      ...size,
      ['@@iterator', HIDDEN, builtinShape(`${holder}.${types.length > 1 ? 'entries' : 'values'}`)],
    ];
  }

  #asyncIterable(holder: string, member: Member, types: readonly Type[]): SurfaceProperty[] {
    const store = storeOf(member);
    const [key, value = key] = types.map((type) => this.results.expression(type, store));
    const elements = types.length > 1 ? { entries: `[${key},${value}]`, keys: key, values: value } : { values: value };
    const options =
      'arguments' in member.node ? member.node.arguments.map(({ idlType }) => this.idl.typeOf(idlType)) : [];
    const properties = Object.entries(elements).map(([name, element]): SurfaceProperty => {
      const iterator = `hostAsyncIterator(()=>${element},${this.results.store(store)})`;
      return [name, PLAIN, this.writer.method(`${holder}.${name}`, member, options, iterator)];
    });
    return [...properties, ['@@asyncIterator', HIDDEN, properties[0][2]]];
  }
}
