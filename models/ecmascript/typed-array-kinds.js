// The typed arrays, which differ only in the type and size of their elements.

global(
  'Int8Array',
  function Int8Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Int8Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(1) } },
);

builtin(
  'Int8Array.prototype',
  { BYTES_PER_ELEMENT: constant(1) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Int8', kindSize: 1, kindConstructor: Int8Array } },
);

global(
  'Uint8Array',
  function Uint8Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Uint8Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(1) } },
);

builtin(
  'Uint8Array.prototype',
  { BYTES_PER_ELEMENT: constant(1) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Uint8', kindSize: 1, kindConstructor: Uint8Array } },
);

global(
  'Uint8ClampedArray',
  function Uint8ClampedArray(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Uint8ClampedArray.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(1) } },
);

builtin(
  'Uint8ClampedArray.prototype',
  { BYTES_PER_ELEMENT: constant(1) },
  {
    prototype: TypedArray.prototype,
    slots: { kindType: 'Uint8Clamped', kindSize: 1, kindConstructor: Uint8ClampedArray },
  },
);

global(
  'Int16Array',
  function Int16Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Int16Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(2) } },
);

builtin(
  'Int16Array.prototype',
  { BYTES_PER_ELEMENT: constant(2) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Int16', kindSize: 2, kindConstructor: Int16Array } },
);

global(
  'Uint16Array',
  function Uint16Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Uint16Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(2) } },
);

builtin(
  'Uint16Array.prototype',
  { BYTES_PER_ELEMENT: constant(2) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Uint16', kindSize: 2, kindConstructor: Uint16Array } },
);

global(
  'Int32Array',
  function Int32Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Int32Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(4) } },
);

builtin(
  'Int32Array.prototype',
  { BYTES_PER_ELEMENT: constant(4) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Int32', kindSize: 4, kindConstructor: Int32Array } },
);

global(
  'Uint32Array',
  function Uint32Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Uint32Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(4) } },
);

builtin(
  'Uint32Array.prototype',
  { BYTES_PER_ELEMENT: constant(4) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Uint32', kindSize: 4, kindConstructor: Uint32Array } },
);

global(
  'Float32Array',
  function Float32Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Float32Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(4) } },
);

builtin(
  'Float32Array.prototype',
  { BYTES_PER_ELEMENT: constant(4) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Float32', kindSize: 4, kindConstructor: Float32Array } },
);

global(
  'Float64Array',
  function Float64Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('Float64Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(8) } },
);

builtin(
  'Float64Array.prototype',
  { BYTES_PER_ELEMENT: constant(8) },
  { prototype: TypedArray.prototype, slots: { kindType: 'Float64', kindSize: 8, kindConstructor: Float64Array } },
);

global(
  'BigInt64Array',
  function BigInt64Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('BigInt64Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(8) } },
);

builtin(
  'BigInt64Array.prototype',
  { BYTES_PER_ELEMENT: constant(8) },
  { prototype: TypedArray.prototype, slots: { kindType: 'BigInt64', kindSize: 8, kindConstructor: BigInt64Array } },
);

global(
  'BigUint64Array',
  function BigUint64Array(source, offset, length) {
    return constructTypedArray(new.target, $builtin('BigUint64Array.prototype'), source, offset, length);
  },
  { callable: false, prototype: TypedArray, members: { BYTES_PER_ELEMENT: constant(8) } },
);

builtin(
  'BigUint64Array.prototype',
  { BYTES_PER_ELEMENT: constant(8) },
  { prototype: TypedArray.prototype, slots: { kindType: 'BigUint64', kindSize: 8, kindConstructor: BigUint64Array } },
);
