// What a host may do with a value of the program's that it is given: keep it, read it, convert it, iterate it, call it
// and hand it out again.
//
// What is kept goes to a store, which can be any object. Generated functions have one for each API, such as
// `kept:node:fs`; a hand-written model mostly uses its receiver.

/** A write that may not happen adds to the slot without reading it. */
function keep(store, value) {
  if ($anyBoolean()) $setSlot('kept', store, value);
}

/** A value of no declared type: the host's own data, or anything that the store has been given. */
function kept(store) {
  return $either(undefined, unknownData(), $slot('kept', store), $slot('failure', store));
}

/** An argument of no declared type, which may also be a callback. */
function anyArgument(store) {
  return $either(kept(store), (error, value) => {
    keepFailure(store, error);
    keep(store, $either(error, value));
  });
}

/** A function of the host's that has no declaration, and gives data. */
builtin(
  'plainHostFunction',
  function (...args) {
    mayFail();
    return $either(undefined, unknownData());
  },
  { singleton: false, constructs: false, members: { length: $anyIndex(), name: $anyString() } },
);

function keepFailure(store, error) {
  if (error && $anyBoolean()) $setSlot('failure', store, error);
}

/** An error of the host's, or one that the store has been given. */
function failureOf(store) {
  if ($slot('failsWithNull', store) && $anyBoolean()) return null;
  return $either(hostError, $slot('failure', store) ?? hostError);
}

/** The host may throw the error that it is given, or report it later. */
function useError(store, error) {
  if (!$isObject(error)) return;
  keepFailure(store, error);
  if ($anyBoolean()) throw error;
}

/** What is under way fails with the signal's reason, or with an error that has it as its cause. */
function watchSignal(store, signal) {
  if (!$isObject(signal)) return;
  const abort = () => {
    const { reason } = signal;
    const error = $create('Error', hostError);
    $defineData(error, 'cause', reason, true, false, true);
    // Any value can be a reason, and `keepFailure` takes one that is falsy for success.
    if ($anyBoolean()) $setSlot('failure', store, $either(reason, error));
    if (reason === null && $anyBoolean()) $setSlot('failsWithNull', store, true);
  };
  abort();
  queueTask(abort);
}

/** For a place that takes text or a number, but need not convert an object. */
function mayConvert(value) {
  if (!$isObject(value) || $anyBoolean()) return;
  // The message that refuses it may show it.
  $slot('inspect', printer)?.(value);
  const hook = $withoutBuiltins($either(value.toString, value.valueOf, value[Symbol.toPrimitive]));
  if (typeof hook !== 'function' && $classOf(value) !== 'Array') return;
  if ($anyBoolean()) $toString(value);
  else $toNumber(value);
}

/** For the place of a callback. */
function mayRefuse(value) {
  if (typeof value === 'object') mayConvert(value);
}

function anyOwnGetter(object) {
  const key = $anyString();
  return $hasOwn(object, key) ? $withoutBuiltins($ownAttribute('get', object, key)) : undefined;
}

/** The host may copy its options, whatever their names. */
function runOwnGetters(object) {
  const getter = anyOwnGetter(object);
  if (typeof getter === 'function' && $anyBoolean()) $runJob(() => $call(getter, object));
}

/** The value of any own property of an object of the program's. Its getter runs. */
function anyPart(value) {
  const object = $withoutBuiltins(value);
  if (!$isObject(object) || $classOf(object) === 'TypedArray') return undefined;
  if ($hasSlot('ownKeys', object)) return partOfExotic(object);
  const getter = anyOwnGetter(object);
  if (typeof getter === 'function' && $anyBoolean()) return $runJob(() => $call(getter, object));
  return anyStoredPart(object);
}

/** The same without getters. The members of a collection count as its parts. */
function anyStoredPart(object) {
  const kind = $classOf(object);
  if ((kind === 'Map' || kind === 'Set') && $anyBoolean()) return anyMember(object);
  const key = $anyString();
  return $hasOwn(object, key) ? $ownAttribute('value', object, key) : undefined;
}

function partOfExotic(object) {
  const keys = $builtin('Object.keys')(object);
  return object[keys[$anyIndex()]];
}

/** Any element of a collection that is not an array. */
function anyMember(collection) {
  let member;
  for (member of collection) if ($anyBoolean()) break;
  return member;
}

/** Calls `visit` for the value and for each object of the program's inside it, to which `step` leads. */
function forEachPart(value, step, visit) {
  let part = $withoutBuiltins(value);
  while ($isObject(part)) {
    if ($anyBoolean()) return;
    visit(part);
    part = $withoutBuiltins(step(part));
  }
}

