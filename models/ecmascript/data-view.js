global(
  'DataView',
  function DataView(buffer, byteOffset = undefined, byteLength = undefined) {
    if (!isBuffer(buffer)) throwTypeError();
    const offset = toIndex(byteOffset);
    if (offset > $slot('byteLength', buffer)) throwRangeError();
    const length = lengthOfNewView(buffer, offset, byteLength === undefined ? undefined : toIndex(byteLength), 1);
    const view = $create('DataView', prototypeFor(new.target, $builtin('DataView.prototype')));
    if (viewLength(initializeView(view, buffer, offset, length, 1)) === undefined) throwRangeError();
    return view;
  },
  { callable: false },
);

builtin('DataView.prototype', {
  get buffer() {
    requireClass(this, 'DataView');
    return $slot('viewBuffer', this);
  },
  get byteLength() {
    return dataViewLength(this);
  },
  get byteOffset() {
    dataViewLength(this);
    return $slot('viewOffset', this);
  },
  getInt8(offset) {
    return readView(this, 'Int8', 1, offset, true);
  },
  setInt8(offset, value) {
    writeView(this, 'Int8', 1, offset, value, true);
  },
  getUint8(offset) {
    return readView(this, 'Uint8', 1, offset, true);
  },
  setUint8(offset, value) {
    writeView(this, 'Uint8', 1, offset, value, true);
  },
  getInt16(offset, isLittleEndian = undefined) {
    return readView(this, 'Int16', 2, offset, isLittleEndian);
  },
  setInt16(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Int16', 2, offset, value, isLittleEndian);
  },
  getUint16(offset, isLittleEndian = undefined) {
    return readView(this, 'Uint16', 2, offset, isLittleEndian);
  },
  setUint16(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Uint16', 2, offset, value, isLittleEndian);
  },
  getInt32(offset, isLittleEndian = undefined) {
    return readView(this, 'Int32', 4, offset, isLittleEndian);
  },
  setInt32(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Int32', 4, offset, value, isLittleEndian);
  },
  getUint32(offset, isLittleEndian = undefined) {
    return readView(this, 'Uint32', 4, offset, isLittleEndian);
  },
  setUint32(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Uint32', 4, offset, value, isLittleEndian);
  },
  getFloat32(offset, isLittleEndian = undefined) {
    return readView(this, 'Float32', 4, offset, isLittleEndian);
  },
  setFloat32(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Float32', 4, offset, value, isLittleEndian);
  },
  getFloat64(offset, isLittleEndian = undefined) {
    return readView(this, 'Float64', 8, offset, isLittleEndian);
  },
  setFloat64(offset, value, isLittleEndian = undefined) {
    writeView(this, 'Float64', 8, offset, value, isLittleEndian);
  },
  getBigInt64(offset, isLittleEndian = undefined) {
    return readView(this, 'BigInt64', 8, offset, isLittleEndian);
  },
  setBigInt64(offset, value, isLittleEndian = undefined) {
    writeView(this, 'BigInt64', 8, offset, value, isLittleEndian);
  },
  getBigUint64(offset, isLittleEndian = undefined) {
    return readView(this, 'BigUint64', 8, offset, isLittleEndian);
  },
  setBigUint64(offset, value, isLittleEndian = undefined) {
    writeView(this, 'BigUint64', 8, offset, value, isLittleEndian);
  },
  [Symbol.toStringTag]: readonly('DataView'),
});

function dataViewLength(view) {
  requireClass(view, 'DataView');
  return viewLength(view) ?? throwTypeError();
}

function offsetInBuffer(view, index, size) {
  if (index + size > dataViewLength(view)) throwRangeError();
  return $slot('viewOffset', view) + index;
}

function readView(view, type, size, offset, isLittleEndian) {
  requireClass(view, 'DataView');
  return readBytes($slot('viewBuffer', view), type, offsetInBuffer(view, toIndex(offset), size), !!isLittleEndian);
}

function writeView(view, type, size, offset, value, isLittleEndian) {
  requireClass(view, 'DataView');
  const index = toIndex(offset);
  const element = toElement(type, value);
  writeBytes($slot('viewBuffer', view), type, offsetInBuffer(view, index, size), !!isLittleEndian, element);
}
