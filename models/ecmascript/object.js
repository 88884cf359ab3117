global('Object', function Object(value) {
  if (new.target !== undefined && new.target !== $builtin('Object')) {
    return $create('Object', prototypeFor(new.target, $builtin('Object.prototype')));
  }
  return value === undefined || value === null ? {} : $toObject(value);
});

extend('Object', {
  assign(target, source) {
    const to = $toObject(target);
    for (let index = 1; index < arguments.length; index++) {
      const from = arguments[index];
      if (from !== undefined && from !== null) assignProperties(to, $toObject(from));
    }
    return to;
  },
  getOwnPropertyDescriptor(object, key) {
    return descriptorOf($toObject(object), withHiddenNames($toKey(key)));
  },
  getOwnPropertyDescriptors(value) {
    const object = $toObject(value);
    const keys = ownKeysOf(object);
    const descriptors = {};
    for (let index = 0; index < keys.length; index++) {
      const key = $split(itemAt(keys, index));
      const descriptor = descriptorOf(object, key);
      if (descriptor !== undefined) $defineData(descriptors, key, descriptor, true, true, true);
    }
    return descriptors;
  },
  getOwnPropertyNames(object) {
    return ownNamesOf($toObject(object));
  },
  getOwnPropertySymbols(object) {
    return ownSymbolsOf($toObject(object));
  },
  hasOwn(object, key) {
    return hasOwnKey($toObject(object), $toKey(key));
  },
  is(left, right) {
    return $sameValue(left, right);
  },
  preventExtensions(object) {
    if ($isObject(object) && !tryPreventExtensions(object)) throwTypeError();
    return object;
  },
  seal(object) {
    if ($isObject(object)) lockObject(object, false);
    return object;
  },
  create(prototype, properties) {
    if (prototype !== null && !$isObject(prototype)) throwTypeError();
    const object = $create('Object', prototype);
    if (properties !== undefined) defineProperties(object, $toObject(properties));
    return object;
  },
  defineProperties(object, properties) {
    if (!$isObject(object)) throwTypeError();
    defineProperties(object, $toObject(properties));
    return object;
  },
  defineProperty(object, key, attributes) {
    if (!$isObject(object)) throwTypeError();
    if (!tryDefine(object, $toKey(key), toChange(attributes))) throwTypeError();
    return object;
  },
  freeze(object) {
    if ($isObject(object)) lockObject(object, true);
    return object;
  },
  getPrototypeOf(object) {
    return prototypeOf($toObject(object));
  },
  setPrototypeOf(object, prototype) {
    if (object === undefined || object === null || (prototype !== null && !$isObject(prototype))) throwTypeError();
    if ($isObject(object) && !trySetPrototype(object, prototype)) throwTypeError();
    return object;
  },
  isExtensible(object) {
    return $isObject(object) && isExtensible(object);
  },
  isFrozen(object) {
    return !$isObject(object) || isLocked(object, true);
  },
  isSealed(object) {
    return !$isObject(object) || isLocked(object, false);
  },
  keys(object) {
    return enumerableNamesOf($toObject(object));
  },
  entries(value) {
    const object = $toObject(value);
    const keys = ownNamesOf(object);
    const entries = [];
    for (let index = 0; index < keys.length; index++) {
      const key = $split(itemAt(keys, index));
      if (isOwnEnumerable(object, key)) appendItem(entries, [key, object[key]]);
    }
    return entries;
  },
  fromEntries(entries) {
    const object = {};
    for (const entry of entries) {
      if (!$isObject(entry)) throwTypeError();
      const key = entry[0];
      const value = entry[1];
      $defineData(object, $toKey(key), value, true, true, true);
    }
    return object;
  },
  values(value) {
    const object = $toObject(value);
    const keys = ownNamesOf(object);
    const values = [];
    for (let index = 0; index < keys.length; index++) {
      const key = itemAt(keys, index);
      if (isOwnEnumerable(object, key)) appendItem(values, object[key]);
    }
    return values;
  },
});

