// The internal methods of objects that the language has no operator for.
//
// An exotic object keeps its own version of each in a slot. So the code for proxies and typed arrays is reached only
// where one flows, even in an analysis that takes every branch.

function prototypeOf(object) {
  if ($hasSlot('getPrototype', object)) return $slot('getPrototype', object)(object);
  return $getPrototype(object);
}

function trySetPrototype(object, prototype) {
  if ($hasSlot('setPrototype', object)) return $slot('setPrototype', object)(object, prototype);
  if ($getPrototype(object) === prototype) return true;
  if (!$isExtensible(object) || object === $builtin('Object.prototype')) return false;
  for (let ancestor = prototype; ancestor !== null; ancestor = $getPrototype(ancestor)) {
    if (ancestor === object) return false;
  }
  $setPrototype(object, prototype);
  return true;
}

function isExtensible(object) {
  if ($hasSlot('isExtensible', object)) return $slot('isExtensible', object)(object);
  return $isExtensible(object);
}

function tryPreventExtensions(object) {
  if ($hasSlot('preventExtensions', object)) return $slot('preventExtensions', object)(object);
  $preventExtensions(object);
  return true;
}

function ownKeysOf(object) {
  if ($hasSlot('ownKeys', object)) return $slot('ownKeys', object)(object);
  return appendItems($ownKeys('strings', object), $ownKeys('symbols', object), 0);
}

function ownKeysOfType(object, type) {
  const keys = ownKeysOf(object);
  const kept = [];
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    if (typeof key === type) appendItem(kept, key);
  }
  return kept;
}

function ownNamesOf(object) {
  return $hasSlot('ownNames', object) ? $slot('ownNames', object)(object) : $ownKeys('strings', object);
}

function ownSymbolsOf(object) {
  return $hasSlot('ownSymbols', object) ? $slot('ownSymbols', object)(object) : $ownKeys('symbols', object);
}

function enumerableNamesOf(object) {
  if ($hasSlot('enumerableNames', object)) return $slot('enumerableNames', object)(object);
  return $ownKeys('enumerable', object);
}

// The keys that `for-in` visits.
function enumerateKeys(value) {
  if (value === undefined || value === null) return [];
  const object = $toObject(value);
  for (let owner = object; owner !== null; owner = $getPrototype(owner)) {
    if ($hasSlot('enumerate', owner)) return $slot('enumerate', owner)(object);
  }
  return $ownKeys('inherited', object);
}

// Gives an object its own way to list and describe its keys, from which the other listings follow.
function setKeyMethods(object, ownKeys, getOwn, defineOwn) {
  $setSlot('ownKeys', object, ownKeys);
  $setSlot('getOwn', object, getOwn);
  $setSlot('defineOwn', object, defineOwn);
  $setSlot('ownNames', object, exoticNames);
  $setSlot('ownSymbols', object, exoticSymbols);
  $setSlot('enumerableNames', object, exoticEnumerableNames);
  $setSlot('enumerate', object, exoticEnumerate);
  $setSlot('lock', object, exoticLock);
  $setSlot('setAsReceiver', object, setForExoticReceiver);
}

function exoticNames(object) {
  return ownKeysOfType(object, 'string');
}

function exoticSymbols(object) {
  return ownKeysOfType(object, 'symbol');
}

function exoticEnumerableNames(object) {
  const names = exoticNames(object);
  const kept = [];
  for (let index = 0; index < names.length; index++) {
    const name = itemAt(names, index);
    if (isOwnEnumerable(object, name)) appendItem(kept, name);
  }
  return kept;
}

function exoticEnumerate(object) {
  const seen = [];
  const kept = [];
  for (let owner = object; owner !== null; owner = prototypeOf(owner)) {
    const names = ownNamesOf(owner);
    for (let index = 0; index < names.length; index++) {
      const name = itemAt(names, index);
      if (listIncludes(seen, name)) continue;
      appendItem(seen, name);
      if (isOwnEnumerable(owner, name)) appendItem(kept, name);
    }
  }
  return kept;
}

function hasOwnKey(object, key) {
  if ($hasSlot('getOwn', object)) return $slot('getOwn', object)(object, key) !== undefined;
  return $hasOwn(object, key);
}

function isOwnEnumerable(object, key) {
  if ($hasSlot('getOwn', object)) return $slot('getOwn', object)(object, key)?.enumerable === true;
  return $hasOwn(object, key) && $ownAttribute('enumerable', object, key);
}

// A complete descriptor as programs see it, or undefined.
function descriptorOf(object, key) {
  if ($hasSlot('getOwn', object)) return $slot('getOwn', object)(object, key);
  return ordinaryDescriptor(object, key);
}

function ordinaryDescriptor(object, key) {
  if (!$hasOwn(object, key)) return undefined;
  const enumerable = $ownAttribute('enumerable', object, key);
  const configurable = $ownAttribute('configurable', object, key);
  if ($ownAttribute('isAccessor', object, key)) {
    return { get: $ownAttribute('get', object, key), set: $ownAttribute('set', object, key), enumerable, configurable };
  }
  const value = $ownAttribute('value', object, key);
  return { value, writable: $ownAttribute('writable', object, key), enumerable, configurable };
}

