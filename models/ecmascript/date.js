// What depends on the clock or the time zone is any number or string.
global('Date', function Date(year, month, day, hours, minutes, seconds, milliseconds) {
  if (new.target === undefined) return $anyString();
  let time = $anyNumber();
  if (arguments.length === 1) time = timeFromValue(year);
  else if (arguments.length > 1) time = localTimeFromFields(arguments);
  const date = $create('Date', prototypeFor(new.target, $builtin('Date.prototype')));
  $setSlot('time', date, time);
  return date;
});

extend('Date', {
  now() {
    return $anyNumber();
  },
  parse(text) {
    return $fold('Date.parse', $toString(text));
  },
  UTC(year, month, day, hours, minutes, seconds, milliseconds) {
    const fields = dateFields(arguments, 7);
    return $fold('Date.UTC', fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6]);
  },
});

function timeFromValue(value) {
  if ($classOf(value) === 'Date') return timeOf(value);
  const primitive = $toPrimitive('default', value);
  return typeof primitive === 'string' ? $fold('Date.parse', primitive) : $fold('Date.clip', $toNumber(primitive));
}

function localTimeFromFields(args) {
  const fields = dateFields(args, 7);
  return $fold('Date.local', fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6]);
}

// The first field is required. One that is left out stays undefined.
function dateFields(args, count) {
  const fields = [$toNumber(args[0]), undefined, undefined, undefined, undefined, undefined, undefined];
  for (let index = 1; index < count && index < args.length; index++) fields[index] = $toNumber(args[index]);
  return fields;
}

// A date that a host made has no slot.
function timeOf(date) {
  requireClass(date, 'Date');
  return $slot('time', date) ?? $anyNumber();
}

function storeTime(date, time) {
  $setSlot('time', date, time);
  return time;
}

function setUtcFields(date, first, args, count) {
  const time = timeOf(date);
  const fields = dateFields(args, count);
  return storeTime(date, $fold('Date.setUTC', first, time, fields[0], fields[1], fields[2], fields[3]));
}

function setLocalFields(date, time, args, count) {
  const fields = dateFields(args, count);
  return storeTime(date, $fold('Date.local', time, fields[0], fields[1], fields[2], fields[3]));
}

builtin('Date.prototype', {
  getTime() {
    return timeOf(this);
  },
  valueOf() {
    return timeOf(this);
  },
  setTime(time) {
    requireClass(this, 'Date');
    return storeTime(this, $fold('Date.clip', $toNumber(time)));
  },
  getFullYear() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCFullYear() {
    return $fold('Date.getUTC', 'FullYear', timeOf(this));
  },
  getMonth() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCMonth() {
    return $fold('Date.getUTC', 'Month', timeOf(this));
  },
  getDate() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCDate() {
    return $fold('Date.getUTC', 'Date', timeOf(this));
  },
  getDay() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCDay() {
    return $fold('Date.getUTC', 'Day', timeOf(this));
  },
  getHours() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCHours() {
    return $fold('Date.getUTC', 'Hours', timeOf(this));
  },
  getMinutes() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCMinutes() {
    return $fold('Date.getUTC', 'Minutes', timeOf(this));
  },
  getSeconds() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCSeconds() {
    return $fold('Date.getUTC', 'Seconds', timeOf(this));
  },
  getMilliseconds() {
    return $fold('Date.local', timeOf(this));
  },
  getUTCMilliseconds() {
    return $fold('Date.getUTC', 'Milliseconds', timeOf(this));
  },
  getYear() {
    return $fold('Date.local', timeOf(this));
  },
  getTimezoneOffset() {
    return $fold('Date.local', timeOf(this));
  },
  // Setting the year makes an invalid date valid.
  setYear(year) {
    return setLocalFields(this, timeOf(this) || 0, arguments, 1);
  },
  setFullYear(year, month, day) {
    return setLocalFields(this, timeOf(this) || 0, arguments, 3);
  },
  setUTCFullYear(year, month, day) {
    return setUtcFields(this, 'FullYear', arguments, 3);
  },
  setMonth(month, day) {
    return setLocalFields(this, timeOf(this), arguments, 2);
  },
  setUTCMonth(month, day) {
    return setUtcFields(this, 'Month', arguments, 2);
  },
  setDate(day) {
    return setLocalFields(this, timeOf(this), arguments, 1);
  },
  setUTCDate(day) {
    return setUtcFields(this, 'Date', arguments, 1);
  },
  setHours(hours, minutes, seconds, milliseconds) {
    return setLocalFields(this, timeOf(this), arguments, 4);
  },
  setUTCHours(hours, minutes, seconds, milliseconds) {
    return setUtcFields(this, 'Hours', arguments, 4);
  },
  setMinutes(minutes, seconds, milliseconds) {
    return setLocalFields(this, timeOf(this), arguments, 3);
  },
  setUTCMinutes(minutes, seconds, milliseconds) {
    return setUtcFields(this, 'Minutes', arguments, 3);
  },
  setSeconds(seconds, milliseconds) {
    return setLocalFields(this, timeOf(this), arguments, 2);
  },
  setUTCSeconds(seconds, milliseconds) {
    return setUtcFields(this, 'Seconds', arguments, 2);
  },
  setMilliseconds(milliseconds) {
    return setLocalFields(this, timeOf(this), arguments, 1);
  },
  setUTCMilliseconds(milliseconds) {
    return setUtcFields(this, 'Milliseconds', arguments, 1);
  },
  toString() {
    return $fold('Date.localText', timeOf(this));
  },
  toDateString() {
    return $fold('Date.localText', timeOf(this));
  },
  toTimeString() {
    return $fold('Date.localText', timeOf(this));
  },
  toLocaleString(locales = undefined, options = undefined) {
    requireClass(this, 'Date');
    return localizedText(locales, options);
  },
  toLocaleDateString(locales = undefined, options = undefined) {
    requireClass(this, 'Date');
    return localizedText(locales, options);
  },
  toLocaleTimeString(locales = undefined, options = undefined) {
    requireClass(this, 'Date');
    return localizedText(locales, options);
  },
  toISOString() {
    return $fold('Date.toISOString', timeOf(this));
  },
  toUTCString() {
    return $fold('Date.toUTCString', timeOf(this));
  },
  toGMTString: Date.prototype.toUTCString,
  toJSON(key) {
    const object = $toObject(this);
    const time = $toPrimitive('number', object);
    return typeof time === 'number' && !$fold('Number.isFinite', time) ? null : object.toISOString();
  },
  [Symbol.toPrimitive]: readonly($builtin('Date.prototype.@@toPrimitive')),
});

builtin(
  'Date.prototype.@@toPrimitive',
  function (hint) {
    if (!$isObject(this) || (hint !== 'number' && hint !== 'string' && hint !== 'default')) throwTypeError();
    const preferred = hint === 'number' ? this.valueOf : this.toString;
    if (typeof preferred === 'function') {
      const result = $call(preferred, this);
      if (!$isObject(result)) return result;
    }
    const result = hint === 'number' ? this.toString() : this.valueOf();
    if ($isObject(result)) throwTypeError();
    return result;
  },
  { constructs: false },
);
