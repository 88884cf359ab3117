global(
  'Proxy',
  function Proxy(target, handler) {
    return newProxy(target, handler);
  },
  {
    callable: false,
    members: {
      revocable(target, handler) {
        const proxy = newProxy(target, handler);
        return { proxy, revoke: proxyRevoker(proxy) };
      },
    },
  },
);

function proxyRevoker(proxy) {
  return () => {
    $setSlot('proxyHandler', proxy, null);
  };
}

function newProxy(target, handler) {
  if (!$isObject(target) || !$isObject(handler)) throwTypeError();
  const proxy = typeof target === 'function' ? $create('FunctionProxy', null) : $create('Proxy', null);
  if ($isConstructor(target)) $setSlot('constructs', proxy, true);
  $setSlot('proxyTarget', proxy, target);
  $setSlot('proxyHandler', proxy, handler);
  $setSlot('getPrototype', proxy, proxyGetPrototype);
  $setSlot('setPrototype', proxy, proxySetPrototype);
  $setSlot('isExtensible', proxy, proxyIsExtensible);
  $setSlot('preventExtensions', proxy, proxyPreventExtensions);
  $setSlot('isArray', proxy, proxyIsArray);
  $setSlot('delete', proxy, proxyDelete);
  setKeyMethods(proxy, proxyOwnKeys, proxyGetOwn, proxyDefineOwn);
  return proxy;
}

// A revoked proxy has none.
function handlerOf(proxy) {
  const handler = $slot('proxyHandler', proxy);
  if (handler === null) throwTypeError();
  return handler;
}

function proxyIsArray(proxy) {
  handlerOf(proxy);
  return isArray($slot('proxyTarget', proxy));
}

function proxyGetPrototype(proxy) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.getPrototypeOf;
  if (trap === undefined || trap === null) return prototypeOf(target);
  const prototype = $call(trap, handler, target);
  if (prototype !== null && !$isObject(prototype)) throwTypeError();
  if (!isExtensible(target) && prototype !== prototypeOf(target)) throwTypeError();
  return prototype;
}

function proxySetPrototype(proxy, prototype) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.setPrototypeOf;
  if (trap === undefined || trap === null) return trySetPrototype(target, prototype);
  if (!$call(trap, handler, target, prototype)) return false;
  if (!isExtensible(target) && prototype !== prototypeOf(target)) throwTypeError();
  return true;
}

function proxyIsExtensible(proxy) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.isExtensible;
  if (trap === undefined || trap === null) return isExtensible(target);
  const answer = !!$call(trap, handler, target);
  if (answer !== isExtensible(target)) throwTypeError();
  return answer;
}

function proxyPreventExtensions(proxy) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.preventExtensions;
  if (trap === undefined || trap === null) return tryPreventExtensions(target);
  if (!$call(trap, handler, target)) return false;
  if (isExtensible(target)) throwTypeError();
  return true;
}

function proxyGetOwn(proxy, key) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.getOwnPropertyDescriptor;
  if (trap === undefined || trap === null) return descriptorOf(target, key);
  const answer = $call(trap, handler, target, key);
  if (answer === undefined) {
    requireMayBeAbsent(target, key);
    return undefined;
  }
  requireObject(answer);
  const actual = descriptorOf(target, key);
  const isOpen = isExtensible(target);
  const change = completeChange(toChange(answer));
  requireMayDescribe(actual, isOpen, change);
  return fromChange(change);
}

function proxyDefineOwn(proxy, key, change) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.defineProperty;
  if (trap === undefined || trap === null) return tryDefine(target, key, change);
  if (!$call(trap, handler, target, key, fromChange(change))) return false;
  requireMayDescribe(descriptorOf(target, key), isExtensible(target), change);
  return true;
}

function completeChange(change) {
  if ('get' in change || 'set' in change) {
    change.get ??= undefined;
    change.set ??= undefined;
  } else {
    if (!('value' in change)) change.value = undefined;
    change.writable ??= false;
  }
  change.enumerable ??= false;
  change.configurable ??= false;
  return change;
}

