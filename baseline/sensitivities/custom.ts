import { typesOf, type TypeName } from '../domains/types.ts';
import type { Value } from '../domains/values.ts';
import { Context, type Call, type Sensitivity } from './sensitivity.ts';

/** What a custom sensitivity is shown of a value. */
export interface ValueView {
  readonly types: readonly TypeName[];
  /** If the value is certainly one primitive. */
  readonly constant?: { readonly value: unknown };
  /** A name for each object that it may be. */
  readonly objects: readonly string[];
}

/** What a custom sensitivity is shown of a call. */
export interface CallView {
  /** `key` names the call site. A call that the host makes has no site. */
  readonly site?: { readonly key: string; readonly file: string };
  readonly callee: { readonly name: string; readonly file: string };
  readonly receiver: ValueView;
  readonly args: readonly ValueView[];
}

/**
 * A sensitivity of the user's. A context is a list of strings, and calls with the same list share one analysis. Any
 * choice is sound. The analysis ends if the lists that can arise are finitely many.
 */
export interface CustomSensitivity {
  enter(caller: readonly string[], call: CallView): readonly string[];
  /** The part of a context that tells apart the objects made in it. By default all of it. */
  allocate?(context: readonly string[]): readonly string[];
}

const viewOfValue = (value: Value): ValueView => ({
  types: typesOf(value),
  constant: value.isConstant ? { value: value.constant } : undefined,
  objects: value.objects.map(({ traits }) => traits.name ?? `${traits.class} ${traits.site?.key}`),
});

const viewOfCall = ({ site, fn, receiver, args }: Call): CallView => ({
  site: site && { key: site.key, file: site.file.name },
  callee: { name: fn.name, file: fn.site.file.name },
  receiver: viewOfValue(receiver),
  args: args.leading.map(viewOfValue),
});

export const fromCustom = (custom: CustomSensitivity): Sensitivity => ({
  enter: (caller, call) => new Context(custom.enter(caller.parts, viewOfCall(call))),
  allocate: (context) => (custom.allocate ? new Context(custom.allocate(context.parts)) : context),
});
