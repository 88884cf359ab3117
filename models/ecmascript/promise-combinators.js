extend('Promise', {
  all(iterable) {
    const capability = newCapability(this);
    const reject = $slot('capabilityReject', capability);
    const finish = (values) => resolveCapability(capability, values);
    return gatherPromises(this, iterable, capability, finish, (promise, record) => promise.then(record, reject));
  },
  allSettled(iterable) {
    const capability = newCapability(this);
    const finish = (outcomes) => resolveCapability(capability, outcomes);
    return gatherPromises(this, iterable, capability, finish, (promise, record) =>
      promise.then(
        (value) => record({ status: 'fulfilled', value }),
        (reason) => record({ status: 'rejected', reason }),
      ),
    );
  },
  any(iterable) {
    const capability = newCapability(this);
    const resolve = $slot('capabilityResolve', capability);
    const finish = (reasons) => {
      const error = newError($builtin('AggregateError.prototype'), 'All promises were rejected', undefined);
      $defineData(error, 'errors', reasons, true, false, true);
      return rejectCapability(capability, error);
    };
    return gatherPromises(this, iterable, capability, finish, (promise, record) => promise.then(resolve, record));
  },
  race(iterable) {
    const capability = newCapability(this);
    const resolve = $slot('capabilityResolve', capability);
    const reject = $slot('capabilityReject', capability);
    return gatherPromises(
      this,
      iterable,
      capability,
      () => {},
      (promise) => promise.then(resolve, reject),
    );
  },
});

// `subscribe(promise, record)` arranges for the result of one promise to be recorded at its position. `finish` gets
// the results once none is missing.
function gatherPromises(constructor, iterable, capability, finish, subscribe) {
  const results = [];
  let missing = 1;
  const arrive = () => (--missing === 0 ? finish(results) : undefined);
  try {
    const toPromise = constructor.resolve;
    if (typeof toPromise !== 'function') throwTypeError();
    let count = 0;
    for (const item of iterable) {
      const promise = $call(toPromise, constructor, item);
      missing++;
      subscribe(promise, resultRecorder(results, count++, arrive));
    }
    arrive();
  } catch (error) {
    rejectCapability(capability, error);
  }
  return $slot('capabilityPromise', capability);
}

function resultRecorder(results, index, arrive) {
  let isRecorded = false;
  return (result) => {
    if (isRecorded) return undefined;
    isRecorded = true;
    $defineData(results, $toKey(index), result, true, true, true);
    return arrive();
  };
}
