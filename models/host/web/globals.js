// The functions that pages and Node both add to the global object.

extend(
  'globalThis',
  {
    queueMicrotask(callback) {
      if (typeof callback !== 'function') throwTypeError();
      enqueueJob(() => {
        try {
          callback();
        } catch (error) {
          reportUncaught(error);
        }
      });
    },

    // The original describes the copy. Beside other objects it takes only weak updates, so the two do not act as one.
    structuredClone(value, options = undefined) {
      mayFail();
      readDeeply(value);
      transferBuffers(options);
      return $isObject(value) ? $either(value, unknownDataObject, unknownDataArray) : value;
    },
  },
  { enumerable: true },
);

/** `options` is a list of what is handed over, or has one. */
function transferBuffers(options) {
  if (!$isObject(options)) return;
  const list = options.transfer ?? options;
  const item = list[$anyIndex()];
  if (isBuffer(item) && $anyBoolean()) detachBuffer(item);
}
