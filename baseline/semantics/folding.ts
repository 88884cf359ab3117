import type { Primitive } from '../../frontend/ir/instructions.ts';
import { findFold, GIVE_UP, type Fold, type FoldData } from '../../models/folds.ts';
import { Arguments } from '../domains/arguments.ts';
import { PLAIN } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { joinAll, Value, type Provenance } from '../domains/values.ts';
import { anyOfType, isErrorName } from '../heap/builtins.ts';
import type { Machine } from './machine.ts';
import { blank, create, createArray } from './objects.ts';

const MAX_COMBINATIONS = 48;

/** Starts the tags of a result whose texts are outlines. */
const OF_OUTLINES = 'outlines';

/** Applies a pure built-in to each combination of constants, or falls back on its result type. */
export function fold(machine: Machine, name: string, args: readonly Value[]): Value {
  const found = findFold(name);
  if (!found) throw new Error(`a model uses the unknown fold ${name}`);
  const lists = combinations(args);
  if (!lists) return foldOutlines(machine, found, args) ?? approximate(machine, found);
  const provenance = machine.monitor && joinAll(args, (arg) => arg).provenance;
  return joinAll(lists.entries(), ([index, list]) => {
    let data: FoldData | typeof GIVE_UP;
    try {
      data = machine.folded.run(found, list);
    } catch (error) {
      if (error instanceof Error && isErrorName(error.name)) return machine.throwError(error.name);
      throw error;
    }
    return data === GIVE_UP ? approximate(machine, found) : materialize(machine, data, String(index), provenance);
  });
}

function foldOutlines(machine: Machine, found: Fold, args: readonly Value[]): Value | undefined {
  if (!found.onOutlines || !args.every((arg) => arg.strings)) return undefined;
  const data = found.onOutlines(...args.map((arg) => arg.strings!.outline));
  return data === GIVE_UP ? undefined : materialize(machine, data, OF_OUTLINES, undefined);
}

function combinations(args: readonly Value[]): Primitive[][] | undefined {
  let lists: Primitive[][] = [[]];
  for (const arg of args) {
    const constants = arg.constants();
    if (!constants || constants.length * lists.length > MAX_COMBINATIONS) return undefined;
    lists = lists.flatMap((list) => constants.map((constant) => [...list, constant]));
  }
  return lists;
}

function approximate(machine: Machine, { result, throws }: Fold): Value {
  if (throws) machine.throwError(throws);
  return joinAll(result, (type) =>
    type === 'undefined' ? Value.UNDEFINED : type === 'null' ? Value.NULL : anyOfType(type),
  );
}

function materialize(machine: Machine, data: FoldData, tag: string, provenance: Provenance | undefined): Value {
  if (typeof data === 'string' && tag.startsWith(OF_OUTLINES)) return Value.ofStrings(Strings.ofOutline(data));
  if (typeof data !== 'object' || data === null) return Value.of(data).withProvenance(provenance);
  if (data instanceof Map) {
    const object = blank(machine, 'Object.prototype');
    let count = 0;
    for (const [key, member] of data)
      object.with(key, PLAIN, materialize(machine, member, `${tag}.${count++}`, provenance));
    return create(machine, 'Object', object, `${tag}{}`);
  }
  const elements = data.map((element, i) => materialize(machine, element, `${tag}.${i}`, provenance));
  return Value.ofLabel(createArray(machine, new Arguments(elements), `${tag}[]`));
}
