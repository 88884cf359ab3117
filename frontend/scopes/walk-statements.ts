import type * as ESTree from 'estree';
import { HIDDEN, type HoistedFunction } from './lexical-scope.ts';
import type { ScopeTree } from './scope-tree.ts';
import { boundNames, isFunctionExpression, isNamed, type Statement } from './syntax-facts.ts';
import { walkClass, walkFunction } from './walk-functions.ts';
import { walkAssigned, walkExpression, walkPattern, walkTarget } from './walk-expressions.ts';

export function walkStatements(tree: ScopeTree, statements: readonly Statement[]): void {
  for (const statement of statements) walkStatement(tree, statement);
}

function walkDeclaration(tree: ScopeTree, node: ESTree.VariableDeclaration, inLoopHead = false): void {
  const kind = node.kind === 'let' ? 'let' : 'const';
  for (const { id, init } of node.declarations) {
    if (node.kind === 'var') {
      for (const name of boundNames(id)) tree.declareVar(name);
      if (init) walkAssigned(tree, init, id);
      if (init || inLoopHead) walkTarget(tree, id);
      continue;
    }
    const before = tree.tick();
    if (init) walkAssigned(tree, init, id);
    walkPattern(tree, id, (name) => {
      const binding = tree.declareLexical(name.name, kind);
      // Nothing can call a function between its creation and the initialization of the variable that it goes into.
      if (binding) binding.safeFrom = name === id && init && isFunctionExpression(init) ? before : tree.tick();
    });
  }
}

function walkFunctionDeclaration(tree: ScopeTree, node: HoistedFunction): void {
  const { scope } = tree;
  const name = node.id?.name ?? HIDDEN.defaultExport;
  if (scope.leaked) scope.leaked.set(name, 'var');
  else if (scope.bindings.get(name)?.kind === 'parameter') tree.mention(name, 'write');
  else scope.declare(name, 'function');
  scope.functions.push(node);
  if (scope !== scope.varScope && !scope.strict && !node.async && !node.generator) {
    tree.blockFunctions.push({ node, name, scope });
  }
  const declaration = node as ESTree.FunctionDeclaration;
  walkFunction(tree, declaration, { kind: 'function', name: node.id?.name ?? 'default' }).createdAt = scope.enteredAt;
}

function declareInitialized(tree: ScopeTree, name: string, kind: 'let' | 'const'): void {
  const binding = tree.declareLexical(name, kind);
  if (binding) binding.safeFrom = tree.tick();
}

function walkDefaultExport(tree: ScopeTree, { declaration }: ESTree.ExportDefaultDeclaration): void {
  if (declaration.type === 'FunctionDeclaration') return walkFunctionDeclaration(tree, declaration);
  if (declaration.type === 'ClassDeclaration') walkClass(tree, declaration, 'default');
  else walkExpression(tree, declaration, 'default');
  const name = declaration.type === 'ClassDeclaration' ? declaration.id?.name : undefined;
  declareInitialized(tree, name ?? HIDDEN.defaultExport, 'let');
}

/** A function declaration that is a whole branch of an `if` acts as if it stood in a block. */
function walkBranch(tree: ScopeTree, node: ESTree.Statement): void {
  if (node.type === 'FunctionDeclaration') tree.inScope('block', node.id, () => walkStatement(tree, node));
  else walkStatement(tree, node);
}

function walkForEach(tree: ScopeTree, node: ESTree.ForInStatement | ESTree.ForOfStatement): void {
  const { left } = node;
  if (node.type === 'ForOfStatement' && node.await) tree.scope.fn.awaits = true;
  // The loop's own variables are in their dead zone while its subject is evaluated.
  tree.inScope('block', left, () => {
    if (left.type === 'VariableDeclaration' && left.kind !== 'var') {
      for (const name of boundNames(left.declarations[0].id)) tree.declareLexical(name, 'let');
    }
    walkExpression(tree, node.right);
  });
  tree.inScope('block', node, () => {
    if (left.type === 'VariableDeclaration') walkDeclaration(tree, left, true);
    else walkTarget(tree, left);
    walkStatement(tree, node.body);
  });
}

function walkSwitch(tree: ScopeTree, node: ESTree.SwitchStatement): void {
  walkExpression(tree, node.discriminant);
  tree.inScope('switch', node, (scope) => {
    for (const { test } of node.cases) if (test) walkExpression(tree, test);
    for (const { consequent } of node.cases) {
      walkStatements(tree, consequent);
      // A later case can be entered without passing these declarations.
      for (const binding of scope.bindings.values()) binding.safeUntil = Math.min(binding.safeUntil, tree.tick());
    }
  });
}

function walkCatch(tree: ScopeTree, node: ESTree.CatchClause): void {
  tree.inScope('block', node, (scope) => {
    if (node.param?.type === 'Identifier') scope.declare(node.param.name, 'catch');
    else if (node.param) walkPattern(tree, node.param, ({ name }) => declareInitialized(tree, name, 'let'));
    walkStatement(tree, node.body);
  });
}

function walkStatement(tree: ScopeTree, node: Statement): void {
  switch (node.type) {
    case 'ExpressionStatement':
      return walkExpression(tree, node.expression);
    case 'VariableDeclaration':
      return walkDeclaration(tree, node);
    case 'FunctionDeclaration':
      return walkFunctionDeclaration(tree, node);
    case 'ClassDeclaration':
      walkClass(tree, node, '');
      return declareInitialized(tree, node.id.name, 'let');
    case 'ReturnStatement':
      if (isNamed(node.argument, 'arguments')) tree.argumentsAliases.push({ scope: tree.scope, name: undefined });
      if (node.argument) walkExpression(tree, node.argument);
      return;
    case 'ThrowStatement':
      return walkExpression(tree, node.argument);
    case 'BlockStatement':
      return tree.inScope('block', node, () => walkStatements(tree, node.body));
    case 'IfStatement':
      walkExpression(tree, node.test);
      walkBranch(tree, node.consequent);
      if (node.alternate) walkBranch(tree, node.alternate);
      return;
    case 'LabeledStatement':
      return walkStatement(tree, node.body);
    case 'WhileStatement':
    case 'DoWhileStatement':
      walkExpression(tree, node.test);
      return walkStatement(tree, node.body);
    case 'ForStatement':
      return tree.inScope('block', node, () => {
        if (node.init?.type === 'VariableDeclaration') walkDeclaration(tree, node.init);
        else if (node.init) walkExpression(tree, node.init);
        if (node.test) walkExpression(tree, node.test);
        walkStatement(tree, node.body);
        if (node.update) walkExpression(tree, node.update);
      });
    case 'ForInStatement':
    case 'ForOfStatement':
      return walkForEach(tree, node);
    case 'SwitchStatement':
      return walkSwitch(tree, node);
    case 'TryStatement':
      walkStatement(tree, node.block);
      if (node.handler) walkCatch(tree, node.handler);
      if (node.finalizer) walkStatement(tree, node.finalizer);
      return;
    case 'WithStatement':
      walkExpression(tree, node.object);
      return tree.inScope('with', node, (scope) => {
        tree.declareDynamicObject(scope);
        walkStatement(tree, node.body);
      });
    case 'ImportDeclaration':
      for (const { local } of node.specifiers) tree.scope.declare(local.name, 'import');
      return;
    case 'ExportNamedDeclaration':
      if (node.declaration) walkStatement(tree, node.declaration);
      return;
    case 'ExportDefaultDeclaration':
      return walkDefaultExport(tree, node);
    default:
  }
}
