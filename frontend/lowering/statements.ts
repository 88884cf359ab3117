import type * as ESTree from 'estree';
import { NONE, type Register } from '../ir/instructions.ts';
import { HIDDEN } from '../scopes/lexical-scope.ts';
import type { Statement } from '../scopes/syntax-facts.ts';
import { pullElements } from './arguments.ts';
import { lowerClass } from './classes.ts';
import { branchOn, constantOf, factAbout, isTypeof, lowerIf, typeofTest } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerExpression, lowerTypeofOperand, lowerUnsupported } from './expressions.ts';
import { lowerJump, lowerReturn, withCleanup, withExit } from './jumps.ts';
import { lowerLoop } from './loops.ts';
import { assignPattern } from './patterns.ts';
import { inScope } from './scope-entry.ts';
import { lowerAwait } from './suspension.ts';
import { assignVar, initializeVariable } from './variables.ts';

export function lowerStatements(cx: Context, statements: readonly Statement[]): void {
  for (const statement of statements) lowerStatement(cx, statement);
}

export function lowerDeclaration(cx: Context, node: ESTree.VariableDeclaration): void {
  if (node.kind.includes('using')) lowerUnsupported(cx, node, `the disposal of a \`${node.kind}\` declaration`);
  for (const { id, init } of node.declarations) {
    if (!init && node.kind === 'var') continue;
    const value = init ? lowerExpression(cx, init) : cx.constant(undefined, id);
    const source = id.type === 'Identifier' ? value : cx.snapshot(value, id);
    assignPattern(cx, id, source, node.kind === 'var' ? 'assign' : 'initialize');
  }
}

/** These statements have the value undefined unless something inside them has another. */
function resetCompletion(cx: Context, node: ESTree.Node): void {
  if (cx.completion !== NONE) cx.copyInto(cx.completion, NONE, node);
}

function lowerBranch(cx: Context, node: ESTree.Statement | null | undefined): void {
  if (node?.type === 'FunctionDeclaration') inScope(cx, node.id, () => lowerStatement(cx, node));
  else if (node) lowerStatement(cx, node);
}

function lowerSwitch(cx: Context, node: ESTree.SwitchStatement): void {
  const { discriminant, cases } = node;
  const tests = cases.map(({ test }) => test);
  const onType = isTypeof(discriminant);
  const operand = onType ? lowerTypeofOperand(cx, discriminant.argument) : lowerExpression(cx, discriminant);
  const subject = cx.keep(operand, tests, node);
  const value = onType ? cx.unary('typeof', subject, discriminant) : subject;
  const done = cx.newBlock();
  inScope(cx, node, () => {
    const bodies = cases.map(() => cx.newBlock());
    tests.forEach((test, index) => {
      if (!test) return;
      const constant = constantOf(cx, test);
      const known = constant && (onType ? typeofTest(constant.value) : { kind: 'equals' as const, ...constant });
      const matches = cx.binary('===', value, lowerExpression(cx, test), cases[index]);
      const next = cx.newBlock();
      branchOn(cx, { value: matches, fact: factAbout(subject, known) }, bodies[index], next, test);
      cx.start(next);
    });
    cx.jump(bodies[tests.findIndex((test) => !test)] ?? done);
    withExit(cx, { labels: [], takesPlainBreak: true, onBreak: done }, () => {
      cases.forEach(({ consequent }, index) => {
        cx.continueIn(bodies[index]);
        lowerStatements(cx, consequent);
      });
    });
  });
  cx.continueIn(done);
}

function lowerCatch(cx: Context, node: ESTree.CatchClause, exception: Register): void {
  cx.current.catches = true;
  resetCompletion(cx, node);
  inScope(cx, node, () => {
    if (node.param) assignPattern(cx, node.param, exception, 'initialize');
    lowerStatement(cx, node.body);
  });
}

function lowerTry(cx: Context, node: ESTree.TryStatement): void {
  const { block, handler, finalizer } = node;
  const lowerBlock = (): void => lowerStatement(cx, block);
  const lowerGuarded = (): void =>
    handler ? cx.tryCatch(lowerBlock, (error) => lowerCatch(cx, handler, error)) : lowerBlock();
  if (!finalizer) return lowerGuarded();
  const finalize = (): void => {
    // A finalizer that ends normally leaves the statement's value alone.
    const saved = cx.completion === NONE ? NONE : cx.copy(cx.completion, finalizer);
    resetCompletion(cx, finalizer);
    lowerStatement(cx, finalizer);
    if (saved !== NONE) cx.copyInto(cx.completion, saved, finalizer);
  };
  withCleanup(cx, node, lowerGuarded, finalize);
  finalize();
}

