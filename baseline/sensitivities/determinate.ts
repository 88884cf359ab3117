import type { Label } from '../domains/labels.ts';
import { NULLISH, type Value } from '../domains/values.ts';
import { Context, type Call, type Sensitivity } from './sensitivity.ts';

const VAGUE = '*';
/** Later arguments are rarely what a function's behaviour turns on. */
const MAX_ARGUMENTS = 8;
const MAX_TEXT_LENGTH = 64;

/** Instances of one constructor behave alike, and so do the host's objects. */
function nameOf(label: Label): string {
  if (label.isCallable) return `#${label.id}`;
  if (label.initial) return 'built-in';
  return label.traits.constructedBy ? `new ${label.family!.id}` : `#${label.id}`;
}

/** Names a value that is one constant or one kind of object. */
function signature(value: Value): string {
  const { objects } = value;
  if (objects.length === 0) {
    if (!value.isConstant) return VAGUE;
    const { constant } = value;
    if (typeof constant !== 'string') return String(constant);
    return constant.length <= MAX_TEXT_LENGTH ? `'${constant}` : VAGUE;
  }
  if (value.withoutFlags(NULLISH).mayBePrimitive) return VAGUE;
  const name = nameOf(objects[0]);
  return objects.every((label, i) => i === 0 || nameOf(label) === name) ? name : VAGUE;
}

/** Names only what decides which code runs: a function, or a property name. */
function coarseSignature({ objects, strings }: Value): string {
  if (objects.length === 1 && objects[0].isCallable) return `#${objects[0].id}`;
  return strings?.single?.slice(0, MAX_TEXT_LENGTH) ?? VAGUE;
}

function partsOf({ callee, receiver, args, site, newTarget }: Call, coarseness: number): string[] | undefined {
  const closure = signature(callee);
  const leading = args.leading.length > MAX_ARGUMENTS ? args.leading.slice(0, MAX_ARGUMENTS) : args.leading;
  const where = site?.key ?? '';
  if (coarseness >= 2) return coarseness === 2 ? [closure, where, ...leading.map(coarseSignature)] : [where];
  const parts = [closure, signature(receiver), ...leading.map(signature)];
  if (coarseness === 1) return [where, ...parts];
  if (parts.includes(VAGUE) || !args.isExact) return undefined;
  return newTarget.objects.length > 0 ? [where, ...parts] : parts;
}

/**
 * From fine to coarse, a context for: the closure and all its arguments, if each is one constant or one kind of object;
 * the site and those that are; the site, the closure, and its function and name arguments; the site alone. The first
 * kind causes no floods, so there may be many. Objects are kept apart by the whole context.
 */
export const determinate: Sensitivity = {
  enter(_, call, coarseness) {
    const parts = partsOf(call, coarseness);
    return parts && new Context(parts);
  },
  allocate: (context) => context,
  limits: [96, 16, 16, 8],
  followsDeterminacy: true,
};
