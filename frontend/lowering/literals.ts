import type * as ESTree from 'estree';
import type { KeyOperand, Register } from '../ir/instructions.ts';
import { HIDDEN } from '../scopes/lexical-scope.ts';
import { isAnonymousDefinition, isMethod, isEs5, isPrototypeSetter, staticKey } from '../scopes/syntax-facts.ts';
import { forEachNode } from '../syntax/tree.ts';
import type { Place } from './builder.ts';
import { lowerClass } from './classes.ts';
import type { Context } from './context.ts';
import { lowerExpression, lowerOperands } from './expressions.ts';
import { inScope } from './scope-entry.ts';

type Element = ESTree.Expression | ESTree.SpreadElement | null;
type Keyed = ESTree.Property | ESTree.MethodDefinition | ESTree.PropertyDefinition;

export function lowerArray(cx: Context, elements: readonly Element[], at: Place): Register {
  const firstSpread = elements.findIndex((element) => element?.type === 'SpreadElement');
  const leading = firstSpread < 0 ? elements : elements.slice(0, firstSpread);
  const array = cx.array(lowerOperands(cx, leading as (ESTree.Expression | null)[]), at);
  for (const element of elements.slice(leading.length)) {
    if (element?.type === 'SpreadElement') {
      cx.helper('appendIterable', [array, lowerExpression(cx, element.argument)], element);
    } else if (element) {
      const value = lowerExpression(cx, element);
      cx.define(array, cx.get(array, 'length', at), value, at);
    } else cx.set(array, 'length', cx.unary('increment', cx.get(array, 'length', at), at), true, at);
  }
  return array;
}

/** The key of a member of a literal, class or pattern, converted. */
export function lowerPropertyKey(cx: Context, member: Keyed | ESTree.AssignmentProperty): KeyOperand {
  const { key, computed } = member;
  return staticKey(key, computed) ?? cx.intrinsic('toKey', [lowerExpression(cx, key as ESTree.Expression)], member);
}

/** A value that is stored under `key`. The analysis has named the functions whose key it could see. */
export function lowerNamedValue(cx: Context, node: ESTree.Expression, key: KeyOperand, prefix = ''): Register {
  if (typeof key === 'string' || !isAnonymousDefinition(node)) return lowerExpression(cx, node);
  const name = (fn: Register): void => void cx.helper('nameFunction', [fn, key, cx.constant(prefix, node)], node);
  if (node.type === 'ClassExpression') return lowerClass(cx, node, name);
  const fn = lowerExpression(cx, node);
  name(fn);
  return fn;
}

/** Defines a property, method or accessor of a literal or class. */
export function defineMember(
  cx: Context,
  object: Register,
  key: KeyOperand,
  member: ESTree.Property | ESTree.MethodDefinition,
): void {
  const kind = member.kind === 'get' || member.kind === 'set' ? member.kind : 'value';
  const value = lowerNamedValue(cx, member.value as ESTree.Expression, key, kind === 'value' ? '' : `${kind} `);
  const enumerable = member.type === 'Property' || isEs5(member.value);
  cx.emit({ op: 'define', site: cx.site(member), object, key, value, kind, enumerable });
}

/** The leading members that are data properties with distinct, known names. */
function plainMembers({ properties }: ESTree.ObjectExpression): Map<string, ESTree.Expression> {
  const members = new Map<string, ESTree.Expression>();
  for (const member of properties) {
    if (member.type !== 'Property' || member.kind !== 'init' || isPrototypeSetter(member)) break;
    const key = staticKey(member.key, member.computed);
    if (key === undefined || members.has(key)) break;
    members.set(key, member.value as ESTree.Expression);
  }
  return members;
}

function buildObject(cx: Context, node: ESTree.ObjectExpression): Register {
  const plain = plainMembers(node);
  const object = cx.object([...plain.keys()], lowerOperands(cx, [...plain.values()]), node);
  for (const member of node.properties.slice(plain.size)) {
    if (member.type === 'SpreadElement') {
      cx.helper('copyDataProperties', [object, lowerExpression(cx, member.argument)], member);
    } else if (isPrototypeSetter(member)) {
      cx.helper('setLiteralPrototype', [object, lowerExpression(cx, member.value as ESTree.Expression)], member);
    } else defineMember(cx, object, lowerPropertyKey(cx, member), member);
  }
  const isAccessor = (member: ESTree.Node): boolean => member.type === 'Property' && member.kind !== 'init';
  if (node.properties[0]?.type === 'SpreadElement' && node.properties.some(isAccessor))
    cx.helper('forgetKeyOrder', [object], node);
  return object;
}

export function lowerObject(cx: Context, node: ESTree.ObjectExpression): Register {
  if (!node.properties.some(isMethod)) return buildObject(cx, node);
  return inScope(cx, node, () => {
    const object = buildObject(cx, node);
    const home = cx.hidden(HIDDEN.home);
    if (home.captured) cx.put(home, object, node);
    return object;
  });
}

export function lowerTemplate(cx: Context, node: ESTree.TemplateLiteral): Register {
  const texts = node.quasis.map(({ value }) => value.cooked ?? '');
  let result = cx.constant(texts[0], node);
  node.expressions.forEach((expression, index) => {
    const text = cx.intrinsic('toString', [lowerExpression(cx, expression)], node);
    result = index === 0 && texts[0] === '' ? text : cx.binary('+', result, text, node);
    if (texts[index + 1] !== '') result = cx.binary('+', result, cx.constant(texts[index + 1], node), node);
  });
  return result;
}

/**
 * A tag gets the same frozen array each time its template is evaluated. Evaluated text has new templates each time it
 * is parsed, but is lowered once, so there the array is a new one or any earlier one.
 */
export function lowerTemplateObject(cx: Context, node: ESTree.TemplateLiteral): Register {
  const scope = cx.unit.templateScope(cx.site(node));
  const stored = cx.load(cx.staticScope(scope, node), 0, scope.variables[0], node);
  const isEvaluated = cx.unit.file.kind === 'evaluated';
  const orStored = (value: Register): Register => (isEvaluated ? cx.intrinsic('either', [stored, value], node) : value);
  const cached = isEvaluated ? orStored(cx.constant(undefined, node)) : stored;
  const create = (): Register => {
    const cooked = node.quasis.map(({ value }) => cx.constant(value.cooked ?? undefined, node));
    const raw = node.quasis.map(({ value }) => cx.constant(value.raw.replace(/\r\n?/g, '\n'), node));
    const strings = cx.helper('freezeTemplate', [cx.array(cooked, node), cx.array(raw, node.quasis[0])], node);
    cx.store(cx.staticScope(scope, node), 0, scope.variables[0], orStored(strings), node);
    return strings;
  };
  const reuse = (): Register => {
    cx.assume(cached, { kind: 'truthy' }, true, node);
    return cached;
  };
  return cx.choose(cached, reuse, create, node);
}

function isValidRegExp({ pattern, flags }: ESTree.RegExpLiteral['regex']): boolean {
  try {
    new RegExp(pattern, flags);
    return true;
  } catch {
    return false;
  }
}

/** Evaluated text with a pattern that this engine rejects may be a syntax error, or may run on a newer engine. */
export function mayRejectPatterns(cx: Context): void {
  let isDoubtful = false;
  forEachNode(cx.fn.node, ({ regex }) => {
    if (regex) isDoubtful ||= !isValidRegExp(regex as ESTree.RegExpLiteral['regex']);
  });
  if (isDoubtful)
    cx.ifElse(cx.intrinsic('anyBoolean', [], cx.range), () => cx.helper('throwSyntaxError', [], cx.range));
}