// ToPropertyDescriptor. A change has only the fields that were given, and no prototype.
function toChange(attributes) {
  if (!$isObject(attributes)) throwTypeError();
  const change = $create('Object', null);
  if ('enumerable' in attributes) change.enumerable = !!attributes.enumerable;
  if ('configurable' in attributes) change.configurable = !!attributes.configurable;
  if ('value' in attributes) change.value = attributes.value;
  if ('writable' in attributes) change.writable = !!attributes.writable;
  if ('get' in attributes) change.get = toAccessor(attributes.get);
  if ('set' in attributes) change.set = toAccessor(attributes.set);
  if (('get' in change || 'set' in change) && ('value' in change || 'writable' in change)) throwTypeError();
  return change;
}

function toAccessor(value) {
  if (value !== undefined && typeof value !== 'function') throwTypeError();
  return value;
}

function defineOrThrow(object, key, change) {
  if (!tryDefine(object, key, change)) throwTypeError();
}

// CreateDataProperty.
function tryCreateData(object, key, value) {
  const change = $create('Object', null);
  change.value = value;
  change.writable = change.enumerable = change.configurable = true;
  return tryDefine(object, key, change);
}

function createData(object, key, value) {
  if (!tryCreateData(object, key, value)) throwTypeError();
}

function tryDefine(object, key, change) {
  if ($hasSlot('defineOwn', object)) return $slot('defineOwn', object)(object, key, change);
  if ($classOf(object) === 'Array' && typeof key === 'string') {
    if (key === 'length' && 'value' in change) return tryDefineLength(object, change);
    if (!$ownAttribute('writable', object, 'length') && $fold('extendsArray', key, object.length)) return false;
  }
  return tryDefineOrdinary(object, key, change);
}

function tryDefineOrdinary(object, key, change) {
  if ($hasOwn(object, key)) return tryRedefine(object, key, change);
  if (!$isExtensible(object)) return false;
  const enumerable = change.enumerable === true;
  const configurable = change.configurable === true;
  if ('get' in change || 'set' in change)
    $defineAccessor(object, key, change.get, change.set, enumerable, configurable);
  else $defineData(object, key, change.value, change.writable === true, enumerable, configurable);
  return true;
}

function tryRedefine(object, key, change) {
  const wasConfigurable = $ownAttribute('configurable', object, key);
  if (!wasConfigurable && !isAllowedChange(ordinaryDescriptor(object, key), change)) return false;
  const wasAccessor = $ownAttribute('isAccessor', object, key);
  const enumerable = change.enumerable ?? $ownAttribute('enumerable', object, key);
  const configurable = change.configurable ?? wasConfigurable;
  if ('get' in change || 'set' in change || (wasAccessor && !('value' in change || 'writable' in change))) {
    const getter = 'get' in change || !wasAccessor ? change.get : $ownAttribute('get', object, key);
    const setter = 'set' in change || !wasAccessor ? change.set : $ownAttribute('set', object, key);
    $defineAccessor(object, key, getter, setter, enumerable, configurable);
  } else {
    const value = 'value' in change || wasAccessor ? change.value : $ownAttribute('value', object, key);
    const writable = change.writable ?? (!wasAccessor && $ownAttribute('writable', object, key));
    $defineData(object, key, value, writable, enumerable, configurable);
  }
  return true;
}

// IsCompatiblePropertyDescriptor, for a property that exists.
function isAllowedChange(current, change) {
  if (current === undefined || current.configurable) return true;
  if (change.configurable === true || change.enumerable === !current.enumerable) return false;
  if ($hasOwn(current, 'get')) {
    if ('value' in change || 'writable' in change) return false;
    return (!('get' in change) || change.get === current.get) && (!('set' in change) || change.set === current.set);
  }
  if ('get' in change || 'set' in change) return false;
  if (current.writable) return true;
  return change.writable !== true && (!('value' in change) || $sameValue(change.value, current.value));
}

// ArraySetLength, which converts the value twice.
function tryDefineLength(array, change) {
  const length = $toNumber(change.value) >>> 0;
  if (length !== $toNumber(change.value)) throwRangeError();
  if (change.configurable === true || change.enumerable === true) return false;
  if (!$ownAttribute('writable', array, 'length')) return change.writable !== true && length === array.length;
  const kept = length < array.length ? shortestLength(array, length) : length;
  $defineData(array, 'length', kept, change.writable !== false, false, false);
  return kept === length;
}

// An array cannot shrink past an element that is not configurable.
function shortestLength(array, length) {
  const keys = $ownKeys('strings', array);
  let shortest = length;
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    if (!$ownAttribute('configurable', array, key) && $fold('extendsArray', key, shortest))
      shortest = $toNumber(key) + 1;
  }
  return shortest;
}

// SetIntegrityLevel.
function lockObject(object, frozen) {
  if ($hasSlot('lock', object)) return $slot('lock', object)(object, frozen);
  if (frozen) $lock('frozen', object);
  else $lock('sealed', object);
}

function exoticLock(object, frozen) {
  if (!tryPreventExtensions(object)) throwTypeError();
  const keys = ownKeysOf(object);
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    const change = $create('Object', null);
    change.configurable = false;
    if (frozen) {
      const current = descriptorOf(object, key);
      if (current === undefined) continue;
      if ($hasOwn(current, 'value')) change.writable = false;
    }
    defineOrThrow(object, key, change);
  }
}

// TestIntegrityLevel.
function isLocked(object, frozen) {
  if (isExtensible(object)) return false;
  const keys = ownKeysOf(object);
  for (let index = 0; index < keys.length; index++) {
    const current = descriptorOf(object, itemAt(keys, index));
    if (current === undefined) continue;
    if (current.configurable || (frozen && $hasOwn(current, 'writable') && current.writable)) return false;
  }
  return true;
}
