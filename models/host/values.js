// The values that hosts hand to programs. Generated functions are written over these.

symbol('hostSymbol');

builtin(
  'hostError',
  {
    name: $anyString(),
    message: $anyString(),
    stack: $anyString(),
    cause: optional($either($anyString(), hostError)),
    errors: optional(hostErrors),
  },
  {
    class: 'Error',
    singleton: false,
    prototype: $either(
      Error.prototype,
      TypeError.prototype,
      RangeError.prototype,
      SyntaxError.prototype,
      URIError.prototype,
      AggregateError.prototype,
    ),
  },
);

builtin('hostErrors', [], { singleton: false, members: { length: permanent($anyIndex()) }, numeric: hostError });

function mayFail() {
  if ($anyBoolean()) throw hostError;
}

function ignoreWrite(value) {}

/** The host converts an argument, which runs the program's code if that is an object. */
function readText(value) {
  if ($isObject(value)) $toString(value);
}

function readNumber(value) {
  if ($isObject(value)) $toNumber(value);
}

function hostArray(element) {
  const array = [];
  $addAnywhere(array, element);
  return array;
}

function hostTypedArray(constructor) {
  const kind = constructor.prototype;
  const array = allocateTypedArray(kind, kind);
  return initializeView(array, unknownArrayBuffer, $anyIndex(), $anyIndex(), $slot('kindSize', kind));
}

/** The host writes to a buffer, or to a view of one. */
function overwriteBytes(target) {
  const buffer = $hasSlot('viewBuffer', target) ? $slot('viewBuffer', target) : target;
  if (isBuffer(buffer)) $setSlot('bytes', buffer, $anyString());
}

function hostIterator(element) {
  const iterator = $create('Object', IteratorPrototype);
  const next = () => ($anyBoolean() ? { value: element, done: false } : { value: undefined, done: true });
  $defineData(iterator, 'next', next, true, false, true);
  return iterator;
}

function hostAsyncIterator(nextElement, store = undefined) {
  const iterator = $create('Object', AsyncIteratorPrototype);
  const step = () => ($anyBoolean() ? { value: nextElement(), done: false } : { value: undefined, done: true });
  const close = (value) => hostPromise(() => ({ value, done: true }), store);
  $defineData(iterator, 'next', () => hostPromise(step, store), true, false, true);
  $defineData(iterator, 'return', close, true, false, true);
  return iterator;
}

/**
 * A promise that is fulfilled with what `makeValue` gives, or rejected with an error of the host's or of the store's:
 * at once, or in a later task.
 */
function hostPromise(makeValue, store = undefined) {
  const promise = newPromise();
  const settle = () => {
    if ($anyBoolean()) resolvePromise(promise, makeValue());
    else rejectPromise(promise, store === undefined ? hostError : failureOf(store));
  };
  if ($anyBoolean()) settle();
  queueTask(settle);
  return promise;
}

function prototypeForSubclass(newTarget) {
  return prototypeFor(newTarget, $builtin('Object.prototype'));
}

/** The object that a constructor sets up, whether it is reached by `new`, by `super()` or by `Base.call(this)`. */
function objectUnderConstruction(receiver, newTarget, constructor) {
  if (newTarget !== undefined) return $create('Object', prototypeForSubclass(newTarget));
  return receiver instanceof constructor ? receiver : $create('Object', constructor.prototype);
}

/** What a generated constructor gives: the shared instance, unless the program has made a subclass. */
function hostInstance(receiver, newTarget, constructor, instance) {
  if (newTarget === constructor) {
    watchOverrides(instance, instance);
    return instance;
  }
  const object = objectUnderConstruction(receiver, newTarget, constructor);
  queueOverrides(object, instance);
  $setSlot('emits', object, $slot('emits', instance));
  return object;
}

/** The table from an event's name to what listens for it on the object. */
function listenersOf(target) {
  const existing = $slot('listeners', target);
  if (existing !== undefined) return existing;
  const table = $create('Object', null);
  $setSlot('listeners', target, table);
  return table;
}

function callIfFunction(callee, receiver, ...args) {
  if (typeof callee === 'function') $apply(callee, receiver, args);
}
