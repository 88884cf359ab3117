import { EarlyError, HIDDEN, bindsThis, receiverFunction } from './lexical-scope.ts';
import type { Binding, FunctionInfo, LexicalScope } from './lexical-scope.ts';
import type { Mention, ScopeTree } from './scope-tree.ts';

const IMPLICIT_NAMES: ReadonlySet<string> = new Set([HIDDEN.this, HIDDEN.newTarget, HIDDEN.callee]);

const hasArguments = ({ kind }: FunctionInfo): boolean =>
  kind === 'function' || kind === 'method' || kind === 'constructor' || kind === 'commonjs' || kind === 'handler';

/** Whether a `var` of that name in `scope` would clash with a declaration on the way to where it ends up. */
function clashes(name: string, scope: LexicalScope | undefined, home: LexicalScope | undefined): boolean {
  if (!scope) return false;
  const kind = scope.bindings.get(name)?.kind ?? scope.leaked?.get(name);
  if (kind === 'let' || kind === 'const') return true;
  if (scope !== home) return kind === 'function' || clashes(name, scope.parent, home);
  // Parameters with expressions lie between the `eval`s in them and the place for their `var`s.
  return scope !== scope.fn.bodyScope && scope === scope.fn.scope && kind !== undefined && kind !== 'ownName';
}

/** Annex B.3.3: a function declared in a block of sloppy code is also a `var`, unless that would be an error. */
function hoistBlockFunctions(tree: ScopeTree): void {
  for (const { node, name, scope } of tree.blockFunctions) {
    const { varScope } = scope;
    if (scope.fn.scope.bindings.get(name)?.kind === 'parameter' || clashes(name, scope.parent, scope.varHome)) continue;
    if (varScope.bindings.get(name)?.kind === 'ownName') varScope.bindings.delete(name);
    tree.declareVar(name, varScope);
    tree.mention(name, 'write', undefined, varScope);
    tree.alsoVar.add(node);
  }
}

function checkEvaluatedVars({ kind, scope }: FunctionInfo): void {
  if (kind !== 'eval') return;
  for (const name of scope.leaked?.keys() ?? []) {
    if (clashes(name, scope.parent, scope.varHome)) throw new EarlyError(`${name} is already declared`);
  }
}

function declareArguments(fn: FunctionInfo): void {
  const { bindings } = fn.scope;
  if (bindings.get('arguments')?.kind === 'ownName') bindings.delete('arguments');
  const binding = fn.scope.declare('arguments', 'var');
  if (binding.kind === 'var') fn.argumentsBinding = binding;
}

/** `this`, `arguments` and their kin have a binding only in functions that mention them. */
function declareImplicit({ name, scope }: Mention): void {
  if (name !== 'arguments' && !IMPLICIT_NAMES.has(name)) return;
  const fn = receiverFunction(scope.fn);
  if (name !== 'arguments') fn.scope.declare(name, 'hidden');
  else if (hasArguments(fn)) declareArguments(fn);
  else if (fn.kind === 'fields' || fn.kind === 'statics') throw new EarlyError('`arguments` in a field initializer');
}

/** Evaluated text may mention anything that is visible, so all of it goes into scope objects. */
function exposeToEval(tree: ScopeTree, scope: LexicalScope, time: number): void {
  const fn = receiverFunction(scope.fn);
  const own = (each: FunctionInfo): boolean => tree.functions[each.ordinal] === each;
  if (own(fn) && bindsThis(fn)) for (const name of IMPLICIT_NAMES) fn.scope.declare(name, 'hidden');
  if (own(fn) && fn.derived) fn.scope.declare(HIDDEN.constructed, 'hidden');
  if (own(fn) && hasArguments(fn)) {
    declareArguments(fn);
    fn.aliasesBothWays = true;
  }
  const home = scope.strict ? undefined : scope.varHome;
  if (home && own(home.fn)) tree.declareDynamicObject(home);
  for (let each: LexicalScope | undefined = scope; each && own(each.fn); each = each.parent) {
    for (const binding of each.bindings.values()) {
      binding.captured = true;
      binding.escapes = true;
      binding.checked ||= mayBeUninitialized(binding, scope, time);
    }
  }
}

function mayBeUninitialized(binding: Binding, scope: LexicalScope, time: number): boolean {
  if (!binding.hasDeadZone) return false;
  let earliest = time;
  for (let fn: FunctionInfo | undefined = scope.fn; fn && fn !== binding.scope.fn; fn = fn.parent) {
    earliest = fn.createdAt;
  }
  return earliest < binding.safeFrom || earliest > binding.safeUntil;
}

function resolveMention(tree: ScopeTree, { name, use, scope, time, node }: Mention): void {
  if (tree.hasDynamicObjects) {
    for (const object of scope.objectsBefore(name)) object.captured ||= object.scope.fn !== scope.fn;
  }
  const binding = scope.lookup(name);
  if (!binding) return;
  if (use === 'writeKey') binding.writesAsKey = true;
  else if (use === 'readKey') binding.readsAsKey = true;
  else if (use === 'counter') binding.isCounter = true;
  else if (use === 'mutate') binding.mutated = true;
  else {
    if (use !== 'required' || scope.objectsBefore(name).length > 0) binding.escapes = true;
    if (use === 'write') binding.reassigned = true;
    if (binding.scope.fn !== scope.fn) binding.captured = true;
    const isEvaluated = tree.functions[binding.scope.fn.ordinal] !== binding.scope.fn;
    if (node && (isEvaluated ? binding.hasDeadZone : mayBeUninitialized(binding, scope, time))) {
      binding.checked = true;
      tree.needsCheck.add(node);
    }
  }
}

/** Whether the language aliases the parameters of `fn` with the elements of its arguments object. */
export const hasMappedArguments = (fn: FunctionInfo): boolean =>
  fn.argumentsBinding !== undefined && !fn.scope.strict && fn.parameters.every(({ type }) => type === 'Identifier');

function aliasParameters(fn: FunctionInfo): void {
  const { scope } = fn;
  fn.aliasesBothWays ||= fn.argumentsBinding?.mutated ?? false;
  // Of two parameters with one name, only the last is aliased.
  const indexes = new Map(fn.parameters.map((each, index) => [each.type === 'Identifier' ? each.name : '', index]));
  for (const [name, index] of indexes) {
    const parameter = scope.declare(name, 'parameter');
    if (!fn.aliasesBothWays && !parameter.reassigned) continue;
    parameter.element = index;
    scope.declare(HIDDEN.arguments, 'hidden').captured ||= parameter.captured;
    scope.declare(HIDDEN.aliased(index), 'hidden').captured ||= parameter.captured;
  }
}

/** Ties each mention to its binding, and so finds what is captured and where the dead zone can show. */
export function resolveMentions(tree: ScopeTree): void {
  const [root] = tree.functions;
  hoistBlockFunctions(tree);
  checkEvaluatedVars(root);
  tree.mentions.forEach(declareImplicit);
  for (const { scope, time } of tree.directEvals) exposeToEval(tree, scope, time);
  // Exposing declares bindings, which an `eval` that came earlier can see too.
  for (const { scope, time } of tree.directEvals) exposeToEval(tree, scope, time);
  for (const mention of tree.mentions) resolveMention(tree, mention);
  for (const { scope, name } of tree.argumentsAliases) {
    const alias = name === undefined ? undefined : scope.lookup(name);
    if (!alias || alias.mutated || alias.scope.fn !== scope.fn) receiverFunction(scope.fn).aliasesBothWays = true;
  }
  for (const fn of tree.functions) if (hasMappedArguments(fn)) aliasParameters(fn);
}
