import type * as ESTree from 'estree';
import type { Register } from '../ir/instructions.ts';
import type { LexicalScope } from '../scopes/lexical-scope.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import type { Draft } from './finish.ts';

interface JumpTarget {
  readonly labels: readonly string[];
  /** Whether a `break` without a label ends here. */
  readonly takesPlainBreak: boolean;
  readonly onBreak: Draft;
  readonly onContinue?: Draft;
}

/** Code that runs on every way out of a statement. It is lowered anew for each way, which keeps them apart. */
interface Cleanup {
  readonly emit: () => void;
  readonly handler: Draft | undefined;
  readonly scope: LexicalScope;
}

export type Exit = JumpTarget | Cleanup;

export function withExit(cx: Context, exit: Exit, lower: () => void): void {
  const outer = cx.exits;
  cx.exits = [...outer, exit];
  lower();
  cx.exits = outer;
}

/** Lowers `body`, with `cleanUp` on each jump, return or throw that leaves it, but not on its normal end. */
export function withCleanup(cx: Context, at: Place, body: () => void, cleanUp: (thrown: boolean) => void): void {
  const exit = { emit: () => cleanUp(false), handler: cx.handler, scope: cx.scope };
  cx.tryCatch(
    () => withExit(cx, exit, body),
    (exception) => {
      cleanUp(true);
      cx.throw(exception, at);
    },
  );
}

/** Runs the cleanups of all but the `depth` outermost exits, and then `arrive`. */
function unwind(cx: Context, depth: number, arrive: () => void): void {
  const { exits, handler, scope } = cx;
  for (let index = exits.length - 1; index >= depth; index--) {
    const exit = exits[index];
    if (!('emit' in exit)) continue;
    [cx.exits, cx.handler, cx.scope] = [exits.slice(0, index), exit.handler, exit.scope];
    cx.continueIn();
    exit.emit();
  }
  arrive();
  [cx.exits, cx.handler, cx.scope] = [exits, handler, scope];
}

export function lowerJump(cx: Context, node: ESTree.BreakStatement | ESTree.ContinueStatement): void {
  const targetIn = (exit: Exit): Draft | undefined => {
    if ('emit' in exit || (node.label ? !exit.labels.includes(node.label.name) : !exit.takesPlainBreak))
      return undefined;
    return node.type === 'BreakStatement' ? exit.onBreak : exit.onContinue;
  };
  const index = cx.exits.findLastIndex(targetIn);
  const target = index < 0 ? undefined : targetIn(cx.exits[index]);
  if (target) unwind(cx, index + 1, () => cx.jump(target));
  else cx.throwError('SyntaxError', node);
}

export function lowerReturn(cx: Context, value: Register, at: Place): void {
  const result = cx.exits.some((exit) => 'emit' in exit) ? cx.snapshot(value, at) : value;
  unwind(cx, 0, () => cx.leave(result, at));
}
