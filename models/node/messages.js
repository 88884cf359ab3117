// Ports and channels within one process. Any of them may get any message that has been posted, and the original
// describes its copy.

function anyMessage() {
  return $either(kept($builtin('kept:messages')), hostError);
}

function newMessageEvent(target) {
  const event = newEvent(MessageEvent.prototype, 'message');
  setEventField(event, 'data', anyMessage());
  setEventField(event, 'target', target);
  setEventField(event, 'currentTarget', target);
  return event;
}

function awaitMessage(target, listener) {
  if ($isObject(listener)) queueTask(() => notifyListener(listener, target, newMessageEvent(target)));
}

extend('MessagePort.prototype', {
  addEventListener(type, listener, options = undefined) {
    awaitMessage(this, listener);
    $call($builtin('EventTarget.prototype.addEventListener'), this, type, listener, options);
  },
  get onmessage() {
    return $slot('handler', this) ?? null;
  },
  set onmessage(handler) {
    $setSlot('handler', this, handler);
    awaitMessage(this, handler);
  },
  get onmessageerror() {
    return $slot('handler', this) ?? null;
  },
  set onmessageerror(handler) {
    this.onmessage = $either(handler, this.onmessage);
  },
});

// A channel is listened to as a port is.
extend('BroadcastChannel.prototype', {
  addEventListener: $builtin('MessagePort.prototype.addEventListener'),
  get onmessage() {
    return $slot('handler', this) ?? null;
  },
  set onmessage(handler) {
    $setSlot('handler', this, handler);
    awaitMessage(this, handler);
  },
  get onmessageerror() {
    return $slot('handler', this) ?? null;
  },
  set onmessageerror(handler) {
    this.onmessage = $either(handler, this.onmessage);
  },
});

/** A tracing channel writes the outcome of the traced function to the context, one of its arguments. */
function recordTrace(store, args) {
  const record = () => {
    const context = $withoutBuiltins($either(args[1], args[2]));
    if (typeof context !== 'object' || context === null || $anyBoolean()) return;
    context.result = kept(store);
    context.error = failureOf(store);
    runHooks(store);
  };
  record();
  queueTask(record);
}
