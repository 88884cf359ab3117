// EventEmitter. Its table maps an event's name to the array of its listeners, and is made on first use if need be, so
// that any object can borrow the methods. An emitter of the host has the slot `emits`: a function that calls a listener
// with the arguments of the named event.

symbol('events.errorMonitor');

builtin(
  'node:events',
  function EventEmitter(options = undefined) {
    const emitter = new.target === undefined ? this : $create('Object', prototypeForSubclass(new.target));
    if ($isObject(emitter)) initializeEmitter(emitter, options);
    return new.target === undefined ? undefined : emitter;
  },
  {
    enumerable: true,
    members: {
      captureRejections: false,
      errorMonitor: $builtin('events.errorMonitor'),
      get captureRejectionSymbol() {
        return symbolFor('nodejs.rejection');
      },
      init(options = undefined) {
        initializeEmitter(this, options);
      },
      getEventListeners(emitter, name) {
        if (typeof emitter.listeners === 'function') return emitter.listeners(name);
        const listener = listenersFor(emitter, name);
        return listener === undefined || $anyBoolean() ? [] : hostArray(listener);
      },
    },
  },
);

function initializeEmitter(emitter, options) {
  listenersOf(emitter);
  if ($isObject(options) && options.captureRejections) $setSlot('capturesRejections', emitter, true);
  callOverride($builtin('node:events').init, emitter, options);
}

extend(
  'node:events.prototype',
  {
    _events: $either(undefined, unknownObject),
    _eventsCount: $anyIndex(),
    _maxListeners: $either(undefined, $anyNumber()),

    on(name, listener) {
      addEmitterListener(this, name, listener, false);
      return this;
    },
    addListener: $builtin('node:events.prototype.on'),
    prependListener(name, listener) {
      addEmitterListener(this, name, listener, true);
      return this;
    },
    once(name, listener) {
      this.on(name, singleUse(this, name, listener));
      return this;
    },
    prependOnceListener(name, listener) {
      this.prependListener(name, singleUse(this, name, listener));
      return this;
    },

    removeListener(name, listener) {
      removeEmitterListener(this, name, listener);
      return this;
    },
    off: $builtin('node:events.prototype.removeListener'),
    removeAllListeners(name = undefined) {
      const table = tableOf(this);
      if (table === undefined) return this;
      if (table.removeListener !== undefined) removeOneByOne(this, name ?? anyEventName(table));
      if (name === undefined) $setSlot('listeners', this, $create('Object', null));
      else delete table[name];
      return this;
    },

    emit(name, ...args) {
      if (name === 'error') return emitError(this, args);
      const emits = $slot('emits', this);
      if (emits !== undefined && name === 'connection') adoptSocket(args[0]);
      // The host has listeners of its own.
      return emitEvent(this, name, args) || (emits !== undefined && $anyBoolean());
    },

    listeners(name) {
      return copyListeners(this, name, true);
    },
    rawListeners(name) {
      return copyListeners(this, name, false);
    },
    listenerCount(name, listener = undefined) {
      if ($slot('emits', this) !== undefined || listener !== undefined) return $anyIndex();
      return listenersFor(this, name)?.length ?? 0;
    },
    eventNames() {
      const table = tableOf(this);
      if ($slot('emits', this) !== undefined) return hostArray($either($anyString(), anyEventName(listenersOf(this))));
      return table === undefined ? [] : $builtin('Reflect.ownKeys')(table);
    },
    setMaxListeners(count) {
      return this;
    },
  },
  { enumerable: true },
);

/** An object that has not been through the constructor shares the listeners of an emitter that it inherits from. */
function tableOf(emitter) {
  const own = $slot('listeners', emitter);
  if (own !== undefined) return own;
  let holder = $withoutBuiltins($getPrototype(emitter));
  for (; $isObject(holder); holder = $withoutBuiltins($getPrototype(holder))) {
    const inherited = $slot('listeners', holder);
    if (inherited !== undefined) return inherited;
  }
  return undefined;
}

function listenersFor(emitter, name) {
  return tableOf(emitter)?.[name];
}

