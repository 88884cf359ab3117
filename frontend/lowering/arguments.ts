import type { Register } from '../ir/instructions.ts';
import { HIDDEN, type Binding } from '../scopes/lexical-scope.ts';
import { hasMappedArguments } from '../scopes/resolve.ts';
import { ATTRIBUTES, type Place } from './builder.ts';
import type { Context } from './context.ts';
import type { FirstValues } from './scope-entry.ts';

/** Creates the arguments object, and notes for each aliased parameter whether the call gave it an element. */
export function createArguments(cx: Context, first: FirstValues): void {
  const { fn, range } = cx;
  if (!fn.argumentsBinding) return;
  const unaliased = hasMappedArguments(fn) && !fn.aliasesBothWays ? fn.parameters.length : 0;
  const object = cx.compute({ op: 'arguments', site: cx.site(range), target: cx.newRegister(), unaliased });
  first.set(fn.argumentsBinding, object);
  // Sloppy code with defaults, patterns or a rest parameter gets the object of strict code.
  if (!fn.scope.strict && !hasMappedArguments(fn)) cx.helper('restrictArguments', [object], range);

  const original = fn.scope.bindings.get(HIDDEN.arguments);
  if (!original) return;
  first.set(original, cx.copy(object, range));
  const count = cx.get(object, 'length', range);
  for (const { element } of fn.scope.bindings.values()) {
    if (element === undefined) continue;
    first.set(cx.hidden(HIDDEN.aliased(element)), cx.binary('<', cx.constant(element, range), count, range));
  }
}

/**
 * Brings a parameter up to date with its element. Deleting the element, or making it an accessor or read-only, ends
 * the aliasing for good.
 */
export function pullElement(cx: Context, parameter: Binding, at: Place): void {
  const { element, scope } = parameter;
  if (element === undefined || !scope.fn.aliasesBothWays) return;
  const aliased = cx.hidden(HIDDEN.aliased(element), scope);
  cx.ifElse(cx.fetch(aliased, at), () => {
    const property = [cx.fetch(cx.hidden(HIDDEN.arguments, scope), at), cx.constant(String(element), at)];
    const attribute = (name: string): Register => cx.intrinsic('ownAttribute', property, at, name);
    cx.put(aliased, cx.constant(false, at), at);
    cx.ifElse(cx.intrinsic('hasOwn', property, at), () => {
      cx.unless(attribute('isAccessor'), () => {
        cx.put(parameter, attribute('value'), at);
        cx.put(aliased, attribute('writable'), at);
      });
    });
  });
}

/** Between statements, so that a parameter keeps the value that its element had when the aliasing ended. */
export function pullElements(cx: Context, at: Place): void {
  if (!cx.fn.aliasesBothWays) return;
  for (const binding of cx.fn.scope.bindings.values()) pullElement(cx, binding, at);
}

/** Passes a write to a parameter on to its element. */
export function pushElement(cx: Context, parameter: Binding, value: Register, at: Place): void {
  const { element, scope } = parameter;
  if (element === undefined) return;
  cx.ifElse(cx.fetch(cx.hidden(HIDDEN.aliased(element), scope), at), () => {
    const object = cx.fetch(cx.hidden(HIDDEN.arguments, scope), at);
    if (scope.fn.aliasesBothWays) {
      const index = cx.constant(String(element), at);
      const isStillAliased = cx.helper('updateArgument', [object, index, value], at);
      cx.put(cx.hidden(HIDDEN.aliased(element), scope), isStillAliased, at);
    } else cx.defineData(object, String(element), value, ATTRIBUTES, at);
  });
}
