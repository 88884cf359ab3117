import type * as ESTree from 'estree';
import type { Register } from '../ir/instructions.ts';
import { isNamed, isSynthetic, staticKey, stringValue } from '../scopes/syntax-facts.ts';
import { HELPER_PREFIX } from '../syntax/helpers.ts';
import type { Builder, Place } from './builder.ts';
import type { Context } from './context.ts';
import { lowerOperands } from './expressions.ts';

/** A call that the front end has made, and that brings its own code. */
export interface Emitting {
  readonly emit: (b: Builder, args: Register[], at: Place) => Register;
}

/** The intrinsics whose first argument is a string literal. */
export const TAKES_LITERAL: ReadonlySet<string> = new Set([
  ...['builtin', 'fold', 'cut', 'toPrimitive', 'create', 'slot', 'setSlot', 'hasSlot'],
  ...['ownAttribute', 'ownKeys', 'moduleLoader', 'lock'],
]);

const WELL_KNOWN_SYMBOLS: ReadonlySet<string | undefined> = new Set([
  ...['asyncIterator', 'hasInstance', 'isConcatSpreadable', 'iterator', 'match', 'matchAll', 'replace', 'search'],
  ...['species', 'split', 'toPrimitive', 'toStringTag', 'unscopables', 'dispose', 'asyncDispose'],
]);

/** In a model, `Symbol.iterator` and its kin. */
export function wellKnownSymbol(cx: Context, node: ESTree.MemberExpression): Register | undefined {
  if (!cx.unit.isModel || !isNamed(node.object, 'Symbol') || cx.scope.lookup('Symbol')) return undefined;
  const name = staticKey(node.property, node.computed);
  return WELL_KNOWN_SYMBOLS.has(name) ? cx.builtin(`Symbol.${name}`, node) : undefined;
}

/**
 * In a model, `$name(...)`: an intrinsic, `$builtin(name)`, or `$split(key)`, which asks for a `split` on its result.
 * In code that the front end has written, the call of a helper.
 */
export function lowerIntrinsicCall(cx: Context, node: ESTree.SimpleCallExpression): Register | undefined {
  const { callee } = node;
  if ('emit' in node)
    return (node as Emitting).emit(cx, lowerOperands(cx, node.arguments as ESTree.Expression[]), node);
  if (callee.type === 'Identifier' && callee.name.startsWith(HELPER_PREFIX) && isSynthetic(node)) {
    const args = lowerOperands(cx, node.arguments as ESTree.Expression[]);
    return cx.helper(callee.name.slice(HELPER_PREFIX.length), args, node);
  }
  if (!cx.unit.isModel || callee.type !== 'Identifier' || !callee.name.startsWith('$')) return undefined;
  const name = callee.name.slice(1);
  const fault = (message: string): Error => {
    const { line, column } = cx.unit.file.position(cx.site(node).start);
    return new Error(`${cx.unit.file.name}:${line}:${column}: ${callee.name} ${message}`);
  };
  const literal = TAKES_LITERAL.has(name) ? stringValue(node.arguments[0]) : '';
  if (literal === undefined) throw fault('takes a string literal first');
  if (name === 'builtin') return cx.builtin(literal, node);
  const args = node.arguments.slice(TAKES_LITERAL.has(name) ? 1 : 0);
  if (args.some(({ type }) => type === 'SpreadElement')) throw fault('takes no spread arguments');
  const operands = lowerOperands(cx, args as ESTree.Expression[]);
  if (name !== 'split') return cx.intrinsic(name, operands, node, literal);
  const key = cx.newRegister();
  cx.move(key, operands[0], node);
  cx.split(key);
  return key;
}
