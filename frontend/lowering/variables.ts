import type * as ESTree from 'estree';
import { NONE, type Note, type Primitive, type Register } from '../ir/instructions.ts';
import { HIDDEN, bindsThis, receiverFunction, type Binding, type LexicalScope } from '../scopes/lexical-scope.ts';
import { pullElement, pushElement } from './arguments.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';

/** The properties of the global object that nothing can change. */
const GLOBAL_CONSTANTS: ReadonlyMap<string, Primitive> = new Map([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

function objectsBefore(cx: Context, name: string, scope = cx.scope): readonly Binding[] {
  return cx.unit.analysis.hasDynamicObjects ? scope.objectsBefore(name) : [];
}

/** The binding that a name certainly stands for: null for a global, undefined if only the run can tell. */
export function certainBinding(cx: Context, name: string): Binding | null | undefined {
  return objectsBefore(cx, name).length > 0 ? undefined : (cx.scope.lookup(name) ?? null);
}

export function globalConstant(cx: Context, name: string): { value: Primitive } | undefined {
  const isConstant = GLOBAL_CONSTANTS.has(name) && certainBinding(cx, name) === null;
  return isConstant ? { value: GLOBAL_CONSTANTS.get(name) } : undefined;
}

/** Asks the objects of `with` and `eval` for a name in turn, and falls back on its binding. */
function searchObjects(
  cx: Context,
  objects: readonly Binding[],
  name: string,
  at: Place,
  inObject: (object: Register, holder: Binding) => Register,
  inBinding: () => Register,
): Register {
  if (objects.length === 0) return inBinding();
  const [holder, ...outer] = objects;
  const object = cx.fetch(holder, at);
  const key = cx.constant(name, at);
  const found =
    holder.scope.kind === 'with' ? cx.helper('isInWithScope', [object, key], at) : cx.binary('in', key, object, at);
  const searchOn = (): Register => searchObjects(cx, outer, name, at, inObject, inBinding);
  return cx.choose(found, () => inObject(object, holder), searchOn, at);
}

const isDeclared = ({ kind, reassigned }: Binding): boolean => (kind === 'function' || kind === 'catch') && !reassigned;

const noteAccess = (
  cx: Context,
  kind: Exclude<Note['kind'], 'expression'>,
  binding: Binding,
  value: Register,
  at: Place,
): Register =>
  binding.kind === 'hidden' || !cx.unit.options.linker?.notes
    ? value
    : cx.note(value, at, { kind, variable: binding.variable });

function readBinding(cx: Context, binding: Binding, node: ESTree.Node): Register {
  const imported = binding.kind === 'import' ? cx.unit.options.imports?.readImport(cx, binding, node) : undefined;
  if (imported !== undefined) return imported;
  pullElement(cx, binding, node);
  const value = cx.fetch(binding, node);
  if (cx.unit.analysis.needsCheck.has(node)) cx.checkInitialized(value, binding.name, node);
  return noteAccess(cx, 'read', binding, value, node);
}

function readStatically(cx: Context, node: ESTree.Identifier, optional: boolean): Register {
  const { name } = node;
  const binding = cx.scope.lookup(name);
  if (binding) return readBinding(cx, binding, node);
  if (GLOBAL_CONSTANTS.has(name)) return cx.constant(GLOBAL_CONSTANTS.get(name), node);
  if (cx.unit.isModel) return cx.builtin(name, node);
  return cx.compute({ op: 'loadGlobal', site: cx.site(node), target: cx.newRegister(), name, optional });
}

/** With `optional`, a missing global reads as undefined. */
export function readVariable(cx: Context, node: ESTree.Identifier, optional = false): Register {
  const objects = objectsBefore(cx, node.name);
  if (objects.length === 0) return readStatically(cx, node, optional);
  const inObject = (object: Register): Register => cx.get(object, node.name, node);
  return searchObjects(cx, objects, node.name, node, inObject, () => readStatically(cx, node, optional));
}

/** A function found in the object of a `with` is called on that object. */
export function readCallee(cx: Context, node: ESTree.Identifier): { callee: Register; receiver: Register } {
  const objects = objectsBefore(cx, node.name);
  if (objects.length === 0) return { callee: readStatically(cx, node, false), receiver: NONE };
  const receiver = cx.copy(NONE, node);
  const inObject = (object: Register, holder: Binding): Register => {
    if (holder.scope.kind === 'with') cx.copyInto(receiver, object, node);
    return cx.get(object, node.name, node);
  };
  return {
    callee: searchObjects(cx, objects, node.name, node, inObject, () => readStatically(cx, node, false)),
    receiver,
  };
}

export function readThis(cx: Context, node: ESTree.Node): Register {
  const fn = receiverFunction(cx.fn);
  if (bindsThis(fn)) return readBinding(cx, cx.hidden(HIDDEN.this), node);
  return fn.kind === 'module' ? cx.constant(undefined, node) : cx.builtin('globalThis', node);
}

/** Gives a binding a value, as its declaration does. Returns the register that holds the value from now on. */
export function initializeBinding(cx: Context, binding: Binding, value: Register, at: Place, split = true): Register {
  const result = noteAccess(cx, isDeclared(binding) ? 'declaration' : 'write', binding, cx.put(binding, value, at), at);
  pushElement(cx, binding, result, at);
  if (split && binding.isCorrelatedKey && !binding.captured) cx.split(result);
  return result;
}

export function initializeVariable(cx: Context, name: string, value: Register, at: Place, split = true): Register {
  const binding = cx.scope.lookup(name);
  if (binding) return initializeBinding(cx, binding, value, at, split);
  cx.emit({ op: 'storeGlobal', site: cx.site(at), name, value, mode: 'initialize' });
  return value;
}

function assignStatically(
  cx: Context,
  scope: LexicalScope | undefined,
  name: string,
  value: Register,
  at: Place,
  split: boolean,
): Register {
  const binding = scope?.lookup(name);
  if (!binding) {
    if (cx.unit.isModel) throw new Error(`${cx.site(at).key}: a model assigns to the undeclared name ${name}`);
    cx.emit({ op: 'storeGlobal', site: cx.site(at), name, value, mode: cx.strict ? 'strict' : 'sloppy' });
    return value;
  }
  if (cx.unit.analysis.needsCheck.has(at as ESTree.Node)) cx.checkInitialized(cx.fetch(binding, at), name, at);
  const { kind } = binding;
  if (kind !== 'const' && kind !== 'import' && kind !== 'ownName')
    return initializeBinding(cx, binding, value, at, split);
  if (kind !== 'ownName' || cx.strict) cx.throwError('TypeError', at);
  return value;
}

function assignIn(
  cx: Context,
  scope: LexicalScope | undefined,
  name: string,
  value: Register,
  at: Place,
  split: boolean,
): Register {
  const objects = scope ? objectsBefore(cx, name, scope) : [];
  const inObject = (object: Register): Register => {
    cx.set(object, name, value, cx.strict, at);
    return value;
  };
  return searchObjects(cx, objects, name, at, inObject, () => assignStatically(cx, scope, name, value, at, split));
}

/** Returns the register that holds the value from now on. */
export function assignVariable(cx: Context, node: ESTree.Identifier, value: Register, split = true): Register {
  return assignIn(cx, cx.scope, node.name, value, node, split);
}

/** Assigns to the `var` of that name, past all blocks and `with`s. */
export function assignVar(cx: Context, name: string, value: Register, at: Place): void {
  assignIn(cx, cx.scope.varHome, name, value, at, false);
}

export function deleteVariable(cx: Context, node: ESTree.Identifier): Register {
  const { name } = node;
  const inObject = (object: Register): Register => cx.delete(object, name, false, node);
  const inBinding = (): Register => {
    const binding = cx.scope.lookup(name);
    const isGlobalLexical = (cx.unit.root.scope.leaked?.get(name) ?? 'var') !== 'var';
    return binding || isGlobalLexical ? cx.constant(false, node) : inObject(cx.builtin('globalThis', node));
  };
  return searchObjects(cx, objectsBefore(cx, name), name, node, inObject, inBinding);
}
