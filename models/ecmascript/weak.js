function canBeHeldWeakly(value) {
  return typeof value === 'symbol' ? !isRegisteredSymbol(value) : $isObject(value);
}

global(
  'WeakMap',
  function WeakMap(pairs = undefined) {
    const map = $create('WeakMap', prototypeFor(new.target, $builtin('WeakMap.prototype')));
    return addPairs(initializeEntries(map), pairs);
  },
  { callable: false },
);

builtin('WeakMap.prototype', {
  delete(key) {
    requireClass(this, 'WeakMap');
    return deleteEntry(this, key);
  },
  get(key) {
    requireClass(this, 'WeakMap');
    return entryValueOf(this, key);
  },
  set(key, value) {
    requireClass(this, 'WeakMap');
    if (!canBeHeldWeakly(key)) throwTypeError();
    return putEntry(this, key, value);
  },
  has(key) {
    requireClass(this, 'WeakMap');
    return findEntry(this, key) !== undefined;
  },
  [Symbol.toStringTag]: readonly('WeakMap'),
});

global(
  'WeakSet',
  function WeakSet(members = undefined) {
    const set = $create('WeakSet', prototypeFor(new.target, $builtin('WeakSet.prototype')));
    return addMembers(initializeEntries(set), members);
  },
  { callable: false },
);

builtin('WeakSet.prototype', {
  delete(member) {
    requireClass(this, 'WeakSet');
    return deleteEntry(this, member);
  },
  has(member) {
    requireClass(this, 'WeakSet');
    return findEntry(this, member) !== undefined;
  },
  add(member) {
    requireClass(this, 'WeakSet');
    if (!canBeHeldWeakly(member)) throwTypeError();
    return putEntry(this, member, undefined);
  },
  [Symbol.toStringTag]: readonly('WeakSet'),
});

global(
  'WeakRef',
  function WeakRef(target) {
    if (!canBeHeldWeakly(target)) throwTypeError();
    const reference = $create('WeakRef', prototypeFor(new.target, $builtin('WeakRef.prototype')));
    $setSlot('weakTarget', reference, target);
    // The target stays alive at least until the running code ends.
    enqueueJob(() => $setSlot('weakTarget', reference, $either(target, undefined)));
    return reference;
  },
  { callable: false },
);

builtin('WeakRef.prototype', {
  deref() {
    requireClass(this, 'WeakRef');
    return $slot('weakTarget', this);
  },
  [Symbol.toStringTag]: readonly('WeakRef'),
});

global(
  'FinalizationRegistry',
  function FinalizationRegistry(cleanUp) {
    if (typeof cleanUp !== 'function') throwTypeError();
    const registry = $create(
      'FinalizationRegistry',
      prototypeFor(new.target, $builtin('FinalizationRegistry.prototype')),
    );
    $setSlot('cleanUp', registry, cleanUp);
    return initializeEntries(registry);
  },
  { callable: false },
);

builtin('FinalizationRegistry.prototype', {
  register(target, held, token = undefined) {
    requireClass(this, 'FinalizationRegistry');
    if (!canBeHeldWeakly(target) || target === held || (token !== undefined && !canBeHeldWeakly(token)))
      throwTypeError();
    if (token !== undefined) putEntry(this, token, undefined);
    const cleanUp = $slot('cleanUp', this);
    enqueueJob(() => $anyBoolean() && cleanUp(held));
  },
  unregister(token) {
    requireClass(this, 'FinalizationRegistry');
    if (!canBeHeldWeakly(token)) throwTypeError();
    return deleteEntry(this, token);
  },
  [Symbol.toStringTag]: readonly('FinalizationRegistry'),
});
