// `Temporal` and the newer parts of `Intl` compute with data and take no callbacks. Two objects stand for all of theirs.

builtin(
  'opaqueLibraryObject',
  {
    constructor: opaqueLibraryFunction,
    toString: localeText,
    toLocaleString: localeText,
    [Symbol.toStringTag]: $anyString(),
    valueOf() {
      return $anyBoolean() ? throwTypeError() : this;
    },
  },
  {
    singleton: false,
    other: $either(
      undefined,
      $anyBoolean(),
      $anyNumber(),
      $anyString(),
      $anyBigInt(),
      opaqueLibraryObject,
      opaqueLibraryFunction,
    ),
  },
);

builtin(
  'opaqueLibraryFunction',
  function (...args) {
    while ($anyBoolean()) readFields(args[$anyIndex()]);
    if ($anyBoolean()) throw $either(thrownRangeError, thrownTypeError);
    if (new.target !== undefined) return $create('Object', prototypeFor(new.target, opaqueLibraryObject));
    return $either(
      null,
      $anyBoolean(),
      $anyNumber(),
      $anyString(),
      opaqueLibraryObject,
      listOfAny(opaqueLibraryObject),
    );
  },
  {
    singleton: false,
    members: {
      length: $anyIndex(),
      name: $anyString(),
      prototype: opaqueLibraryObject,
      [Symbol.hasInstance](value) {
        return $isObject(value) && $anyBoolean();
      },
    },
    other: $either(opaqueLibraryFunction),
  },
);

builtin(
  'localeText',
  function (first, second) {
    readFields($either(first, second));
    if ($anyBoolean()) throw $either(thrownRangeError, thrownTypeError);
    return $anyString();
  },
  { constructs: false },
);

// Any field may be read, also one that a class has a getter for, and converted. One of them may hold further fields.
function readFields(value) {
  const bag = $withoutBuiltins(value);
  if (!$isObject(bag)) return;
  const field = $withoutBuiltins($either(bag, bag[$anyString()]));
  if (typeof field !== 'object' || field === null) return;
  $toPrimitive('string', $either(field, $withoutBuiltins(field[$anyString()])));
  $toPrimitive('number', field);
}

extend(
  'Date.prototype',
  {
    toTemporalInstant() {
      if ($fold('Number.isNaN', timeOf(this))) throwRangeError();
      return opaqueLibraryObject;
    },
  },
  { optional: true },
);

extend('Intl', { DurationFormat: opaqueLibraryFunction, v8BreakIterator: opaqueLibraryFunction }, { optional: true });

extend(
  'Intl.Locale.prototype',
  {
    get firstDayOfWeek() {
      return $either(undefined, $anyString());
    },
    get variants() {
      return $either(undefined, $anyString());
    },
    getCalendars() {
      return listOfAny($anyString());
    },
    getCollations() {
      return listOfAny($anyString());
    },
    getHourCycles() {
      return listOfAny($anyString());
    },
    getNumberingSystems() {
      return listOfAny($anyString());
    },
    getTimeZones() {
      return $either(undefined, listOfAny($anyString()));
    },
    getTextInfo() {
      return unknownDataObject;
    },
    getWeekInfo() {
      return unknownDataObject;
    },
  },
  { optional: true },
);
