// Locale data is not known. Each operation converts its arguments, may reject them, and gives any result of its type.
global('Intl', {
  getCanonicalLocales(locales) {
    readLocaleSettings(locales, undefined);
    return listOfAny($anyString());
  },
  supportedValuesOf(key) {
    readLocaleSettings($toString(key), undefined);
    return listOfAny($anyString());
  },
  DateTimeFormat: Intl.DateTimeFormat,
  NumberFormat: Intl.NumberFormat,
  Collator: Intl.Collator,
  PluralRules: Intl.PluralRules,
  RelativeTimeFormat: Intl.RelativeTimeFormat,
  ListFormat: Intl.ListFormat,
  Locale: Intl.Locale,
  DisplayNames: Intl.DisplayNames,
  Segmenter: Intl.Segmenter,
  [Symbol.toStringTag]: readonly('Intl'),
});

function readLocaleSettings(locales, options) {
  if (locales === undefined && options === undefined) return;
  do {
    if ($isObject(locales) && lengthOf(locales) > 0) $toString(locales[$anyIndex()]);
    if ($isObject(options)) convertOptions(options);
  } while ($anyBoolean());
  if ($anyBoolean()) throw $either(thrownRangeError, thrownTypeError);
}

function convertOptions(options) {
  const names = enumerateKeys(options);
  for (let index = 0; index < names.length; index++) $toPrimitive('string', options[itemAt(names, index)]);
}

function localizedText(locales, options) {
  readLocaleSettings(locales, options);
  return $anyString();
}

function newIntlService(prototype, locales, options) {
  readLocaleSettings(locales, options);
  return $create('Intl', prototype);
}

builtin(
  'intlSupportedLocalesOf',
  function supportedLocalesOf(locales, options = undefined) {
    readLocaleSettings(locales, options);
    return listOfAny($anyString());
  },
  { constructs: false },
);

function formatIntl(first, second) {
  $toPrimitive('number', first);
  $toPrimitive('number', second);
  if ($anyBoolean()) throw $either(thrownRangeError, thrownTypeError);
  return $anyString();
}

function formatIntlParts(first, second) {
  const text = formatIntl(first, second);
  return listOfAny({ type: text, value: text, source: $either(undefined, text), unit: $either(undefined, text) });
}

builtin(
  'Intl.DateTimeFormat',
  function DateTimeFormat(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.DateTimeFormat.prototype')), locales, options);
  },
  { members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.DateTimeFormat.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  get format() {
    return (value) => formatIntl(value, undefined);
  },
  formatToParts(value) {
    return formatIntlParts(value, undefined);
  },
  formatRange(start, end) {
    return formatIntl(start, end);
  },
  formatRangeToParts(start, end) {
    return formatIntlParts(start, end);
  },
  [Symbol.toStringTag]: readonly('Intl.DateTimeFormat'),
});

builtin(
  'Intl.NumberFormat',
  function NumberFormat(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.NumberFormat.prototype')), locales, options);
  },
  { members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.NumberFormat.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  get format() {
    return (value) => formatIntl(value, undefined);
  },
  formatToParts(value) {
    return formatIntlParts(value, undefined);
  },
  formatRange(start, end) {
    return formatIntl(start, end);
  },
  formatRangeToParts(start, end) {
    return formatIntlParts(start, end);
  },
  [Symbol.toStringTag]: readonly('Intl.NumberFormat'),
});

builtin(
  'Intl.Collator',
  function Collator(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.Collator.prototype')), locales, options);
  },
  { members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.Collator.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  get compare() {
    return (left, right) => ($toString(left) === $toString(right) ? 0 : $anyNumber());
  },
  [Symbol.toStringTag]: readonly('Intl.Collator'),
});

builtin(
  'Intl.PluralRules',
  function PluralRules(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.PluralRules.prototype')), locales, options);
  },
  { callable: false, members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.PluralRules.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  select(number) {
    return formatIntl(number, undefined);
  },
  selectRange(start, end) {
    return formatIntl(start, end);
  },
  [Symbol.toStringTag]: readonly('Intl.PluralRules'),
});

