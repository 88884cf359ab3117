// How Node uses emitters and streams: its own, whose methods a program may replace, and those that a program hands to it.

function runForHost(emits, emitter, name, listener) {
  const result = emits(name === $builtin('events.errorMonitor') ? 'error' : name, listener, emitter);
  captureRejection(emitter, result, name, undefined);
}

/** The host may emit the event before it returns. */
function emitAtOnce(emitter, name) {
  if (!$isObject(emitter) || $anyBoolean()) return;
  const listener = listenersFor(emitter, name)?.[$anyIndex()];
  if (listener === undefined) return;
  while ($anyBoolean()) $runJob(() => $slot('emits', emitter)?.(name, listener, emitter));
}

/** The last of the arguments may be a listener. */
function listenIfGiven(emitter, name, args) {
  const listener = args[args.length - 1];
  if (typeof listener !== 'function' || !$isObject(emitter)) return;
  const table = listenersOf(emitter);
  const list = table[name];
  if (list === undefined) table[name] = [listener];
  else list[list.length] = listener;
}

/** The events that Node listens for on the emitters that it works with. */
function eventOfInterest() {
  return $either('close', 'data', 'drain', 'end', 'error', 'finish', 'readable', 'timeout', 'connect', 'response');
}

function callEmitterOverrides(emitter) {
  const { on, once, prependListener, removeListener, off } = emitter;
  const subscribe = $withoutBuiltins($either(on, once, prependListener, removeListener, off));
  if (typeof subscribe === 'function') $call(subscribe, emitter, eventOfInterest(), plainHostFunction);
  callOverride($either(emitter.listenerCount, emitter.listeners), emitter, eventOfInterest());

  const emit = $withoutBuiltins(emitter.emit);
  const emits = $slot('emits', emitter);
  if (typeof emit !== 'function' || emits === undefined) return;
  emits($anyString(), (...args) => $call(emit, emitter, $anyString(), args[0], args[1], args[2]), emitter);
}

function callReplacement(store, method, receiver, ...args) {
  useResult(store, () => {
    const result = $apply(method, receiver, args);
    if (result !== receiver) adoptSocket(result);
    return result;
  });
}

/** One task serves all the calls of a module's functions. */
function watchModule(module) {
  if (typeof replacedHelper(module) === 'function' && $anyBoolean()) $runJob(() => $slot('overrides', module)(module));
  if ($slot('isWatched', module)) return;
  $setSlot('isWatched', module, true);
  watchOverrides(module, module);
}

/** One of the functions that the others of the module call before they return, if the program has replaced it. */
function replacedHelper(module) {
  if (module === $builtin('node:querystring'))
    return $withoutBuiltins($either(module.escape, module.unescape, module.unescapeBuffer));
  if (module === $builtin('node:console')) return $withoutBuiltins($either(module.log, module.warn, module.error));
  if (module === $builtin('node:child_process')) return $withoutBuiltins(module.execFile);
  if (module === $builtin('node:dns')) return $withoutBuiltins(module.lookup);
  if (module !== $builtin('node:fs')) return undefined;
  const { open, openSync, readSync, writeSync, writeFile, writeFileSync } = module;
  return $withoutBuiltins($either(open, openSync, readSync, writeSync, writeFile, writeFileSync));
}

/** The host takes the value for an object like its own `instance`: it calls its methods, and emits events on it. */
function adoptEmitter(store, value, instance) {
  if (!$isObject(value)) return;
  const object = $withoutBuiltins(value);
  if (!$isObject(object)) return watchOverrides(value, value);
  letStandIn(object, instance);
  watchOverrides(object, instance);
  // The host emits what it has of its own, such as `keypress` and `free`.
  queueTask(() => {
    const name = $either('keypress', 'free', 'unpipe', 'agentRemove', 'timeout', 'secure');
    callOverride(listenersFor(object, name)?.[$anyIndex()], object, kept(store), kept(store));
  });
}

/** A stream of the program's may serve as a connection, which messages then have as their socket. */
function adoptSocket(value) {
  const socket = $withoutBuiltins(value);
  if (!$isObject(socket) || typeof socket.write !== 'function') return;
  const store = $builtin('kept:node:net');
  adoptEmitter(store, socket, $builtin('node:net.Socket#'));
  consumeStream(store, socket);
  feedStream(store, socket);
  const message = $either(
    $builtin('node:http.IncomingMessage#'),
    $builtin('node:http.ServerResponse#'),
    $builtin('node:http.ClientRequest#'),
  );
  $defineData(message, $either('socket', 'connection'), socket, true, true, true);
}

/** The host reads from a stream that it is given. What comes out, and any error, goes to the store. */
function consumeStream(store, stream) {
  if (!$isObject(stream) || typeof stream.on !== 'function') return;
  if (!$isObject($withoutBuiltins(stream))) return queueTask(() => keepFailure(store, streamFailure(stream)));
  if ($anyBoolean()) return;
  // What the stream emits at once may reach the host's listeners at once.
  stream.on('data', (chunk) => {
    keep(store, chunk);
    runHooks(store);
  });
  stream.on('error', (error) => keepFailure(store, error));
  stream.on($either('end', 'close'), () => runHooks(store));
}

/** The host writes to a stream that it is given, and may end or destroy it. */
function feedStream(store, stream) {
  if (!$isObject(stream) || typeof stream.write !== 'function') return;
  if (!$isObject($withoutBuiltins($either(stream, stream.write)))) return;
  const feed = () => {
    if ($anyBoolean())
      stream.write(hostChunk(), $either(undefined, $anyString(), plainHostFunction), plainHostFunction);
    else if ($anyBoolean()) callIfFunction(stream.end, stream);
    else callIfFunction(stream.destroy, stream, failureOf(store));
    keepFailure(store, $slot('failure', stream));
  };
  if ($anyBoolean()) $runJob(feed);
  if ($anyBoolean()) $setSlot('hook', store, feed);
  queueTask(feed);
}
