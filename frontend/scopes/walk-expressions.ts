import type * as ESTree from 'estree';
import { EarlyError, HIDDEN, bindsThis, receiverFunction } from './lexical-scope.ts';
import type { ScopeTree } from './scope-tree.ts';
import {
  isAnonymousDefinition,
  isDirectEval,
  isMethod,
  isNamed,
  isPrototypeSetter,
  rangeOf,
  requiredSpecifier,
  staticKey,
} from './syntax-facts.ts';
import { methodName, walkClass, walkFunction } from './walk-functions.ts';

type Operand = ESTree.Expression | ESTree.SpreadElement | ESTree.Super | ESTree.PrivateIdentifier;

/** The standard functions that change the elements of their first argument or, through `call`, of their receiver. */
const MUTATORS: ReadonlySet<string | undefined> = new Set([
  ...['defineProperty', 'defineProperties', 'deleteProperty', 'freeze', 'seal', 'assign', 'set'],
  ...['copyWithin', 'fill', 'pop', 'reverse', 'shift', 'sort', 'splice', 'unshift'],
]);

/** Calls `bind` on each variable of a pattern, and walks what else the pattern evaluates. */
export function walkPattern(tree: ScopeTree, node: ESTree.Pattern, bind: (name: ESTree.Identifier) => void): void {
  switch (node.type) {
    case 'Identifier':
      return bind(node);
    case 'MemberExpression':
      tree.remark(node.object, 'mutate');
      return walkMember(tree, node, 'writeKey');
    case 'AssignmentPattern':
      walkAssigned(tree, node.right, node.left);
      return walkPattern(tree, node.left, bind);
    case 'RestElement':
      return walkPattern(tree, node.argument, bind);
    case 'ArrayPattern':
      for (const element of node.elements) if (element) walkPattern(tree, element, bind);
      return;
    case 'ObjectPattern':
      for (const member of node.properties) {
        if (member.type === 'Property' && member.computed) walkExpression(tree, member.key);
        walkPattern(tree, member.type === 'Property' ? member.value : member, bind);
      }
      return;
    default:
      // Sloppy code may assign to a call, and fails only when it does.
      walkExpression(tree, node);
  }
}

export function walkTarget(tree: ScopeTree, node: ESTree.Pattern): void {
  walkPattern(tree, node, (name) => tree.mention(name.name, 'write', name));
}

/** Walks a value that goes into `target`. */
export function walkAssigned(tree: ScopeTree, value: ESTree.Expression, target: ESTree.Pattern): void {
  const name = target.type === 'Identifier' ? target.name : undefined;
  if (isNamed(value, 'arguments') && (name !== undefined || target.type === 'MemberExpression')) {
    tree.argumentsAliases.push({ scope: tree.scope, name });
  }
  walkExpression(tree, value, name);
}

/** Mentions a binding that every function has but an arrow. */
function mentionImplicit(tree: ScopeTree, name: string, node?: ESTree.Node): void {
  if (bindsThis(receiverFunction(tree.scope.fn))) tree.mention(name, 'read', node);
}

function walkMember(tree: ScopeTree, node: ESTree.MemberExpression, use: 'readKey' | 'writeKey'): void {
  walkExpression(tree, node.object);
  if (node.computed) tree.remark(node.property, use);
  if (node.computed || node.property.type === 'PrivateIdentifier') walkExpression(tree, node.property);
}

function walkSuperProperty(tree: ScopeTree, node: ESTree.Super): void {
  const { home, scope } = receiverFunction(tree.scope.fn);
  if (home === undefined) throw new EarlyError('`super` outside a method');
  tree.mention(home, 'read', undefined, scope);
  mentionImplicit(tree, HIDDEN.this, node);
}

function walkSuperCall(tree: ScopeTree): void {
  const { derived, scope } = receiverFunction(tree.scope.fn);
  if (!derived) throw new EarlyError('`super()` outside a derived constructor');
  for (const name of [HIDDEN.callee, HIDDEN.newTarget]) tree.mention(name, 'read');
  tree.mention(HIDDEN.this, 'write');
  scope.declare(HIDDEN.constructed, 'hidden');
  tree.mention(HIDDEN.constructed, 'write');
}

function calleeName(callee: ESTree.Node): string | undefined {
  if (callee.type === 'Identifier') return callee.name;
  if (callee.type !== 'MemberExpression') return undefined;
  const name = staticKey(callee.property, callee.computed);
  return name === 'call' || name === 'apply' ? calleeName(callee.object) : name;
}

function walkCall(tree: ScopeTree, node: ESTree.SimpleCallExpression): void {
  const { callee, arguments: args } = node;
  if (requiredSpecifier(node) !== undefined) return tree.mention('require', 'required', callee);
  if (callee.type !== 'Super') walkExpression(tree, callee);
  // An intrinsic that defines a property is a write under its second argument.
  const definesKey = tree.isModel && /^\$(set|defineData|defineAccessor)$/.test(calleeName(callee) ?? '');
  args.forEach((argument, index) => {
    tree.remark(argument, definesKey && index === 1 ? 'writeKey' : 'readKey');
    walkExpression(tree, argument);
  });
  if (args.length > 0 && MUTATORS.has(calleeName(callee))) tree.remark(args[0], 'mutate');
  if (callee.type === 'Super') walkSuperCall(tree);
  if (isDirectEval(node) && !tree.isModel) tree.directEvals.push({ scope: tree.scope, time: tree.tick() });
}

