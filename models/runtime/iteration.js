// The iteration protocol. A record stands for one run over an iterable; `done` also means "do not close".

function getIterator(iterable) {
  const iterate = iterable[Symbol.iterator];
  if (iterate !== $builtin('Array.prototype.values') || !isPlainList(iterable))
    return recordOf($call(iterate, iterable));
  // Nobody can see the iterator of a list, so an index stands in for it and for its results.
  return { iteratedList: iterable, position: 0, done: false, openedIterator: undefined, lastResult: undefined };
}

function isPlainList(value) {
  const kind = $classOf(value);
  return (
    (kind === 'Array' || kind === 'Arguments') &&
    $hasOwn(ArrayIteratorPrototype, 'next') &&
    $ownAttribute('value', ArrayIteratorPrototype, 'next') === $builtin('ArrayIteratorPrototype.next') &&
    !('return' in ArrayIteratorPrototype)
  );
}

// For those who call the iterator's methods themselves.
function openIterator(iterable) {
  return recordOf($call(iterable[Symbol.iterator], iterable));
}

function recordOf(iterator) {
  if (!$isObject(iterator)) throwTypeError();
  return {
    iteratedList: undefined,
    done: false,
    openedIterator: iterator,
    nextMethod: iterator.next,
    lastResult: undefined,
  };
}

// Whether there is another value, which `iteratorValue` then gives.
function stepIterator(record) {
  if (record.done) return false;
  // An iterator that throws is not closed.
  record.done = true;
  const list = record.iteratedList;
  if (list === undefined) return acceptIteratorResult(record, $call(record.nextMethod, record.openedIterator));
  if (!(record.position < list.length)) return false;
  record.position++;
  record.done = false;
  return true;
}

function acceptIteratorResult(record, result) {
  if (!$isObject(result)) throwTypeError();
  if (result.done) return false;
  record.lastResult = result;
  record.done = false;
  return true;
}

function iteratorValue(record) {
  const list = record.iteratedList;
  return list === undefined ? record.lastResult.value : list[record.position - 1];
}

// The next value for an array pattern.
function nextElement(record) {
  if (!stepIterator(record)) return undefined;
  record.done = true;
  const value = iteratorValue(record);
  record.done = false;
  return value;
}

function appendRemaining(array, record) {
  while (stepIterator(record)) {
    record.done = true;
    appendItem(array, iteratorValue(record));
    record.done = false;
  }
  return array;
}

function appendIterable(array, iterable) {
  const record = getIterator(iterable);
  while (stepIterator(record)) appendItem(array, iteratorValue(record));
  return array;
}

function closeIterator(record) {
  const iterator = record.openedIterator;
  if (iterator === undefined || record.done) return;
  const close = iterator.return;
  if (close !== undefined && close !== null) checkIteratorResult($call(close, iterator));
}

function closeIteratorAfterThrow(record) {
  if (record.openedIterator === undefined) return;
  try {
    closeIterator(record);
  } catch {
    // The first error wins.
  }
}

function checkIteratorResult(result) {
  if (!$isObject(result)) throwTypeError();
  return result;
}

function callNext(record) {
  return $call(record.nextMethod, record.openedIterator);
}

// `mode` is `next`, `throw` or `return`. Undefined if the iterator has no such method.
function iteratorMethod(record, mode) {
  if (mode === 'next') return record.nextMethod;
  const iterator = record.openedIterator;
  return (mode === 'throw' ? iterator.throw : iterator.return) ?? undefined;
}

function callIteratorMethod(record, method, ...args) {
  return args.length === 0 ? $call(method, record.openedIterator) : $call(method, record.openedIterator, args[0]);
}

function getAsyncIterator(iterable) {
  const iterate = iterable[Symbol.asyncIterator];
  if (iterate !== undefined && iterate !== null) return recordOf($call(iterate, iterable));
  const wrapper = $create('Object', AsyncFromSyncIteratorPrototype);
  $setSlot('syncRecord', wrapper, openIterator(iterable));
  return recordOf(wrapper);
}

builtin('AsyncFromSyncIteratorPrototype', {
  next(...args) {
    return continueFromSync($slot('syncRecord', this), 'next', args);
  },
  return(...args) {
    return continueFromSync($slot('syncRecord', this), 'return', args);
  },
  throw(...args) {
    return continueFromSync($slot('syncRecord', this), 'throw', args);
  },
});

function continueFromSync(record, mode, args) {
  const promise = newPromise();
  try {
    const method = iteratorMethod(record, mode);
    if (method === undefined && mode === 'return') resolvePromise(promise, { value: args[0], done: true });
    else if (method === undefined && mode === 'throw') rejectPromise(promise, args[0]);
    else {
      const result = checkIteratorResult($apply(method, record.openedIterator, args));
      const done = !!result.done;
      awaitValue(
        result.value,
        (value) => resolvePromise(promise, { value, done }),
        (reason) => rejectPromise(promise, reason),
      );
    }
  } catch (error) {
    rejectPromise(promise, error);
  }
  return promise;
}
