import type * as ESTree from 'estree';
import type { Register } from '../ir/instructions.ts';
import { HIDDEN, type PrivateName } from '../scopes/lexical-scope.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';

// A private field or method is an internal slot that holds its value. The slot of an accessor only marks the object.
// If the class can be evaluated again, a second slot tells which evaluation added the member.

function resolve(cx: Context, { name }: ESTree.PrivateIdentifier): PrivateName {
  const found = cx.scope.lookupPrivate(name);
  if (!found) throw new Error(`#${name} in ${cx.unit.file.name} was not analyzed`);
  return found;
}

const brandSlot = (slot: string): string => `${slot} brand`;

function hasMember(cx: Context, object: Register, { slot, scope }: PrivateName, at: Place): Register {
  const present = cx.intrinsic('hasSlot', [object], at, slot);
  const brand = scope.bindings.get(HIDDEN.brand);
  if (!brand) return present;
  const isOwnBrand = (): Register =>
    cx.binary('===', cx.intrinsic('slot', [object], at, brandSlot(slot)), cx.fetch(brand, at), at);
  return cx.choose(present, isOwnBrand, () => cx.constant(false, at), at);
}

function requireMember(cx: Context, object: Register, node: ESTree.PrivateIdentifier, at: Place): PrivateName {
  const name = resolve(cx, node);
  cx.unless(hasMember(cx, object, name, at), () => cx.throwError('TypeError', at));
  return name;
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
  const { slot, kind } = requireMember(cx, object, node, at);
  return kind === 'accessor' ? callAccessor(cx, 'get', node, object, [], at) : cx.intrinsic('slot', [object], at, slot);
}

export function writePrivate(
  cx: Context,
  object: Register,
  node: ESTree.PrivateIdentifier,
  value: Register,
  at: Place,
): Register {
  const { slot, kind } = requireMember(cx, object, node, at);
  if (kind === 'field') cx.intrinsic('setSlot', [object, value], at, slot);
  else callAccessor(cx, 'set', node, object, [value], at);
  return value;
}

export function hasPrivate(cx: Context, object: Register, node: ESTree.PrivateIdentifier): Register {
  cx.unless(cx.intrinsic('isObject', [object], node), () => cx.throwError('TypeError', node));
  return hasMember(cx, object, resolve(cx, node), node);
}

/** `mayExist`: a base constructor can return an old object, which may have the member already. */
export function addPrivate(
  cx: Context,
  object: Register,
  node: ESTree.PrivateIdentifier,
  value: Register,
  mayExist: boolean,
): void {
  const name = resolve(cx, node);
  const { slot } = name;
  const brand = name.scope.bindings.get(HIDDEN.brand);
  if (mayExist) {
    cx.ifElse(cx.intrinsic('hasSlot', [object], node, slot), () => {
      cx.ifElse(hasMember(cx, object, name, node), () => cx.throwError('TypeError', node));
      const dropped = `the #${node.name} that another evaluation of the same class gave to the object`;
      if (brand) cx.intrinsic('cut', [cx.constant(dropped, node)], node, 'unmodelled');
    });
  }
  cx.intrinsic('setSlot', [object, value], node, slot);
  if (brand) cx.intrinsic('setSlot', [object, cx.fetch(brand, node)], node, brandSlot(slot));
}
