import type * as ESTree from 'estree';
import type { KeyOperand, Register } from '../ir/instructions.ts';
import { receiverFunction } from '../scopes/lexical-scope.ts';
import { staticKey } from '../scopes/syntax-facts.ts';
import { lowerChainLink, type Chain } from './calls.ts';
import { exitIfNullish } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerDefined } from './defines.ts';
import { lowerExpression } from './expressions.ts';
import { wellKnownSymbol } from './intrinsic-calls.ts';
import { readPrivate, writePrivate } from './private-names.ts';
import { assignVariable, certainBinding, readThis, readVariable } from './variables.ts';

/** A variable or property whose object and key have been evaluated. */
export interface Reference {
  read(): Register;
  /** Returns the register that holds the value from now on. */
  write(value: Register): Register;
}

export interface MemberReference extends Reference {
  readonly receiver: Register;
}

/** What is evaluated between making a reference and its last use. */
type Later = readonly (ESTree.Node | null | undefined)[];

function lowerKey(cx: Context, node: ESTree.MemberExpression, later: Later): KeyOperand {
  const { property, computed } = node;
  return staticKey(property, computed) ?? cx.keep(lowerExpression(cx, property as ESTree.Expression), later, property);
}

function lowerBase(cx: Context, node: ESTree.MemberExpression, later: Later, chain: Chain | undefined): Register {
  const object = lowerChainLink(cx, node.object as ESTree.Expression, chain);
  if (node.optional && chain) exitIfNullish(cx, object, chain.skipped, node);
  return cx.isVariable(object) ? cx.keep(object, node.computed ? [node.property, ...later] : later, node) : object;
}

function superReference(cx: Context, node: ESTree.MemberExpression, later: Later): MemberReference {
  const { home = '', scope } = receiverFunction(cx.fn);
  const receiver = readThis(cx, node.object);
  const name = lowerKey(cx, node, later);
  const key = (): Register =>
    typeof name === 'string' ? cx.constant(name, node) : cx.intrinsic('toKey', [name], node);
  const base = (): Register => {
    const parent = cx.intrinsic('getPrototype', [cx.fetch(cx.hidden(home, scope), node)], node);
    return cx.intrinsic('toObject', [parent], node);
  };
  return {
    receiver,
    read: () => cx.intrinsic('get', [base(), key(), receiver], node),
    write: (value) => {
      const succeeded = cx.intrinsic('set', [base(), key(), value, receiver], node);
      if (cx.strict) cx.unless(succeeded, () => cx.throwError('TypeError', node));
      return value;
    },
  };
}

/** `namespace.name`, read straight from the variable of the module that exports it. */
export function readThroughNamespace(
  cx: Context,
  node: ESTree.MemberExpression,
): { value: Register; receiver(): Register } | undefined {
  const { object, property, computed } = node;
  const { imports } = cx.unit.options;
  const binding = imports && object.type === 'Identifier' ? certainBinding(cx, object.name) : undefined;
  if (!imports || binding?.kind !== 'import') return undefined;
  const name = staticKey(property, computed);
  const value = name === undefined ? undefined : imports.readNamespaceMember(cx, binding, name, node);
  return value === undefined
    ? undefined
    : { value, receiver: () => imports.readNamespaceReceiver(cx, binding, object) };
}

export function memberReference(
  cx: Context,
  node: ESTree.MemberExpression,
  later: Later,
  chain?: Chain,
): MemberReference {
  if (node.object.type === 'Super') return superReference(cx, node, later);
  const receiver = lowerBase(cx, node, later, chain);
  const { property } = node;
  if (property.type === 'PrivateIdentifier') {
    return {
      receiver,
      read: () => readPrivate(cx, receiver, property, node),
      write: (value) => writePrivate(cx, receiver, property, value, node),
    };
  }
  const key = lowerKey(cx, node, later);
  return {
    receiver,
    read: () => cx.get(receiver, key, node),
    write: (value) => {
      cx.set(receiver, key, value, cx.strict, node);
      return value;
    },
  };
}

export function lowerMember(cx: Context, node: ESTree.MemberExpression, chain?: Chain): Register {
  return (
    wellKnownSymbol(cx, node) ??
    lowerDefined(cx, node) ??
    readThroughNamespace(cx, node)?.value ??
    memberReference(cx, node, [], chain).read()
  );
}

export function lowerReference(cx: Context, node: ESTree.Expression, later: Later): Reference {
  if (node.type === 'MemberExpression') return memberReference(cx, node, later);
  if (node.type === 'Identifier') {
    return { read: () => readVariable(cx, node), write: (value) => assignVariable(cx, node, value) };
  }
  // Sloppy code may assign to a call, and fails only when it does.
  const result = lowerExpression(cx, node);
  cx.throwError('ReferenceError', cx.range);
  return { read: () => result, write: (value) => value };
}

export function deleteMember(cx: Context, node: ESTree.MemberExpression, chain?: Chain): Register {
  if (node.object.type !== 'Super')
    return cx.delete(lowerBase(cx, node, [], chain), lowerKey(cx, node, []), cx.strict, node);
  readThis(cx, node.object);
  lowerKey(cx, node, []);
  cx.throwError('ReferenceError', node);
  return cx.constant(false, node);
}
