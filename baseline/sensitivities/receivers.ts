import { Context, topParts, type Call, type Sensitivity } from './sensitivity.ts';

const GLOBAL = new Context(['global']);

/** The receiver, the receiver of the call that made it, and so on. Undefined for the global object. */
function receiverChain(caller: Context, { receiver, newTarget, site, heapContextOf }: Call): Context | undefined {
  // A new object does not exist yet, but this is the address that it gets.
  if (newTarget.objects.length > 0) return caller.push(`new ${site?.key}`, Infinity);
  const object = receiver.objects.at(0);
  if (!object || object.traits.name === 'globalThis') return undefined;
  const made = heapContextOf(object);
  const namesSite = object.traits.constructedBy && made.parts.length > 0;
  return namesSite
    ? made
    : made.push(object.singleton ? `#${object.id}` : `@${(object.family ?? object).id}`, Infinity);
}

/** Distinguishes calls by a chain of `k` receivers, and objects by the first `h`. */
export const objectSensitive = (k: number, h: number): Sensitivity => ({
  enter: (caller, call) => (receiverChain(caller, call) ?? GLOBAL).truncate(k),
  allocate: topParts(h),
  splitsReceivers: true,
});

/** The same, but plain calls would all share the global object, so there the call site stands in for it. */
export const mixed = (k: number, h: number): Sensitivity => ({
  ...objectSensitive(k, h),
  enter: (caller, call) => receiverChain(caller, call)?.truncate(k) ?? caller.push(call.site?.key ?? '', k),
});
