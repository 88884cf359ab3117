// Every Buffer is the one object `Buffer#`: a Uint8Array of unknown length and content, with the slots that
// `allocateTypedArray` and `initializeView` give.

extend(
  'Buffer#',
  {},
  {
    class: 'TypedArray',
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
  'Buffer',
  function Buffer(source, encoding = undefined, length = undefined) {
    return bufferFrom(source);
  },
  {
    enumerable: true,
    members: {
      from(source, encoding = undefined, length = undefined) {
        return bufferFrom(source);
      },
      isBuffer(value) {
        return $isObject(value) && value instanceof Buffer;
      },
    },
  },
);

function bufferFrom(source) {
  mayFail();
  if ($isObject($withoutBuiltins(source)) && $classOf(source) !== 'TypedArray') {
    mayConvert($either(source, source.length, source.data, source[$anyIndex()]));
    $either(source.type, source.buffer);
  }
  // The two share their memory, so whatever is written to the Buffer shows in the source.
  if (isBuffer(source)) overwriteBytes(source);
  return $builtin('Buffer#');
}

// Packages fall back on `process.binding` if this may be zero.
extend('node:buffer', { kStringMaxLength: 536870888 }, { enumerable: true });
