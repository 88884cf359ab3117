import type * as ESTree from 'estree';
import { CALLEE, NEW_TARGET, THIS, type KeyOperand, type Register } from '../ir/instructions.ts';
import { HIDDEN, type Binding, type FunctionInfo } from '../scopes/lexical-scope.ts';
import { staticKey } from '../scopes/syntax-facts.ts';
import { isStatic, runsInPart } from '../scopes/walk-functions.ts';
import { forEachNode } from '../syntax/tree.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import { lowerExpression, lowerUnsupported } from './expressions.ts';
import { defineMember, lowerNamedValue, lowerPropertyKey } from './literals.ts';
import { addPrivate } from './private-names.ts';
import { inScope } from './scope-entry.ts';
import { lowerStatements } from './statements.ts';

type ClassNode = ESTree.ClassExpression | ESTree.ClassDeclaration | ESTree.MaybeNamedClassDeclaration;

function createConstructor(cx: Context, node: ClassNode, info: FunctionInfo): [Register, Register] {
  const parent = node.superClass ? lowerExpression(cx, node.superClass) : undefined;
  const inherited = parent === undefined ? undefined : cx.helper('inheritedPrototype', [parent], node);
  const prototype =
    inherited === undefined ? cx.object([], [], node.body) : cx.intrinsic('create', [inherited], node.body, 'Object');
  const constructor = cx.closureOf(info);
  if (parent !== undefined) {
    cx.unless(cx.equals(parent, null, node), () => cx.intrinsic('setPrototype', [constructor, parent], node));
  }
  cx.defineData(constructor, 'prototype', prototype, [], node);
  const site = cx.site(node);
  cx.emit({
    op: 'define',
    site,
    object: prototype,
    key: 'constructor',
    value: constructor,
    kind: 'value',
    enumerable: false,
  });
  return [constructor, prototype];
}

function defineMembers(cx: Context, { body }: ESTree.ClassBody, constructor: Register, prototype: Register): void {
  body.forEach((member, index) => {
    if (member.type === 'StaticBlock') return;
    if (member.type !== 'MethodDefinition') {
      const key = lowerPropertyKey(cx, member);
      if (member.static) rejectPrototypeKey(cx, key, member);
      if (typeof key !== 'string') cx.put(cx.hidden(HIDDEN.fieldKey(index)), key, member);
    } else if (member.key.type === 'PrivateIdentifier') {
      const method = lowerExpression(cx, member.value);
      cx.put(cx.hidden(HIDDEN.privateMember(member.kind, member.key.name)), method, member);
    } else if (member.kind !== 'constructor') {
      const key = lowerPropertyKey(cx, member);
      if (member.static) rejectPrototypeKey(cx, key, member);
      defineMember(cx, member.static ? constructor : prototype, key, member);
    }
  });
}

function rejectPrototypeKey(cx: Context, key: KeyOperand, at: Place): void {
  if (typeof key === 'string' && key !== 'prototype') return;
  cx.ifElse(cx.equals(cx.keyRegister(key, at), 'prototype', at), () => cx.throwError('TypeError', at));
}

/** `name` names an anonymous class after a computed key, before a static member can take the name's place. */
export function lowerClass(cx: Context, node: ClassNode, name?: (constructor: Register) => void): Register {
  const parts = cx.unit.analysis.classes.get(node.body);
  if (!parts) throw new Error(`a class in ${cx.unit.file.name} was not analyzed`);
  const decorated = [node, ...node.body.body].some((each) => (each as { decorators?: unknown[] }).decorators?.length);
  if (decorated) lowerUnsupported(cx, node, 'decorators');
  return inScope(cx, node, () => {
    const [constructor, prototype] = createConstructor(cx, node, parts.constructorFunction);
    name?.(constructor);
    defineMembers(cx, node.body, constructor, prototype);
    const bind = (binding: Binding, value: Register): void => {
      if (binding.captured) cx.put(binding, value, node);
    };
    bind(cx.hidden(HIDDEN.home), prototype);
    bind(cx.hidden(HIDDEN.staticHome), constructor);
    if (cx.scope.bindings.has(HIDDEN.brand)) bind(cx.hidden(HIDDEN.brand), prototype);
    if (node.id) bind(cx.hidden(node.id.name), constructor);
    if (parts.fields) cx.put(cx.hidden(HIDDEN.fields), cx.closureOf(parts.fields), node);
    if (parts.statics) cx.call(cx.closureOf(parts.statics), constructor, [], node.body);
    return constructor;
  });
}