/** The host copies, compares, prints or serializes the value. */
function readDeeply(value) {
  forEachPart(value, anyPart, readPart);
}

function readPart(part) {
  mayConvert(part);
  const toJSON = $withoutBuiltins(part.toJSON);
  if (typeof toJSON === 'function' && $anyBoolean()) $runJob(() => $call(toJSON, part, $anyString()));
}

// A host that lets objects choose how they are printed puts a helper in this slot.
builtin('printer', {}, { slots: { inspect: undefined } });

/** Calls `use`, if it is given, for the elements of a value that may be iterable. */
function forEachElement(source, use) {
  if (!$isObject(source) || $classOf(source) === 'TypedArray' || $anyBoolean()) return;
  const iterate = source[Symbol.iterator];
  if (typeof iterate !== 'function') return;
  const element = iterate === $builtin('Array.prototype.values') ? source[$anyIndex()] : anyMember(source);
  if (use !== undefined) use(element);
}

/** The same for a source that may be asynchronous. It is read at once or later, and its error goes to the store. */
function forEachElementLater(store, source, use) {
  if (!$isObject(source) || $classOf(source) === 'TypedArray') return;
  if (typeof (source[Symbol.asyncIterator] ?? source[Symbol.iterator]) !== 'function') return;
  if ($anyBoolean()) drainElements(store, source, use);
  queueTask(() => drainElements(store, source, use));
}

async function drainElements(store, source, use) {
  try {
    for await (const element of source) {
      if (use !== undefined) use(element);
      if ($anyBoolean()) break;
    }
  } catch (error) {
    keepFailure(store, error);
  }
}

/** The value may be a promise, whose outcome the host keeps. */
function keepOutcome(store, value) {
  keep(store, value);
  if (!$isObject(value) || typeof value.then !== 'function') return;
  awaitValue(
    value,
    (result) => keep(store, result),
    (error) => keepFailure(store, error),
  );
}

/** For a place of which nothing is declared. */
function useAnything(store, value) {
  keep(store, value);
  if (!$isObject($withoutBuiltins(value))) return;
  if (typeof value === 'function') queueTask(() => useResult(store, () => value(kept(store), kept(store))));
  readDeeply(value);
  forEachElement(value, (element) => keep(store, element));
}

/** Runs a callback whose result or error the host may hand out again. */
function useResult(store, callBack) {
  try {
    const result = callBack();
    mayConvert(result);
    keepOutcome(store, result);
  } catch (error) {
    keepFailure(store, error);
    if ($anyBoolean()) throw error;
  }
}

function runNowOrLater(job) {
  while ($anyBoolean()) job();
  queueTask(job);
}

/** The job also runs inside any later call that does `runHooks` on the store. */
function keepHook(store, job) {
  if ($anyBoolean()) $setSlot('hook', store, job);
  runNowOrLater(job);
}

function runHooks(store) {
  const job = $slot('hook', store);
  if (job !== undefined) while ($anyBoolean()) $runJob(job);
}

/**
 * The host may call the methods that the program puts in the place of its own, on the object or in a subclass.
 * The slot `overrides` of a host object holds a generated function that does so for any object of its class.
 */
function queueOverrides(object, instance) {
  const callOverrides = $slot('overrides', instance);
  if (callOverrides !== undefined && $isObject(object)) queueTask(() => callOverrides(object));
}

/** The same for an object that seldom has any, so that an analysis which promises nothing can leave it out. */
function watchOverrides(object, instance) {
  queueOverrides(object, instance);
}

/** An object of the program's that the host has taken for one of this class may come out in its place. */
function handOut(value) {
  if (!$isObject(value)) return value;
  watchOverrides(value, value);
  return $either(value, $slot('standIn', value) ?? value);
}

function letStandIn(object, instance) {
  if ($anyBoolean()) $setSlot('standIn', instance, object);
}

/** Calls a method if it is the program's. */
function callOverride(method, receiver, ...args) {
  const own = $withoutBuiltins(method);
  if (typeof own === 'function') $apply(own, receiver, args);
}

/** The host makes objects of a class that it is given, and uses them as it does its own `instance`. */
function useClass(store, constructor, instance, makeArguments) {
  const own = $withoutBuiltins(constructor);
  if (!$isConstructor(own)) return;
  queueTask(() => {
    const made = $construct(own, makeArguments(), own);
    keep(store, made);
    letStandIn(made, instance);
  });
}