// FromPropertyDescriptor.
function fromChange(change) {
  const descriptor = {};
  if ('value' in change) $defineData(descriptor, 'value', change.value, true, true, true);
  if ('writable' in change) $defineData(descriptor, 'writable', change.writable, true, true, true);
  if ('get' in change) $defineData(descriptor, 'get', change.get, true, true, true);
  if ('set' in change) $defineData(descriptor, 'set', change.set, true, true, true);
  if ('enumerable' in change) $defineData(descriptor, 'enumerable', change.enumerable, true, true, true);
  if ('configurable' in change) $defineData(descriptor, 'configurable', change.configurable, true, true, true);
  return descriptor;
}

// The invariant on a trap that reports or accepts `change`, when the target's property is `actual`.
function requireMayDescribe(actual, isOpen, change) {
  if (actual === undefined ? !isOpen : !isAllowedChange(actual, change)) throwTypeError();
  if (actual === undefined || actual.configurable) {
    if (change.configurable === false) throwTypeError();
  } else if (change.writable === false && actual.writable) {
    throwTypeError();
  }
}

function requireMayBeAbsent(target, key) {
  const actual = descriptorOf(target, key);
  if (actual !== undefined && (!actual.configurable || !isExtensible(target))) throwTypeError();
}

// The invariant on a trap that reports or accepts `value`. `accessor` is `get` or `set`.
function requireMayHold(target, key, value, accessor) {
  const actual = descriptorOf(target, key);
  if (actual === undefined || actual.configurable) return;
  if ($hasOwn(actual, 'get')) {
    if (actual[accessor] === undefined && (accessor === 'set' || value !== undefined)) throwTypeError();
  } else if (!actual.writable && !$sameValue(actual.value, value)) {
    throwTypeError();
  }
}

function proxyHas(proxy, key) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.has;
  if (trap === undefined || trap === null) return key in target;
  if ($call(trap, handler, target, key)) return true;
  requireMayBeAbsent(target, key);
  return false;
}

function proxyGet(proxy, key, receiver) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.get;
  if (trap === undefined || trap === null) return $get(target, key, receiver);
  const value = $call(trap, handler, target, key, receiver);
  requireMayHold(target, key, value, 'get');
  return value;
}

function proxySet(proxy, key, value, receiver) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.set;
  if (trap === undefined || trap === null) return trySet(target, key, value, receiver);
  if (!$call(trap, handler, target, key, value, receiver)) return false;
  requireMayHold(target, key, value, 'set');
  return true;
}

function proxyDelete(proxy, key) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.deleteProperty;
  if (trap === undefined || trap === null) return tryDelete(target, key);
  if (!$call(trap, handler, target, key)) return false;
  requireMayBeAbsent(target, key);
  return true;
}

function proxyOwnKeys(proxy) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.ownKeys;
  if (trap === undefined || trap === null) return ownKeysOf(target);
  const keys = listFromArrayLike($call(trap, handler, target));
  const listed = $create('Object', null);
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    if ((typeof key !== 'string' && typeof key !== 'symbol') || key in listed) throwTypeError();
    listed[key] = true;
  }
  const isOpen = isExtensible(target);
  const actualKeys = ownKeysOf(target);
  for (let index = 0; index < actualKeys.length; index++) {
    const key = itemAt(actualKeys, index);
    const isPermanent = descriptorOf(target, key)?.configurable === false;
    if ((isPermanent || !isOpen) && !(key in listed)) throwTypeError();
  }
  if (!isOpen && keys.length !== actualKeys.length) throwTypeError();
  return keys;
}

function proxyCall(proxy, receiver, args) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.apply;
  if (trap === undefined || trap === null) return $apply(target, receiver, args);
  return $call(trap, handler, target, receiver, args);
}

function proxyConstruct(proxy, args, newTarget) {
  const handler = handlerOf(proxy);
  const target = $slot('proxyTarget', proxy);
  const trap = handler.construct;
  if (trap === undefined || trap === null) return $construct(target, args, newTarget);
  return requireObject($call(trap, handler, target, args, newTarget));
}
