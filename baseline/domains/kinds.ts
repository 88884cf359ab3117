import type { Label } from './labels.ts';
import { NULLISH, Value } from './values.ts';

const MAX_OBJECT_KINDS = 6;

const roughKind = (label: Label): unknown => (label.isCallable ? 'function' : label.traits.class === 'Array');

const fineKind = (label: Label): unknown =>
  label.isCallable ? 'function' : label.initial ? label : (label.traits.constructedBy ?? label.traits.class);

function groupBy(labels: readonly Label[], kindOf: (label: Label) => unknown): Label[][] {
  const groups = new Map<unknown, Label[]>();
  for (const label of labels) {
    const group = groups.get(kindOf(label));
    if (group) group.push(label);
    else groups.set(kindOf(label), [label]);
  }
  return [...groups.values()];
}

/** Parts that together make up the value, and that type tests tend to tell apart. With `each`, a few objects come one by one. */
export function kindsOf(value: Value, each = false): Value[] {
  if (value.objects.length === 0 || value.onlyObject) return [value];
  let groups = groupBy(value.objects, each && value.objects.length <= MAX_OBJECT_KINDS ? (label) => label : fineKind);
  if (groups.length > MAX_OBJECT_KINDS) groups = groupBy(value.objects, roughKind);
  const primitives = [
    Value.from({ flags: value.flags & NULLISH }),
    Value.ofStrings(value.strings),
    Value.from({ ...value, flags: value.flags & ~NULLISH, strings: undefined, objects: [] }),
  ];
  const kinds = [...primitives.filter((part) => !part.isBottom), ...groups.map((group) => Value.ofObjects(group))];
  return value.provenance ? kinds.map((kind) => kind.withProvenance(value.provenance)) : kinds;
}

/** Tells the parts that `kindsOf` gives apart, roughly: the host's objects, functions, other objects, primitives. */
export function nameOfKind({ objects: [label] }: Value): string {
  if (!label) return 'primitive';
  return label.isCallable ? 'function' : label.initial ? `host ${label.singleton ? label.id : ''}` : 'object';
}
