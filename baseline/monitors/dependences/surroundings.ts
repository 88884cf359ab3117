import type { Block, IRFunction } from '../../../frontend/ir/functions.ts';
import type { Frame } from '../../semantics/frame.ts';

export const isCaught = ({ handler }: Block): boolean =>
  handler !== undefined && (!!handler.catches || isCaught(handler));

export const runsJob = ({ step }: Frame): boolean => step?.op === 'intrinsic' && step.name === 'runJob';

const isInLoop = ({ plan, block }: Frame): boolean => plan.shape.loopOf[block.index] !== undefined;

/** What lies around the calls of each function: a loop, or a `catch`. */
export class Surroundings {
  readonly #callees = new Map<IRFunction, Set<IRFunction>>();
  readonly #calledInLoop = new Set<IRFunction>();
  readonly #calledInTry = new Set<IRFunction>();

  /** Models are seen through as far as they are inlined. One that is not may have been called from anywhere. */
  noteCall(caller: Frame, callee: IRFunction): void {
    let frame = caller;
    for (; frame.fn.role === 'glue'; frame = frame.caller) {
      if (isInLoop(frame) || runsJob(frame) || (!frame.caller && frame.origin)) this.#calledInLoop.add(callee);
      if (runsJob(frame) || !frame.caller) return;
    }
    if (isInLoop(frame)) this.#calledInLoop.add(callee);
    if (isCaught(frame.block)) this.#calledInTry.add(callee);
    const callees = this.#callees.get(frame.fn);
    if (callees) callees.add(callee);
    else this.#callees.set(frame.fn, new Set([callee]));
  }

  /** The functions that lie on a cycle of the program's control flow: of a loop, of recursion or of the event loop. */
  repeated(): Set<IRFunction> {
    const callers = new Map<IRFunction, number>();
    for (const callees of this.#callees.values())
      for (const callee of callees) callers.set(callee, (callers.get(callee) ?? 0) + 1);
    // What a topological sort cannot place is recursive, or is called by what is.
    const sorted = [...this.#callees.keys()].filter((fn) => !callers.has(fn));
    for (const fn of sorted) {
      for (const callee of this.#callees.get(fn) ?? []) {
        callers.set(callee, callers.get(callee)! - 1);
        if (callers.get(callee) === 0) sorted.push(callee);
      }
    }
    return this.#below([...this.#calledInLoop, ...[...callers.keys()].filter((fn) => callers.get(fn)! > 0)]);
  }

  /** The functions whose exceptions a caller may catch. */
  guarded(): Set<IRFunction> {
    return this.#below(this.#calledInTry);
  }

  #below(roots: Iterable<IRFunction>): Set<IRFunction> {
    const reached = new Set(roots);
    for (const fn of reached) for (const callee of this.#callees.get(fn) ?? []) reached.add(callee);
    return reached;
  }
}
