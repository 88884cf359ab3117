// The methods that change an array in place.
extend('Array.prototype', {
  push(item) {
    const array = this;
    if (arguments.length === 1 && $classOf(array) === 'Array') {
      const length = array.length;
      array[length] = item;
      // The write has already grown the array, unless it went to an inherited setter. An unknown length covers both.
      if ($isKnown(length)) array.length = length + 1;
      return length + 1;
    }
    const object = $toObject(array);
    const length = lengthOf(object);
    requireSafeLength(length + arguments.length);
    for (let index = 0; index < arguments.length; index++) object[length + index] = itemAt(arguments, index);
    return (object.length = length + arguments.length);
  },
  pop() {
    const object = $toObject(this);
    const length = lengthOf(object);
    const last = $fold('distance', 1, length);
    let element;
    if (length > 0) {
      element = object[last];
      delete object[last];
    }
    object.length = last;
    return element;
  },
  shift() {
    const object = $toObject(this);
    const length = lengthOf(object);
    let element;
    if (length > 0) {
      element = object[0];
      resizeGap(object, length, 0, 1, 0);
    }
    object.length = $fold('distance', 1, length);
    return element;
  },
  unshift(item) {
    const object = $toObject(this);
    const length = lengthOf(object);
    requireSafeLength(length + arguments.length);
    resizeGap(object, length, 0, 0, arguments.length);
    for (let index = 0; index < arguments.length; index++) object[index] = itemAt(arguments, index);
    return (object.length = length + arguments.length);
  },
  splice(start, deleteCount, ...items) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const from = startIndex(start, length);
    const count = splicedCount(arguments.length, deleteCount, from, length);
    const newLength = $fold('distance', count, length) + items.length;
    requireSafeLength(newLength);
    const target = speciesTarget(object, count);
    const removed = finishWithLength(appendRange([], target, object, from, count), target);
    resizeGap(object, length, from, count, items.length);
    for (let index = 0; index < items.length; index++) object[from + index] = itemAt(items, index);
    object.length = newLength;
    return removed;
  },
  reverse() {
    const object = $toObject(this);
    return reverseElements(object, lengthOf(object));
  },
  fill(value, start = undefined, end = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const from = startIndex(start, length);
    const to = endIndex(end, length);
    for (let index = from; index < to; index++) object[index] = value;
    return object;
  },
  copyWithin(target, start, end = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const to = startIndex(target, length);
    const from = startIndex(start, length);
    const count = $fold('clampIndex', endIndex(end, length) - from, length - to);
    moveElements(object, from, to, count, from < to && to < from + count);
    return object;
  },
  sort(compare) {
    if (compare !== undefined && typeof compare !== 'function') throwTypeError();
    const object = $toObject(this);
    const length = lengthOf(object);
    if (length < 2) return object;
    const present = [];
    for (let index = 0; index < length; index++) if (index in object) appendItem(present, object[index]);
    const sorted = sortElements(present, compare);
    for (let index = 0; index < sorted.length; index++) object[index] = itemAt(sorted, index);
    for (let index = sorted.length; index < length; index++) delete object[index];
    return object;
  },
});

// Moves the elements after a gap, so that it gets a new size.
function resizeGap(object, length, start, oldSize, newSize) {
  if (oldSize === newSize) return;
  const count = $fold('distance', start + oldSize, length);
  moveElements(object, start + oldSize, start + newSize, count, newSize > oldSize);
  for (let index = start + newSize + count; index < length; index++) delete object[index];
}

function moveElements(object, from, to, count, backwards) {
  for (let moved = 0; moved < count; moved++) {
    const offset = backwards ? $fold('distance', moved + 1, count) : moved;
    if (from + offset in object) object[to + offset] = object[from + offset];
    else delete object[to + offset];
  }
}

function reverseElements(object, length) {
  for (let lower = 0; lower + lower + 1 < length; lower++) {
    const upper = $fold('distance', lower + 1, length);
    const hasLower = lower in object;
    const lowerElement = hasLower ? object[lower] : undefined;
    const hasUpper = upper in object;
    if (hasUpper) object[lower] = object[upper];
    else if (hasLower) delete object[lower];
    if (hasLower) object[upper] = lowerElement;
    else if (hasUpper) delete object[upper];
  }
  return object;
}
