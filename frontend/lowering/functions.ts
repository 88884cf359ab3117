import type * as ESTree from 'estree';
import type { Code } from '../ir/functions.ts';
import { CALLEE, FIRST_PARAMETER, NEW_TARGET, NONE, THIS, type Register } from '../ir/instructions.ts';
import { HIDDEN, type FunctionInfo } from '../scopes/lexical-scope.ts';
import { createArguments } from './arguments.ts';
import type { Place } from './builder.ts';
import { initializeFields, lowerClassPart, lowerImplicitConstructor } from './classes.ts';
import { Context } from './context.ts';
import { lowerExpression } from './expressions.ts';
import { mayRejectPatterns } from './literals.ts';
import { assignPattern } from './patterns.ts';
import { declareLeaked, hoistFunctions, openScope, type FirstValues } from './scope-entry.ts';
import { lowerStatements } from './statements.ts';
import { lowerAsyncBody, lowerGeneratorBody } from './suspension.ts';
import { flavorOf, type Unit } from './unit.ts';

/** A parameter that takes more than a register to bind, with the register of its argument. */
type PendingParameter = readonly [ESTree.Pattern, Register];

function bindImplicit(cx: Context, first: FirstValues): void {
  const { fn, range } = cx;
  const { bindings, strict } = fn.scope;
  const give = (name: string, value: () => Register): void => {
    const binding = bindings.get(name);
    if (binding) first.set(binding, value());
  };
  if (bindings.has(HIDDEN.this) && !strict) {
    cx.emit({ op: 'unary', site: cx.site(range), target: THIS, operator: 'coerceThis', source: THIS });
  }
  if (!fn.derived) give(HIDDEN.this, () => THIS);
  give(HIDDEN.newTarget, () => NEW_TARGET);
  give(HIDDEN.callee, () => CALLEE);
  give(HIDDEN.constructed, () => cx.constant(false, range));
  const ownName = fn.node.type === 'FunctionExpression' && fn.node.id ? bindings.get(fn.node.id.name) : undefined;
  if (ownName?.kind === 'ownName') first.set(ownName, CALLEE);
}

function bindArguments(cx: Context, first: FirstValues): PendingParameter[] {
  return cx.fn.parameters.flatMap((parameter, index): PendingParameter[] => {
    const isRest = parameter.type === 'RestElement';
    const pattern = isRest ? parameter.argument : parameter;
    const argument = isRest
      ? cx.compute({ op: 'rest', site: cx.site(parameter), target: cx.newRegister(), from: index })
      : FIRST_PARAMETER + index;
    const binding = pattern.type === 'Identifier' ? cx.hidden(pattern.name) : undefined;
    if (!binding || (binding.kind === 'parameter' && binding.checked)) return [[pattern, argument]];
    // A top level may declare a name that the host also passes in.
    if (binding.kind === 'parameter' || binding.kind === 'var') first.set(binding, argument);
    return [];
  });
}

/** A `var` in the body starts with the value of the parameter of its name. */
function openBodyScope(cx: Context): void {
  const { scope, bodyScope } = cx.fn;
  const first: FirstValues = new Map();
  for (const binding of bodyScope.bindings.values()) {
    const parameter = binding.kind === 'var' ? scope.bindings.get(binding.name) : undefined;
    if (parameter && parameter.kind !== 'ownName') first.set(binding, cx.copy(cx.fetch(parameter, cx.range), cx.range));
  }
  openScope(cx, bodyScope, cx.range, first);
}

function enter(cx: Context, first: FirstValues, pending: readonly PendingParameter[]): void {
  const { fn, range } = cx;
  const keys = [...first].filter(([binding]) => binding.isCorrelatedKey && !binding.captured);
  openScope(cx, fn.scope, range, first);
  for (const [, register] of keys) cx.split(register);
  if (fn.kind === 'constructor' && !fn.derived) initializeFields(cx, fn, THIS, range);
  for (const [pattern, argument] of pending) assignPattern(cx, pattern, argument, 'initialize');
  if (fn.bodyScope !== fn.scope) openBodyScope(cx);
  if (fn.kind === 'eval') mayRejectPatterns(cx);
  declareLeaked(cx, range);
  const { imports } = cx.unit.options;
  if (fn.kind === 'module' && imports) imports.emitPrologue(cx);
  else hoistFunctions(cx);
}

/** A derived constructor returns an object of its choice or else `this`, and fails outside its own `try` blocks. */
function leaveDerivedConstructor(cx: Context, value: Register, at: Place): void {
  const { handler } = cx;
  cx.handler = undefined;
  cx.continueIn();
  if (value !== NONE) {
    cx.ifElse(cx.intrinsic('isObject', [value], at), () => cx.return(value, at));
    cx.unless(cx.equals(value, undefined, at), () => cx.throwError('TypeError', at));
  }
  const self = cx.fetch(cx.hidden(HIDDEN.this), at);
  cx.checkInitialized(self, HIDDEN.this, at);
  cx.return(self, at);
  cx.handler = handler;
}

function lowerBody(cx: Context): void {
  const { node, range } = cx.fn;
  if (node.type === 'ClassBody') lowerClassPart(cx, node);
  else if (node.type === 'Program') lowerStatements(cx, node.body);
  else if (node.body.type === 'BlockStatement') lowerStatements(cx, node.body.body);
  else cx.leave(lowerExpression(cx, node.body), range);
  cx.leave(cx.completion, range);
}

export function lowerFunction(unit: Unit, fn: FunctionInfo): Code {
  const cx = new Context(unit, fn, fn.parameters.filter(({ type }) => type !== 'RestElement').length);
  if (fn.kind === 'constructor' && fn.node.type === 'ClassBody') {
    lowerImplicitConstructor(cx);
    return cx.finish();
  }
  const first: FirstValues = new Map();
  createArguments(cx, first);
  bindImplicit(cx, first);
  const pending = bindArguments(cx, first);
  if (fn.kind === 'eval' || (fn.kind === 'script' && unit.options.completes)) cx.completion = cx.copy(NONE, fn.range);
  if (fn.derived) cx.leave = (value, at): void => leaveDerivedConstructor(cx, value, at);

  const isAsyncModule = fn.kind === 'module' && unit.options.imports?.isAsync() === true;
  const flavor = isAsyncModule ? 'async' : flavorOf(fn.node);
  if (flavor === 'async') {
    lowerAsyncBody(cx, fn.awaits || isAsyncModule, () => {
      enter(cx, first, pending);
      lowerBody(cx);
    });
  } else {
    enter(cx, first, pending);
    if (flavor === 'plain') lowerBody(cx);
    else lowerGeneratorBody(cx, flavor, () => lowerBody(cx));
  }
  return cx.coroutine ? cx.coroutine.finish() : cx.finish();
}
