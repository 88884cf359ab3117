// The values of which Web IDL says nothing: a structured clone, a member that no specification declares, the globals
// of another frame. Every use of one succeeds. What it is given may be called, since the host's code is all behind it.

builtin(
  'foreignObject',
  {
    [Symbol.iterator]: optional(foreignIterator),
    [Symbol.asyncIterator]: optional(foreignAsyncIterator),
    [Symbol.toStringTag]: optional($anyString()),
    then: optional(foreignThen),
  },
  {
    class: 'Foreign',
    singleton: false,
    numeric: $either(
      null,
      $anyBoolean(),
      $anyNumber(),
      $anyString(),
      $anyBigInt(),
      foreignObject,
      foreignArray,
      foreignBytes,
      unknownArrayBuffer,
    ),
    other: $either(
      null,
      $anyBoolean(),
      $anyNumber(),
      $anyString(),
      $anyBigInt(),
      foreignObject,
      foreignArray,
      foreignBytes,
      unknownArrayBuffer,
      foreignFunction,
    ),
    slots: { watcher: giveToForeign },
  },
);

builtin('foreignArray', [], {
  singleton: false,
  members: { length: permanent($anyIndex()) },
  numeric: $either(
    null,
    $anyBoolean(),
    $anyNumber(),
    $anyString(),
    $anyBigInt(),
    foreignObject,
    foreignArray,
    foreignBytes,
    unknownArrayBuffer,
  ),
});

// The language's own functions tell bytes by their slots.
builtin(
  'foreignBytes',
  {},
  {
    class: 'TypedArray',
    prototype: Uint8Array.prototype,
    singleton: false,
    slots: {
      elementKind: Uint8Array.prototype,
      elementType: 'Uint8',
      elementSize: 1,
      viewBuffer: unknownArrayBuffer,
      viewOffset: $anyIndex(),
      viewLength: $anyIndex(),
      checkedLength: checkedLength,
      delete: typedArrayDelete,
      ownKeys: typedArrayOwnKeys,
      getOwn: typedArrayGetOwn,
      defineOwn: typedArrayDefineOwn,
      ownNames: exoticNames,
      ownSymbols: exoticSymbols,
      enumerableNames: exoticEnumerableNames,
      enumerate: exoticEnumerate,
      lock: exoticLock,
      setAsReceiver: setForExoticReceiver,
    },
  },
);

builtin(
  'foreignFunction',
  function (...args) {
    mayFail();
    const argument = args[$anyIndex()];
    giveToForeign(argument);
    // A bag of options.
    if (typeof argument === 'object') giveToForeign(anyPart(argument));
    mayConvert(argument);
    if (new.target === undefined) return $either(foreignValue(), hostPromise(foreignValue));
    $setPrototype(foreignObject, prototypeForSubclass(new.target));
    return foreignObject;
  },
  {
    singleton: false,
    members: { length: $anyIndex(), name: $anyString(), prototype: foreignPrototype },
    other: $either($anyNumber(), $anyString(), foreignObject, foreignFunction),
  },
);

builtin('foreignPrototype', {}, { singleton: false, other: foreignFunction });

function foreignValue() {
  return $either(
    undefined,
    null,
    $anyBoolean(),
    $anyNumber(),
    $anyString(),
    $anyBigInt(),
    foreignObject,
    foreignArray,
    foreignBytes,
    unknownArrayBuffer,
  );
}

function giveToForeign(value) {
  const callback = $withoutBuiltins(value);
  if (typeof callback === 'function')
    runNowOrLater(() => $call(callback, foreignObject, foreignValue(), foreignValue(), foreignValue()));
}

function foreignIterator() {
  return hostIterator(foreignValue());
}

function foreignAsyncIterator() {
  return hostAsyncIterator(foreignValue);
}

function foreignThen(onFulfilled, onRejected) {
  return $call($builtin('Promise.prototype.then'), foreignPromise(), onFulfilled, onRejected);
}

function foreignPromise() {
  const promise = newPromise();
  queueTask(() => ($anyBoolean() ? fulfillPromise(promise, foreignValue()) : rejectPromise(promise, hostError)));
  return promise;
}
