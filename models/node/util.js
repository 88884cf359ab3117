// node:util, the console and node:assert.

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
      if (typeof original !== 'function') throwTypeError();
      const custom = $slot('promisified', original) ?? original[$builtin('node:util.promisify').custom];
      if (typeof custom === 'function') return custom;
      return function (...args) {
        const promise = newPromise();
        args[args.length] = (error, value) => (error ? rejectPromise(promise, error) : resolvePromise(promise, value));
        try {
          $apply(original, this, args);
        } catch (error) {
          rejectPromise(promise, error);
        }
        return promise;
      };
    },

    callbackify(original) {
      if (typeof original !== 'function') throwTypeError();
      return function (...args) {
        const callback = args[args.length - 1];
        if (typeof callback !== 'function') throwTypeError();
        args.length--;
        awaitValue(
          $apply(original, this, args),
          (value) => $call(callback, this, null, value),
          (reason) => $call(callback, this, reason || hostError),
        );
      };
    },

    deprecate(original, message) {
      const deprecated = function (...args) {
        return new.target === undefined ? $apply(original, this, args) : $construct(original, args, new.target);
      };
      $setPrototype(deprecated, original);
      return deprecated;
    },

    format(...args) {
      formatArguments(args);
      return $anyString();
    },
    formatWithOptions(options, ...args) {
      formatArguments(args);
      return $anyString();
    },
    inspect(value, options = undefined) {
      inspectValue(value);
      return $anyString();
    },
    _extend: $builtin('Object.assign'),
  },
  { enumerable: true },
);

extend('node:util.promisify', {
  get custom() {
    return symbolFor('nodejs.util.promisify.custom');
  },
});

extend('node:util.inspect', {
  get custom() {
    return symbolFor('nodejs.util.inspect.custom');
  },
});

function inspectValue(value) {
  if (!$isObject(value)) return;
  // Most programs never make the symbol.
  const custom = symbolRegistry['nodejs.util.inspect.custom'];
  if (custom === undefined) return;
  callIfFunction(value[custom], value, $anyNumber(), inspectOptions, $builtin('node:util.inspect'));
}

builtin(
  'inspectOptions',
  {
    stylize(text, style) {
      return $anyString();
    },
  },
  { singleton: false, prototype: unknownDataObject },
);

function formatArguments(args) {
  const value = args[$anyIndex()];
  if (!$isObject(value)) return;
  if ($anyBoolean()) inspectValue(value);
  const format = args[0];
  if (typeof format !== 'string' || !$fold('util.hasDirective', format) || $anyBoolean()) return;
  // For `%s`, `%d` and `%j`.
  if ($anyBoolean()) callIfFunction(value.toJSON, value, '');
  else $toPrimitive('default', value);
}

extend(
  'node:console',
  {
    log(...args) {
      formatArguments(args);
    },
    info: $builtin('node:console.log'),
    debug: $builtin('node:console.log'),
    error(...args) {
      formatArguments(args);
    },
    warn: $builtin('node:console.error'),
  },
  { enumerable: true },
);

builtin(
  'node:assert',
  function ok(value, message = undefined) {
    if (!value) throw $isObject(message) ? message : $builtin('node:assert.AssertionError#');
  },
  {
    constructs: false,
    enumerable: true,
    members: {
      ok: $builtin('node:assert'),
      strict: $builtin('node:assert/strict'),
      throws(action, expected = undefined) {
        try {
          action();
        } catch (error) {
          return checkThrown(error, expected);
        }
        throw $builtin('node:assert.AssertionError#');
      },
      rejects(action, expected = undefined) {
        const promise = newPromise();
        awaitValue(
          typeof action === 'function' ? action() : action,
          () => rejectPromise(promise, $builtin('node:assert.AssertionError#')),
          (error) => {
            try {
              resolvePromise(promise, checkThrown(error, expected));
            } catch (failure) {
              rejectPromise(promise, failure);
            }
          },
        );
        return promise;
      },
    },
  },
);

/** `expected` may be a class, a pattern or a function that validates. */
function checkThrown(error, expected) {
  if (expected === undefined) return;
  if (typeof expected === 'function' && $anyBoolean()) expected(error);
  mayFail();
}