function anyEventName(table) {
  return $builtin('Reflect.ownKeys')(table)[$anyIndex()];
}

function unwrapListener(entry) {
  return $slot('listener', entry) ?? entry;
}

function addEmitterListener(emitter, name, entry, first) {
  if (typeof entry !== 'function') refuse(entry);
  storeListener(emitter, name, entry, first);
  const listener = unwrapListener(entry);
  const emits = $slot('emits', emitter);
  if (emits !== undefined) queueTask(() => runForHost(emits, emitter, name, listener));
}

function storeListener(emitter, name, entry, first) {
  const table = tableOf(emitter) ?? listenersOf(emitter);
  if (table.newListener !== undefined) emitter.emit('newListener', name, unwrapListener(entry));
  const list = table[name];
  if (list === undefined) table[name] = [entry];
  else if (first) table[name] = withFirst(entry, list);
  else list[list.length] = entry;
}

function withFirst(entry, list) {
  const longer = [entry];
  for (let i = 0; i < list.length; i++) longer[i + 1] = list[i];
  return longer;
}

function singleUse(emitter, name, listener) {
  if (typeof listener !== 'function') refuse(listener);
  const wrapper = (...args) => {
    emitter.removeListener(name, wrapper);
    return $apply(listener, emitter, args);
  };
  $setSlot('listener', wrapper, listener);
  wrapper.listener = listener;
  return wrapper;
}

/** Makes a new array, since an `emit` under way goes on with the old one. */
function removeEmitterListener(emitter, name, listener) {
  const table = tableOf(emitter);
  const list = table?.[name];
  if (list === undefined) return;
  let position = list.length - 1;
  for (; position >= 0; position--) {
    const entry = list[position];
    if (entry !== undefined && (entry === listener || $slot('listener', entry) === listener)) break;
  }
  if (position < 0) return;
  const rest = [];
  for (let i = 0; i < list.length; i++) if (i !== position) rest[rest.length] = list[i];
  if (rest.length === 0) delete table[name];
  else table[name] = rest;
  if (table.removeListener !== undefined) emitter.emit('removeListener', name, unwrapListener(listener));
}

function removeOneByOne(emitter, name) {
  while ($anyBoolean()) {
    const entry = listenersFor(emitter, name)?.[$anyIndex()];
    if (entry !== undefined) emitter.removeListener(name, entry);
  }
}

/** Tells whether there was a listener. */
function emitEvent(emitter, name, args) {
  const list = listenersFor(emitter, name);
  if (list === undefined) return false;
  const count = list.length;
  for (let i = 0; i < count; i++) {
    const listener = list[i];
    if (listener !== undefined) captureRejection(emitter, $apply(listener, emitter, args), name, args[0]);
  }
  return true;
}

function emitError(emitter, args) {
  emitEvent(emitter, $builtin('events.errorMonitor'), args);
  if (emitEvent(emitter, 'error', args)) return true;
  const [error] = args;
  if ($slot('emits', emitter) !== undefined) {
    keepFailure(emitter, error);
    if ($anyBoolean()) return true;
  }
  if (offerToDomain(error)) return false;
  inspectValue(error);
  const wrapper = $create('Error', hostError);
  wrapper.context = error;
  throw $either(error, wrapper);
}

function captureRejection(emitter, result, name, argument) {
  if (!$slot('capturesRejections', emitter) && !$builtin('node:events').captureRejections) return;
  if (!$isObject(result) || typeof result.then !== 'function') return;
  awaitValue(result, ignoreWrite, (error) => {
    const hook = emitter[symbolFor('nodejs.rejection')];
    if (typeof hook === 'function') $call(hook, emitter, error, name, argument);
    else emitter.emit('error', error);
  });
}

function copyListeners(emitter, name, unwrap) {
  const list = listenersFor(emitter, name) ?? [];
  const copy = [];
  for (let i = 0; i < list.length; i++) {
    const entry = list[i];
    if (entry !== undefined) copy[i] = unwrap ? unwrapListener(entry) : entry;
  }
  return copy;
}
