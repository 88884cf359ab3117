// What Web IDL does between a program and a browser. The generated functions are written over these.

/** For a function that fails only on a receiver that is not the host's. */
function checkReceiver(receiver) {
  if (!$isObject(receiver) || $isObject($withoutBuiltins(receiver))) mayFail();
}

/** An object of a subclass is the shared instance too, so that it is what the host hands out for it. */
function sharedInstance(newTarget, constructor, instance) {
  if (newTarget === constructor) return instance;
  const prototype = prototypeForSubclass(newTarget);
  if (instance === hostError) return $create('Error', prototype);
  $setPrototype(instance, prototype);
  return instance;
}

function rejectedPromise(error) {
  const promise = newPromise();
  rejectPromise(promise, error);
  return promise;
}

function readItems(sequence, use) {
  if (!$isObject(sequence) || typeof sequence[Symbol.iterator] !== 'function') return;
  for (const item of sequence) use(item);
}

function readRecord(record, use) {
  while ($isObject(record) && $anyBoolean()) use(anyPart(record));
}

/** An `object` may be read as options, which its class can supply. */
function readInherited(value) {
  if (!$isObject(value)) return;
  const prototype = $withoutBuiltins($getPrototype(value));
  if (!$isObject(prototype)) return;
  const getter = $ownAttribute('get', prototype, $anyString());
  if (typeof getter === 'function' && $anyBoolean()) $runJob(() => $call(getter, value));
}

/** Why something has ended. If it had several users, their reasons come as a list. */
function reasonOf(store) {
  const failure = failureOf(store);
  return $either(failure, hostArray(failure));
}

function awaitGiven(store, value, use) {
  if ($isObject(value)) awaitValue(value, use, (error) => keepFailure(store, error));
  else use(value);
}

/** The source is a promise or an iterable, whose values the host hands on. */
function keepElements(store, source) {
  keepOutcome(store, source);
  forEachElement(source, (element) => keep(store, element));
  forEachElementLater(store, source, (element) => keep(store, element));
}

/** A signal that the host aborts, with whatever makes its API fail. */
function signalOf(store) {
  const signal = $builtin('AbortSignal#');
  const abort = () => {
    setEventField(signal, 'reason', failureOf(store));
    stirTarget(signal);
  };
  $setSlot('hook', store, abort);
  queueTask(abort);
  return signal;
}

function queueAnytime(job) {
  enqueueJob(() => $anyBoolean() && runTask(job));
  queueTask(job);
}

function convertChunks(store) {
  keepHook(store, () => runKeepingFailure(store, () => mayConvert($slot('kept', store))));
}

function keepCallback(store, callback, job) {
  $setSlot('callback', store, callback);
  keepHook(store, job);
}

function runKeepingFailure(store, callBack) {
  try {
    callBack();
  } catch (error) {
    keep(store, error);
    keepFailure(store, error);
    if ($anyBoolean()) throw error;
  }
}

function visitEntries(collection, callback, receiver, key, value) {
  while ($anyBoolean()) $call(callback, receiver, value, key, collection);
}

/** An attribute is modelled as a data property, and is an accessor to a program that asks. */
function describeMember(prototype, key) {
  const descriptor = ordinaryDescriptor(prototype, key);
  if (descriptor === undefined || !$hasOwn(descriptor, 'value')) return descriptor;
  const { value, enumerable, configurable } = descriptor;
  if (typeof value === 'function' || !enumerable || $anyBoolean()) return descriptor;
  const watcher = $ownAttribute('set', prototype, key);
  const set = function (written) {
    callIfFunction(watcher, this, written);
  };
  return { get: () => value, set: $either(set, undefined), enumerable, configurable };
}

// The watchers of attributes.

function convertSetting(value) {
  if ($anyBoolean()) readText(value);
  else readNumber(value);
}

/** The attribute may also take an object of the host's as it is. */
function writeSetting(value) {
  mayFail();
  if ($isObject($withoutBuiltins(value))) convertSetting(value);
}

function writeCheckedAttribute(value) {
  writeSetting(value);
  runReactions();
}

function writeReflected(value) {
  readText(value);
  runReactions();
}

function writeContent(value) {
  readText($withoutBuiltins(value));
  changeTree();
}

function writeLocationPart(value) {
  writeSetting(value);
  stirPage();
}
