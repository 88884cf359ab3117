import type { Value } from './domains/values.ts';
import type { Observations } from './observations.ts';
import type { Machine } from './semantics/machine.ts';

/** Notes a call of the program's that finds no method on an object which only a model describes. */
export function noteMissingMethod({ frame, observations, program }: Machine, callee: Value, receiver: Value): void {
  if (program.host === 'none' || frame.fn.role === 'glue' || callee.objects.some((label) => label.isCallable)) return;
  if (receiver.objects.some(({ initial, singleton }) => initial && !singleton))
    observations.barrenSites.add(frame.site!);
}

/** A call that has found none by the end is likelier a gap in the model than a fault of the program's. */
export function cutMissingMethods({ barrenSites, builtinCallSites, edges, cuts }: Observations): void {
  for (const site of barrenSites) {
    if (!builtinCallSites.has(site) && !edges.has(site))
      cuts.add(site, 'unmodelled', "the call of a method that the model of the host's object lacks");
  }
}
