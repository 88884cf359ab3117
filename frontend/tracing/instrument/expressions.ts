import type * as ESTree from 'estree';
import { isNamed, staticKey } from '../../scopes/syntax-facts.ts';
import { walkCall, walkChain, walkImport, walkTaggedTemplate } from './calls.ts';
import { idOf, markOf, type Draft } from './draft.ts';
import { walkClassMember, walkFunction, walkSuspension } from './functions.ts';
import { childrenOf, isAnonymous, spanOf, untyped, type Node } from './nodes.ts';
import { RECORDER, SITE, TEMPORARY } from './probes.ts';
import { walkStatement } from './statements.ts';

/**
 * What follows a call, which has to clear the current site so that a getter or a conversion is not taken for its callee.
 * - `value`: anything. The call is wrapped.
 * - `settled`: inserted code that sets the site anyway.
 * - `link`: the rest of a callee or an optional chain. A wrapper would break the chain, or show in an error message.
 */
export type Position = 'value' | 'settled' | 'link';

/** Where an identifier is certainly read, rather than declared or assigned. */
const READING_FIELDS = new Set(['init', 'right', 'expression', 'expressions', 'test']);
const BINDING_FIELDS = new Set(['id', 'params', 'param']);

const NUMERIC_OPERATORS = new Set(['-', '*', '/', '%', '|', '&', '^', '<<', '>>', '>>>']);

const LITERAL_TYPES = { ObjectExpression: 'Object', ArrayExpression: 'Array', Literal: 'RegExp' } as const;

/** Opens an assignment to the temporary, in a way that does not give a function its name. It is closed by `)`. */
export const holding = (node: Node): string => `${TEMPORARY}=(${isAnonymous(node) ? '0,' : ''}`;

/** Makes `node` evaluate `effect`, which sets the site, after itself. */
export function followWith(
  draft: Draft,
  node: Node,
  effect: string,
  walkInside = () => walk(draft, node, 'settled'),
): void {
  draft.surround(spanOf(node), `(${holding(node)}`, `),${effect},${TEMPORARY})`, walkInside);
}

function walkArm(draft: Draft, node: Node): void {
  const span = spanOf(node);
  const probe = draft.add({ kind: 'branch', ...span, parts: [span] });
  draft.surround(span, `(${markOf(probe)},`, ')', () => draft.under(probe, () => walk(draft, node)));
}

/** The value of a default or of a logical assignment, which may take its name from the target. */
const walkNamedArm = (draft: Draft, node: Node): void => (isAnonymous(node) ? walk(draft, node) : walkArm(draft, node));

const isNumeric = (key: Node): boolean =>
  key.type === 'UpdateExpression' || (key.type === 'BinaryExpression' && NUMERIC_OPERATORS.has(key.operator));

/** Numbers are not recorded: they are the hot keys, and no analysis tells them apart. */
export const unlessNumber = (probe: number, key: string): string =>
  `=='number'?${key}:${RECORDER}.key(${idOf(probe)},${key})`;

export function walkKey(draft: Draft, access: Node, key: ESTree.Expression): void {
  if (isNumeric(key) || staticKey(key, true) !== undefined) return walk(draft, key);
  const probe = draft.add({ kind: 'key', ...spanOf(access), within: draft.within });
  draft.surround(spanOf(key), `typeof(${holding(key)}`, `))${unlessNumber(probe, TEMPORARY)}`, () => walk(draft, key));
}

function walkMember(draft: Draft, node: ESTree.MemberExpression, position: Position, inChain: boolean): void {
  walk(draft, node.object, position === 'link' || inChain ? 'link' : 'value');
  if (node.computed) walkKey(draft, node, node.property as ESTree.Expression);
}

/** The last link of an optional chain. */
export function walkChainEnd(draft: Draft, node: Node, position: Position): void {
  const end = untyped(node);
  if (end.type === 'MemberExpression') walkMember(draft, end, position, true);
  else walk(draft, end, position);
}

function walkProperty(draft: Draft, node: ESTree.Property): void {
  if (node.computed) walkKey(draft, node, node.key);
  if (node.method || node.kind !== 'init') walkFunction(draft, node.value as ESTree.FunctionExpression, spanOf(node));
  else if (node.shorthand) walkTarget(draft, node.value);
  else if (!isNamed(node.value, 'eval')) walk(draft, node.value);
}