function walkProperties(tree: ScopeTree, node: ESTree.ObjectExpression): void {
  for (const member of node.properties) {
    if (member.type === 'SpreadElement') {
      walkExpression(tree, member.argument);
      continue;
    }
    if (member.computed) {
      tree.remark(member.key, 'writeKey');
      walkExpression(tree, member.key);
    }
    if (isMethod(member)) {
      const header = { kind: 'method', name: methodName(member), range: rangeOf(member), home: HIDDEN.home } as const;
      walkFunction(tree, member.value as ESTree.FunctionExpression, header);
    } else {
      const name = isPrototypeSetter(member) ? undefined : staticKey(member.key, member.computed);
      walkExpression(tree, member.value as ESTree.Expression, name);
    }
  }
}

function walkAssignment(tree: ScopeTree, node: ESTree.AssignmentExpression): void {
  const { operator, left, right } = node;
  // A target in parentheses does not name a function.
  const givesName = rangeOf(left).start === rangeOf(node).start || !isAnonymousDefinition(right);
  if (operator === '+=' || operator === '-=') tree.remark(left, 'counter');
  if (operator !== '=' && left.type === 'MemberExpression' && left.computed) tree.remark(left.property, 'readKey');
  if (givesName && ['=', '&&=', '||=', '??='].includes(operator)) walkAssigned(tree, right, left);
  else walkExpression(tree, right);
  walkTarget(tree, left);
}

function walkAll(tree: ScopeTree, nodes: readonly (Operand | null | undefined)[]): void {
  for (const node of nodes) if (node) walkExpression(tree, node);
}

/** `name` is what an anonymous function or class would be called. */
export function walkExpression(tree: ScopeTree, node: Operand, name = ''): void {
  tree.enterExpression();
  walkOperands(tree, node, name);
  tree.leaveExpression();
}

function walkOperands(tree: ScopeTree, node: Operand, name: string): void {
  switch (node.type) {
    case 'Identifier':
      return tree.mention(node.name, 'read', node);
    case 'MemberExpression':
      return walkMember(tree, node, 'readKey');
    case 'CallExpression':
      return walkCall(tree, node);
    case 'BinaryExpression':
    case 'LogicalExpression':
      walkExpression(tree, node.left);
      return walkExpression(tree, node.right);
    case 'AssignmentExpression':
      return walkAssignment(tree, node);
    case 'ThisExpression':
      return mentionImplicit(tree, HIDDEN.this, node);
    case 'FunctionExpression':
      return void walkFunction(tree, node, { kind: 'function', name: node.id?.name ?? name });
    case 'ArrowFunctionExpression':
      return void walkFunction(tree, node, { kind: 'arrow', name });
    case 'ClassExpression':
      return walkClass(tree, node, name);
    case 'ObjectExpression':
      if (!node.properties.some(isMethod)) return walkProperties(tree, node);
      return tree.inScope('block', node, (scope) => {
        scope.declare(HIDDEN.home, 'hidden');
        walkProperties(tree, node);
      });
    case 'UpdateExpression':
      tree.remark(node.argument, 'counter');
      return walkTarget(tree, node.argument as ESTree.Pattern);
    case 'UnaryExpression':
      if (node.operator === 'delete' && node.argument.type === 'MemberExpression') {
        tree.remark(node.argument.object, 'mutate');
      }
      return walkExpression(tree, node.argument);
    case 'ConditionalExpression':
      return walkAll(tree, [node.test, node.consequent, node.alternate]);
    case 'ArrayExpression':
      return walkAll(tree, node.elements);
    case 'NewExpression':
      return walkAll(tree, [node.callee, ...node.arguments]);
    case 'SequenceExpression':
    case 'TemplateLiteral':
      return walkAll(tree, node.expressions);
    case 'TaggedTemplateExpression':
      return walkAll(tree, [node.tag, node.quasi]);
    case 'ChainExpression':
      return walkExpression(tree, node.expression);
    case 'AwaitExpression':
      tree.scope.fn.awaits = true;
      return walkExpression(tree, node.argument);
    case 'SpreadElement':
    case 'YieldExpression':
      return walkAll(tree, [node.argument]);
    case 'ImportExpression':
      return walkAll(tree, [node.source, node.options]);
    case 'Super':
      return walkSuperProperty(tree, node);
    case 'MetaProperty':
      if (node.meta.name !== 'new') return;
      if (!bindsThis(receiverFunction(tree.scope.fn))) throw new EarlyError('`new.target` outside a function');
      return tree.mention(HIDDEN.newTarget, 'read');
    case 'PrivateIdentifier':
      if (!tree.scope.lookupPrivate(node.name)) throw new EarlyError(`#${node.name} is not declared`);
      return;
    default:
  }
}
