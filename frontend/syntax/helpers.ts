// Code that the front end writes as text may call the models: `$$contour_name(...)` calls the helper `name`.
import type { Range } from '../source-file.ts';
import type { AnyNode } from './tree.ts';

export const HELPER_PREFIX = '$$contour_';

export const helper = (name: string, ...args: string[]): string => `${HELPER_PREFIX}${name}(${args.join(', ')})`;

/** It may be a function too. */
export const UNKNOWN_OBJECT = helper('someUnknownObject');

/** A statement that reports a cut. */
export const untranslated = (dropped: string): string => `${helper('cutUntranslated', JSON.stringify(dropped))};\n`;

/** A call that nobody wrote, at the given place. */
export const madeCall = (name: string, args: AnyNode[], { start, end }: Range): AnyNode => ({
  type: 'CallExpression',
  callee: { type: 'Identifier', name, start, end },
  arguments: args,
  optional: false,
  synthetic: true,
  start,
  end,
});

export const helperCall = (name: string, args: AnyNode[], at: Range): AnyNode =>
  madeCall(HELPER_PREFIX + name, args, at);
