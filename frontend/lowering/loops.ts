import type * as ESTree from 'estree';
import type { Register } from '../ir/instructions.ts';
import { exitIfNullish, lowerCondition } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerExpression } from './expressions.ts';
import type { Draft } from './finish.ts';
import { withCleanup, withExit } from './jumps.ts';
import { assignPattern } from './patterns.ts';
import { inScope, renewScope } from './scope-entry.ts';
import { lowerDeclaration, lowerStatement } from './statements.ts';
import { closeAsyncIterator, lowerAwait } from './suspension.ts';

type ForEach = ESTree.ForInStatement | ESTree.ForOfStatement;
export type Loop = ESTree.WhileStatement | ESTree.DoWhileStatement | ESTree.ForStatement | ForEach;

function lowerBody(cx: Context, node: Loop, labels: readonly string[], onBreak: Draft, onContinue: Draft): void {
  withExit(cx, { labels, takesPlainBreak: true, onBreak, onContinue }, () => lowerStatement(cx, node.body));
}

function lowerWhile(
  cx: Context,
  node: ESTree.WhileStatement | ESTree.DoWhileStatement,
  labels: readonly string[],
): void {
  const [test, body, done] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  cx.jump(node.type === 'WhileStatement' ? test : body);
  cx.start(test);
  lowerCondition(cx, node.test, body, done);
  cx.start(body);
  lowerBody(cx, node, labels, done, test);
  cx.jump(test);
  cx.start(done);
}

function lowerFor(cx: Context, node: ESTree.ForStatement, labels: readonly string[]): void {
  const { init } = node;
  const [body, update, done] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  const renew = (): void => {
    if (init?.type === 'VariableDeclaration' && init.kind === 'let') renewScope(cx, cx.scope, node);
  };
  const closuresBefore = cx.closureCount;
  if (init?.type === 'VariableDeclaration') lowerDeclaration(cx, init);
  else if (init) lowerExpression(cx, init);
  // Only a closure made in the head can tell the first iteration's variables from the head's.
  if (cx.closureCount > closuresBefore) renew();
  const test = cx.continueIn();
  if (node.test) lowerCondition(cx, node.test, body, done);
  else cx.jump(body);
  cx.start(body);
  lowerBody(cx, node, labels, done, update);
  cx.continueIn(update);
  renew();
  if (node.update) lowerExpression(cx, node.update);
  cx.jump(test);
  cx.start(done);
}

const lowerSubject = (cx: Context, node: ForEach): Register =>
  inScope(cx, node.left, () => lowerExpression(cx, node.right));

function inIteration(cx: Context, node: ForEach, value: Register, lowerRest: () => void): void {
  const { left } = node;
  const target = left.type === 'VariableDeclaration' ? left.declarations[0].id : left;
  const mode = left.type === 'VariableDeclaration' && left.kind !== 'var' ? 'initialize' : 'assign';
  inScope(cx, node, () => {
    // The key of a `for-in` has been split already.
    assignPattern(cx, target, value, mode, node.type === 'ForOfStatement');
    lowerRest();
  });
}

function lowerForIn(cx: Context, node: ESTree.ForInStatement, labels: readonly string[]): void {
  const [next, body, update, done] = [cx.newBlock(), cx.newBlock(), cx.newBlock(), cx.newBlock()];
  const { left } = node;
  if (left.type === 'VariableDeclaration' && left.declarations[0].init) {
    inScope(cx, node, () => lowerDeclaration(cx, left));
  }
  const subject = lowerSubject(cx, node);
  exitIfNullish(cx, subject, done, node);
  const object = cx.intrinsic('toObject', [subject], node);
  const keys = cx.helper('enumerateKeys', [object], node);
  const index = cx.constant(0, node);
  const test = cx.continueIn();
  cx.branch(cx.binary('<', index, cx.get(keys, 'length', node), node), next, done);
  cx.start(next);
  const key = cx.get(keys, index, node);
  cx.assume(key, { kind: 'typeof', type: 'string' }, true, node);
  cx.split(key);
  cx.branch(cx.binary('in', key, object, node), body, update);
  cx.start(body);
  inIteration(cx, node, key, () => lowerBody(cx, node, labels, done, update));
  cx.continueIn(update);
  cx.move(index, cx.unary('increment', index, node), node);
  cx.jump(test);
  cx.start(done);
}

function lowerForOf(cx: Context, node: ESTree.ForOfStatement, labels: readonly string[]): void {
  const [body, broken, done] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  const record = cx.helper(node.await ? 'getAsyncIterator' : 'getIterator', [lowerSubject(cx, node)], node);
  const close = (thrown: boolean): void => {
    if (node.await) closeAsyncIterator(cx, record, thrown, node);
    else cx.helper(thrown ? 'closeIteratorAfterThrow' : 'closeIterator', [record], node);
  };
  const step = cx.continueIn();
  const hasNext = node.await
    ? cx.helper('acceptIteratorResult', [record, lowerAwait(cx, cx.helper('callNext', [record], node), node)], node)
    : cx.helper('stepIterator', [record], node);
  cx.branch(hasNext, body, done);
  cx.start(body);
  const value = cx.helper('iteratorValue', [record], node);
  withCleanup(cx, node, () => inIteration(cx, node, value, () => lowerBody(cx, node, labels, broken, step)), close);
  cx.jump(step);
  cx.start(broken);
  close(false);
  cx.continueIn(done);
}

export function lowerLoop(cx: Context, node: Loop, labels: readonly string[]): void {
  if (node.type === 'ForStatement') inScope(cx, node, () => lowerFor(cx, node, labels));
  else if (node.type === 'ForInStatement') lowerForIn(cx, node, labels);
  else if (node.type === 'ForOfStatement') lowerForOf(cx, node, labels);
  else lowerWhile(cx, node, labels);
}
