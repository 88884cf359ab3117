global(
  'Map',
  function Map(pairs = undefined) {
    return addPairs(initializeEntries($create('Map', prototypeFor(new.target, $builtin('Map.prototype')))), pairs);
  },
  {
    callable: false,
    members: {
      get [Symbol.species]() {
        return this;
      },
    },
  },
);

builtin('Map.prototype', {
  get(key) {
    requireClass(this, 'Map');
    return entryValueOf(this, key);
  },
  set(key, value) {
    requireClass(this, 'Map');
    return putEntry(this, key, value);
  },
  has(key) {
    requireClass(this, 'Map');
    return findEntry(this, key) !== undefined;
  },
  delete(key) {
    requireClass(this, 'Map');
    return deleteEntry(this, key);
  },
  clear() {
    requireClass(this, 'Map');
    clearEntries(this);
  },
  entries() {
    return newMapIterator(this, selectKeyAndValue);
  },
  forEach(callback, thisArg = undefined) {
    requireClass(this, 'Map');
    forEachEntry(this, callback, thisArg, selectValue);
  },
  keys() {
    return newMapIterator(this, selectKey);
  },
  get size() {
    requireClass(this, 'Map');
    return $slot('entryCount', this);
  },
  values() {
    return newMapIterator(this, selectValue);
  },
  [Symbol.toStringTag]: readonly('Map'),
  [Symbol.iterator]: Map.prototype.entries,
});

function newMapIterator(map, select) {
  requireClass(map, 'Map');
  return startEntryIterator($create('Map Iterator', MapIteratorPrototype), map, select);
}

builtin(
  'MapIteratorPrototype',
  {
    next() {
      requireClass(this, 'Map Iterator');
      return stepEntryIterator(this);
    },
    [Symbol.toStringTag]: readonly('Map Iterator'),
  },
  { prototype: IteratorPrototype },
);

global(
  'Set',
  function Set(members = undefined) {
    return addMembers(initializeEntries($create('Set', prototypeFor(new.target, $builtin('Set.prototype')))), members);
  },
  {
    callable: false,
    members: {
      get [Symbol.species]() {
        return this;
      },
    },
  },
);

builtin('Set.prototype', {
  has(member) {
    requireClass(this, 'Set');
    return findEntry(this, member) !== undefined;
  },
  add(member) {
    requireClass(this, 'Set');
    return putEntry(this, member, undefined);
  },
  delete(member) {
    requireClass(this, 'Set');
    return deleteEntry(this, member);
  },
  clear() {
    requireClass(this, 'Set');
    clearEntries(this);
  },
  entries() {
    return newSetIterator(this, selectKeyTwice);
  },
  forEach(callback, thisArg = undefined) {
    requireClass(this, 'Set');
    forEachEntry(this, callback, thisArg, selectKey);
  },
  get size() {
    requireClass(this, 'Set');
    return $slot('entryCount', this);
  },
  values() {
    return newSetIterator(this, selectKey);
  },
  keys: Set.prototype.values,
  [Symbol.toStringTag]: readonly('Set'),
  [Symbol.iterator]: Set.prototype.values,
});

function newSetIterator(set, select) {
  requireClass(set, 'Set');
  return startEntryIterator($create('Set Iterator', SetIteratorPrototype), set, select);
}

builtin(
  'SetIteratorPrototype',
  {
    next() {
      requireClass(this, 'Set Iterator');
      return stepEntryIterator(this);
    },
    [Symbol.toStringTag]: readonly('Set Iterator'),
  },
  { prototype: IteratorPrototype },
);
