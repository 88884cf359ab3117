// EventEmitter. Its table maps an event's name to the array of its listeners, and is made on first use, so that any
// object can borrow the methods. An emitter of the host has the slot `emits`: a function that calls a listener with
// the arguments of the named event.

builtin(
  'node:events',
  function EventEmitter(options = undefined) {
    if (new.target === undefined) return;
    return $create('Object', prototypeForSubclass(new.target));
  },
  {
    enumerable: true,
    members: {
      once(emitter, name) {
        const promise = newPromise();
        listenOnAny(emitter, name, (...args) => resolvePromise(promise, args));
        listenOnAny(emitter, 'error', (error) => rejectPromise(promise, error));
        return promise;
      },
      on(emitter, name) {
        let latest;
        listenOnAny(emitter, name, (...args) => {
          latest = $either(latest, args);
        });
        return hostAsyncIterator(() => latest ?? $either());
      },
      getEventListeners(emitter, name) {
        return copyListeners(emitter, name, true);
      },
    },
  },
);

function listenOnAny(source, name, listener) {
  if (typeof source.on === 'function') source.on(name, listener);
  else source.addEventListener(name, listener);
}

extend(
  'node:events.prototype',
  {
    on(name, listener) {
      addEmitterListener(this, name, listener, listener, false);
      return this;
    },
    addListener: $builtin('node:events.prototype.on'),
    prependListener(name, listener) {
      addEmitterListener(this, name, listener, listener, true);
      return this;
    },
    once(name, listener) {
      addEmitterListener(this, name, listener, singleUse(this, name, listener), false);
      return this;
    },
    prependOnceListener(name, listener) {
      addEmitterListener(this, name, listener, singleUse(this, name, listener), true);
      return this;
    },

    removeListener(name, listener) {
      removeEmitterListener(this, name, listener);
      return this;
    },
    off: $builtin('node:events.prototype.removeListener'),
    removeAllListeners(name = undefined) {
      if (name === undefined) $setSlot('listeners', this, undefined);
      else delete listenersOf(this)[name];
      return this;
    },

    emit(name, ...args) {
      if (emitEvent(this, name, args)) return true;
      if (name === 'error') throw $either(args[0], hostError);
      // The host has listeners of its own.
      return $slot('emits', this) !== undefined && $anyBoolean();
    },

    listeners(name) {
      return copyListeners(this, name, true);
    },
    rawListeners(name) {
      return copyListeners(this, name, false);
    },
    listenerCount(name) {
      if ($slot('emits', this) !== undefined) return $anyIndex();
      return listenersFor(this, name)?.length ?? 0;
    },
    setMaxListeners(count) {
      return this;
    },
  },
  { enumerable: true },
);

function listenersFor(emitter, name) {
  return $slot('listeners', emitter)?.[name];
}

/** `entry` is what the table keeps: the listener, or its wrapper. */
function addEmitterListener(emitter, name, listener, entry, first) {
  if (typeof listener !== 'function') throwTypeError();
  const table = listenersOf(emitter);
  if (table.newListener !== undefined) emitEvent(emitter, 'newListener', [name, listener]);
  const list = table[name];
  if (list === undefined) table[name] = [entry];
  else if (first) table[name] = withFirst(entry, list);
  else list[list.length] = entry;

  const emits = $slot('emits', emitter);
  if (emits !== undefined) queueTask(() => emits(name, listener, emitter));
}

function withFirst(entry, list) {
  const longer = [entry];
  for (let i = 0; i < list.length; i++) longer[i + 1] = list[i];
  return longer;
}

function singleUse(emitter, name, listener) {
  const wrapper = (...args) => {
    removeEmitterListener(emitter, name, wrapper);
    return $apply(listener, emitter, args);
  };
  $setSlot('listener', wrapper, listener);
  return wrapper;
}

/** Makes a new array, since an `emit` under way goes on with the old one. */
function removeEmitterListener(emitter, name, listener) {
  const list = listenersFor(emitter, name);
  if (list === undefined) return;
  let position = list.length - 1;
  for (; position >= 0; position--) {
    const entry = list[position];
    if (entry !== undefined && (entry === listener || $slot('listener', entry) === listener)) break;
  }
  if (position < 0) return;
  const rest = [];
  for (let i = 0; i < list.length; i++) if (i !== position) rest[rest.length] = list[i];
  const table = listenersOf(emitter);
  table[name] = rest.length === 0 ? undefined : rest;
  if (table.removeListener !== undefined)
    emitEvent(emitter, 'removeListener', [name, $slot('listener', listener) ?? listener]);
}

/** Tells whether there was a listener. */
function emitEvent(emitter, name, args) {
  const list = listenersFor(emitter, name);
  if (list === undefined) return false;
  const count = list.length;
  for (let i = 0; i < count; i++) {
    const listener = list[i];
    if (listener !== undefined) $apply(listener, emitter, args);
  }
  return true;
}

function copyListeners(emitter, name, unwrap) {
  const list = listenersFor(emitter, name) ?? [];
  const copy = [];
  for (let i = 0; i < list.length; i++) {
    const entry = list[i];
    if (entry !== undefined) copy[i] = unwrap ? ($slot('listener', entry) ?? entry) : entry;
  }
  return copy;
}
