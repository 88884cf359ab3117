// node:async_hooks. A storage gives any value that it has ever held.

extend(
  'node:async_hooks.AsyncResource',
  {
    bind(callee, type = undefined, receiver = undefined) {
      return boundToContext(callee, receiver);
    },
  },
  { enumerable: true },
);

extend('node:async_hooks.AsyncResource.prototype', {
  runInAsyncScope(callee, receiver = undefined, ...args) {
    return $apply(callee, receiver, args);
  },
  bind(callee, receiver = undefined) {
    return boundToContext(callee, receiver);
  },
});

function boundToContext(callee, receiver) {
  if (typeof callee !== 'function') refuse(callee);
  return function (...args) {
    return $apply(callee, receiver === undefined ? this : receiver, args);
  };
}

builtin(
  'node:async_hooks.AsyncLocalStorage',
  function AsyncLocalStorage(options = undefined) {
    const storage = $create('Object', prototypeForSubclass(new.target));
    if ($isObject(options)) keepStore(storage, options.defaultValue);
    return storage;
  },
  {
    callable: false,
    members: {
      bind(callee) {
        return boundToContext(callee, undefined);
      },
      snapshot() {
        return (callee, ...args) => $apply(callee, undefined, args);
      },
    },
  },
);

extend('node:async_hooks.AsyncLocalStorage.prototype', {
  run(store, callee, ...args) {
    keepStore(this, store);
    return $apply(callee, undefined, args);
  },
  enterWith(store) {
    keepStore(this, store);
  },
  exit(callee, ...args) {
    return $apply(callee, undefined, args);
  },
  getStore() {
    return $slot('store', this);
  },
});

function keepStore(storage, store) {
  $setSlot('store', storage, $either($slot('store', storage), store));
}

/** A diagnostics channel fills the storage with its message, or with what `transform` makes of that. */
function bindChannelStore(store, storage, transform) {
  keepHook(store, () => keepStore(storage, typeof transform === 'function' ? transform(kept(store)) : kept(store)));
}
