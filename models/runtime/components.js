// What compiled components call beside their framework; see frontend/syntax/components/callbacks.ts.

function cutUntranslated(dropped) {
  $cut('unmodelled', dropped);
}

function someUnknownObject() {
  return unknownObject;
}

/** An analysis that follows values finds the calls in the framework's own code, if it has that. */
function followsFramework(witness) {
  return $isKnown(true) && typeof witness === 'function' && witness !== unknownObject;
}

/** Calls the value if it is a function, and then the function that it may give, as a clean-up or a transition does. */
function callAsFramework(value, receiver) {
  const callee = $withoutBuiltins(value);
  if (typeof callee !== 'function' || callee === unknownObject) return undefined;
  try {
    const result = $call(callee, receiver, unknownObject, unknownObject, unknownObject, unknownObject);
    const next = $withoutBuiltins(result);
    return typeof next === 'function' && next !== unknownObject
      ? $call(next, receiver, unknownObject, unknownObject)
      : result;
  } catch (error) {
    return undefined;
  }
}

function offerCallback(value, witness) {
  if (typeof value === 'function' && !followsFramework(witness)) queueTask(() => callAsFramework(value, unknownObject));
  return value;
}

function anyEntry(table) {
  return $isObject(table) && table !== unknownObject ? anyOwnValue(table) : undefined;
}

function callMethodsAsFramework(object, receiver) {
  callAsFramework(anyEntry(object), receiver);
}

function offerOwnMethods(object, witness) {
  if (!followsFramework(witness)) queueTask(() => callMethodsAsFramework(object, object));
  return object;
}

function offerFactory(value, witness) {
  if (!followsFramework(witness))
    queueTask(() => callMethodsAsFramework(callAsFramework(value, unknownObject), unknownObject));
  return value;
}

/** A directive is a function or has hooks. */
function offerMethods(value, witness) {
  return offerOwnMethods(offerCallback(value, witness), witness);
}

/** A component that is written as an object of options. `callNamed` calls the methods that its watchers name. */
function offerOptions(options, witness, callNamed) {
  if (followsFramework(witness)) return;
  queueTask(() => {
    const instance = instanceOfOptions(optionsOf(options));
    if ($anyBoolean()) useOptions(optionsOf(options), instance);
    else callAsFramework(callNamed, instance);
  });
}

function optionsOf(definition) {
  return typeof definition === 'function' ? (definition.options ?? {}) : definition;
}

function membersOfOptions(options) {
  if (!$isObject(options) || options === unknownObject) return {};
  const inherited = $either(options.extends, options.mixins?.[$anyIndex()]);
  return { ...membersOfOptions(optionsOf(inherited)), ...options.methods };
}

function instanceOfOptions(options) {
  const members = { __proto__: unknownObject, ...membersOfOptions(options) };
  const state = callAsFramework(options.setup, undefined);
  return { __proto__: members, ...state, ...callAsFramework(options.data, members) };
}

/** Its methods run only if something names them. Each other function in the options is a hook, or lies in a table of them. */
function useOptions(options, instance) {
  if (!$isObject(options) || options === unknownObject) return;
  if ($anyBoolean()) return useOptions(optionsOf($either(options.extends, options.mixins?.[$anyIndex()])), instance);
  const entry = anyEntry(
    $either(options.computed, options.watch, options.filters, options.directives, options.props, options.emits),
  );
  const listed = $classOf(entry) === 'Array' ? entry[$anyIndex()] : entry;
  callAsFramework(listed, instance);
  callMethodsAsFramework(listed, instance);
  const hook = anyOwnValue(options);
  try {
    // A render function gets the instance in its parts.
    if (typeof hook === 'function')
      $call(hook, instance, instance, unknownObject, unknownObject, instance, instance, instance);
  } catch (error) {
    return;
  }
}