function assignProperties(to, from) {
  const keys = ownKeysOf(from);
  for (let index = 0; index < keys.length; index++) {
    const key = itemAt(keys, index);
    if (isOwnEnumerable(from, key)) to[key] = from[key];
  }
}

// The specification reads every descriptor before it defines any. Where the loop is not followed round by round,
// defining each at once keeps it with its key, and leaves open whether it has been defined.
function defineProperties(object, properties) {
  const keys = ownKeysOf(properties);
  if ($isExact() && $isKnown(keys.length)) return defineAfterReading(object, properties, keys);
  for (let index = 0; index < keys.length; index++) {
    const key = $split(itemAt(keys, index));
    if (isOwnEnumerable(properties, key)) defineOrThrow(object, key, toChange(properties[key]));
  }
}

function defineAfterReading(object, properties, keys) {
  const changes = $create('Object', null);
  for (let index = 0; index < keys.length; index++) {
    const key = $split(itemAt(keys, index));
    if (isOwnEnumerable(properties, key)) changes[key] = toChange(properties[key]);
  }
  for (let index = 0; index < keys.length; index++) {
    const key = $split(itemAt(keys, index));
    if (changes[key] !== undefined) defineOrThrow(object, key, changes[key]);
  }
}

builtin(
  'Object.prototype',
  {
    __defineGetter__(key, getter) {
      const object = $toObject(this);
      const change = accessorChange(getter);
      change.get = getter;
      defineOrThrow(object, $toKey(key), change);
    },
    __defineSetter__(key, setter) {
      const object = $toObject(this);
      const change = accessorChange(setter);
      change.set = setter;
      defineOrThrow(object, $toKey(key), change);
    },
    hasOwnProperty(name) {
      const key = $toKey(name);
      const object = $toObject(this);
      if ($hasSlot('getOwn', object)) return hasOwnKey(object, key);
      return $hasOwn(object, key);
    },
    __lookupGetter__(key) {
      return inheritedAccessor($toObject(this), $toKey(key))?.get;
    },
    __lookupSetter__(key) {
      return inheritedAccessor($toObject(this), $toKey(key))?.set;
    },
    isPrototypeOf(value) {
      return $isObject(value) && inheritsFrom(value, $toObject(this));
    },
    propertyIsEnumerable(name) {
      const key = $toKey(name);
      return isOwnEnumerable($toObject(this), key);
    },
    toString() {
      const value = this;
      if (value === undefined) return '[object Undefined]';
      if (value === null) return '[object Null]';
      const className = $hasSlot('isArray', value) && isArray(value) ? 'Array' : $classOf(value);
      const tag = value[Symbol.toStringTag];
      return typeof tag === 'string' ? '[object ' + tag + ']' : $fold('objectTag', className, typeof value);
    },
    valueOf() {
      return $toObject(this);
    },
    get __proto__() {
      return prototypeOf($toObject(this));
    },
    set __proto__(prototype) {
      if (this === undefined || this === null) throwTypeError();
      if (!$isObject(this) || (prototype !== null && !$isObject(prototype))) return;
      if (!trySetPrototype(this, prototype)) throwTypeError();
    },
    toLocaleString() {
      return this.toString();
    },
  },
  { prototype: null },
);

function accessorChange(accessor) {
  if (typeof accessor !== 'function') throwTypeError();
  const change = $create('Object', null);
  change.enumerable = change.configurable = true;
  return change;
}

function inheritedAccessor(object, key) {
  for (let owner = object; owner !== null; owner = prototypeOf(owner)) {
    const descriptor = descriptorOf(owner, key);
    if (descriptor !== undefined) return $hasOwn(descriptor, 'get') ? descriptor : undefined;
  }
  return undefined;
}

function inheritsFrom(object, prototype) {
  for (let ancestor = prototypeOf(object); ancestor !== null; ancestor = prototypeOf(ancestor)) {
    if (ancestor === prototype) return true;
  }
  return false;
}
