import type * as ESTree from 'estree';
import type { Register } from '../ir/instructions.ts';
import { HIDDEN, type PrivateName } from '../scopes/lexical-scope.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';

// A private field or method is an internal slot that holds its value. The slot of an accessor only marks the object.

function resolve(cx: Context, { name }: ESTree.PrivateIdentifier): PrivateName {
  const found = cx.scope.lookupPrivate(name);
  if (!found) throw new Error(`#${name} in ${cx.unit.file.name} was not analyzed`);
  return found;
}

function checkBrand(cx: Context, object: Register, slot: string, at: Place): void {
  cx.unless(cx.intrinsic('hasSlot', [object], at, slot), () => cx.throwError('TypeError', at));
}

function callAccessor(
  cx: Context,
  kind: 'get' | 'set',
  node: ESTree.PrivateIdentifier,
  object: Register,
  args: Register[],
  at: Place,
): Register {
  const accessor = resolve(cx, node).scope.bindings.get(HIDDEN.privateMember(kind, node.name));
  if (accessor) return cx.call(cx.fetch(accessor, at), object, args, at);
  cx.throwError('TypeError', at);
  return cx.constant(undefined, at);
}

export function readPrivate(cx: Context, object: Register, node: ESTree.PrivateIdentifier, at: Place): Register {
  const { slot, kind } = resolve(cx, node);
  checkBrand(cx, object, slot, at);
  return kind === 'accessor' ? callAccessor(cx, 'get', node, object, [], at) : cx.intrinsic('slot', [object], at, slot);
}

export function writePrivate(
  cx: Context,
  object: Register,
  node: ESTree.PrivateIdentifier,
  value: Register,
  at: Place,
): Register {
  const { slot, kind } = resolve(cx, node);
  checkBrand(cx, object, slot, at);
  if (kind === 'field') cx.intrinsic('setSlot', [object, value], at, slot);
  else callAccessor(cx, 'set', node, object, [value], at);
  return value;
}

export function hasPrivate(cx: Context, object: Register, node: ESTree.PrivateIdentifier): Register {
  cx.unless(cx.intrinsic('isObject', [object], node), () => cx.throwError('TypeError', node));
  return cx.intrinsic('hasSlot', [object], node, resolve(cx, node).slot);
}

/** `mayExist`: a base constructor can return an old object, which may have the member already. */
export function addPrivate(
  cx: Context,
  object: Register,
  node: ESTree.PrivateIdentifier,
  value: Register,
  mayExist: boolean,
): void {
  const { slot } = resolve(cx, node);
  if (mayExist) cx.ifElse(cx.intrinsic('hasSlot', [object], node, slot), () => cx.throwError('TypeError', node));
  cx.intrinsic('setSlot', [object, value], node, slot);
}
