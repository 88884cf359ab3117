import type * as ESTree from 'estree';
import { NONE, type Register } from '../ir/instructions.ts';
import { HIDDEN, type Binding, type HoistedFunction, type LexicalScope } from '../scopes/lexical-scope.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import { assignVar, initializeBinding } from './variables.ts';

export type FirstValues = Map<Binding, Register>;

function createScopeObject(cx: Context, scope: LexicalScope, values: Register[], at: Place): void {
  const [target, parent] = [cx.scopeObjectOf(scope), cx.chainAt(scope.parent)];
  cx.emit({ op: 'newScope', site: cx.site(at), target, scope: scope.layout, parent, values });
}

/** Creates the variables of a scope. One that has a first value and is not captured takes over that register. */
export function openScope(cx: Context, scope: LexicalScope, at: Place, first?: FirstValues): void {
  cx.scope = scope;
  if (scope.bindings.size === 0) return;
  if (scope.dynamicObject && scope.kind !== 'with') {
    first ??= new Map();
    first.set(scope.dynamicObject, cx.intrinsic('create', [cx.constant(null, at)], at, 'Object'));
  }
  for (const binding of scope.bindings.values()) {
    const value = first?.get(binding);
    if (binding.captured) {
      if (scope.isStatic && value !== undefined) cx.put(binding, value, at);
    } else if (value !== undefined) cx.adopt(binding, value);
    else if (binding.checked) cx.emit({ op: 'uninitialized', site: cx.site(at), target: cx.registerOf(binding) });
  }
  if (!scope.isInChain) return;
  const values = scope.capturedBindings().map((binding) => first?.get(binding) ?? NONE);
  createScopeObject(cx, scope, values, at);
}

/** Gives the next iteration of a loop its own copy of the captured variables. */
export function renewScope(cx: Context, scope: LexicalScope, at: Place): void {
  if (!scope.isInChain) return;
  const values = scope.capturedBindings().map((binding) => cx.fetch(binding, at));
  createScopeObject(cx, scope, values, at);
}

export const declaredName = (node: HoistedFunction): string => node.id?.name ?? HIDDEN.defaultExport;

export function hoistFunctions(cx: Context, functions: readonly HoistedFunction[] = cx.scope.functions): void {
  for (const node of functions) {
    const binding = cx.scope.bindings.get(declaredName(node));
    const closure = cx.closureOf(cx.functionOf(node));
    if (binding) initializeBinding(cx, binding, closure, node);
    else assignVar(cx, declaredName(node), closure, node);
  }
}

/** Runs `lower` in the scope that `node` opens. */
export function inScope<T>(cx: Context, node: ESTree.BaseNode, lower: () => T, first?: FirstValues): T {
  const outer = cx.scope;
  openScope(cx, cx.scopeOf(node), node, first);
  hoistFunctions(cx);
  const result = lower();
  cx.scope = outer;
  return result;
}

/** Declares what a script or sloppy evaluated text adds to the global object or to the function around it. */
export function declareLeaked(cx: Context, at: Place): void {
  const { leaked, varHome, fn } = cx.scope;
  const functionNames = new Set(cx.scope.functions.map(declaredName));
  for (const [name, declared] of leaked ?? []) {
    if (!varHome) {
      const kind = functionNames.has(name) ? 'function' : declared;
      cx.emit({ op: 'declareGlobal', site: cx.site(at), name, kind, deletable: fn.kind === 'eval' });
      continue;
    }
    const [holder] = varHome.objectsBefore(name);
    if (holder?.scope !== varHome) continue;
    const object = cx.fetch(holder, at);
    cx.unless(cx.binary('in', cx.constant(name, at), object, at), () => {
      cx.define(object, name, cx.constant(undefined, at), at);
    });
  }
}
