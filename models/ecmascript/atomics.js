// Other threads may be at work, so an operation leaves the content of the buffer unknown.
global('Atomics', {
  load(array, index) {
    return atomicUpdate(array, index, undefined);
  },
  store(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  add(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  sub(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  and(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  or(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  xor(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  exchange(array, index, value) {
    return atomicUpdate(array, index, value);
  },
  compareExchange(array, index, expected, value) {
    atomicUpdate(array, index, expected);
    return atomicUpdate(array, index, value);
  },
  isLockFree(size) {
    $toNumber(size);
    return $anyBoolean();
  },
  wait(array, index, value, timeout) {
    atomicUpdate(array, index, value);
    $toNumber(timeout);
    return $either('ok', 'not-equal', 'timed-out');
  },
  waitAsync(array, index, value, timeout) {
    atomicUpdate(array, index, value);
    $toNumber(timeout);
    if ($anyBoolean()) return { async: false, value: $either('not-equal', 'timed-out') };
    return { async: true, value: promiseResolve($either('ok', 'timed-out')) };
  },
  notify(array, index, count) {
    atomicUpdate(array, index, count);
    return $anyIndex();
  },
  [Symbol.toStringTag]: readonly('Atomics'),
});

function atomicUpdate(array, index, value) {
  const length = checkedLength(array);
  // Each operation takes only some types of element and of buffer.
  if ($anyBoolean()) throwTypeError();
  if (toIndex(index) >= length) throwRangeError();
  $toPrimitive('number', value);
  $setSlot('bytes', $slot('viewBuffer', array), $anyString());
  return isBigType($slot('elementType', array)) ? $anyBigInt() : $anyNumber();
}
