// A buffer has the slots `byteLength`, `maxByteLength` if it can be resized, and `bytes`: a string with one character
// per byte. A small buffer is thus followed exactly, and any other costs no more than an unknown string.

global(
  'ArrayBuffer',
  function ArrayBuffer(length, options = undefined) {
    const byteLength = toIndex(length);
    const limit = maxByteLengthFrom(options, byteLength);
    const buffer = $create('ArrayBuffer', prototypeFor(new.target, $builtin('ArrayBuffer.prototype')));
    return initializeBuffer(buffer, byteLength, limit);
  },
  {
    callable: false,
    members: {
      isView(value) {
        return $classOf(value) === 'TypedArray' || $classOf(value) === 'DataView';
      },
      get [Symbol.species]() {
        return this;
      },
    },
  },
);

builtin('ArrayBuffer.prototype', {
  get byteLength() {
    return byteLengthOf(this, 'ArrayBuffer');
  },
  get maxByteLength() {
    return maxByteLengthOf(this, 'ArrayBuffer') ?? $slot('byteLength', this);
  },
  get resizable() {
    return maxByteLengthOf(this, 'ArrayBuffer') !== undefined;
  },
  slice(start, end) {
    return sliceBuffer(this, 'ArrayBuffer', ArrayBuffer, start, end);
  },
  resize(length) {
    resizeBuffer(this, 'ArrayBuffer', length);
  },
  [Symbol.toStringTag]: readonly('ArrayBuffer'),
});

global(
  'SharedArrayBuffer',
  function SharedArrayBuffer(length, options = undefined) {
    const byteLength = toIndex(length);
    const limit = maxByteLengthFrom(options, byteLength);
    const buffer = $create('SharedArrayBuffer', prototypeFor(new.target, $builtin('SharedArrayBuffer.prototype')));
    initializeBuffer(buffer, byteLength, limit);
    // Another thread may write to it at any time.
    $setSlot('bytes', buffer, $anyString());
    return buffer;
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

builtin('SharedArrayBuffer.prototype', {
  get byteLength() {
    return byteLengthOf(this, 'SharedArrayBuffer');
  },
  get maxByteLength() {
    return maxByteLengthOf(this, 'SharedArrayBuffer') ?? $slot('byteLength', this);
  },
  get growable() {
    return maxByteLengthOf(this, 'SharedArrayBuffer') !== undefined;
  },
  slice(start, end) {
    return sliceBuffer(this, 'SharedArrayBuffer', SharedArrayBuffer, start, end);
  },
  grow(length) {
    resizeBuffer(this, 'SharedArrayBuffer', length);
  },
  [Symbol.toStringTag]: readonly('SharedArrayBuffer'),
});

builtin(
  'unknownArrayBuffer',
  {},
  {
    class: 'ArrayBuffer',
    prototype: ArrayBuffer.prototype,
    singleton: false,
    slots: { byteLength: $anyIndex(), bytes: $anyString() },
  },
);

function isBuffer(value) {
  return $classOf(value) === 'ArrayBuffer' || $classOf(value) === 'SharedArrayBuffer';
}

function newArrayBuffer(byteLength) {
  return initializeBuffer($create('ArrayBuffer', $builtin('ArrayBuffer.prototype')), byteLength, undefined);
}

function initializeBuffer(buffer, byteLength, limit) {
  // A terabyte cannot be allocated.
  if ((limit ?? byteLength) > 1099511627776) throwRangeError();
  $setSlot('byteLength', buffer, byteLength);
  $setSlot('maxByteLength', buffer, limit);
  $setSlot('bytes', buffer, $fold('bytes.resize', '', byteLength));
  return buffer;
}

function maxByteLengthFrom(options, byteLength) {
  const given = $isObject(options) ? options.maxByteLength : undefined;
  if (given === undefined) return undefined;
  const limit = toIndex(given);
  if (byteLength > limit) throwRangeError();
  return limit;
}

function byteLengthOf(buffer, className) {
  requireClass(buffer, className);
  return $slot('byteLength', buffer);
}

function maxByteLengthOf(buffer, className) {
  requireClass(buffer, className);
  return $slot('maxByteLength', buffer);
}

function requireAttached(buffer) {
  if ($slot('isDetached', buffer)) throwTypeError();
}

function resizeBuffer(buffer, className, length) {
  const limit = maxByteLengthOf(buffer, className);
  if (limit === undefined) throwTypeError();
  const byteLength = toIndex(length);
  requireAttached(buffer);
  const least = className === 'SharedArrayBuffer' ? $slot('byteLength', buffer) : 0;
  if (byteLength < least || byteLength > limit) throwRangeError();
  $setSlot('byteLength', buffer, byteLength);
  $setSlot('bytes', buffer, $fold('bytes.resize', $slot('bytes', buffer), byteLength));
}

function sliceBuffer(buffer, className, fallback, start, end) {
  const length = byteLengthOf(buffer, className);
  requireAttached(buffer);
  const from = startIndex(start, length);
  const count = $fold('distance', from, endIndex(end, length));
  const copy = new (speciesConstructor(buffer, fallback))(count);
  if (byteLengthOf(copy, className) < count || copy === buffer) throwTypeError();
  const part = $fold('String.substr', $slot('bytes', buffer), from, count);
  $setSlot('bytes', copy, $fold('bytes.overwrite', $slot('bytes', copy), 0, part));
  return copy;
}

function isBigType(type) {
  return type === 'BigInt64' || type === 'BigUint64';
}

function toElement(type, value) {
  return isBigType(type) ? toBigInt(value) : $toNumber(value);
}

function readBytes(buffer, type, offset, isLittleEndian) {
  const bytes = $slot('bytes', buffer);
  if (type === 'BigInt64' || type === 'BigUint64')
    return $fold('bytes.readBigInt', bytes, type, offset, isLittleEndian);
  return $fold('bytes.readNumber', bytes, type, offset, isLittleEndian);
}

function writeBytes(buffer, type, offset, isLittleEndian, element) {
  $setSlot('bytes', buffer, $fold('bytes.write', $slot('bytes', buffer), type, offset, isLittleEndian, element));
}

// A view is a typed array or a DataView. Without a `length` it follows the size of its buffer.
function initializeView(view, buffer, offset, length, elementSize) {
  $setSlot('viewBuffer', view, buffer);
  $setSlot('viewOffset', view, offset);
  $setSlot('viewLength', view, length);
  $setSlot('elementSize', view, elementSize);
  return view;
}

// In elements. Undefined if the buffer is detached, or has shrunk so that the view no longer fits.
function viewLength(view) {
  const buffer = $slot('viewBuffer', view);
  if ($slot('isDetached', buffer)) return undefined;
  const length = $slot('viewLength', view);
  if ($slot('maxByteLength', buffer) === undefined) return length;
  const offset = $slot('viewOffset', view);
  const byteLength = $slot('byteLength', buffer);
  const room = $fold('bytes.count', offset, byteLength, $slot('elementSize', view));
  return offset > byteLength || length > room ? undefined : (length ?? room);
}

// The length of a new view of a buffer, for which the program may have given one.
function lengthOfNewView(buffer, offset, length, elementSize) {
  requireAttached(buffer);
  const byteLength = $slot('byteLength', buffer);
  if (offset + (length ?? 0) * elementSize > byteLength) throwRangeError();
  if (length !== undefined || $slot('maxByteLength', buffer) !== undefined) return length;
  if (byteLength % elementSize !== 0) throwRangeError();
  return $fold('bytes.count', offset, byteLength, elementSize);
}
