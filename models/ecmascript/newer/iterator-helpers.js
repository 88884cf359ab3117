extend(
  'IteratorPrototype',
  {
    map(mapper) {
      const record = recordForCallback(this, mapper);
      return newIteratorHelper(mappedValues(record, mapper), record);
    },
    filter(predicate) {
      const record = recordForCallback(this, predicate);
      return newIteratorHelper(filteredValues(record, predicate), record);
    },
    flatMap(mapper) {
      const record = recordForCallback(this, mapper);
      return newIteratorHelper(flattenedValues(record, mapper), record);
    },
    take(limit) {
      const count = checkedForIterator(this, () => toCount(limit));
      const record = recordOf(this);
      return newIteratorHelper(firstValues(record, count), record);
    },
    drop(limit) {
      const count = checkedForIterator(this, () => toCount(limit));
      const record = recordOf(this);
      return newIteratorHelper(laterValues(record, count), record);
    },
    toArray() {
      return appendRemaining([], recordOf(this));
    },
    forEach(callback) {
      let index = 0;
      for (const value of iterableOfRecord(recordForCallback(this, callback))) callback(value, index++);
    },
    reduce(reducer, ...initial) {
      let hasResult = initial.length > 0;
      let result = initial[0];
      let index = 0;
      for (const value of iterableOfRecord(recordForCallback(this, reducer))) {
        result = hasResult ? reducer(result, value, index) : value;
        hasResult = true;
        index++;
      }
      return hasResult ? result : throwTypeError();
    },
    some(predicate) {
      let index = 0;
      for (const value of iterableOfRecord(recordForCallback(this, predicate)))
        if (predicate(value, index++)) return true;
      return false;
    },
    every(predicate) {
      let index = 0;
      for (const value of iterableOfRecord(recordForCallback(this, predicate)))
        if (!predicate(value, index++)) return false;
      return true;
    },
    find(predicate) {
      let index = 0;
      for (const value of iterableOfRecord(recordForCallback(this, predicate)))
        if (predicate(value, index++)) return value;
      return undefined;
    },
    includes(sought, skipped = undefined) {
      let remaining = checkedForIterator(this, () => (skipped === undefined ? 0 : toWholeCount(skipped)));
      for (const value of iterableOfRecord(recordOf(this))) {
        if (remaining-- <= 0 && (value === sought || $sameValue(value, sought))) return true;
      }
      return false;
    },
    join(separator) {
      const gap = checkedForIterator(this, () => (separator === undefined ? ',' : $toString(separator)));
      let text;
      for (const value of iterableOfRecord(recordOf(this)))
        text = (text === undefined ? '' : text + gap) + $toString(value ?? '');
      return text ?? '';
    },
    get constructor() {
      return Iterator;
    },
    set constructor(value) {
      setBelowIteratorPrototype(this, 'constructor', value);
    },
    get [Symbol.toStringTag]() {
      return 'Iterator';
    },
    set [Symbol.toStringTag](value) {
      setBelowIteratorPrototype(this, Symbol.toStringTag, value);
    },
  },
  { optional: true },
);

function setBelowIteratorPrototype(object, key, value) {
  if (!$isObject(object) || object === IteratorPrototype) throwTypeError();
  if (hasOwnKey(object, key)) object[key] = value;
  else createData(object, key, value);
}

// A helper closes its iterator if an argument is bad.
function checkedForIterator(iterator, check) {
  if (!$isObject(iterator)) throwTypeError();
  try {
    return check();
  } catch (error) {
    closeIteratorAfterThrow({ openedIterator: iterator, done: false });
    throw error;
  }
}

function recordForCallback(iterator, callback) {
  checkedForIterator(iterator, () => requireFunction(callback));
  return recordOf(iterator);
}

function toCount(limit) {
  const number = $toNumber(limit);
  const count = toInteger(number);
  // Engines differ on a finite count that is too large to be exact.
  if ($fold('Number.isNaN', number) || count < 0 || (count > 9007199254740991 && $anyBoolean())) throwRangeError();
  return count;
}

function toWholeCount(count) {
  if (typeof count !== 'number' || toInteger(count) !== count) throwTypeError();
  return toCount(count);
}

// For a `for-of` over an iterator whose `next` has already been read.
function iterableOfRecord(record) {
  const iterator = {
    next: () => callNext(record),
    return: () => {
      closeIterator(record);
      return {};
    },
  };
  return { [Symbol.iterator]: () => iterator };
}

function* mappedValues(record, mapper) {
  let index = 0;
  for (const value of iterableOfRecord(record)) yield mapper(value, index++);
}

function* filteredValues(record, predicate) {
  let index = 0;
  for (const value of iterableOfRecord(record)) if (predicate(value, index++)) yield value;
}

function* flattenedValues(record, mapper) {
  let index = 0;
  for (const value of iterableOfRecord(record))
    for (const inner of iterableOfRecord(flattenableRecord(mapper(value, index++)))) yield inner;
}

function* firstValues(record, count) {
  if (count === 0) return closeIterator(record);
  let remaining = count;
  for (const value of iterableOfRecord(record)) {
    yield value;
    if (--remaining <= 0) return;
  }
}

function* laterValues(record, count) {
  for (let remaining = count; remaining > 0; remaining--) if (!stepIterator(record)) return;
  for (const value of iterableOfRecord(record)) yield value;
}

// GetIteratorFlattenable, for an object.
function flattenableRecord(value) {
  if (!$isObject(value)) throwTypeError();
  return recordOfIterableOrIterator(value);
}

function recordOfIterableOrIterator(value) {
  const iterate = methodOf(value, Symbol.iterator);
  return recordOf(iterate === undefined ? value : $call(iterate, value));
}

// A generator does the work. It cannot close the iterators of `records` before it has started.
function newIteratorHelper(generator, ...records) {
  const helper = $create('Iterator Helper', IteratorHelperPrototype);
  $setSlot('resumeHelper', helper, $slot('resumeGenerator', generator));
  $setSlot('unstartedRecords', helper, records);
  return helper;
}

builtin(
  'IteratorHelperPrototype',
  {
    next() {
      requireClass(this, 'Iterator Helper');
      $setSlot('unstartedRecords', this, undefined);
      return $slot('resumeHelper', this)('next', undefined);
    },
    return() {
      requireClass(this, 'Iterator Helper');
      const records = $slot('unstartedRecords', this);
      $setSlot('unstartedRecords', this, undefined);
      const result = $slot('resumeHelper', this)('return', undefined);
      if (records !== undefined) closeIterators(records, records.length);
      return result;
    },
    [Symbol.toStringTag]: readonly('Iterator Helper'),
  },
  { prototype: IteratorPrototype },
);

// IteratorCloseAll for the first `count`, from the last to the first. The first error wins.
function closeIterators(records, count) {
  for (let index = count - 1; index >= 0; index--) {
    try {
      closeIterator(itemAt(records, index));
    } catch (error) {
      closeIteratorsAfterThrow(records, index);
      throw error;
    }
  }
}

function closeIteratorsAfterThrow(records, count) {
  for (let index = count - 1; index >= 0; index--) closeIteratorAfterThrow(itemAt(records, index));
}
