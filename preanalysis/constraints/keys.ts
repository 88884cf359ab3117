import type { KeyOperand } from '../../frontend/ir/instructions.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Values } from './values.ts';
import type { Registers } from './walk.ts';

/** A constant string or a symbol. */
export type Key = Token;

const WELL_KNOWN = '@@';
const SYMBOL = 'Symbol.';

export const isNumeric = (name: string): boolean => String(Number(name)) === name;

export const keyNode = (analysis: Analysis, registers: Registers, key: KeyOperand): Node =>
  typeof key === 'string' ? analysis.values.constant(key) : analysis.read(registers, key);

/** The one key that the node will ever stand for. */
export function knownKey(values: Values, node: Node): Key | undefined {
  const constant = values.known(node);
  if (constant) return values.string(String(constant.value));
  const entity = values.knownEntity(node);
  return entity?.className === 'Symbol' ? entity.token : undefined;
}

/** The key that a template spells in this way. */
export function keyOfSpelling(values: Values, spelling: string): Key {
  const symbol = spelling.startsWith(WELL_KNOWN) && values.builtin(SYMBOL + spelling.slice(WELL_KNOWN.length));
  return symbol ? symbol.token : values.string(spelling);
}

/** How a template would spell the key, if it can have it. */
export function spellingOf(values: Values, key: Key): string | undefined {
  const text = values.text(key);
  if (text !== undefined) return text.startsWith(WELL_KNOWN) ? undefined : text;
  const name = values.entity(key)?.template?.name;
  return name?.startsWith(SYMBOL) ? WELL_KNOWN + name.slice(SYMBOL.length) : undefined;
}
