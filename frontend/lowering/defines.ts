import type * as ESTree from 'estree';
import { COMPILED_SCRIPT, PATTERN_IMPORTS } from '../bundling/conventions.ts';
import type { PatternForm } from '../bundling/pattern-files.ts';
import type { Replacement } from '../bundling/replacements.ts';
import type { Primitive, Register } from '../ir/instructions.ts';
import { staticKey } from '../scopes/syntax-facts.ts';
import type { Context } from './context.ts';
import { certainBinding } from './variables.ts';

// A build replaces expressions and makes no variable: `process.env.NODE_ENV` has a value where `process` has none.

function lastNameOf(node: ESTree.Node): string | undefined {
  if (node.type === 'MemberExpression') return staticKey(node.property, node.computed);
  return node.type === 'Identifier' ? node.name : undefined;
}

/** Whether the name is a global, or one that a CommonJS module gets from its host. */
function isFree(cx: Context, name: string): boolean {
  const binding = certainBinding(cx, name);
  if (!binding) return binding === null;
  return (
    (name === 'require' || name === 'module') &&
    !binding.reassigned &&
    binding.scope.isStatic &&
    binding.scope.fn.kind === 'commonjs'
  );
}

/** `a.b.c` for a path of names that starts at a free variable or at `import.meta`. */
function spellingOf(cx: Context, node: ESTree.Node): string | undefined {
  if (node.type === 'Identifier') return isFree(cx, node.name) ? node.name : undefined;
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type !== 'MemberExpression') return undefined;
  const name = lastNameOf(node);
  const object = name === undefined || name.includes('.') ? undefined : spellingOf(cx, node.object);
  return object && `${object}.${name}`;
}

function replacementOf(cx: Context, node: ESTree.Node): Replacement | undefined {
  const { file, options, root } = cx.unit;
  const { linker } = options;
  if (!linker || file.kind !== 'user' || !linker.replacements.lastNames.has(lastNameOf(node) ?? '')) return undefined;
  const spelling = spellingOf(cx, node);
  const mayBeBundled = root.kind === 'module' || root.kind === 'commonjs' || COMPILED_SCRIPT.test(file.path);
  return spelling ? linker.replacements.of(spelling, () => mayBeBundled && linker.isBundled()) : undefined;
}

function lowerReplacement(cx: Context, replacement: Replacement, node: ESTree.Node): Register {
  const follow = (owner: Register, path: readonly string[]): Register =>
    path.reduce((value, name) => cx.get(value, name, node), owner);
  switch (replacement.kind) {
    case 'value':
      return replacement.value === null ? cx.helper('unknownDefine', [], node) : cx.constant(replacement.value, node);
    case 'any':
      return cx.intrinsic(replacement.type === 'string' ? 'anyString' : 'anyBoolean', [], node);
    case 'helper':
      return cx.helper(replacement.name, [cx.constant(cx.unit.file.path, node)], node);
    case 'global':
      return follow(cx.builtin('globalThis', node), replacement.path);
    case 'module': {
      const exports = cx.run(cx.unit.options.linker!.loader(replacement.specifier, 'require'), node);
      return replacement.path.length > 0
        ? follow(exports, replacement.path)
        : cx.helper('anyDefaultOf', [exports], node);
    }
    case 'pattern import':
      cx.intrinsic('cut', [cx.constant(`the modules that ${spellingOf(cx, node)} loads`, node)], node, 'unmodelled');
      return cx.helper('unknownValue', [], node);
    case 'environment': {
      const environment = cx.helper('createStringTable', [], node);
      for (const [name, member] of replacement.members)
        cx.define(environment, name, lowerReplacement(cx, member, node), node);
      return environment;
    }
  }
}

/** Undefined if the build leaves the expression alone. */
export function lowerDefined(cx: Context, node: ESTree.Identifier | ESTree.MemberExpression): Register | undefined {
  const replacement = replacementOf(cx, node);
  return replacement && lowerReplacement(cx, replacement, node);
}

export const patternImportAt = (cx: Context, callee: ESTree.Node): PatternForm | undefined =>
  replacementOf(cx, callee)?.kind === 'pattern import' ? PATTERN_IMPORTS[spellingOf(cx, callee)!] : undefined;

function definedValue(cx: Context, node: ESTree.Node): { value: Primitive } | undefined {
  const replacement = replacementOf(cx, node.type === 'ChainExpression' ? node.expression : node);
  return replacement?.kind === 'value' && replacement.value !== null ? replacement : undefined;
}

function comparedValue(cx: Context, { operator, left, right }: ESTree.BinaryExpression): boolean | undefined {
  if (!['===', '!==', '==', '!='].includes(operator)) return undefined;
  const [literal, other] = left.type === 'Literal' ? [left, right] : [right, left];
  const defined = literal.type === 'Literal' ? definedValue(cx, other) : undefined;
  if (!defined || literal.type !== 'Literal' || typeof literal.value !== typeof defined.value) return undefined;
  return (literal.value === defined.value) === operator.startsWith('=');
}

/**
 * The value of a condition that the build decides. Its other side is left out of the IR, since an analysis that does not
 * follow values would load the development build of a library beside the production one.
 */
export function decidedByBuild(cx: Context, node: ESTree.Expression): { value: Primitive } | undefined {
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const operand = node.argument.type === 'UnaryExpression' ? undefined : decidedByBuild(cx, node.argument);
    return operand && { value: !operand.value };
  }
  if (node.type !== 'BinaryExpression') return definedValue(cx, node);
  const value = comparedValue(cx, node);
  return value === undefined ? undefined : { value };
}
