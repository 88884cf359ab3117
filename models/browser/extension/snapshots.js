// What crosses from one realm to another is a copy: JSON in Chrome, a structured clone in Firefox.
// `ancestors` is the chain of the objects being visited, since a clone may have cycles.

function snapshotOf(value) {
  // In the event loop an object that has escaped only gains values, so plain data describes its own copy.
  if (!$slot('isStarting', extensionState) && isPlainData(value, undefined)) return value;
  return copyOfData(value, undefined);
}

function isPlainData(value, ancestors) {
  if (!$isObject(value)) return typeof value !== 'symbol';
  if (typeof value === 'function') return false;
  const object = $withoutBuiltins(value);
  if (object === undefined) return true;
  for (let link = ancestors; link !== undefined; link = link.outer) if (link.object === object) return true;
  const prototype = $getPrototype(object);
  if (prototype !== $builtin('Object.prototype') && prototype !== $builtin('Array.prototype')) return false;
  if (!$isExtensible(object)) return false;
  const chain = { object, outer: ancestors };
  const names = $ownKeys('enumerable', object);
  for (let index = 0; index < names.length; index++) {
    const name = itemAt(names, index);
    if (!$ownAttribute('writable', object, name)) return false;
    if (!isPlainData($ownAttribute('value', object, name), chain)) return false;
  }
  return true;
}

function copyOfData(value, ancestors) {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (!$isObject(value)) return value;
  const object = $withoutBuiltins(value);
  // The host's own data stands for its copies too.
  if (object === undefined) return value;
  for (let link = ancestors; link !== undefined; link = link.outer) if (link.object === object) return link.copy;
  const toJSON = object.toJSON;
  if (typeof toJSON === 'function' && $anyBoolean()) return copyOfData($call(toJSON, object), ancestors);
  const className = $classOf(object);
  // Firefox keeps dates, maps and their kin.
  if (className !== 'Object' && className !== 'Array' && $anyBoolean()) return object;
  const copy = isArray(object) ? [] : {};
  const chain = { object, copy, outer: ancestors };
  const names = enumerableNamesOf(object);
  for (let index = 0; index < names.length; index++) {
    const name = $split(itemAt(names, index));
    $defineData(copy, name, copyOfData(object[name], chain), true, true, true);
  }
  return copy;
}
