global('Reflect', {
  defineProperty(object, key, attributes) {
    return tryDefine(requireObject(object), $toKey(key), toChange(attributes));
  },
  deleteProperty(object, key) {
    return tryDelete(requireObject(object), $toKey(key));
  },
  apply(callee, receiver, args) {
    if (typeof callee !== 'function') throwTypeError();
    return $apply(callee, receiver, argumentList(args));
  },
  construct(callee, args, newTarget = undefined) {
    const target = arguments.length > 2 ? newTarget : callee;
    if (!$isConstructor(callee) || !$isConstructor(target)) throwTypeError();
    return $construct(callee, argumentList(args), target);
  },
  get(object, key, receiver = undefined) {
    return $get(requireObject(object), $toKey(key), arguments.length > 2 ? receiver : object);
  },
  getOwnPropertyDescriptor(object, key) {
    return descriptorOf(requireObject(object), withHiddenNames($toKey(key)));
  },
  getPrototypeOf(object) {
    return prototypeOf(requireObject(object));
  },
  has(object, key) {
    return key in object;
  },
  isExtensible(object) {
    return isExtensible(requireObject(object));
  },
  ownKeys(object) {
    return ownKeysOf(requireObject(object));
  },
  preventExtensions(object) {
    return tryPreventExtensions(requireObject(object));
  },
  set(object, key, value, receiver = undefined) {
    return trySet(requireObject(object), $toKey(key), value, arguments.length > 3 ? receiver : object);
  },
  setPrototypeOf(object, prototype) {
    return trySetPrototype(requireObject(object), prototype === null ? null : requireObject(prototype));
  },
  [Symbol.toStringTag]: readonly('Reflect'),
});

function requireObject(value) {
  if (!$isObject(value)) throwTypeError();
  return value;
}

function argumentList(args) {
  return $classOf(args) === 'Array' ? args : listFromArrayLike(args);
}

function tryDelete(object, key) {
  if ($hasSlot('delete', object)) return $slot('delete', object)(object, key);
  return tryDeleteOrdinary(object, key);
}

function tryDeleteOrdinary(object, key) {
  if ($hasOwn(object, key) && !$ownAttribute('configurable', object, key)) return false;
  $removeOwn(object, key);
  return true;
}

function trySet(object, key, value, receiver) {
  if ($hasSlot('setAsReceiver', receiver)) return $slot('setAsReceiver', receiver)(object, key, value, receiver);
  return $set(object, key, value, receiver);
}

// OrdinarySet, for a receiver that has its own way to describe and define a property.
function setForExoticReceiver(object, key, value, receiver) {
  for (let owner = object; owner !== null; owner = $getPrototype(owner)) {
    if ($hasSlot('proxyTarget', owner)) return $set(owner, key, value, receiver);
    if ($classOf(owner) === 'TypedArray' && numericKeyOf(key) !== undefined) return $set(owner, key, value, receiver);
    if (!$hasOwn(owner, key)) continue;
    if ($ownAttribute('isAccessor', owner, key)) return $set(owner, key, value, receiver);
    if (!$ownAttribute('writable', owner, key)) return false;
    break;
  }
  return writeToReceiver(receiver, key, value);
}

function writeToReceiver(receiver, key, value) {
  if (!$isObject(receiver)) return false;
  const existing = descriptorOf(receiver, key);
  if (existing === undefined) return tryCreateData(receiver, key, value);
  if ($hasOwn(existing, 'get') || !existing.writable) return false;
  const change = $create('Object', null);
  change.value = value;
  return tryDefine(receiver, key, change);
}
