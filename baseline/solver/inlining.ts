import type { Value } from '../domains/values.ts';
import type { Frame } from '../semantics/frame.ts';
import type { Invocation } from '../semantics/machine.ts';
import {
  MAX_EXACT_DEPTH,
  MAX_EXACT_OBJECTS,
  MAX_INITIALIZER_SIZE,
  MAX_INLINED_DEPTH,
  MAX_PREDICATE_SIZE,
} from '../../configs/thresholds.ts';
import type { InlineCall } from './inline-call.ts';
import type { Plans } from './plans.ts';

const isLarge = (value: Value): boolean => value.objects.length > MAX_EXACT_OBJECTS;

/** Whether exact code may inline the call, fuel aside. `calls` are those under way, outermost first. */
export function suitsExactExecution({ fn, receiver, args }: Invocation, calls: readonly InlineCall[]): boolean {
  if (calls.length >= MAX_EXACT_DEPTH || isLarge(receiver) || args.leading.some(isLarge)) return false;
  // Recursion is followed only while the way back into the function is certain, or else once.
  let isUncertain = false;
  let uncertainReturns = 0;
  for (let i = calls.length - 1; i >= 0 && !calls[i].invocation.fn.isTopLevel; i--) {
    isUncertain ||= calls[i].isUncertain;
    if (isUncertain && calls[i].invocation.fn === fn && ++uncertainReturns > 1) return false;
  }
  return true;
}

/**
 * Glue is inlined, unless one uncertain call of it would lead to another. Given `plans`, so is a small function that a
 * guard calls: a summary would mix the kinds that the guard is trying to tell apart. And so is a part of a constructor,
 * such as a base class's: the new object would otherwise escape before it has its properties.
 */
export function suitsInliningInRegion(
  { fn, isJob, isAlternative, receiver, callee, newTarget }: Invocation,
  caller: Frame,
  plans: Plans | undefined,
): boolean {
  if (isJob || (isAlternative && caller.isAlternative)) return false;
  let depth = 0;
  let isTest = false;
  for (let frame: Frame | undefined = caller; frame; frame = frame.caller) {
    if (frame.fn === fn) return false;
    if (frame.caller && frame.fn.role !== 'glue') depth++;
    isTest ||= frame.isTesting;
  }
  if (fn.role === 'glue') return true;
  if (!plans || isAlternative || depth >= MAX_INLINED_DEPTH) return false;
  const made = receiver.onlyObject;
  const isSuperCall = newTarget.objects.length > 0 && !callee.includes(newTarget);
  const initializes = isSuperCall || (made?.isRecent && made.traits.constructedBy !== undefined);
  if (!initializes && !isTest) return false;
  const { size, shape } = plans.forInlining(fn);
  if (initializes) return size <= MAX_INITIALIZER_SIZE;
  return size <= MAX_PREDICATE_SIZE && shape.loopOf.every((loop) => !loop);
}
