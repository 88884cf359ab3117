import type * as ESTree from 'estree';
import type { Range } from '../source-file.ts';
import { HIDDEN, type FunctionHeader, type FunctionInfo, type LexicalScope } from './lexical-scope.ts';
import type { ScopeTree } from './scope-tree.ts';
import { hasExpressions, hasUseStrict, isSynthetic, rangeOf, staticKey } from './syntax-facts.ts';
import { walkExpression, walkPattern } from './walk-expressions.ts';
import { walkStatements } from './walk-statements.ts';

type ClassNode = ESTree.ClassExpression | ESTree.ClassDeclaration | ESTree.MaybeNamedClassDeclaration;
type ClassMember = ESTree.ClassBody['body'][number];

type Header = Pick<FunctionHeader, 'kind' | 'name' | 'home' | 'derived'> & { range?: Range };

/** Empty for a computed key, which names the function at run time. */
export function methodName({ key, computed, kind }: ESTree.Property | ESTree.MethodDefinition): string {
  const name = staticKey(key, computed);
  if (name === undefined) return '';
  return kind === 'get' || kind === 'set' ? `${kind} ${name}` : name;
}

export const isConstructor = (member: ClassMember): member is ESTree.MethodDefinition =>
  member.type === 'MethodDefinition' && member.kind === 'constructor';

export const isStatic = (member: ClassMember): boolean => member.type === 'StaticBlock' || member.static;

/** Whether the member is set up on the instance or the constructor by one of the class's two parts. */
export const runsInPart = (member: ClassMember): boolean =>
  member.type !== 'MethodDefinition' || member.key.type === 'PrivateIdentifier';

const isSuperCall = (node: ESTree.Statement): boolean =>
  node.type === 'ExpressionStatement' &&
  node.expression.type === 'CallExpression' &&
  node.expression.callee.type === 'Super';

function walkBody(tree: ScopeTree, fn: FunctionInfo, { body }: ESTree.Function): void {
  if (body.type !== 'BlockStatement') return walkExpression(tree, body);
  const superCall = fn.derived ? body.body.findIndex(isSuperCall) : -1;
  if (superCall < 0) return walkStatements(tree, body.body);
  walkStatements(tree, body.body.slice(0, superCall + 1));
  fn.scope.declare(HIDDEN.this, 'hidden').safeFrom = tree.tick();
  walkStatements(tree, body.body.slice(superCall + 1));
}

export function walkFunction(tree: ScopeTree, node: ESTree.Function, header: Header): FunctionInfo {
  const strict = node.body.type === 'BlockStatement' && hasUseStrict(node.body.body);
  const role = isSynthetic(node) ? 'part' : 'source';
  return tree.inFunction({ range: rangeOf(node), ...header, role, node }, strict, (fn) => {
    const { scope } = fn;
    tree.functionOf.set(node, fn);
    fn.parameters = node.params;
    if (fn.derived) {
      const self = scope.declare(HIDDEN.this, 'hidden');
      self.safeFrom = Infinity;
      self.checked = true;
    }
    const evaluates = node.params.some(hasExpressions);
    for (const parameter of node.params) {
      walkPattern(tree, parameter, ({ name }) => {
        scope.declare(name, 'parameter').safeFrom = evaluates ? tree.tick() : 0;
      });
    }
    if (!evaluates) walkBody(tree, fn, node);
    else {
      tree.inScope('body', node, (bodyScope) => {
        fn.bodyScope = bodyScope;
        walkBody(tree, fn, node);
      });
    }
    if (node.type === 'FunctionExpression' && node.id) scope.declare(node.id.name, 'ownName');
  });
}

function declarePrivateNames(tree: ScopeTree, scope: LexicalScope, { body }: ESTree.ClassBody, classKey: string): void {
  for (const member of body) {
    if (member.type === 'StaticBlock' || member.key.type !== 'PrivateIdentifier') continue;
    const { name } = member.key;
    const kind = member.type !== 'MethodDefinition' ? 'field' : member.kind === 'method' ? 'method' : 'accessor';
    (scope.privateNames ??= new Map()).set(name, { slot: `#${name}@${classKey}`, kind, scope });
    if (member.type === 'MethodDefinition') tree.declareCaptured(HIDDEN.privateMember(member.kind, name));
  }
  const isEvaluatedOnce =
    scope.parent?.isStatic === true || (scope.fn.kind === 'script' && scope.parent === scope.fn.scope);
  if (scope.privateNames && !isEvaluatedOnce) tree.declareCaptured(HIDDEN.brand);
}

function walkPart(tree: ScopeTree, node: ClassNode, kind: 'fields' | 'statics'): FunctionInfo | undefined {
  const members = node.body.body.filter((member) => runsInPart(member) && isStatic(member) === (kind === 'statics'));
  if (members.length === 0) return undefined;
  const home = kind === 'statics' ? HIDDEN.staticHome : HIDDEN.home;
  return tree.inFunction({ kind, name: kind, range: rangeOf(node), role: 'part', node: node.body, home }, true, () => {
    tree.mention(HIDDEN.this, 'read');
    for (const member of members) {
      if (member.type === 'StaticBlock') tree.inScope('body', member, () => walkStatements(tree, member.body));
      else if (member.type === 'PropertyDefinition' && member.value) {
        walkExpression(tree, member.value, staticKey(member.key, member.computed));
      }
    }
  });
}

function walkConstructor(tree: ScopeTree, node: ClassNode, name: string): FunctionInfo {
  const header = { kind: 'constructor', name, home: HIDDEN.home, derived: Boolean(node.superClass) } as const;
  const written = node.body.body.find(isConstructor);
  if (written && !isSynthetic(written.value)) {
    return walkFunction(tree, written.value, { ...header, range: rangeOf(written) });
  }
  if (written) return walkFunction(tree, written.value, { ...header, range: rangeOf(node) });
  return tree.inFunction({ ...header, range: rangeOf(node), role: 'glue', node: node.body }, true, () => {});
}

export function walkClass(tree: ScopeTree, node: ClassNode, inferredName: string): void {
  tree.inScope('class', node, (scope) => {
    const { body } = node.body;
    const { start, end } = rangeOf(node);
    const ownName = node.id ? tree.declareLexical(node.id.name, 'const') : undefined;
    scope.declare(HIDDEN.home, 'hidden');
    scope.declare(HIDDEN.staticHome, 'hidden');
    if (node.superClass) walkExpression(tree, node.superClass);
    declarePrivateNames(tree, scope, node.body, `${tree.fileName}:${start}:${end}`);
    body.forEach((member, index) => {
      if (member.type === 'StaticBlock' || staticKey(member.key, member.computed) !== undefined) return;
      walkExpression(tree, member.key);
      if (member.type === 'PropertyDefinition') tree.declareCaptured(HIDDEN.fieldKey(index));
    });

    // No code of the class can run before its own name is bound.
    if (ownName) ownName.safeFrom = tree.tick();
    const constructorFunction = walkConstructor(tree, node, node.id?.name ?? inferredName);
    for (const member of body) {
      if (member.type !== 'MethodDefinition' || member.kind === 'constructor') continue;
      const home = member.static ? HIDDEN.staticHome : HIDDEN.home;
      walkFunction(tree, member.value, { kind: 'method', name: methodName(member), range: rangeOf(member), home });
    }
    const fields = walkPart(tree, node, 'fields');
    if (fields) tree.declareCaptured(HIDDEN.fields);
    if (fields && constructorFunction.role === 'source') fields.partOf = constructorFunction;
    tree.classes.set(node.body, { constructorFunction, fields, statics: walkPart(tree, node, 'statics') });
  });
}