builtin(
  'Intl.RelativeTimeFormat',
  function RelativeTimeFormat(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.RelativeTimeFormat.prototype')), locales, options);
  },
  { callable: false, members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.RelativeTimeFormat.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  format(value, unit) {
    return formatIntl(value, $toString(unit));
  },
  formatToParts(value, unit) {
    return formatIntlParts(value, $toString(unit));
  },
  [Symbol.toStringTag]: readonly('Intl.RelativeTimeFormat'),
});

builtin(
  'Intl.ListFormat',
  function ListFormat(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.ListFormat.prototype')), locales, options);
  },
  { callable: false, members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.ListFormat.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  format(items) {
    return formatIntl([...(items ?? [])].length, undefined);
  },
  formatToParts(items) {
    return formatIntlParts([...(items ?? [])].length, undefined);
  },
  [Symbol.toStringTag]: readonly('Intl.ListFormat'),
});

builtin(
  'Intl.DisplayNames',
  function DisplayNames(locales, options) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.DisplayNames.prototype')), locales, options);
  },
  { callable: false, members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.DisplayNames.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  of(code) {
    return $either(undefined, formatIntl($toString(code), undefined));
  },
  [Symbol.toStringTag]: readonly('Intl.DisplayNames'),
});

builtin(
  'Intl.Segmenter',
  function Segmenter(locales = undefined, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.Segmenter.prototype')), locales, options);
  },
  { callable: false, members: { supportedLocalesOf: intlSupportedLocalesOf } },
);

builtin('Intl.Segmenter.prototype', {
  resolvedOptions() {
    return unknownDataObject;
  },
  segment(text) {
    $toString(text);
    return $create('Intl', SegmentsPrototype);
  },
  [Symbol.toStringTag]: readonly('Intl.Segmenter'),
});

builtin('SegmentsPrototype', {
  containing(index) {
    $toNumber(index);
    return $either(undefined, anySegment());
  },
  [Symbol.iterator]() {
    return newArrayIterator(listOfAny(anySegment()), selectElement);
  },
});

function anySegment() {
  return {
    segment: $anyString(),
    index: $anyIndex(),
    input: $anyString(),
    isWordLike: $either(undefined, $anyBoolean()),
  };
}

builtin(
  'Intl.Locale',
  function Locale(tag, options = undefined) {
    return newIntlService(prototypeFor(new.target, $builtin('Intl.Locale.prototype')), $toString(tag), options);
  },
  { callable: false },
);

builtin('Intl.Locale.prototype', {
  toString() {
    return $anyString();
  },
  maximize() {
    return $create('Intl', $builtin('Intl.Locale.prototype'));
  },
  minimize() {
    return $create('Intl', $builtin('Intl.Locale.prototype'));
  },
  get numeric() {
    return $anyBoolean();
  },
  get language() {
    return $either(undefined, $anyString());
  },
  get script() {
    return $either(undefined, $anyString());
  },
  get region() {
    return $either(undefined, $anyString());
  },
  get baseName() {
    return $either(undefined, $anyString());
  },
  get calendar() {
    return $either(undefined, $anyString());
  },
  get caseFirst() {
    return $either(undefined, $anyString());
  },
  get collation() {
    return $either(undefined, $anyString());
  },
  get hourCycle() {
    return $either(undefined, $anyString());
  },
  get numberingSystem() {
    return $either(undefined, $anyString());
  },
  get calendars() {
    return $either(undefined, listOfAny($anyString()));
  },
  get collations() {
    return $either(undefined, listOfAny($anyString()));
  },
  get hourCycles() {
    return $either(undefined, listOfAny($anyString()));
  },
  get numberingSystems() {
    return $either(undefined, listOfAny($anyString()));
  },
  get timeZones() {
    return $either(undefined, listOfAny($anyString()));
  },
  get textInfo() {
    return unknownDataObject;
  },
  get weekInfo() {
    return unknownDataObject;
  },
  [Symbol.toStringTag]: readonly('Intl.Locale'),
});
