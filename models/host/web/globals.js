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
      return $isObject(value) ? $either(value, unknownDataObject, unknownDataArray) : value;
    },
  },
  { enumerable: true },
);
