builtin(
  'Iterator',
  function Iterator() {
    if (new.target === $builtin('Iterator')) throwTypeError();
    return $create('Object', prototypeFor(new.target, IteratorPrototype));
  },
  {
    callable: false,
    members: {
      prototype: constant(IteratorPrototype),
      from(source) {
        const record = typeof source === 'string' ? recordOfIterableOrIterator(source) : flattenableRecord(source);
        if (inheritsFrom(record.openedIterator, IteratorPrototype)) return record.openedIterator;
        const wrapper = $create('Wrapped Iterator', WrappedIteratorPrototype);
        $setSlot('wrappedRecord', wrapper, record);
        return wrapper;
      },
    },
  },
);

builtin(
  'WrappedIteratorPrototype',
  {
    next() {
      requireClass(this, 'Wrapped Iterator');
      return callNext($slot('wrappedRecord', this));
    },
    return() {
      requireClass(this, 'Wrapped Iterator');
      const iterator = $slot('wrappedRecord', this).openedIterator;
      const close = methodOf(iterator, 'return');
      return close === undefined ? { value: undefined, done: true } : $call(close, iterator);
    },
  },
  { prototype: IteratorPrototype },
);

extend(
  'Iterator',
  {
    concat(...sources) {
      const iterables = [];
      for (let index = 0; index < sources.length; index++) {
        const source = itemAt(sources, index);
        if (!$isObject(source)) throwTypeError();
        const iterate = source[Symbol.iterator];
        requireFunction(iterate);
        appendItem(iterables, { [Symbol.iterator]: () => $call(iterate, source) });
      }
      return newIteratorHelper(chainedValues(iterables));
    },
    zip(sources, options = undefined) {
      const settings = zipSettings(sources, options);
      const open = (records) => {
        for (const source of sources) appendItem(records, flattenableRecord(source));
        return settings.padding === undefined ? [] : firstOf(settings.padding, records.length);
      };
      return newZipper(settings.mode, open, (values) => values);
    },
    zipKeyed(sources, options = undefined) {
      const settings = zipSettings(sources, options);
      const names = [];
      const open = (records) => {
        const keys = ownKeysOf(sources);
        for (let index = 0; index < keys.length; index++) {
          const key = itemAt(keys, index);
          const source = isOwnEnumerable(sources, key) ? sources[key] : undefined;
          if (source === undefined) continue;
          appendItem(records, flattenableRecord(source));
          appendItem(names, key);
        }
        const padding = [];
        for (let index = 0; index < names.length; index++)
          appendItem(padding, settings.padding?.[itemAt(names, index)]);
        return padding;
      };
      return newZipper(settings.mode, open, (values) => {
        const named = $create('Object', null);
        for (let index = 0; index < names.length; index++) named[itemAt(names, index)] = itemAt(values, index);
        return named;
      });
    },
  },
  { optional: true },
);

function* chainedValues(iterables) {
  for (let index = 0; index < iterables.length; index++) for (const value of itemAt(iterables, index)) yield value;
}

function zipSettings(sources, options) {
  if (!$isObject(sources) || (options !== undefined && !$isObject(options))) throwTypeError();
  const given = options?.mode;
  const mode = given === undefined ? 'shortest' : given;
  if (mode !== 'shortest' && mode !== 'longest' && mode !== 'strict') throwTypeError();
  const padding = mode === 'longest' ? options.padding : undefined;
  if (padding !== undefined && !$isObject(padding)) throwTypeError();
  return { mode, padding };
}

function firstOf(iterable, count) {
  const record = openIterator(iterable);
  const values = [];
  while (values.length < count) appendItem(values, nextElement(record));
  closeIterator(record);
  return values;
}

// `open` fills the list of records and gives the padding. `combine` makes one result of a list of values.
function newZipper(mode, open, combine) {
  const records = [];
  try {
    const helper = newIteratorHelper(zippedValues(records, mode, open(records), combine));
    $setSlot('unstartedRecords', helper, records);
    return helper;
  } catch (error) {
    closeIteratorsAfterThrow(records, records.length);
    throw error;
  }
}

function* zippedValues(records, mode, padding, combine) {
  let hasFailed = false;
  try {
    for (let row = zippedRow(records, mode, padding); row !== undefined; row = zippedRow(records, mode, padding))
      yield combine(row);
  } catch (error) {
    hasFailed = true;
    closeIteratorsAfterThrow(records, records.length);
    throw error;
  } finally {
    if (!hasFailed) closeIterators(records, records.length);
  }
}

// Undefined at the end.
function zippedRow(records, mode, padding) {
  const row = [];
  let ended = 0;
  for (let index = 0; index < records.length; index++) {
    const record = itemAt(records, index);
    if (mode === 'strict' && ended > 0) {
      if (stepIterator(record)) throwTypeError();
      ended++;
      continue;
    }
    const value = nextElement(record);
    if (record.done && mode === 'shortest') return undefined;
    if (record.done && mode === 'strict' && index > 0) throwTypeError();
    if (record.done) ended++;
    appendItem(row, record.done ? padding[index] : value);
  }
  return ended === records.length ? undefined : row;
}