/** What may be declared or assigned. */
export function walkTarget(draft: Draft, node: Node): void {
  if (node.type !== 'Identifier') walk(draft, node);
  else if (node.name === 'arguments') draft.body.argumentsObject.isShadowed = true;
}

/** Sloppy code may even assign to a call, but not to a wrapped one. */
export const walkAssigned = (draft: Draft, node: Node): void =>
  node.type === 'CallExpression' ? walk(draft, node, 'link') : walkTarget(draft, node);

function walkIdentifier(draft: Draft, node: ESTree.Identifier): void {
  if (node.name === 'arguments') draft.body.argumentsObject.isUsed = true;
  else if (node.name === 'eval') draft.surround(spanOf(node), `(${RECORDER}.indirect(`, '))', () => {});
}

export function walkChildren(draft: Draft, node: Node): void {
  for (const [child, field] of childrenOf(node)) {
    if (child.type === 'Identifier' && BINDING_FIELDS.has(field)) walkTarget(draft, child);
    else if (!isNamed(child, 'eval') || READING_FIELDS.has(field)) walk(draft, child);
  }
}

/** Code that runs between a call and the body of its callee, as defaults and field initializers do, keeps the site. */
export function keepingSite(draft: Draft, node: Node, walkInside: () => void): void {
  draft.surround(spanOf(node), `${RECORDER}.restore(${SITE},(${SITE}=0,`, '))', walkInside);
}

/** Statements, and the nodes that are not standard. */
function walkOther(draft: Draft, node: Node, position: Position): void {
  const type: string = node.type;
  if (untyped(node) !== node) walk(draft, untyped(node), position);
  else if (type === 'Decorator') for (const [child] of childrenOf(node)) walk(draft, child, 'link');
  else if (type === 'AccessorProperty') walkClassMember(draft, node as ESTree.PropertyDefinition);
  // The compiler has to be able to evaluate the members of an enum.
  else if (type === 'TSEnumDeclaration') draft.add({ kind: 'unrecorded', ...spanOf(node) });
  else if (!type.startsWith('TS') || /^TS(Module|ExportAssignment|ParameterProperty)/.test(type))
    walkStatement(draft, node);
}

/** Instruments any node. */
export function walk(draft: Draft, node: Node, position: Position = 'value'): void {
  switch (node.type) {
    case 'Identifier':
      return walkIdentifier(draft, node);
    case 'Literal':
    case 'ObjectExpression':
    case 'ArrayExpression':
      if (node.type === 'Literal' && !('regex' in node)) return;
      draft.add({ kind: 'literal', ...spanOf(node), type: LITERAL_TYPES[node.type], within: draft.within });
      return node.type === 'Literal' ? undefined : walkChildren(draft, node);
    case 'MemberExpression':
      return walkMember(draft, node, position, false);
    case 'Property':
      return walkProperty(draft, node);
    case 'CallExpression':
    case 'NewExpression':
      return walkCall(draft, node, position);
    case 'TaggedTemplateExpression':
      return walkTaggedTemplate(draft, node, position);
    case 'ChainExpression':
      return walkChain(draft, node, position);
    case 'ImportExpression':
      return walkImport(draft, node);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return walkFunction(draft, node, spanOf(node));
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'StaticBlock':
      return walkClassMember(draft, node);
    case 'AwaitExpression':
    case 'YieldExpression':
      return walkSuspension(draft, node);
    case 'ConditionalExpression':
      walk(draft, node.test);
      walkArm(draft, node.consequent);
      return walkArm(draft, node.alternate);
    case 'LogicalExpression':
      walk(draft, node.left);
      return walkArm(draft, node.right);
    case 'BinaryExpression':
      walk(draft, node.left);
      return walk(draft, node.right);
    case 'AssignmentExpression':
      walkAssigned(draft, node.left);
      return ['&&=', '||=', '??='].includes(node.operator) ? walkNamedArm(draft, node.right) : walk(draft, node.right);
    case 'AssignmentPattern':
      walkTarget(draft, node.left);
      if (!draft.body.isParameter || isAnonymous(node.right)) return walkNamedArm(draft, node.right);
      return keepingSite(draft, node.right, () => walkArm(draft, node.right));
    case 'UpdateExpression':
      return walkAssigned(draft, node.argument);
    case 'UnaryExpression':
      if (node.operator !== 'delete' || untyped(node.argument).type !== 'ChainExpression')
        return walkChildren(draft, node);
      return followWith(draft, node, `${SITE}=0`, () => walk(draft, node.argument, 'link'));
    default:
      return walkOther(draft, node, position);
  }
}
