import type { ts } from 'ts-morph';
import type { SurfaceBuilder } from './builder.ts';
import { FunctionWriter } from './functions.ts';
import { STORE } from './outcomes.ts';

/** How many arguments an event has that the declarations lack. */
const UNDECLARED_ARGUMENTS = 3;

/** What the program pushes into a stream, or destroys it with, comes out of it again. */
const OWN_ARGUMENTS = new Map([
  ['data', ['streamChunk(emitter)']],
  ['error', [`$either(failureOf(${STORE}),failureOf(emitter))`]],
]);

/** A function that calls a listener as the host would, by the declared overloads of `on`. */
export function emitterSource(builder: SurfaceBuilder, name: string, types: readonly ts.Type[]): string {
  const writer = new FunctionWriter(builder, name);
  const callWith = (args: readonly string[]): string => `$call(${['listener', 'emitter', ...args].join(',')})`;
  const eventsByCall = new Map<string, string[]>();
  for (const [event, listeners] of new Map([['error', []], ...declaredEvents(builder, types)])) {
    const declared = listeners.length > 0 ? writer.callbackArguments(listeners) : [];
    const own = OWN_ARGUMENTS.get(event) ?? [];
    const call = callWith([...own, ...declared.slice(own.length)]);
    eventsByCall.set(call, [...(eventsByCall.get(call) ?? []), event]);
  }
  const cases = [...eventsByCall].map(
    ([call, events]) => `${events.map((event) => `case ${JSON.stringify(event)}:`).join('')}return ${call};`,
  );
  const otherwise = callWith(Array<string>(UNDECLARED_ARGUMENTS).fill(`kept(${STORE})`));
  return `function(event,listener,emitter){switch(event){${cases.join('')}default:${otherwise}}}`;
}

/** The first type that declares an event decides its listener's signature. */
function declaredEvents({ declarations }: SurfaceBuilder, types: readonly ts.Type[]): Map<string, ts.Signature[]> {
  const events = new Map<string, ts.Signature[]>();
  const overloads = ['on', 'addListener', 'once'].flatMap((method) =>
    types.flatMap((type) => declarations.member(type, method)?.type.getCallSignatures() ?? []),
  );
  for (const overload of overloads) {
    const [event, listener] = declarations.parameters(overload);
    const signatures = declarations.alternatives(listener).flatMap((type) => type.getCallSignatures());
    for (const name of declarations.alternatives(event)) {
      if (name.isStringLiteral() && signatures.length > 0 && !events.has(name.value))
        events.set(name.value, signatures);
    }
  }
  return events;
}
