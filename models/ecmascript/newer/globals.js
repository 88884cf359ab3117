// This folder has what Node 20 lacks and a later Node or a current browser has. Each way into it is optional, so that
// both a polyfill and the code that relies on the engine are reached.

extend(
  'globalThis',
  {
    AsyncDisposableStack: AsyncDisposableStack,
    DisposableStack: DisposableStack,
    Float16Array: Float16Array,
    Iterator: Iterator,
    SuppressedError: SuppressedError,
    Temporal: opaqueLibraryObject,
  },
  { optional: true },
);

extend(
  'Error',
  {
    isError(value) {
      // A host's errors, such as a DOMException, count too.
      return $classOf(value) === 'Error' || (value instanceof Error && $anyBoolean());
    },
  },
  { optional: true },
);

extend(
  'RegExp',
  {
    escape(text) {
      if (typeof text !== 'string') throwTypeError();
      return $anyString();
    },
  },
  { optional: true },
);

extend(
  'JSON',
  {
    rawJSON(value) {
      const text = $toString(value);
      if ($anyBoolean()) throwSyntaxError();
      const raw = $create('Object', null);
      $setSlot('rawJson', raw, text);
      $defineData(raw, 'rawJSON', text, false, true, false);
      $preventExtensions(raw);
      return raw;
    },
    isRawJSON(value) {
      return $hasSlot('rawJson', value);
    },
  },
  { optional: true },
);

extend(
  'Math',
  {
    f16round(x) {
      $toNumber(x);
      return $anyNumber();
    },
    sumPrecise(numbers) {
      for (const number of numbers) if (typeof number !== 'number') throwTypeError();
      return $anyNumber();
    },
  },
  { optional: true },
);

extend(
  'Atomics',
  {
    pause(rounds = undefined) {
      if (rounds !== undefined && (typeof rounds !== 'number' || !$fold('Number.isInteger', rounds))) throwTypeError();
    },
  },
  { optional: true },
);

extend(
  'WebAssembly',
  { JSTag: unknownObject, SuspendError: unknownObject, Suspending: unknownObject, promising: unknownObject },
  { optional: true },
);

extend(
  'WebAssembly.Memory.prototype',
  {
    toFixedLengthBuffer() {
      return unknownArrayBuffer;
    },
    toResizableBuffer() {
      return unknownArrayBuffer;
    },
  },
  { optional: true },
);
