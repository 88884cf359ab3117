import type * as ESTree from 'estree';
import { NONE, type Register } from '../ir/instructions.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import { Coroutine } from './coroutine.ts';
import { lowerExpression } from './expressions.ts';
import { lowerReturn } from './jumps.ts';

// A generator's `resume` returns iterator results. That of an async generator returns steps for its driver: an
// `outcome` (`await`, `yield` or `return`) with an `operand`.

function coroutineOf(cx: Context): Coroutine {
  if (!cx.coroutine) throw new Error(`${cx.fn.scope.key} cannot be suspended`);
  return cx.coroutine;
}

function stepOf(cx: Context, outcome: 'await' | 'yield' | 'return', value: Register, at: Place): Register {
  const operand = value === NONE ? cx.constant(undefined, at) : value;
  return coroutineOf(cx).flavor === 'generator'
    ? cx.object(['value', 'done'], [operand, cx.constant(outcome === 'return', at)], at)
    : cx.object(['outcome', 'operand'], [cx.constant(outcome, at), operand], at);
}

/** The value that the function is resumed with, thrown or returned if the mode says so. */
function receive(cx: Context, mayReturn: boolean, at: Place): Register {
  const { mode, sent, flavor } = coroutineOf(cx);
  const value = cx.copy(sent, at);
  cx.ifElse(cx.equals(mode, 'throw', at), () => cx.throw(value, at));
  if (mayReturn) {
    cx.ifElse(cx.equals(mode, 'return', at), () => {
      lowerReturn(cx, flavor === 'asyncGenerator' ? lowerAwait(cx, value, at) : value, at);
    });
  }
  return value;
}

export function lowerAwait(cx: Context, value: Register, at: Place): Register {
  const coroutine = coroutineOf(cx);
  if (coroutine.flavor === 'async') cx.helper('resumeAfter', [value, coroutine.self], at);
  coroutine.suspend(coroutine.flavor === 'async' ? NONE : stepOf(cx, 'await', value, at));
  return receive(cx, false, at);
}

export function closeAsyncIterator(cx: Context, record: Register, thrown: boolean, at: Place): void {
  const close = (): void => {
    const method = cx.helper('iteratorMethod', [record, cx.constant('return', at)], at);
    cx.unless(cx.equals(method, undefined, at), () => {
      const result = lowerAwait(cx, cx.helper('callIteratorMethod', [record, method], at), at);
      cx.helper('checkIteratorResult', [result], at);
    });
  };
  // The first error wins.
  if (thrown) cx.tryCatch(close, () => {});
  else close();
}

function lowerDelegation(cx: Context, iterable: Register, at: Place): Register {
  const coroutine = coroutineOf(cx);
  const isAsync = coroutine.flavor === 'asyncGenerator';
  const record = cx.helper(isAsync ? 'getAsyncIterator' : 'openIterator', [iterable], at);
  const [mode, sent] = [cx.constant('next', at), cx.constant(undefined, at)];
  const [more, done] = [cx.newBlock(), cx.newBlock()];
  const loop = cx.continueIn();
  const method = cx.helper('iteratorMethod', [record, mode], at);
  cx.ifElse(cx.equals(method, undefined, at), () => {
    cx.ifElse(cx.equals(mode, 'return', at), () => lowerReturn(cx, isAsync ? lowerAwait(cx, sent, at) : sent, at));
    cx.ifElse(cx.equals(mode, 'throw', at), () => {
      if (isAsync) closeAsyncIterator(cx, record, false, at);
      else cx.helper('closeIterator', [record], at);
    });
    cx.throwError('TypeError', at);
  });
  const answer = cx.helper('callIteratorMethod', [record, method, sent], at);
  const result = cx.helper('checkIteratorResult', [isAsync ? lowerAwait(cx, answer, at) : answer], at);
  cx.branch(cx.get(result, 'done', at), done, more);

  cx.start(more);
  coroutine.suspend(isAsync ? stepOf(cx, 'yield', cx.get(result, 'value', at), at) : result);
  cx.copyInto(mode, coroutine.mode, at);
  cx.copyInto(sent, coroutine.sent, at);
  if (isAsync) {
    const throwInstead = (error: Register): void => {
      cx.copyInto(sent, error, at);
      cx.move(mode, cx.constant('throw', at), at);
    };
    cx.ifElse(cx.equals(mode, 'return', at), () =>
      cx.tryCatch(() => cx.move(sent, lowerAwait(cx, sent, at), at), throwInstead),
    );
  }
  cx.jump(loop);

  cx.start(done);
  const value = cx.get(result, 'value', at);
  cx.ifElse(cx.equals(mode, 'return', at), () => lowerReturn(cx, value, at));
  return value;
}

export function lowerYield(cx: Context, node: ESTree.YieldExpression): Register {
  const coroutine = coroutineOf(cx);
  const value = node.argument ? lowerExpression(cx, node.argument) : cx.constant(undefined, node);
  if (node.delegate) return lowerDelegation(cx, value, node);
  coroutine.suspend(stepOf(cx, 'yield', coroutine.flavor === 'generator' ? value : lowerAwait(cx, value, node), node));
  return receive(cx, true, node);
}

/** Lowers the body of a generator, which starts to run on the first `next`. */
export function lowerGeneratorBody(cx: Context, flavor: 'generator' | 'asyncGenerator', lowerBody: () => void): void {
  const at = cx.range;
  const coroutine = (cx.coroutine = new Coroutine(cx, flavor));
  coroutine.suspend(NONE);
  cx.leave = (value, place): void => {
    if (flavor === 'generator') coroutine.setState('done');
    cx.return(stepOf(cx, 'return', value, place), place);
  };
  if (flavor === 'asyncGenerator') return lowerBody();
  cx.tryCatch(
    () => {
      receive(cx, true, at);
      lowerBody();
    },
    (error) => {
      coroutine.setState('done');
      cx.throw(error, at);
    },
  );
}

/** Lowers all of an async function, whose outcome settles its promise. One that never waits needs no second part. */
export function lowerAsyncBody(cx: Context, waits: boolean, lowerBody: () => void): void {
  const at = cx.range;
  const promise = cx.helper('newPromise', [], at);
  if (waits) {
    cx.coroutine = new Coroutine(cx, 'async');
    cx.coroutine.promise = promise;
    cx.coroutine.suspend(NONE);
  }
  const settle = (helper: string, value: Register): void => {
    cx.helper(helper, value === NONE ? [promise] : [promise, value], at);
    cx.return(waits ? NONE : promise, at);
  };
  cx.leave = (value): void => {
    const { handler } = cx;
    cx.handler = undefined;
    cx.continueIn();
    settle('resolvePromise', value);
    cx.handler = handler;
  };
  cx.tryCatch(lowerBody, (error) => settle('rejectPromise', error));
}
