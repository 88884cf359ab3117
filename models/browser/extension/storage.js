// Storage. An area keeps, by key, every value that has ever been stored in it: one may be left from an earlier session.

builtin('localItems', {}, { prototype: null });
builtin('syncItems', {}, { prototype: null });
builtin('sessionItems', {}, { prototype: null });

function storeItems(area, items, callback) {
  if (!$isObject(items)) throwTypeError();
  mayFail();
  const copy = snapshotOf(items);
  const names = enumerableNamesOf(copy);
  for (let index = 0; index < names.length; index++) {
    const name = $split(itemAt(names, index));
    if ($anyBoolean()) $defineData(area, name, copy[name], true, true, true);
  }
  return answerLater(callback, () => undefined);
}

/** `keys` is one key, a list, an object of defaults, or nothing for all. */
function fetchItems(area, keys, callback) {
  mayFail();
  const wanted = typeof keys === 'function' ? undefined : snapshotOf(keys);
  return answerLater(callback, () => {
    const items = $classOf(wanted) === 'Object' ? wanted : {};
    if (typeof wanted === 'string') addStoredItem(items, area, wanted);
    else if (isArray(wanted)) addStoredItem(items, area, wanted[$anyIndex()]);
    else addStoredItem(items, area, anyNameOf(wanted ?? area));
    if (hasUnknownParts() && $anyBoolean()) $defineData(items, $anyString(), unknownData(), true, true, true);
    return items;
  });
}

function anyNameOf(object) {
  return $isObject(object) ? $ownKeys('enumerable', object)[$anyIndex()] : undefined;
}

/** Each key may be missing, so one round stands for them all. */
function addStoredItem(items, area, key) {
  while (typeof key === 'string' && $anyBoolean()) {
    const name = $split(key);
    if ($hasOwn(area, name)) $defineData(items, name, $ownAttribute('value', area, name), true, true, true);
  }
}

function listenToStorage(listener, area, areaName) {
  queueTask(() => {
    const changes = {};
    const key = anyNameOf(area);
    while (typeof key === 'string' && $anyBoolean()) {
      const name = $split(key);
      $defineData(changes, name, storageChange(area[name]), true, true, true);
    }
    if (hasUnknownParts()) {
      $defineData(changes, $anyString(), storageChange(unknownData()), true, true, true);
    }
    callIfFunction(listener, undefined, changes, areaName);
  });
}

function storageChange(value) {
  const change = {};
  if ($anyBoolean()) change.oldValue = value;
  if ($anyBoolean()) change.newValue = value;
  return change;
}

extend(
  'chrome.storage.onChanged',
  {
    addListener(listener) {
      listenToStorage(listener, localItems, 'local');
      listenToStorage(listener, syncItems, 'sync');
      listenToStorage(listener, sessionItems, 'session');
      // An administrator fills the managed area.
      queueTask(() => {
        if ($slot('hasManagedStorage', extensionState))
          callIfFunction(listener, undefined, unknownDataObject, 'managed');
      });
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.local',
  {
    get(keys = undefined) {
      return fetchItems(localItems, keys, trailingCallback(arguments));
    },
    set(items) {
      return storeItems(localItems, items, trailingCallback(arguments));
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.local.onChanged',
  {
    addListener(listener) {
      listenToStorage(listener, localItems, 'local');
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.sync',
  {
    get(keys = undefined) {
      return fetchItems(syncItems, keys, trailingCallback(arguments));
    },
    set(items) {
      return storeItems(syncItems, items, trailingCallback(arguments));
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.sync.onChanged',
  {
    addListener(listener) {
      listenToStorage(listener, syncItems, 'sync');
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.session',
  {
    get(keys = undefined) {
      return fetchItems(sessionItems, keys, trailingCallback(arguments));
    },
    set(items) {
      return storeItems(sessionItems, items, trailingCallback(arguments));
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.session.onChanged',
  {
    addListener(listener) {
      listenToStorage(listener, sessionItems, 'session');
    },
  },
  { enumerable: true },
);

extend(
  'chrome.storage.managed',
  {
    get(keys = undefined) {
      mayFail();
      $setSlot('hasManagedStorage', extensionState, true);
      const defaults = $classOf(keys) === 'Object' ? snapshotOf(keys) : unknownDataObject;
      return answerLater(trailingCallback(arguments), () => $either(defaults, unknownDataObject));
    },
  },
  { enumerable: true },
);
