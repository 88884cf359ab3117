// Waiting for events, with a promise or with an iterator.

extend(
  'node:events',
  {
    once(source, name, options = undefined) {
      const promise = newPromise();
      const stop = () => {
        stopListening(source, name, succeed);
        stopListening(source, 'error', fail);
      };
      const succeed = (...args) => {
        stop();
        resolvePromise(promise, args);
      };
      const fail = (error) => {
        stop();
        rejectPromise(promise, error);
      };
      if (typeof source.on !== 'function') source.addEventListener(name, succeed);
      else if (name === 'error') source.once(name, succeed);
      else {
        source.once(name, succeed);
        source.once('error', fail);
      }
      if (watchSignalOption(promise, options)) runNowOrLater(() => fail(failureOf(promise)));
      return promise;
    },

    on(source, name, options = undefined) {
      const store = $create('Object', null);
      const hear = (...args) => keep(store, args);
      const fail = (error) => keepFailure(store, error);
      if (typeof source.on !== 'function') source.addEventListener(name, hear);
      else {
        source.on(name, hear);
        source.on('error', fail);
      }
      watchSignalOption(store, options);
      // The loop may end at any time.
      queueTask(() => stopListening(source, $either(name, 'error'), $either(hear, fail)));
      const iterator = hostAsyncIterator(() => $slot('kept', store) ?? $either(), store);
      iterator.throw = fail;
      return iterator;
    },

    addAbortListener(signal, listener) {
      signal.addEventListener('abort', listener);
      return { [Symbol.dispose]: plainHostFunction };
    },
  },
  { enumerable: true },
);

function stopListening(source, name, listener) {
  if (typeof source.removeListener === 'function') source.removeListener(name, listener);
  else source.removeEventListener(name, listener);
}

/** Tells whether the options have a signal. */
function watchSignalOption(store, options) {
  if (!$isObject(options) || !$isObject(options.signal)) return false;
  watchSignal(store, options.signal);
  return true;
}

/** The errors of one call, if its options have a signal. */
function storeForSignal(options) {
  if (!$isObject(options)) return undefined;
  const store = $create('Object', null);
  watchSignalOption(store, options);
  return store;
}
