import type { SurfaceBuilder } from './builder.ts';
import type { Member } from './declarations.ts';
import { FunctionWriter } from './functions.ts';
import { STORE } from './outcomes.ts';

/** Each takes an argument of no declared type. */
const UNDECLARED_ARGUMENTS = 4;

export const overridesName = (owner: string): string => `${owner}[overrides]`;

interface Replaceable {
  readonly members: readonly Member[];
  /** The names of the methods that only the real host has. */
  readonly undeclared: readonly string[];
  /** Statements that do the same for the object's superclass and its parts. */
  readonly further: readonly string[];
}

/**
 * Defines the function that calls, with their declared arguments, the methods that a program has put on an object in the
 * place of the owner's. It also reads the other members, for which a subclass may have getters.
 */
export function defineOverrides(
  builder: SurfaceBuilder,
  owner: string,
  { members, undeclared, further }: Replaceable,
): void {
  const name = overridesName(owner);
  const keysByArguments = new Map<string | undefined, string[]>();
  const add = (key: string, args: readonly string[] | undefined): void => {
    const text = args?.map((argument) => `,${argument}`).join('');
    if (/^[a-z_]\w*$/i.test(key)) keysByArguments.set(text, [...(keysByArguments.get(text) ?? []), key]);
  };
  for (const { key, type } of members) {
    const signatures = builder.declarations.alternatives(type).flatMap((member) => member.getCallSignatures());
    if (type.getConstructSignatures().length > 0) continue;
    add(key, signatures.length > 0 ? new FunctionWriter(builder, name).callbackArguments(signatures) : undefined);
  }
  for (const key of undeclared) add(key, Array<string>(UNDECLARED_ARGUMENTS).fill(`anyArgument(${STORE})`));

  const statements = [...keysByArguments].map(([args, keys]) => {
    const reads = `$either(${keys.map((key) => `o.${key}`).join(',')})`;
    if (args === undefined) return `${reads};`;
    return `{const m=$withoutBuiltins(${reads});if(typeof m==='function')callReplacement(${STORE},m,o${args})}`;
  });
  builder.define(name, {
    code: `function(o){${[...statements, ...further].map((each) => `if($anyBoolean())${each}`).join('')}}`,
  });
}
