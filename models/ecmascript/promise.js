// While code is followed exactly, jobs and reactions wait in linked lists, which keep their order. Otherwise the order is
// lost anyway, and they are loose: added to one slot without reading it, so that adding one does not wake all the others.

builtin('jobQueue', {}, { slots: { firstJob: undefined, lastJob: undefined, looseJob: undefined } });

function enqueueJob(job) {
  if (!$isExact()) return enqueueLooseJob(job);
  const link = $create('Object', null);
  $setSlot('job', link, job);
  const last = $slot('lastJob', jobQueue);
  if (last === undefined) $setSlot('firstJob', jobQueue, link);
  else $setSlot('nextJob', last, link);
  $setSlot('lastJob', jobQueue, link);
}

function enqueueLooseJob(job) {
  if (job !== undefined && $anyBoolean()) $setSlot('looseJob', jobQueue, job);
}

function runMicrotasks() {
  while ($slot('firstJob', jobQueue) !== undefined && $slot('looseJob', jobQueue) === undefined)
    runMicrotask(takeJob());
  if ($slot('looseJob', jobQueue) !== undefined) {
    while ($anyBoolean()) runMicrotask($anyBoolean() ? takeJob() : $slot('looseJob', jobQueue));
  }
  // The queue is empty here, which an analysis that merged its states cannot tell.
  $setSlot('firstJob', jobQueue, undefined);
  $setSlot('lastJob', jobQueue, undefined);
  $setSlot('looseJob', jobQueue, undefined);
}

function takeJob() {
  const link = $slot('firstJob', jobQueue);
  if (link === undefined) return undefined;
  const next = $slot('nextJob', link);
  $setSlot('firstJob', jobQueue, next);
  if (next === undefined) $setSlot('lastJob', jobQueue, undefined);
  return $slot('job', link);
}

function runMicrotask(job) {
  try {
    if (job !== undefined) $runJob(job);
  } catch {
    // A host reports the error, and may go on with the next job.
  }
}

function newPromise() {
  return newPromiseOf($builtin('Promise.prototype'));
}

// The value and the reason have a slot each, so that they stay apart when the state is not known.
function newPromiseOf(prototype) {
  const promise = $create('Promise', prototype);
  $setSlot('promiseState', promise, 'pending');
  return promise;
}

function fulfillPromise(promise, value) {
  if ($slot('promiseState', promise) !== 'pending') return;
  $setSlot('promiseValue', promise, value);
  $setSlot('promiseState', promise, 'fulfilled');
  for (let link = $slot('firstReaction', promise); link !== undefined; link = $slot('nextReaction', link)) {
    enqueueJob($slot('fulfillJob', link));
  }
  enqueueLooseJob($slot('looseFulfillJob', promise));
}

function rejectPromise(promise, reason) {
  if ($slot('promiseState', promise) !== 'pending') return;
  $setSlot('promiseReason', promise, reason);
  $setSlot('promiseState', promise, 'rejected');
  for (let link = $slot('firstReaction', promise); link !== undefined; link = $slot('nextReaction', link)) {
    enqueueJob($slot('rejectJob', link));
  }
  enqueueLooseJob($slot('looseRejectJob', promise));
  $slot('noteRejection', rejectionTracker)?.(promise, reason);
}

// A host that reports rejections which nobody handles puts a helper in this slot.
builtin('rejectionTracker', {}, { slots: { noteRejection: undefined } });

function resolvePromise(promise, resolution) {
  if (!$isObject(resolution)) return fulfillPromise(promise, resolution);
  if (resolution === promise) return rejectPromise(promise, thrownTypeError);
  let then;
  try {
    then = resolution.then;
  } catch (error) {
    return rejectPromise(promise, error);
  }
  if (typeof then !== 'function') return fulfillPromise(promise, resolution);
  enqueueJob(() => runResolver(promise, then, resolution));
}

// Calls an executor, or the `then` of a thenable, with a fresh pair of resolving functions.
function runResolver(promise, resolver, receiver) {
  let isResolved = false;
  try {
    $call(
      resolver,
      receiver,
      (resolution) => {
        if (isResolved) return;
        isResolved = true;
        resolvePromise(promise, resolution);
      },
      (reason) => {
        if (isResolved) return;
        isResolved = true;
        rejectPromise(promise, reason);
      },
    );
  } catch (error) {
    if (isResolved) return;
    isResolved = true;
    rejectPromise(promise, error);
  }
}

