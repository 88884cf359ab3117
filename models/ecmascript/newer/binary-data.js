builtin(
  'Float16Array',
  function Float16Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Float16Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(2) } },
);

builtin(
  'Float16Array.prototype',
  { BYTES_PER_ELEMENT: constant(2) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Float16', kindSize: 2, kindConstructor: Float16Array } },
);

extend(
  'DataView.prototype',
  {
    getFloat16(offset, isLittleEndian = undefined) {
      return readView(this, 'Float16', 2, offset, isLittleEndian);
    },
    setFloat16(offset, value, isLittleEndian = undefined) {
      writeView(this, 'Float16', 2, offset, value, isLittleEndian);
    },
  },
  { optional: true },
);

extend(
  'ArrayBuffer.prototype',
  {
    get detached() {
      requireClass(this, 'ArrayBuffer');
      // A host detaches what it is told to transfer.
      return $slot('isDetached', this) === true || $anyBoolean();
    },
    transfer(length = undefined) {
      return transferBuffer(this, length, maxByteLengthOf(this, 'ArrayBuffer'));
    },
    transferToFixedLength(length = undefined) {
      requireClass(this, 'ArrayBuffer');
      return transferBuffer(this, length, undefined);
    },
  },
  { optional: true },
);

function transferBuffer(buffer, length, limit) {
  const byteLength = length === undefined ? $slot('byteLength', buffer) : toIndex(length);
  requireAttached(buffer);
  if (byteLength > limit) throwRangeError();
  const moved = initializeBuffer($create('ArrayBuffer', $builtin('ArrayBuffer.prototype')), byteLength, limit);
  $setSlot('bytes', moved, $fold('bytes.resize', $slot('bytes', buffer), byteLength));
  detachBuffer(buffer);
  return moved;
}

function detachBuffer(buffer) {
  $setSlot('isDetached', buffer, true);
  $setSlot('byteLength', buffer, 0);
  if ($slot('maxByteLength', buffer) !== undefined) $setSlot('maxByteLength', buffer, 0);
}

extend(
  'Uint8Array',
  {
    fromBase64(text, options = undefined) {
      readEncodedText(text, options);
      return unknownBytes();
    },
    fromHex(text) {
      readEncodedText(text, undefined);
      return unknownBytes();
    },
  },
  { optional: true },
);

extend(
  'Uint8Array.prototype',
  {
    toBase64(options = undefined) {
      requireBytes(this);
      readEncodingOptions(options);
      return $anyString();
    },
    toHex() {
      requireBytes(this);
      return $anyString();
    },
    setFromBase64(text, options = undefined) {
      return decodeInto(this, text, options);
    },
    setFromHex(text) {
      return decodeInto(this, text, undefined);
    },
  },
  { optional: true },
);

function requireBytes(array) {
  checkedLength(array);
  if ($slot('elementType', array) !== 'Uint8') throwTypeError();
}

function readEncodingOptions(options) {
  if (options === undefined) return;
  if (!$isObject(options)) throwTypeError();
  const isDefault = options.alphabet === undefined;
  const setting = $anyBoolean() ? options.lastChunkHandling : options.omitPadding;
  if ((!isDefault || setting !== undefined) && $anyBoolean()) throwTypeError();
}

function readEncodedText(text, options) {
  if (typeof text !== 'string') throwTypeError();
  readEncodingOptions(options);
  if ($anyBoolean()) throwSyntaxError();
}

function unknownBytes() {
  return newTypedArray($builtin('Uint8Array.prototype'), $anyIndex());
}

// Part of the text may have been written by the time an error in it is found.
function decodeInto(array, text, options) {
  requireBytes(array);
  $setSlot('bytes', $slot('viewBuffer', array), $anyString());
  readEncodedText(text, options);
  return { read: $anyIndex(), written: $anyIndex() };
}
