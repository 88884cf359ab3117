// DOM events, which both pages and Node have. Listeners are kept by target and type, in no order, and never removed.
// The host supplies `propagate(target, type, event)` and `expectHostEvent(target, type, job, timing)`.

builtin(
  'EventTarget',
  function EventTarget() {
    const target = $create('Object', prototypeForSubclass(new.target));
    $setSlot('listeners', target, $create('Object', null));
    $setSlot('quiet', target, true);
    return target;
  },
  { callable: false },
);

extend(
  'EventTarget.prototype',
  {
    addEventListener(type, listener, options = undefined) {
      const target = this ?? globalThis;
      const name = $toString(type);
      readListenerOptions(options);
      if (!$isObject(listener)) return listener ? mayFail() : undefined;
      rememberListener(target, name, listener);
      awaitHostEvent(target, name, listener);
    },

    removeEventListener(type, listener, options = undefined) {
      readText(type);
      readListenerOptions(options);
    },

    dispatchEvent(event) {
      if (!$isObject(event)) throwTypeError();
      if (!$hasOwn(event, 'type') || event === $builtin('Event#')) mayFail();
      const target = this ?? globalThis;
      setEventField(event, 'target', target);
      setEventField(event, 'srcElement', target);
      propagate(target, event.type, event);
      return $anyBoolean();
    },
  },
  { enumerable: true },
);

// Programs find out which options there are by giving them getters.
function readListenerOptions(options) {
  if ($isObject(options)) $either(options.capture, options.once, options.passive, options.signal);
}

function rememberListener(target, key, listener) {
  const table = listenersOf(target);
  table[key] = $either(table[key], listener);
}

/** The host fires events of any type at its own objects, and none at those that the program made. */
function awaitHostEvent(target, type, listener, timing = $fold('dom.eventTiming', type)) {
  if ($slot('quiet', target) === true) return;
  const job = () => notifyListener(listener, target, $builtin('Event#'));
  expectHostEvent(target, type, job, timing);
  queueTask(job);
}

function notifyListener(listener, target, event) {
  if (typeof listener === 'function') $call(listener, target, event);
  else listener.handleEvent(event);
}

/** Runs the listeners and handlers of one object on an event's path. */
function runListeners(target, type, event) {
  const table = $slot('listeners', target);
  if (table === undefined) return;
  while ($anyBoolean()) {
    const listener = $either(table[type], type === 'click' ? undefined : table['on other']);
    if (listener === undefined) continue;
    setEventField(event, 'currentTarget', $either(target, event.currentTarget));
    try {
      notifyListener(listener, target, event);
    } catch (error) {
      reportUncaught(error);
    }
  }
}

/** The host fires an event while the program waits. */
function fireNow(target, type) {
  propagate(target, type, $builtin('Event#'));
}

function setEventField(event, key, value) {
  $defineData(event, key, value, false, true, true);
}

// The accessors of all `on...` properties. A key with a space is not the type of an event.
builtin('eventHandlers', {
  get onclick() {
    return eventHandlerOf(this, 'on click');
  },
  set onclick(handler) {
    setEventHandler(this, 'click', 'on click', handler);
  },
  get onload() {
    return eventHandlerOf(this, 'on load');
  },
  set onload(handler) {
    setEventHandler(this, 'load', 'on load', handler);
  },
  get onerror() {
    return eventHandlerOf(this, 'on error');
  },
  set onerror(handler) {
    setEventHandler(this, 'error', 'on error', handler);
  },
  get other() {
    return eventHandlerOf(this, 'on other');
  },
  set other(handler) {
    setOtherHandler(this, handler, 'later');
  },
  set onChange(handler) {
    setOtherHandler(this, handler, 'onChange');
  },
  set onCall(handler) {
    setOtherHandler(this, handler, 'onCall');
  },
});

function setOtherHandler(target, handler, timing) {
  if (typeof handler !== 'function') return;
  rememberListener(target, 'on other', handler);
  awaitHostEvent(target, $anyString(), handler, timing);
}

function eventHandlerOf(target, key) {
  const table = $slot('listeners', target);
  return table === undefined ? null : (table[key] ?? null);
}

function setEventHandler(target, type, key, handler) {
  if (typeof handler !== 'function') return;
  rememberListener(target, key, handler);
  rememberListener(target, type, handler);
  awaitHostEvent(target, type, handler);
}

builtin(
  'Event',
  function Event(type, options = undefined) {
    const event = newEvent(prototypeForSubclass(new.target), type);
    if ($isObject(options)) $either(options.bubbles, options.cancelable, options.composed);
    return event;
  },
  { callable: false },
);

extend(
  'Event.prototype',
  {
    initEvent(type, bubbles = false, cancelable = false) {
      setEventField(this, 'type', $toString(type));
    },
    composedPath() {
      return hostArray(this.target);
    },
  },
  { enumerable: true },
);

function newEvent(prototype, type) {
  if (type === undefined) mayFail();
  const event = $create('Object', prototype);
  setEventField(event, 'type', $toString(type));
  return event;
}

/** Keeps an option that may be any value of the program's. */
function carryOption(event, options, key) {
  const value = $isObject(options) ? options[key] : undefined;
  if (value === undefined) return;
  // Some kinds of event convert an option of this name.
  const mayBeConverted = key !== 'detail' && !$isObject(value) && typeof value !== 'symbol';
  setEventField(event, key, mayBeConverted ? $either(value, $toString(value)) : value);
}

extend(
  'AbortController.prototype',
  {
    abort(reason = undefined) {
      abortSignals(reason);
    },
  },
  { enumerable: true },
);

function abortSignals(reason) {
  const signal = $builtin('AbortSignal#');
  setEventField(signal, 'reason', reason === undefined ? hostError : reason);
  fireNow(signal, 'abort');
}

extend(
  'AbortSignal',
  {
    abort(reason = undefined) {
      const signal = $builtin('AbortSignal#');
      setEventField(signal, 'reason', reason === undefined ? hostError : reason);
      return signal;
    },
  },
  { enumerable: true },
);

extend(
  'AbortSignal.prototype',
  {
    throwIfAborted() {
      if ($anyBoolean()) throw $either(this.reason, hostError);
    },
  },
  { enumerable: true },
);