/** Runs the field initializers of the class whose constructor is `info`. */
export function initializeFields(cx: Context, info: FunctionInfo, instance: Register, at: Place): void {
  const fields = info.scope.parent?.bindings.get(HIDDEN.fields);
  if (fields) cx.call(cx.fetch(fields, at), instance, [], at);
}

export function lowerImplicitConstructor(cx: Context): void {
  const at = cx.range;
  let instance = THIS;
  if (cx.fn.derived) {
    const args = cx.compute({ op: 'rest', site: cx.site(at), target: cx.newRegister(), from: 0 });
    const parent = cx.intrinsic('getPrototype', [CALLEE], at);
    instance = cx.construct(parent, NEW_TARGET, [args], at, { spread: true, explicit: false });
  }
  initializeFields(cx, cx.fn, instance, at);
  cx.return(instance, at);
}

function addPrivateMethods(cx: Context, members: ESTree.ClassBody['body'], self: Register, mayExist: boolean): void {
  const added = new Set<string>();
  for (const member of members) {
    if (member.type !== 'MethodDefinition' || member.key.type !== 'PrivateIdentifier') continue;
    const { key, kind } = member;
    if (added.has(key.name)) continue;
    added.add(key.name);
    const value =
      kind === 'method' ? cx.fetch(cx.hidden(HIDDEN.privateMember(kind, key.name)), key) : cx.constant(true, key);
    addPrivate(cx, self, key, value, mayExist);
  }
}

/** Whether running the member may hand other code the object that is being set up. A class also goes by its name. */
function mayExposeReceiver(member: ESTree.PropertyDefinition | ESTree.StaticBlock): boolean {
  if (member.type === 'StaticBlock') return true;
  if (!member.value || member.value.type.endsWith('FunctionExpression')) return false;
  let found = false;
  forEachNode(member.value, ({ type, name }) => {
    found ||=
      type === 'ThisExpression' || type === 'Super' || (type === 'Identifier' && (member.static || name === 'eval'));
  });
  return found;
}

/** The body of the part that sets up an instance, or the constructor itself. */
export function lowerClassPart(cx: Context, node: ESTree.ClassBody): void {
  const forStatics = cx.fn.kind === 'statics';
  const isOwn = (member: ESTree.ClassBody['body'][number]): boolean =>
    runsInPart(member) && isStatic(member) === forStatics;
  const self = cx.fetch(cx.hidden(HIDDEN.this), node);
  // What a base constructor returns can be any object: frozen, a proxy, or one that was set up before.
  const isForeign = !forStatics && cx.unit.analysis.classes.get(node)?.constructorFunction.derived === true;
  addPrivateMethods(cx, node.body.filter(isOwn), self, isForeign);
  let mayBeLocked = isForeign;
  node.body.forEach((member, index) => {
    if (!isOwn(member) || member.type === 'MethodDefinition') return;
    mayBeLocked ||= mayExposeReceiver(member);
    if (member.type === 'StaticBlock') return inScope(cx, member, () => lowerStatements(cx, member.body));
    const key = staticKey(member.key, member.computed) ?? cx.fetch(cx.hidden(HIDDEN.fieldKey(index)), member);
    const value = member.value ? lowerNamedValue(cx, member.value, key) : cx.constant(undefined, member);
    if (member.key.type === 'PrivateIdentifier') return addPrivate(cx, self, member.key, value, isForeign);
    if (!mayBeLocked) return cx.define(self, key, value, member);
    cx.ifElse(
      cx.helper('takesPlainField', [self, cx.keyRegister(key, member)], member),
      () => cx.define(self, key, value, member),
      () => cx.helper('createData', [self, cx.keyRegister(key, member), value], member),
    );
  });
}
