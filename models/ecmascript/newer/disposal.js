symbol('Symbol.dispose');
symbol('Symbol.asyncDispose');

extend(
  'Symbol',
  { dispose: constant(Symbol.dispose), asyncDispose: constant(Symbol.asyncDispose) },
  { optional: true },
);

extend(
  'IteratorPrototype',
  {
    [Symbol.dispose]() {
      const close = methodOf(this, 'return');
      if (close !== undefined) $call(close, this);
    },
  },
  { optional: true },
);

extend(
  'AsyncIteratorPrototype',
  {
    async [Symbol.asyncDispose]() {
      const close = methodOf(this, 'return');
      if (close !== undefined) await $call(close, this);
    },
  },
  { optional: true },
);

builtin(
  'SuppressedError',
  function SuppressedError(error, suppressed, message) {
    return newSuppressedError(
      prototypeFor(new.target, $builtin('SuppressedError.prototype')),
      error,
      suppressed,
      message,
    );
  },
  { prototype: Error },
);

builtin('SuppressedError.prototype', { name: 'SuppressedError', message: '' }, { prototype: Error.prototype });

function newSuppressedError(prototype, error, suppressed, message) {
  const made = newError(prototype, message, undefined);
  $defineData(made, 'error', error, true, false, true);
  $defineData(made, 'suppressed', suppressed, true, false, true);
  return made;
}

builtin(
  'DisposableStack',
  function DisposableStack() {
    return withDisposers(
      $create('DisposableStack', prototypeFor(new.target, $builtin('DisposableStack.prototype'))),
      [],
    );
  },
  { callable: false },
);

builtin('DisposableStack.prototype', {
  get disposed() {
    requireClass(this, 'DisposableStack');
    return $slot('disposers', this) === undefined;
  },
  use(resource) {
    const disposers = pendingDisposers(this, 'DisposableStack');
    if (resource !== undefined && resource !== null) appendItem(disposers, disposerOf(resource));
    return resource;
  },
  adopt(resource, dispose) {
    const disposers = pendingDisposers(this, 'DisposableStack');
    requireFunction(dispose);
    appendItem(disposers, () => dispose(resource));
    return resource;
  },
  defer(dispose) {
    const disposers = pendingDisposers(this, 'DisposableStack');
    requireFunction(dispose);
    appendItem(disposers, dispose);
  },
  move() {
    pendingDisposers(this, 'DisposableStack');
    return withDisposers($create('DisposableStack', $builtin('DisposableStack.prototype')), takeDisposers(this));
  },
  dispose() {
    requireClass(this, 'DisposableStack');
    const disposers = takeDisposers(this);
    let failure;
    for (let index = disposers.length - 1; index >= 0; index--) {
      try {
        $call(itemAt(disposers, index), undefined);
      } catch (error) {
        failure = failureAfter(failure, error);
      }
    }
    if (failure !== undefined) throw failure.error;
  },
  [Symbol.dispose]: DisposableStack.prototype.dispose,
  [Symbol.toStringTag]: readonly('DisposableStack'),
});

builtin(
  'AsyncDisposableStack',
  function AsyncDisposableStack() {
    return withDisposers(
      $create('AsyncDisposableStack', prototypeFor(new.target, $builtin('AsyncDisposableStack.prototype'))),
      [],
    );
  },
  { callable: false },
);

builtin('AsyncDisposableStack.prototype', {
  get disposed() {
    requireClass(this, 'AsyncDisposableStack');
    return $slot('disposers', this) === undefined;
  },
  use(resource) {
    const disposers = pendingDisposers(this, 'AsyncDisposableStack');
    appendItem(disposers, asyncDisposerOf(resource));
    return resource;
  },
  adopt(resource, dispose) {
    const disposers = pendingDisposers(this, 'AsyncDisposableStack');
    requireFunction(dispose);
    appendItem(disposers, () => dispose(resource));
    return resource;
  },
  defer(dispose) {
    const disposers = pendingDisposers(this, 'AsyncDisposableStack');
    requireFunction(dispose);
    appendItem(disposers, dispose);
  },
  move() {
    pendingDisposers(this, 'AsyncDisposableStack');
    return withDisposers(
      $create('AsyncDisposableStack', $builtin('AsyncDisposableStack.prototype')),
      takeDisposers(this),
    );
  },
  disposeAsync() {
    return disposeAllAsync(this);
  },
  [Symbol.asyncDispose]: AsyncDisposableStack.prototype.disposeAsync,
  [Symbol.toStringTag]: readonly('AsyncDisposableStack'),
});

async function disposeAllAsync(stack) {
  requireClass(stack, 'AsyncDisposableStack');
  const disposers = takeDisposers(stack);
  let failure;
  for (let index = disposers.length - 1; index >= 0; index--) {
    try {
      await $call(itemAt(disposers, index), undefined);
    } catch (error) {
      failure = failureAfter(failure, error);
    }
  }
  if (failure !== undefined) throw failure.error;
}

// A stack that has been disposed of has no list.
function withDisposers(stack, disposers) {
  $setSlot('disposers', stack, disposers);
  return stack;
}

function pendingDisposers(stack, className) {
  requireClass(stack, className);
  const disposers = $slot('disposers', stack);
  if (disposers === undefined) throw newError($builtin('ReferenceError.prototype'), $anyString(), undefined);
  return disposers;
}

function takeDisposers(stack) {
  const disposers = $slot('disposers', stack) ?? [];
  $setSlot('disposers', stack, undefined);
  return disposers;
}

function disposerOf(resource) {
  if (!$isObject(resource)) throwTypeError();
  const dispose = resource[Symbol.dispose];
  requireFunction(dispose);
  return () => void $call(dispose, resource);
}

function asyncDisposerOf(resource) {
  if (resource === undefined || resource === null) return () => {};
  if (!$isObject(resource)) throwTypeError();
  const dispose = methodOf(resource, Symbol.asyncDispose);
  return dispose === undefined ? disposerOf(resource) : () => $call(dispose, resource);
}

// An error is boxed, since undefined can be thrown too.
function failureAfter(earlier, error) {
  if (earlier === undefined) return { error };
  return { error: newSuppressedError($builtin('SuppressedError.prototype'), error, earlier.error, $anyString()) };
}