function lowerWith(cx: Context, node: ESTree.WithStatement): void {
  const object = cx.intrinsic('toObject', [lowerExpression(cx, node.object)], node);
  const holder = cx.hidden(HIDDEN.object, cx.scopeOf(node));
  inScope(cx, node, () => lowerStatement(cx, node.body), new Map([[holder, object]]));
}

function lowerLabelled(cx: Context, node: ESTree.LabeledStatement, outer: readonly string[]): void {
  const labels = [...outer, node.label.name];
  const done = cx.newBlock();
  withExit(cx, { labels, takesPlainBreak: false, onBreak: done }, () => lowerStatement(cx, node.body, labels));
  cx.continueIn(done);
}

function lowerDefaultExport(cx: Context, node: ESTree.ExportDefaultDeclaration): void {
  const { declaration } = node;
  if (declaration.type === 'FunctionDeclaration') return;
  const isClass = declaration.type === 'ClassDeclaration';
  const value = isClass ? lowerClass(cx, declaration) : lowerExpression(cx, declaration);
  initializeVariable(cx, (isClass ? declaration.id?.name : undefined) ?? HIDDEN.defaultExport, value, node);
}

function lowerReturnStatement(cx: Context, node: ESTree.ReturnStatement): void {
  if (!node.argument) return lowerReturn(cx, NONE, node);
  const value = lowerExpression(cx, node.argument);
  lowerReturn(cx, cx.coroutine?.flavor === 'asyncGenerator' ? lowerAwait(cx, value, node) : value, node);
}

/** `labels` are those that stand directly before the statement. */
export function lowerStatement(cx: Context, node: Statement, labels: readonly string[] = []): void {
  const outer = cx.statement;
  if (cx.unit.options.linker?.notes) cx.statement = cx.site(node);
  lowerByType(cx, node, labels);
  cx.statement = outer;
}

function lowerByType(cx: Context, node: Statement, labels: readonly string[]): void {
  switch (node.type) {
    case 'ExpressionStatement': {
      const value = lowerExpression(cx, node.expression);
      if (cx.completion !== NONE) cx.move(cx.completion, value, node);
      return pullElements(cx, node);
    }
    case 'VariableDeclaration':
      return lowerDeclaration(cx, node);
    case 'ReturnStatement':
      return lowerReturnStatement(cx, node);
    case 'BlockStatement':
      return inScope(cx, node, () => lowerStatements(cx, node.body));
    case 'IfStatement':
      resetCompletion(cx, node);
      return lowerIf(
        cx,
        node.test,
        () => lowerBranch(cx, node.consequent),
        () => lowerBranch(cx, node.alternate),
      );
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      resetCompletion(cx, node);
      return lowerLoop(cx, node, labels);
    case 'SwitchStatement':
      resetCompletion(cx, node);
      return lowerSwitch(cx, node);
    case 'TryStatement':
      resetCompletion(cx, node);
      return lowerTry(cx, node);
    case 'WithStatement':
      resetCompletion(cx, node);
      return lowerWith(cx, node);
    case 'LabeledStatement':
      return lowerLabelled(cx, node, labels);
    case 'BreakStatement':
    case 'ContinueStatement':
      return lowerJump(cx, node);
    case 'ThrowStatement':
      return cx.throw(lowerExpression(cx, node.argument), node);
    case 'FunctionDeclaration':
      if (cx.unit.analysis.alsoVar.has(node))
        assignVar(cx, node.id.name, cx.fetch(cx.hidden(node.id.name), node), node);
      return;
    case 'ClassDeclaration':
      return void initializeVariable(cx, node.id.name, lowerClass(cx, node), node);
    case 'ExportNamedDeclaration':
      if (node.declaration) lowerStatement(cx, node.declaration);
      return;
    case 'ExportDefaultDeclaration':
      return lowerDefaultExport(cx, node);
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'EmptyStatement':
    case 'DebuggerStatement':
      return;
    default:
      lowerUnsupported(cx, node);
  }
}
