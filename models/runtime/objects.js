// What literals, patterns, classes, `with` and `arguments` need beyond single instructions.

// In a literal that starts with a spread, V8 creates the accessors after the other properties, unlike the specification.
// Defining a property that may exist already leaves the order of an object's keys open, which covers both.
function forgetKeyOrder(object) {
  if ($anyBoolean()) $defineData(object, '%order', undefined, true, false, true);
  $defineData(object, '%order', undefined, true, false, true);
  $removeOwn(object, '%order');
}

// For `...` in an object literal or pattern. A pattern lists the keys that it has taken.
function copyDataProperties(target, source, taken) {
  if (source === undefined || source === null) return;
  const from = $toObject(source);
  const keys = ownKeysOf(from);
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    if (taken !== undefined && listIncludes(taken, key)) continue;
    if (isOwnEnumerable(from, key)) $defineData(target, key, from[key], true, true, true);
  }
}

function setLiteralPrototype(object, prototype) {
  if (prototype === null || $isObject(prototype)) $setPrototype(object, prototype);
}

// Names an anonymous function after a computed key.
function nameFunction(target, key, prefix) {
  let name = key;
  if (typeof key === 'symbol') {
    const description = $slot('description', key);
    name = description === undefined ? '' : '[' + description + ']';
  }
  $defineData(target, 'name', prefix + name, false, false, true);
}

function freezeTemplate(strings, raw) {
  lockObject(raw, true);
  $defineData(strings, 'raw', raw, false, false, false);
  lockObject(strings, true);
  return strings;
}

// What the `prototype` of a class that extends `parent` inherits from.
function inheritedPrototype(parent) {
  if (parent === null) return null;
  if (!$isConstructor(parent)) throwTypeError();
  const prototype = parent.prototype;
  if (prototype === null || typeof prototype === 'object' || typeof prototype === 'function') return prototype;
  throw thrownTypeError;
}

// Whether a field can be defined on the instance without asking a trap or breaking an invariant.
function takesPlainField(instance, key) {
  if ($hasSlot('defineOwn', instance)) return false;
  return $hasOwn(instance, key) ? $ownAttribute('configurable', instance, key) : $isExtensible(instance);
}

function isInWithScope(object, name) {
  if (!(name in object)) return false;
  const unscopables = object[Symbol.unscopables];
  return !$isObject(unscopables) || !unscopables[name];
}

function restrictArguments(object) {
  $defineAccessor(object, 'callee', ThrowTypeError, ThrowTypeError, false, false);
}

// Writes the element that is aliased with a parameter, and tells whether it still is.
function updateArgument(object, index, value) {
  if (!$hasOwn(object, index) || $ownAttribute('isAccessor', object, index)) return false;
  if (!$ownAttribute('writable', object, index)) return false;
  const enumerable = $ownAttribute('enumerable', object, index);
  $defineData(object, index, value, true, enumerable, $ownAttribute('configurable', object, index));
  return true;
}
