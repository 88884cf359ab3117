import type * as ESTree from 'estree';
import type { Range } from '../source-file.ts';

export type Statement = ESTree.Program['body'][number];

export const rangeOf = (node: ESTree.BaseNode): Range => node as unknown as Range;

/** Whether desugaring made the node. */
export const isSynthetic = (node: ESTree.BaseNode): boolean => 'synthetic' in node && node.synthetic === true;

/** Whether a method or constructor is compiled to a plain function. */
export const isEs5 = (node: ESTree.BaseNode): boolean => 'es5' in node;

export function boundNames(pattern: ESTree.Pattern | null, names: string[] = []): string[] {
  if (pattern?.type === 'Identifier') names.push(pattern.name);
  else if (pattern?.type === 'AssignmentPattern') boundNames(pattern.left, names);
  else if (pattern?.type === 'RestElement') boundNames(pattern.argument, names);
  else if (pattern?.type === 'ArrayPattern') for (const element of pattern.elements) boundNames(element, names);
  else if (pattern?.type === 'ObjectPattern') {
    for (const each of pattern.properties) boundNames(each.type === 'Property' ? each.value : each, names);
  }
  return names;
}

/** Whether binding the pattern evaluates a default or a computed key. */
export function hasExpressions(pattern: ESTree.Pattern | null): boolean {
  switch (pattern?.type) {
    case 'AssignmentPattern':
      return true;
    case 'RestElement':
      return hasExpressions(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.some(hasExpressions);
    case 'ObjectPattern':
      return pattern.properties.some((each) =>
        each.type === 'Property' ? each.computed || hasExpressions(each.value) : hasExpressions(each),
      );
    default:
      return false;
  }
}

export function hasUseStrict(body: readonly Statement[]): boolean {
  for (const statement of body) {
    if (!('directive' in statement) || typeof statement.directive !== 'string') return false;
    if (statement.directive === 'use strict') return true;
  }
  return false;
}

/** The value of a string literal, or of a template without substitutions. */
export function stringValue(node: ESTree.Node | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0].value.cooked ?? undefined;
  return undefined;
}

/** The property name that a key stands for, if the syntax tells. */
export function staticKey(key: ESTree.Expression | ESTree.PrivateIdentifier, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  return key.type === 'Literal' && !('regex' in key) ? String(key.value) : stringValue(key);
}

export const isFunctionExpression = (
  node: ESTree.Node,
): node is ESTree.FunctionExpression | ESTree.ArrowFunctionExpression =>
  node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';

/** Whether the value takes its `name` from what it is assigned to. */
export const isAnonymousDefinition = (node: ESTree.Node): boolean =>
  node.type === 'ArrowFunctionExpression' ||
  ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id);

export const isMethod = (member: ESTree.Property | ESTree.SpreadElement): boolean =>
  member.type === 'Property' && (member.method || member.kind !== 'init');

export const isPrototypeSetter = (member: ESTree.Property): boolean =>
  !member.computed && !member.shorthand && !isMethod(member) && staticKey(member.key, false) === '__proto__';

export const isNamed = (node: ESTree.Node | null | undefined, name: string): node is ESTree.Identifier =>
  node?.type === 'Identifier' && node.name === name;

export const isDirectEval = (call: ESTree.SimpleCallExpression): boolean =>
  !call.optional && isNamed(call.callee, 'eval');

/** The specifier in `require('specifier')`. */
export const requiredSpecifier = (call: ESTree.SimpleCallExpression): string | undefined =>
  call.arguments.length === 1 && isNamed(call.callee, 'require') ? stringValue(call.arguments[0]) : undefined;

/** Whether evaluating `node` may assign to a variable of that name, other than from inside a function. */
export function mayAssign(node: ESTree.Node | null | undefined, name: string): boolean {
  if (!node || node.type === 'Identifier' || node.type === 'Literal' || isFunctionExpression(node)) return false;
  if (node.type === 'UpdateExpression' && isNamed(node.argument, name)) return true;
  if (node.type === 'AssignmentExpression' && boundNames(node.left).includes(name)) return true;
  const inChild = (child: unknown): boolean =>
    Array.isArray(child)
      ? child.some(inChild)
      : typeof child === 'object' && child !== null && 'type' in child && mayAssign(child as ESTree.Node, name);
  return Object.values(node).some(inChild);
}
