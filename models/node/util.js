// node:util.

extend(
  'node:util',
  {
    inherits(constructor, superConstructor) {
      const prototype = superConstructor.prototype;
      if (!$isObject(constructor) || !$isObject(constructor.prototype) || !$isObject(prototype)) throwTypeError();
      $defineData(constructor, 'super_', superConstructor, true, false, true);
      $setPrototype(constructor.prototype, prototype);
    },

    promisify(original) {
      if (typeof original !== 'function') refuse(original);
      const custom = $slot('promisified', original) ?? original[symbolFor('nodejs.util.promisify.custom')];
      if (typeof custom === 'function') return custom;
      return resembling(original, function (...args) {
        const promise = newPromise();
        const names = $slot('resultNames', original);
        args[args.length] = (error, value, second) => {
          if ($slot('cannotFail', original)) resolvePromise(promise, error);
          else if (error) rejectPromise(promise, error);
          else resolvePromise(promise, names === undefined ? value : { [names[0]]: value, [names[1]]: second });
        };
        try {
          const result = $apply(original, this, args);
          if (names !== undefined) promise.child = result;
        } catch (error) {
          rejectPromise(promise, error);
        }
        return promise;
      });
    },

    callbackify(original) {
      if (typeof original !== 'function') refuse(original);
      return resembling(original, function (...args) {
        const callback = args[args.length - 1];
        if (typeof callback !== 'function') refuse(callback);
        args.length--;
        awaitValue(
          $apply(original, this, args),
          (value) => $call(callback, this, null, value),
          (reason) => $call(callback, this, reason || hostError),
        );
      });
    },

    deprecate(original, message) {
      const deprecated = function (...args) {
        return new.target === undefined ? $apply(original, this, args) : $construct(original, args, new.target);
      };
      $setPrototype(deprecated, original);
      $defineData(deprecated, 'prototype', original.prototype, true, false, false);
      return deprecated;
    },
    _extend: $builtin('Object.assign'),
  },
  { enumerable: true },
);

extend('node:util.promisify', {
  get custom() {
    // A template cannot have this key, so Node's own functions get it when a program asks for it.
    const key = symbolFor('nodejs.util.promisify.custom');
    exposePromisified($builtin('node:timers.setTimeout'), key);
    exposePromisified($builtin('node:timers.setImmediate'), key);
    exposePromisified($builtin('node:child_process.exec'), key);
    exposePromisified($builtin('node:child_process.execFile'), key);
    return key;
  },
});

function exposePromisified(original, key) {
  $defineData(original, key, $builtin('node:util.promisify')(original), true, false, true);
}

/** Gives the wrapper the properties of the original. */
function resembling(original, wrapper) {
  if (!$isObject($withoutBuiltins(original))) return wrapper;
  const keys = $ownKeys('enumerable', original);
  for (let i = 0; i < keys.length; i++) {
    const key = $split(keys[i]);
    wrapper[key] = original[key];
  }
  $setPrototype(wrapper, $getPrototype(original));
  return wrapper;
}

// The promisified form of these gives an object with the two results of the callback.
extend('node:child_process.exec', {}, { slots: { resultNames: ['stdout', 'stderr'] } });
extend('node:child_process.execFile', {}, { slots: { resultNames: ['stdout', 'stderr'] } });
extend('node:crypto.generateKeyPair', {}, { slots: { resultNames: ['publicKey', 'privateKey'] } });
extend('node:dns.lookupService', {}, { slots: { resultNames: ['hostname', 'service'] } });
extend('node:fs.read', {}, { slots: { resultNames: ['bytesRead', 'buffer'] } });
extend('node:fs.readv', {}, { slots: { resultNames: ['bytesRead', 'buffers'] } });
extend('node:fs.write', {}, { slots: { resultNames: ['bytesWritten', 'buffer'] } });
extend('node:fs.writev', {}, { slots: { resultNames: ['bytesWritten', 'buffers'] } });

extend('node:fs.exists', {}, { slots: { cannotFail: true } });
extend('node:dns.lookup', {}, { slots: { promisified: $builtin('node:dns/promises.lookup') } });
extend('node:readline.Interface.prototype.question', {}, { slots: { cannotFail: true } });
extend('node:http2.connect', {}, { slots: { cannotFail: true } });
