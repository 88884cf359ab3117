import type * as ESTree from 'estree';
import type { Range } from '../../source-file.ts';
import { markOf, type Draft } from './draft.ts';
import { followWith, holding, walk, walkAssigned, walkChildren, walkTarget } from './expressions.ts';
import { RESTORE_SITE } from './functions.ts';
import { isDirective, isInert, spanOf, type Node } from './nodes.ts';
import { CALLER, PREFIX, RECORDER, SITE, TEMPORARY } from './probes.ts';

/** Starts a branch at `at`, and returns the list that its statements are to be added to. */
function openBranch(draft: Draft, at: number): Range[] {
  const parts: Range[] = [];
  draft.within = draft.add({ kind: 'branch', start: at, end: at, parts });
  draft.insert(at, draft.statement(markOf(draft.within)));
  return parts;
}

/**
 * What follows a statement that may jump is a branch of its own. `branches` is `all` if the first statement starts one
 * too, and `none` at the top level, where modules hoist more than functions.
 */
export function walkStatements(
  draft: Draft,
  statements: readonly Node[],
  branches: 'later' | 'all' | 'none' = 'later',
): void {
  draft.under(draft.within, () => {
    let parts =
      branches === 'all' && statements.length > 0 ? openBranch(draft, spanOf(statements[0]).start) : undefined;
    statements.forEach((statement, index) => {
      const span = spanOf(statement);
      const { jumps } = draft.body;
      if (statement.type !== 'FunctionDeclaration') parts?.push(span);
      if (!isDirective(statement)) walk(draft, statement);
      const next = statements[index + 1] as Node | undefined;
      if (next && branches !== 'none' && draft.body.jumps > jumps) parts = openBranch(draft, span.end);
      // The next statement may now start with a parenthesis.
      else if (next?.type === 'ExpressionStatement' && draft.text[span.end - 1] !== ';') draft.insert(span.end, ';');
    });
  });
}

function walkBranch(draft: Draft, node: ESTree.Statement, whole = spanOf(node), effect = ''): void {
  const probe = draft.add({ kind: 'branch', ...whole, parts: [whole] });
  const mark = draft.statement(effect + markOf(probe));
  draft.under(probe, () => {
    if (node.type !== 'BlockStatement') return draft.surround(whole, `{${mark}`, '}', () => walk(draft, node));
    draft.insert(spanOf(node).start + 1, mark);
    walkStatements(draft, node.body);
  });
}

function walkExpressionStatement(draft: Draft, node: ESTree.ExpressionStatement): void {
  const { expression } = node;
  if (draft.body.isEvaluated || expression.type !== 'CallExpression') return walk(draft, expression);
  // TypeScript looks for `super()` as a statement of its own, to put parameter properties behind it.
  const isSuperCall = expression.callee.type === 'Super';
  walk(draft, expression, 'settled');
  draft.insert(spanOf(isSuperCall ? node : expression).end, isSuperCall ? `;${SITE}=0;` : `,${SITE}=0`);
}

function walkReturn(draft: Draft, node: ESTree.ReturnStatement): void {
  const { argument } = node;
  draft.body.jumps++;
  if (!draft.body.hasCaller) return argument ? walk(draft, argument) : undefined;
  if (!argument || isInert(argument)) {
    return draft.surround(spanOf(node), `{${RESTORE_SITE};`, '}', () => argument && walk(draft, argument));
  }
  const after = `),${RESTORE_SITE},${TEMPORARY}`;
  draft.surround(spanOf(argument), holding(argument), after, () => walk(draft, argument, 'settled'));
}

/** A finalizer may run after a `return` has put the site back, and has to do so again. */
function walkFinalizer(draft: Draft, node: ESTree.BlockStatement): void {
  const { start, end } = spanOf(node);
  const isLeaving = `${PREFIX}l`;
  draft.insert(start + 1, `let ${isLeaving}=${SITE}${draft.statement(`${SITE}=0`)}`);
  walkStatements(draft, node.body);
  if (draft.body.hasCaller) draft.insert(end - 1, `;${SITE}=${isLeaving}&&${CALLER}`);
}

function walkTry(draft: Draft, { block, handler, finalizer }: ESTree.TryStatement): void {
  walkStatements(draft, block.body);
  if (handler?.param) walkTarget(draft, handler.param);
  if (handler) walkBranch(draft, handler.body, spanOf(handler), `${SITE}=0,`);
  if (finalizer) walkFinalizer(draft, finalizer);
}

function walkForEach(draft: Draft, node: ESTree.ForInStatement | ESTree.ForOfStatement): void {
  walkAssigned(draft, node.left);
  const awaits = node.type === 'ForOfStatement' && node.await && draft.body.hasCaller;
  if (awaits) followWith(draft, node.right, `${SITE}=${CALLER}=0`);
  else walk(draft, node.right);
  walkBranch(draft, node.body);
}

export function walkStatement(draft: Draft, node: Node): void {
  switch (node.type) {
    case 'ExpressionStatement':
      return walkExpressionStatement(draft, node);
    case 'ReturnStatement':
      return walkReturn(draft, node);
    case 'BlockStatement':
      return walkStatements(draft, node.body);
    case 'IfStatement':
      walk(draft, node.test);
      walkBranch(draft, node.consequent);
      return node.alternate ? walkBranch(draft, node.alternate) : undefined;
    case 'ForStatement':
      for (const part of [node.init, node.test]) if (part) walk(draft, part);
      if (node.update) walk(draft, node.update);
      return walkBranch(draft, node.body);
    case 'WhileStatement':
      walk(draft, node.test);
      return walkBranch(draft, node.body);
    case 'DoWhileStatement':
      walkBranch(draft, node.body);
      return walk(draft, node.test);
    case 'ForInStatement':
    case 'ForOfStatement':
      return walkForEach(draft, node);
    case 'SwitchCase':
      if (node.test) walk(draft, node.test);
      return walkStatements(draft, node.consequent, 'all');
    case 'TryStatement':
      return walkTry(draft, node);
    case 'WithStatement':
      draft.surround(spanOf(node.object), `${RECORDER}.scope((`, '))', () => walk(draft, node.object));
      return walkBranch(draft, node.body);
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'ThrowStatement':
      draft.body.jumps++;
      return walkChildren(draft, node);
    default:
      if ((node.type as string) === 'TSModuleBlock') walkStatements(draft, (node as ESTree.Program).body, 'none');
      else walkChildren(draft, node);
  }
}
