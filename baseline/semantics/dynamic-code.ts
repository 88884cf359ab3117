import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import { Arguments } from '../domains/arguments.ts';
import { Strings } from '../domains/strings.ts';
import { Value } from '../domains/values.ts';
import { call, callHelper } from './calls.ts';
import type { Machine } from './machine.ts';
import { createClosure } from './objects.ts';

const UNKNOWN_TEXT = 'the code that `eval` is given';

function sourcesOf({ restriction, frame }: Machine, { strings }: Value): readonly string[] | undefined {
  if (!strings || strings.isFinite) return strings?.constants ?? [];
  return frame.site && restriction?.sources?.(frame.site);
}

/** Closures for the known texts, and undefined if there may be another. */
export function compile(machine: Machine, text: Value, at?: InstructionOf<'eval'>): Value {
  const { frame, program } = machine;
  const scope = at ? frame.get(at.scope) : Value.UNDEFINED;
  const sources = sourcesOf(machine, text);
  let result = sources ? Value.BOTTOM : Value.UNDEFINED;
  for (const source of sources ?? []) {
    const fn = program.compile(source, at ?? frame.site ?? program.main.site);
    result = result.join(fn ? createClosure(machine, fn, scope) : machine.throwError('SyntaxError'));
  }
  return result;
}

export function directEval(machine: Machine, step: InstructionOf<'eval'>): Value {
  const source = machine.frame.get(step.source);
  const code = compile(machine, source, step);
  const ways = [(): Value => Value.from({ ...source, strings: undefined })];
  if (code.objects.length > 0)
    ways.push(() => call(machine, Value.ofObjects(code.objects), Value.UNDEFINED, Arguments.NONE, 'implicit'));
  // A widened value stands for strings too.
  if (source.objects.some((label) => label.traits.code === 'opaque')) machine.cut('unknown-source', UNKNOWN_TEXT);
  if (code.mayBePrimitive) {
    machine.cut('unknown-source', UNKNOWN_TEXT);
    machine.throwError('SyntaxError');
    ways.push(() => callHelper(machine, 'unknownValue'));
  }
  return machine.anyOf(ways, (way) => way());
}

/** Loaders for the modules that the specifier may name, and undefined if there may be another. */
export function moduleLoaders(machine: Machine, mode: 'require' | 'import', specifier: Value, importer: Value): Value {
  const { program, restriction, frame } = machine;
  const standIns = specifier.strings?.isFinite === false && frame.site && restriction?.specifiers?.(frame.site);
  if (standIns) machine.throwError('Error');
  const strings = standIns ? Strings.from(standIns) : specifier.strings;
  const importers = importer.strings?.isFinite ? importer.strings.constants : undefined;
  if (!strings || !importers) return Value.UNDEFINED;
  const prefix = strings.pattern?.prefix ?? '';
  const isListable = !strings.numeric && (!strings.pattern || /^\.\.?\//.test(prefix));
  let loaders = isListable ? Value.BOTTOM : Value.UNDEFINED;
  for (const path of importers) {
    const listed =
      isListable && strings.pattern
        ? program.specifiersWithPrefix(prefix, path).filter((name) => strings.has(name))
        : [];
    for (const name of [...strings.constants, ...listed]) {
      if (name !== '' || strings.isFinite)
        loaders = loaders.join(createClosure(machine, program.moduleLoader(name, path, mode), Value.UNDEFINED));
    }
  }
  if (isListable && strings.pattern) machine.throwError('Error');
  return loaders;
}
