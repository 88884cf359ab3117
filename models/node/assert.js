// node:assert. The error of an assertion may hold any value that an assertion has been given.

builtin(
  'node:assert',
  function ok(value, message = undefined) {
    if (!value) failAssertion(message);
  },
  {
    constructs: false,
    enumerable: true,
    members: {
      ok: $builtin('node:assert'),
      strict: $builtin('node:assert/strict'),
      throws(action, expected = undefined, message = undefined) {
        try {
          action();
        } catch (error) {
          return checkThrown(error, expected, message);
        }
        failAssertion($either(expected, message));
      },
      rejects(action, expected = undefined, message = undefined) {
        return checkRejection(action, expected, message);
      },
    },
  },
);

extend(
  'node:assert/strict',
  { throws: $builtin('node:assert.throws'), rejects: $builtin('node:assert.rejects') },
  { enumerable: true },
);

function failAssertion(message) {
  mayConvert(message);
  throw $isObject(message) && $anyBoolean() ? message : $builtin('node:assert.AssertionError#');
}

function mayFailAssertion() {
  if ($anyBoolean()) throw $builtin('node:assert.AssertionError#');
}

async function checkRejection(action, expected, message) {
  const promise = typeof action === 'function' ? action() : action;
  try {
    await promise;
  } catch (error) {
    return checkThrown(error, expected, message);
  }
  failAssertion($either(expected, message));
}

/** `expected` may be a class, a pattern, an object to compare with, or a function that validates. */
function checkThrown(error, expected, message) {
  if (expected === undefined || $anyBoolean()) return;
  keep($builtin('kept:node:assert'), error);
  if (typeof expected !== 'function') compareThrown(error, expected);
  else if (expected.prototype === undefined || !(error instanceof expected)) $call(expected, {}, error);
  if ($anyBoolean()) throw error;
  if ($anyBoolean()) failAssertion(message);
}

/** The keys of `expected` are read from the error, also where its class has them. */
function compareThrown(error, expected) {
  readDeeply($either(error, expected));
  if (!$isObject(error) || !$isObject(expected)) return;
  const key = $ownKeys('enumerable', expected)[$anyIndex()];
  if (key !== undefined) error[key];
}
