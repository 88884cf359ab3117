import type { InstructionOf, Register } from '../../frontend/ir/instructions.ts';
import type { Labels } from '../domains/labels.ts';
import { May } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { joinAll, Value } from '../domains/values.ts';
import type { Machine } from './machine.ts';

/** The strings for which a test may succeed, or undefined if they are not all known. */
type Members = (machine: Machine, collections: Labels) => readonly string[] | undefined;

const ownNames: Members = ({ heap }, objects) => {
  const names: string[] = [];
  for (const label of objects) {
    const object = heap.inspect(label);
    if (label.exotic || object.unlisted.length > 0) return undefined;
    for (const key of object.keys()) if (typeof key === 'string' && object.own(key).mayBePresent) names.push(key);
  }
  return names;
};

const entryNames: Members = (machine, collections) => {
  const slot = machine.builtins.slot('entriesByKey');
  return ownNames(machine, joinAll(collections, (label) => machine.heap.own(label, slot).value).objects);
};

const elements: Members = ({ heap }, arrays) => {
  if (arrays.some((label) => label.traits.class !== 'Array')) return undefined;
  const chain = new Set(arrays);
  let all = Value.BOTTOM;
  for (const label of chain) {
    const object = heap.read(label);
    const element = object.ownMatching('numeric');
    if (label.exotic || element.may(May.beAccessor)) return undefined;
    all = all.join(element.value);
    for (const prototype of object.prototype.objects) chain.add(prototype);
  }
  return all.strings?.isFinite === false ? undefined : (all.strings?.constants ?? []);
};

/** Built-ins that tell whether their receiver holds their argument. */
const TESTS = new Map<string | undefined, Members>([
  ['Array.prototype.includes', elements],
  ['Map.prototype.has', entryNames],
  ['Set.prototype.has', entryNames],
  ['Object.prototype.hasOwnProperty', ownNames],
]);

function testOf(
  { frame }: Machine,
  { callee, receiver, args }: InstructionOf<'call'>,
): [members: Members | undefined, collection: Register, sought: Register] {
  const nameIn = (register: Register): string | undefined => frame.get(register).onlyObject?.traits.name;
  const name = nameIn(callee);
  if (name === 'Object.hasOwn') return [ownNames, args[0], args[1]];
  if (name === 'Function.prototype.call') return [TESTS.get(nameIn(receiver)), args[0], args[1]];
  return [TESTS.get(name), receiver, args[0]];
}

/**
 * Where a test such as `allowed.includes(key)` has succeeded, an unknown string is one of the collection's. Gives the
 * register that holds it, and its value on that side of the branch.
 */
export function narrowedByMembership(machine: Machine, condition: Register): [Register, Value] | undefined {
  const { frame } = machine;
  const step = frame.block.instructions.at(-1);
  if (step?.op !== 'call' || step.target !== condition || step.spread || frame.fn.role === 'glue') return undefined;
  const [members, collection, sought] = testOf(machine, step);
  if (!members || sought === undefined || sought === condition || collection === condition) return undefined;
  const value = frame.get(sought);
  const holder = frame.get(collection);
  const { strings } = value;
  if (!strings?.pattern || holder.mayBeBoxable) return undefined;
  const names = members(machine, holder.objects)?.filter((name) => strings.has(name));
  const narrowed = names && Value.from({ ...value, strings: Strings.from(names) });
  return narrowed && !narrowed.isBottom ? [sought, narrowed] : undefined;
}
