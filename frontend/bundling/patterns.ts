// The regular expressions of a project are as untrusted as the rest of it, and may take for ever.
import { Script, createContext, type Context } from 'node:vm';

export interface TextPattern {
  readonly source: string;
  readonly flags: string;
}

const TIME_LIMIT_MS = 1000;

let sandbox: { context: Context; script: Script } | undefined;

/** Only the clock of `node:vm` can stop a match. The one script that it runs is this call of our own function. */
function withinTime<T>(work: () => T): T | undefined {
  sandbox ??= { context: createContext(), script: new Script('work()') };
  sandbox.context.work = work;
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: TIME_LIMIT_MS }) as T;
  } catch {
    return undefined;
  }
}

const compiled = ({ source, flags }: TextPattern): RegExp => new RegExp(source, flags.replace('y', ''));

const givenUp = new WeakSet<TextPattern>();

function tryPattern<T>(pattern: TextPattern, work: (expression: RegExp) => T): T | undefined {
  const result = givenUp.has(pattern) ? undefined : withinTime(() => work(compiled(pattern)));
  if (result === undefined) givenUp.add(pattern);
  return result;
}

/** The texts that match. Undefined if the pattern is not valid, or too slow. */
export const matching = (pattern: TextPattern, texts: readonly string[]): string[] | undefined =>
  tryPattern(pattern, (expression) => texts.filter((text) => text.search(expression) >= 0));

export const matches = (pattern: TextPattern, text: string): boolean => matching(pattern, [text])?.length === 1;

export const replaced = (pattern: TextPattern, text: string, replacement: string): string | undefined =>
  tryPattern(pattern, (expression) => text.replace(expression, replacement));
