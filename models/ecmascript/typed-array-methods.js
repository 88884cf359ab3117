builtin('TypedArray.prototype', {
  get buffer() {
    requireClass(this, 'TypedArray');
    return $slot('viewBuffer', this);
  },
  get byteLength() {
    requireClass(this, 'TypedArray');
    return $fold('toLength', (viewLength(this) ?? 0) * $slot('elementSize', this));
  },
  get byteOffset() {
    requireClass(this, 'TypedArray');
    return viewLength(this) === undefined ? 0 : $slot('viewOffset', this);
  },
  get length() {
    requireClass(this, 'TypedArray');
    return viewLength(this) ?? 0;
  },
  get [Symbol.toStringTag]() {
    return $classOf(this) === 'TypedArray' ? $slot('elementType', this) + 'Array' : undefined;
  },
  entries() {
    return newTypedArrayIterator(this, selectIndexAndElement);
  },
  keys() {
    return newTypedArrayIterator(this, selectIndex);
  },
  values() {
    return newTypedArrayIterator(this, selectElement);
  },
  [Symbol.iterator]: TypedArray.prototype.values,

  at(position) {
    return elementAtRelative(this, checkedLength(this), position);
  },
  every(predicate, thisArg = undefined) {
    return !hasElementThat(false, this, checkedLength(this), predicate, thisArg, false);
  },
  some(predicate, thisArg = undefined) {
    return hasElementThat(false, this, checkedLength(this), predicate, thisArg, true);
  },
  find(predicate, thisArg = undefined) {
    return findElement(this, checkedLength(this), predicate, thisArg, false);
  },
  findIndex(predicate, thisArg = undefined) {
    return findPosition(this, checkedLength(this), predicate, thisArg, false);
  },
  findLast(predicate, thisArg = undefined) {
    return findElement(this, checkedLength(this), predicate, thisArg, true);
  },
  findLastIndex(predicate, thisArg = undefined) {
    return findPosition(this, checkedLength(this), predicate, thisArg, true);
  },
  forEach(callback, thisArg = undefined) {
    const length = checkedLength(this);
    if (typeof callback !== 'function') throwTypeError();
    for (let index = 0; index < length; index++) $call(callback, thisArg, this[index], index, this);
  },
  includes(sought, start = undefined) {
    return includesElement(this, checkedLength(this), sought, start);
  },
  indexOf(sought, start = undefined) {
    return firstPositionOf(this, checkedLength(this), sought, start);
  },
  lastIndexOf(sought) {
    return lastPositionOf(this, checkedLength(this), sought, arguments.length > 1 ? arguments[1] : -1);
  },
  reduce(reducer) {
    return reduceElements(false, this, checkedLength(this), reducer, arguments, false);
  },
  reduceRight(reducer) {
    return reduceElements(false, this, checkedLength(this), reducer, arguments, true);
  },
  join(separator) {
    return joinElements(this, checkedLength(this), separator);
  },
  toLocaleString(locales = undefined, options = undefined) {
    return joinLocalized(this, checkedLength(this), locales, options);
  },
  toString: Array.prototype.toString,

  copyWithin(target, start, end = undefined) {
    const length = checkedLength(this);
    const to = startIndex(target, length);
    const from = startIndex(start, length);
    const wanted = $fold('clampIndex', endIndex(end, length) - from, length - to);
    if (wanted === 0) return this;
    // The conversions may have shrunk the buffer.
    const count = $fold('clampIndex', wanted, $fold('distance', from < to ? to : from, checkedLength(this)));
    moveElements(this, from, to, count, from < to && to < from + count);
    return this;
  },
  fill(value, start = undefined, end = undefined) {
    const length = checkedLength(this);
    const element = toElement($slot('elementType', this), value);
    const from = startIndex(start, length);
    const to = endIndex(end, length);
    checkedLength(this);
    for (let index = from; index < to; index++) writeElement(this, index, element);
    return this;
  },
  reverse() {
    return reverseElements(this, checkedLength(this));
  },
  set(source, position = undefined) {
    requireClass(this, 'TypedArray');
    const offset = toInteger(position);
    if (offset < 0) throwRangeError();
    const length = checkedLength(this);
    const isTyped = $classOf(source) === 'TypedArray';
    if (isTyped) requireSameContent(this, source);
    // The two may share a buffer, so the elements are read first.
    const items = isTyped ? elementsOf(source) : $toObject(source);
    const count = lengthOf(items);
    if (offset + count > length) throwRangeError();
    for (let index = 0; index < count; index++) writeElement(this, offset + index, items[index]);
  },
  sort(compare) {
    return writeElements(this, sortedElementsOf(this, compare));
  },

  filter(predicate, thisArg = undefined) {
    const length = checkedLength(this);
    if (typeof predicate !== 'function') throwTypeError();
    const kept = [];
    for (let index = 0; index < length; index++) {
      const element = this[index];
      if ($call(predicate, thisArg, element, index, this)) appendItem(kept, element);
    }
    return writeElements(typedSpeciesWithLength(this, kept.length), kept);
  },
  map(mapper, thisArg = undefined) {
    const length = checkedLength(this);
    if (typeof mapper !== 'function') throwTypeError();
    const mapped = typedSpeciesWithLength(this, length);
    for (let index = 0; index < length; index++)
      writeElement(mapped, index, $call(mapper, thisArg, this[index], index, this));
    return mapped;
  },
  slice(start, end) {
    const length = checkedLength(this);
    const from = startIndex(start, length);
    const count = $fold('distance', from, endIndex(end, length));
    const copy = typedSpeciesWithLength(this, count);
    if (count === 0) return copy;
    const present = $fold('clampIndex', checkedLength(this) - from, count);
    for (let index = 0; index < present; index++) writeElement(copy, index, readElement(this, from + index));
    return copy;
  },
  subarray(start, end) {
    requireClass(this, 'TypedArray');
    const length = viewLength(this) ?? 0;
    const from = startIndex(start, length);
    const isTracking = end === undefined && $slot('viewLength', this) === undefined;
    const count = isTracking ? undefined : $fold('distance', from, endIndex(end, length));
    const part = new (typedSpecies(this))($slot('viewBuffer', this), elementOffset(this, from), count);
    checkedLength(part);
    requireSameContent(this, part);
    return part;
  },
  toReversed() {
    return copyOfKind(this, reverseElements(elementsOf(this), checkedLength(this)));
  },
  toSorted(compare) {
    return copyOfKind(this, sortedElementsOf(this, compare));
  },
  with(position, value) {
    const length = checkedLength(this);
    const relative = toInteger(position);
    const index = relative < 0 ? length + relative : relative;
    const element = toElement($slot('elementType', this), value);
    if (!hasElement(this, index)) throwRangeError();
    const copy = copyOfKind(this, appendDense([], this, 0, length));
    writeElement(copy, index, element);
    return copy;
  },
});

function newTypedArrayIterator(array, select) {
  checkedLength(array);
  return newArrayIterator(array, select);
}

function elementsOf(array) {
  return appendDense([], array, 0, checkedLength(array));
}

function writeElements(array, elements) {
  for (let index = 0; index < elements.length; index++) writeElement(array, index, itemAt(elements, index));
  return array;
}

function copyOfKind(array, elements) {
  return writeElements(newTypedArray($slot('elementKind', array), elements.length), elements);
}

function typedSpecies(array) {
  return speciesConstructor(array, $slot('kindConstructor', $slot('elementKind', array)));
}

function typedSpeciesWithLength(array, length) {
  const made = constructWithLength(typedSpecies(array), length);
  requireSameContent(array, made);
  return made;
}

function sortedElementsOf(array, compare) {
  if (compare !== undefined && typeof compare !== 'function') throwTypeError();
  return sortList(elementsOf(array), compare ?? compareNumerically);
}

// NaN goes last, and -0 before 0.
function compareNumerically(left, right) {
  if (left < right || (left === left && right !== right)) return -1;
  return $sameValue(left, -0) && $sameValue(right, 0) ? -1 : 1;
}
