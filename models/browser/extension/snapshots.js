// What crosses from one realm to another is a copy: JSON in Chrome, a structured clone in Firefox.

function snapshotOf(value) {
  // In the event loop an object that has escaped only gains values, so plain data describes its own copy.
  if (!$slot('isStarting', extensionState) && isPlainData(value)) return value;
  return copyOfData(value);
}

function isPlainData(value) {
  if (!$isObject(value)) return typeof value !== 'symbol';
  if (typeof value === 'function') return false;
  const object = $withoutBuiltins(value);
  if (object === undefined) return true;
  const prototype = $getPrototype(object);
  if (prototype !== $builtin('Object.prototype') && prototype !== $builtin('Array.prototype')) return false;
  const names = $ownKeys('enumerable', object);
  for (let index = 0; index < names.length; index++) {
    const name = itemAt(names, index);
    if ($ownAttribute('isAccessor', object, name) || !isPlainData($ownAttribute('value', object, name))) return false;
  }
  return true;
}

function copyOfData(value) {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (!$isObject(value)) return value;
  const object = $withoutBuiltins(value);
  // The host's own data stands for its copies too.
  if (object === undefined) return value;
  const toJSON = object.toJSON;
  if (typeof toJSON === 'function' && $anyBoolean()) return copyOfData($call(toJSON, object));
  const className = $classOf(object);
  // Firefox keeps dates, maps and their kin.
  if (className !== 'Object' && className !== 'Array' && $anyBoolean()) return object;
  const copy = isArray(object) ? [] : {};
  const names = enumerableNamesOf(object);
  for (let index = 0; index < names.length; index++) {
    const name = $split(itemAt(names, index));
    $defineData(copy, name, copyOfData(object[name]), true, true, true);
  }
  return copy;
}
