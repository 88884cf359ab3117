// The methods that only read an array. Typed arrays share the helpers.
extend('Array.prototype', {
  at(position) {
    const object = $toObject(this);
    return elementAtRelative(object, lengthOf(object), position);
  },
  forEach(callback, thisArg = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    if (typeof callback !== 'function') throwTypeError();
    for (let index = 0; index < length; index++) {
      if (index in object) $call(callback, thisArg, object[index], index, object);
    }
  },
  every(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return !hasElementThat(true, object, lengthOf(object), predicate, thisArg, false);
  },
  some(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return hasElementThat(true, object, lengthOf(object), predicate, thisArg, true);
  },
  find(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return findElement(object, lengthOf(object), predicate, thisArg, false);
  },
  findIndex(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return findPosition(object, lengthOf(object), predicate, thisArg, false);
  },
  findLast(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return findElement(object, lengthOf(object), predicate, thisArg, true);
  },
  findLastIndex(predicate, thisArg = undefined) {
    const object = $toObject(this);
    return findPosition(object, lengthOf(object), predicate, thisArg, true);
  },
  includes(sought, start = undefined) {
    const object = $toObject(this);
    return includesElement(object, lengthOf(object), sought, start);
  },
  indexOf(sought, start = undefined) {
    const object = $toObject(this);
    return firstPositionOf(object, lengthOf(object), sought, start);
  },
  lastIndexOf(sought) {
    const object = $toObject(this);
    return lastPositionOf(object, lengthOf(object), sought, arguments.length > 1 ? arguments[1] : -1);
  },
  reduce(reducer) {
    const object = $toObject(this);
    return reduceElements(true, object, lengthOf(object), reducer, arguments, false);
  },
  reduceRight(reducer) {
    const object = $toObject(this);
    return reduceElements(true, object, lengthOf(object), reducer, arguments, true);
  },
  join(separator) {
    const object = $toObject(this);
    return joinElements(object, lengthOf(object), separator);
  },
  toLocaleString(locales = undefined, options = undefined) {
    const object = $toObject(this);
    return joinLocalized(object, lengthOf(object), locales, options);
  },
  toString() {
    const object = $toObject(this);
    const join = object.join;
    return $call(typeof join === 'function' ? join : $builtin('Object.prototype.toString'), object);
  },
});

function elementAtRelative(object, length, position) {
  const relative = toInteger(position);
  const index = relative < 0 ? length + relative : relative;
  return index < 0 || index >= length ? undefined : object[index];
}

function hasElementThat(skipsHoles, object, length, predicate, thisArg, outcome) {
  if (typeof predicate !== 'function') throwTypeError();
  for (let index = 0; index < length; index++) {
    if (skipsHoles && !(index in object)) continue;
    if (!!$call(predicate, thisArg, object[index], index, object) === outcome) return true;
  }
  return false;
}

function findElement(object, length, predicate, thisArg, backwards) {
  if (typeof predicate !== 'function') throwTypeError();
  for (let visited = 0; visited < length; visited++) {
    const index = backwards ? $fold('distance', visited + 1, length) : visited;
    const element = object[index];
    if ($call(predicate, thisArg, element, index, object)) return element;
  }
  return undefined;
}

function findPosition(object, length, predicate, thisArg, backwards) {
  if (typeof predicate !== 'function') throwTypeError();
  for (let visited = 0; visited < length; visited++) {
    const index = backwards ? $fold('distance', visited + 1, length) : visited;
    if ($call(predicate, thisArg, object[index], index, object)) return index;
  }
  return -1;
}

function includesElement(object, length, sought, start) {
  if (length === 0) return false;
  for (let index = startIndex(start, length); index < length; index++) {
    const element = object[index];
    if (element === sought || $sameValue(element, sought)) return true;
  }
  return false;
}

function firstPositionOf(object, length, sought, start) {
  if (length === 0) return -1;
  for (let index = startIndex(start, length); index < length; index++) {
    if (index in object && object[index] === sought) return index;
  }
  return -1;
}

function lastPositionOf(object, length, sought, start) {
  if (length === 0) return -1;
  const relative = toInteger(start);
  const count = $fold('clampIndex', (relative < 0 ? length + relative : relative) + 1, length);
  for (let visited = 0; visited < count; visited++) {
    const index = $fold('distance', visited + 1, count);
    if (index in object && object[index] === sought) return index;
  }
  return -1;
}

// `args` are those of the method, whose second is the initial value.
function reduceElements(skipsHoles, object, length, reducer, args, backwards) {
  if (typeof reducer !== 'function') throwTypeError();
  let visited = 0;
  let total = args[1];
  while (args.length < 2) {
    if (visited >= length) throwTypeError();
    const index = backwards ? $fold('distance', visited + 1, length) : visited;
    visited++;
    if (skipsHoles && !(index in object)) continue;
    total = object[index];
    break;
  }
  for (; visited < length; visited++) {
    const index = backwards ? $fold('distance', visited + 1, length) : visited;
    if (!skipsHoles || index in object) total = reducer(total, object[index], index, object);
  }
  return total;
}

function joinElements(object, length, separator) {
  const between = separator === undefined ? ',' : $toString(separator);
  if (!$isKnown(length)) {
    while ($anyBoolean()) $toString(object[$anyIndex()]);
    return $anyString();
  }
  let text = '';
  for (let index = 0; index < length; index++) {
    if (index > 0) text += between;
    const element = object[index] ?? '';
    text += typeof element === 'object' ? joinedObjectText(object, element) : $toString(element);
  }
  return text;
}

// Engines give the empty string for an array that is already being joined.
function joinedObjectText(outer, inner) {
  const isNested = $classOf(inner) === 'Array';
  if (!$isKnown(isNested)) return $anyBoolean() ? '' : $toString(inner);
  if (!isNested) return $toString(inner);
  $setSlot('isJoining', outer, true);
  try {
    return $slot('isJoining', inner) ? '' : $toString(inner);
  } finally {
    $setSlot('isJoining', outer, false);
  }
}

function joinLocalized(object, length, locales, options) {
  let text = '';
  for (let index = 0; index < length; index++) {
    if (index > 0) text += ',';
    const element = object[index];
    if (element !== undefined && element !== null) text += $toString(element.toLocaleString(locales, options));
  }
  return text;
}
