extend(
  'Object',
  {
    groupBy(items, selectKey) {
      requireFunction(selectKey);
      const groups = $create('Object', null);
      let index = 0;
      for (const item of items) appendItem((groups[$toKey(selectKey(item, index++))] ??= []), item);
      return groups;
    },
  },
  { optional: true },
);

extend(
  'Map',
  {
    groupBy(items, selectKey) {
      requireFunction(selectKey);
      const groups = initializeEntries($create('Map', $builtin('Map.prototype')));
      let index = 0;
      for (const item of items)
        appendItem(
          entryValueOr(groups, selectKey(item, index++), () => []),
          item,
        );
      return groups;
    },
  },
  { optional: true },
);

function requireFunction(value) {
  if (typeof value !== 'function') throwTypeError();
}

function entryValueOr(collection, key, compute) {
  const entry = findEntry(collection, key);
  if (entry !== undefined) return $slot('entryValue', entry);
  const value = compute(key === 0 ? 0 : key);
  putEntry(collection, key, value);
  return value;
}

extend(
  'Map.prototype',
  {
    getOrInsert(key, value) {
      requireClass(this, 'Map');
      return entryValueOr(this, key, () => value);
    },
    getOrInsertComputed(key, compute) {
      requireClass(this, 'Map');
      requireFunction(compute);
      return entryValueOr(this, key, compute);
    },
  },
  { optional: true },
);

extend(
  'WeakMap.prototype',
  {
    getOrInsert(key, value) {
      requireClass(this, 'WeakMap');
      if (!canBeHeldWeakly(key)) throwTypeError();
      return entryValueOr(this, key, () => value);
    },
    getOrInsertComputed(key, compute) {
      requireClass(this, 'WeakMap');
      if (!canBeHeldWeakly(key)) throwTypeError();
      requireFunction(compute);
      return entryValueOr(this, key, compute);
    },
  },
  { optional: true },
);

extend(
  'Set.prototype',
  {
    union(other) {
      const keys = keysOfSetLike(setLikeFor(this, other));
      const result = copyOfSet(this);
      for (const key of keys) putEntry(result, key, undefined);
      return result;
    },
    intersection(other) {
      const like = setLikeFor(this, other);
      const result = emptySet();
      if ($slot('entryCount', this) <= like.size) {
        forEachEntry(this, (key) => setLikeHas(like, key) && putEntry(result, key, undefined), undefined, selectKey);
      } else
        for (const key of keysOfSetLike(like)) if (findEntry(this, key) !== undefined) putEntry(result, key, undefined);
      return result;
    },
    difference(other) {
      const like = setLikeFor(this, other);
      const result = copyOfSet(this);
      if ($slot('entryCount', this) <= like.size) {
        forEachEntry(result, (key) => setLikeHas(like, key) && deleteEntry(result, key), undefined, selectKey);
      } else for (const key of keysOfSetLike(like)) deleteEntry(result, key);
      return result;
    },
    symmetricDifference(other) {
      const keys = keysOfSetLike(setLikeFor(this, other));
      const result = copyOfSet(this);
      for (const key of keys) {
        if (findEntry(this, key) === undefined) putEntry(result, key, undefined);
        else deleteEntry(result, key);
      }
      return result;
    },
    isSubsetOf(other) {
      const like = setLikeFor(this, other);
      return $slot('entryCount', this) <= like.size && everyMemberIs(this, like, true);
    },
    isSupersetOf(other) {
      const like = setLikeFor(this, other);
      return $slot('entryCount', this) >= like.size && everyKeyIs(like, this, true);
    },
    isDisjointFrom(other) {
      const like = setLikeFor(this, other);
      return $slot('entryCount', this) <= like.size ? everyMemberIs(this, like, false) : everyKeyIs(like, this, false);
    },
  },
  { optional: true },
);

// GetSetRecord, after the check of the receiver.
function setLikeFor(set, object) {
  requireClass(set, 'Set');
  if (!$isObject(object)) throwTypeError();
  const count = $toNumber(object.size);
  if ($fold('Number.isNaN', count)) throwTypeError();
  const size = toInteger(count);
  if (size < 0) throwRangeError();
  const has = object.has;
  requireFunction(has);
  const keys = object.keys;
  requireFunction(keys);
  return { object, size, has, keys };
}

function setLikeHas(like, key) {
  return !!$call(like.has, like.object, key);
}

function keysOfSetLike(like) {
  return iterableOfRecord(recordOf($call(like.keys, like.object)));
}

function everyMemberIs(set, like, isInside) {
  for (let entry = entryAfter(set); entry !== undefined; entry = entryAfter(entry))
    if (setLikeHas(like, selectKey(entry)) !== isInside) return false;
  return true;
}

function everyKeyIs(like, set, isInside) {
  for (const key of keysOfSetLike(like)) if ((findEntry(set, key) !== undefined) !== isInside) return false;
  return true;
}

function emptySet() {
  return initializeEntries($create('Set', $builtin('Set.prototype')));
}

function copyOfSet(set) {
  const copy = emptySet();
  for (let entry = entryAfter(set); entry !== undefined; entry = entryAfter(entry))
    putEntry(copy, selectKey(entry), undefined);
  return copy;
}
