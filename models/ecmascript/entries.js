// The entries of a keyed collection. They form a list in insertion order, from which none is ever unlinked, so that
// iterators survive any change. Two tables find the entry of a primitive key, which keeps known keys apart even where
// the rest of the collection is not known. An object key is found by a search.

function initializeEntries(collection) {
  $setSlot('lastEntry', collection, collection);
  resetEntryIndex(collection);
  return collection;
}

function resetEntryIndex(collection) {
  $setSlot('entriesByKey', collection, $create('Object', null));
  $setSlot('entriesByName', collection, $create('Object', null));
  $setSlot('lastObjectEntry', collection, undefined);
  $setSlot('entryCount', collection, 0);
}

function findEntry(collection, key) {
  if (typeof key === 'string' || typeof key === 'symbol') return $slot('entriesByKey', collection)[key];
  if (key === null || (typeof key !== 'object' && typeof key !== 'function')) {
    return $slot('entriesByName', collection)[$fold('primitiveName', key)];
  }
  let entry = $slot('lastObjectEntry', collection);
  while (entry !== undefined && ($slot('entryKey', entry) !== key || $slot('isDeleted', entry))) {
    entry = $slot('previousObjectEntry', entry);
  }
  return entry;
}

function indexPrimitiveEntry(collection, key, entry) {
  if (typeof key === 'string' || typeof key === 'symbol') $slot('entriesByKey', collection)[key] = entry;
  else $slot('entriesByName', collection)[$fold('primitiveName', key)] = entry;
}

function entryValueOf(collection, key) {
  const entry = findEntry(collection, key);
  return entry === undefined ? undefined : $slot('entryValue', entry);
}

function putEntry(collection, key, value) {
  const existing = findEntry(collection, key);
  if (existing !== undefined) {
    $setSlot('entryValue', existing, value);
    return collection;
  }
  const entry = $create('Object', null);
  $setSlot('entryKey', entry, key === 0 ? 0 : key);
  $setSlot('entryValue', entry, value);
  if (key === null || (typeof key !== 'object' && typeof key !== 'function')) {
    indexPrimitiveEntry(collection, key, entry);
  } else {
    $setSlot('previousObjectEntry', entry, $slot('lastObjectEntry', collection));
    $setSlot('lastObjectEntry', collection, entry);
  }
  $setSlot('nextEntry', $slot('lastEntry', collection), entry);
  $setSlot('lastEntry', collection, entry);
  $setSlot('entryCount', collection, $slot('entryCount', collection) + 1);
  return collection;
}

function deleteEntry(collection, key) {
  const entry = findEntry(collection, key);
  if (entry === undefined) return false;
  $setSlot('isDeleted', entry, true);
  if (!$isObject(key)) indexPrimitiveEntry(collection, key, undefined);
  $setSlot('entryCount', collection, $fold('distance', 1, $slot('entryCount', collection)));
  return true;
}

function clearEntries(collection) {
  for (let entry = entryAfter(collection); entry !== undefined; entry = entryAfter(entry)) {
    $setSlot('isDeleted', entry, true);
  }
  resetEntryIndex(collection);
}

// The collection itself stands before its first entry.
function entryAfter(place) {
  let entry = $slot('nextEntry', place);
  while (entry !== undefined && $slot('isDeleted', entry)) entry = $slot('nextEntry', entry);
  return entry;
}

function forEachEntry(collection, callback, thisArg, selectValue) {
  if (typeof callback !== 'function') throwTypeError();
  for (let entry = entryAfter(collection); entry !== undefined; entry = entryAfter(entry)) {
    $call(callback, thisArg, selectValue(entry), $slot('entryKey', entry), collection);
  }
}

function selectKey(entry) {
  return $slot('entryKey', entry);
}

function selectValue(entry) {
  return $slot('entryValue', entry);
}

function selectKeyAndValue(entry) {
  return [$slot('entryKey', entry), $slot('entryValue', entry)];
}

function selectKeyTwice(entry) {
  return [$slot('entryKey', entry), $slot('entryKey', entry)];
}

function startEntryIterator(iterator, collection, select) {
  $setSlot('entryPlace', iterator, collection);
  $setSlot('selectEntry', iterator, select);
  return iterator;
}

function stepEntryIterator(iterator) {
  const entry = $slot('isDone', iterator) ? undefined : entryAfter($slot('entryPlace', iterator));
  if (entry === undefined) {
    $setSlot('isDone', iterator, true);
    return { value: undefined, done: true };
  }
  $setSlot('entryPlace', iterator, entry);
  return { value: $slot('selectEntry', iterator)(entry), done: false };
}

// AddEntriesFromIterable.
function addPairs(collection, pairs) {
  if (pairs === undefined || pairs === null) return collection;
  const set = collection.set;
  if (typeof set !== 'function') throwTypeError();
  for (const pair of pairs) {
    if (!$isObject(pair)) throwTypeError();
    $call(set, collection, pair[0], pair[1]);
  }
  return collection;
}

function addMembers(collection, members) {
  if (members === undefined || members === null) return collection;
  const add = collection.add;
  if (typeof add !== 'function') throwTypeError();
  for (const member of members) $call(add, collection, member);
  return collection;
}
