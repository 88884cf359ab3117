import type { Site } from '../../frontend/ir/sites.ts';
import { Arguments } from '../domains/arguments.ts';
import type { ObjectMap } from '../domains/object-maps.ts';
import { Value } from '../domains/values.ts';
import { joinHeaps } from '../heap/heap.ts';
import { call, callHelper } from './calls.ts';
import type { Machine } from './machine.ts';

/** In characters. A longer script is a library, and half of one would leave nothing certain for the scripts that use it. */
const MAX_HALF_LOADED = 4000;

const HALF_LOADED = 'what later scripts do if an error leaves this one half loaded';

interface Outcome {
  readonly returns: boolean;
  readonly thrown: Value;
  /** The heap at each error that may leave it. */
  readonly crashes: ObjectMap[];
  /** Where one of the errors comes from. */
  readonly cause: Site | undefined;
}

function attempt(machine: Machine, run: () => Value): Outcome {
  const { frame, heap } = machine;
  const { exit } = frame;
  const crashes: ObjectMap[] = [];
  let thrown = Value.BOTTOM;
  let cause: Site | undefined;
  frame.exit = {
    returns: (value) => exit.returns(value),
    throws(value): void {
      thrown = thrown.join(value);
      cause ??= machine.loading.cause;
      crashes.push(heap.snapshot());
    },
  };
  const returns = !run().isBottom;
  frame.exit = exit;
  return { returns, thrown, crashes, cause };
}

/**
 * Runs a script or an entry, and tells whether it may return. If the host survives an error that leaves it, what comes
 * later starts from the state at that error too.
 */
export function runTopLevel(machine: Machine, callee: Value, receiver: Value): Value {
  const { heap, loading, program, observations } = machine;
  const top = callee.objects[0].fn!.site;
  loading.begin(top.file);
  const outcome = attempt(machine, () => call(machine, callee, receiver, Arguments.NONE, 'call'));
  const { returns, thrown, crashes } = outcome;
  const reportFailure = loading.end();
  if (crashes.length === 0) return Value.of(returns);

  machine.scheduler.noteCrash();
  const normal = heap.snapshot();
  const crashed = crashes.reduceRight(joinHeaps);
  heap.restore(crashed);
  const survives = attempt(machine, () => callHelper(machine, 'reportUncaught', thrown)).returns;
  // A page survives any error, but a process only one that the program has chosen to handle.
  if (!returns && !(survives && program.host === 'node')) reportFailure();
  if (!survives) {
    heap.restore(returns ? normal : crashed);
  } else if (returns) {
    const survived = heap.snapshot();
    const last = program.entries.at(-1)?.site;
    const isLast = last?.file === top.file && last.start >= top.start && last.end <= top.end;
    const isFollowed = isLast || top.end - top.start <= MAX_HALF_LOADED;
    heap.restore(isFollowed ? joinHeaps(normal, survived) : normal);
    if (!isFollowed) observations.cuts.add(outcome.cause ?? top, 'uncaught-error', HALF_LOADED);
  }
  return Value.of(returns);
}