// One of the two jobs is queued once the promise has settled.
function whenSettled(promise, fulfillJob, rejectJob) {
  const state = $slot('promiseState', promise);
  if (state === 'fulfilled') return enqueueJob(fulfillJob);
  if (state === 'rejected') return enqueueJob(rejectJob);
  if (!$isExact()) {
    if ($anyBoolean()) return;
    $setSlot('looseFulfillJob', promise, fulfillJob);
    return $setSlot('looseRejectJob', promise, rejectJob);
  }
  const link = $create('Object', null);
  $setSlot('fulfillJob', link, fulfillJob);
  $setSlot('rejectJob', link, rejectJob);
  const last = $slot('lastReaction', promise);
  if (last === undefined) $setSlot('firstReaction', promise, link);
  else $setSlot('nextReaction', last, link);
  $setSlot('lastReaction', promise, link);
}

function promiseResolve(value) {
  if ($classOf(value) === 'Promise' && value.constructor === Promise) return value;
  const promise = newPromise();
  resolvePromise(promise, value);
  return promise;
}

function awaitValue(value, onFulfilled, onRejected) {
  const promise = promiseResolve(value);
  whenSettled(
    promise,
    () => onFulfilled($slot('promiseValue', promise)),
    () => onRejected($slot('promiseReason', promise)),
  );
}

// NewPromiseCapability.
function newCapability(constructor) {
  if (!$isConstructor(constructor)) throwTypeError();
  let resolve;
  let reject;
  const promise = new constructor((givenResolve, givenReject) => {
    if (resolve !== undefined || reject !== undefined) throwTypeError();
    resolve = givenResolve;
    reject = givenReject;
  });
  if (typeof resolve !== 'function' || typeof reject !== 'function') throwTypeError();
  const capability = $create('Object', null);
  $setSlot('capabilityPromise', capability, promise);
  $setSlot('capabilityResolve', capability, resolve);
  $setSlot('capabilityReject', capability, reject);
  return capability;
}

function resolveCapability(capability, value) {
  return $call($slot('capabilityResolve', capability), undefined, value);
}

function rejectCapability(capability, reason) {
  return $call($slot('capabilityReject', capability), undefined, reason);
}

function promiseResolveAs(constructor, value) {
  if (constructor === Promise) return promiseResolve(value);
  if ($classOf(value) === 'Promise' && value.constructor === constructor) return value;
  const capability = newCapability(constructor);
  resolveCapability(capability, value);
  return $slot('capabilityPromise', capability);
}

// `derived` is a promise or a capability, and `resolve` and `reject` are the functions that settle such a thing.
function chainPromise(promise, onFulfilled, onRejected, derived, resolve, reject) {
  whenSettled(
    promise,
    () => {
      const value = $slot('promiseValue', promise);
      if (typeof onFulfilled === 'function') react(onFulfilled, value, derived, resolve, reject);
      else resolve(derived, value);
    },
    () => {
      const reason = $slot('promiseReason', promise);
      if (typeof onRejected === 'function') react(onRejected, reason, derived, resolve, reject);
      else reject(derived, reason);
    },
  );
}

function react(handler, argument, derived, resolve, reject) {
  let result;
  try {
    result = handler(argument);
  } catch (error) {
    return reject(derived, error);
  }
  resolve(derived, result);
}

global(
  'Promise',
  function Promise(executor) {
    if (typeof executor !== 'function') throwTypeError();
    const promise = newPromiseOf(prototypeFor(new.target, $builtin('Promise.prototype')));
    runResolver(promise, executor, undefined);
    return promise;
  },
  { callable: false },
);

extend('Promise', {
  resolve(value) {
    if (!$isObject(this)) throwTypeError();
    return promiseResolveAs(this, value);
  },
  reject(reason) {
    if (this === Promise) {
      const promise = newPromise();
      rejectPromise(promise, reason);
      return promise;
    }
    const capability = newCapability(this);
    rejectCapability(capability, reason);
    return $slot('capabilityPromise', capability);
  },
  get [Symbol.species]() {
    return this;
  },
});

builtin('Promise.prototype', {
  then(onFulfilled, onRejected) {
    if ($classOf(this) !== 'Promise') throwTypeError();
    const constructor = speciesConstructor(this, Promise);
    if (constructor === Promise) {
      const derived = newPromise();
      chainPromise(this, onFulfilled, onRejected, derived, resolvePromise, rejectPromise);
      return derived;
    }
    const capability = newCapability(constructor);
    chainPromise(this, onFulfilled, onRejected, capability, resolveCapability, rejectCapability);
    return $slot('capabilityPromise', capability);
  },
  catch(onRejected) {
    return this.then(undefined, onRejected);
  },
  finally(onFinally) {
    if (!$isObject(this)) throwTypeError();
    const constructor = speciesConstructor(this, Promise);
    if (typeof onFinally !== 'function') return this.then(onFinally, onFinally);
    return this.then(
      (value) => promiseResolveAs(constructor, onFinally()).then(() => value),
      (reason) =>
        promiseResolveAs(constructor, onFinally()).then(() => {
          throw reason;
        }),
    );
  },
  [Symbol.toStringTag]: readonly('Promise'),
});
