global('Array', function Array(length) {
  const array = $create('Array', prototypeFor(new.target, $builtin('Array.prototype')));
  if (arguments.length !== 1) return appendItems(array, arguments, 0);
  if (typeof length === 'number') $defineData(array, 'length', $fold('arrayLength', length), true, false, false);
  else $defineData(array, '0', length, true, true, true);
  return array;
});

extend('Array', {
  isArray(value) {
    return isArray(value);
  },
  from(items, mapper = undefined, thisArg = undefined) {
    if (mapper !== undefined && typeof mapper !== 'function') throwTypeError();
    const isPlain = this === Array || !$isConstructor(this);
    const list = [];
    const iterate = methodOf(items, Symbol.iterator);
    if (iterate !== undefined) {
      const target = isPlain ? undefined : new this();
      for (const item of iterableOf(items, iterate)) {
        const key = $toKey(list.length);
        const value = mapper === undefined ? item : $call(mapper, thisArg, item, list.length);
        $defineData(list, key, value, true, true, true);
        if (target !== undefined) createData(target, key, value);
      }
      if (target === undefined) return list;
      target.length = list.length;
      return target;
    }
    const object = $toObject(items);
    const length = lengthOf(object);
    const target = isPlain ? undefined : new this(length);
    list.length = length;
    for (let index = 0; index < length; index++) {
      const value = mapper === undefined ? object[index] : $call(mapper, thisArg, object[index], index);
      $defineData(list, $toKey(index), value, true, true, true);
    }
    return deliverWithLength(list, target);
  },
  of(...items) {
    return this === Array || !$isConstructor(this) ? items : deliverWithLength(items, new this(items.length));
  },
  get [Symbol.species]() {
    return this;
  },
});

// ArraySpeciesCreate, but undefined for a plain array. A method fills a plain array either way, and then delivers it.
function speciesTarget(object, length) {
  if (!isArray(object)) return undefined;
  const constructor = object.constructor;
  const species = $isObject(constructor) ? (constructor[Symbol.species] ?? undefined) : constructor;
  return species === undefined || species === Array ? undefined : new species(length);
}

function deliver(list, target) {
  if (target === undefined) return list;
  for (let index = 0; index < list.length; index++) {
    const key = $toKey(index);
    if ($hasOwn(list, key)) createData(target, key, itemAt(list, index));
  }
  return target;
}

function deliverWithLength(list, target) {
  if (target === undefined) return list;
  deliver(list, target).length = list.length;
  return target;
}

builtin('Array.prototype', [], { prototype: Object.prototype });

// The methods that make a new array.
extend('Array.prototype', {
  concat(item) {
    const object = $toObject(this);
    const target = speciesTarget(object, 0);
    const list = [];
    appendSpread(list, object);
    for (let index = 0; index < arguments.length; index++) appendSpread(list, itemAt(arguments, index));
    return deliverWithLength(list, target);
  },
  slice(start, end) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const from = startIndex(start, length);
    const count = $fold('distance', from, endIndex(end, length));
    const target = speciesTarget(object, count);
    return deliverWithLength(appendRange([], object, from, count), target);
  },
  filter(predicate, thisArg = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    if (typeof predicate !== 'function') throwTypeError();
    const target = speciesTarget(object, 0);
    const list = [];
    for (let index = 0; index < length; index++) {
      if (!(index in object)) continue;
      const element = object[index];
      if ($call(predicate, thisArg, element, index, object)) appendItem(list, element);
    }
    return deliver(list, target);
  },
  map(mapper, thisArg = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    if (typeof mapper !== 'function') throwTypeError();
    const target = speciesTarget(object, length);
    const list = [];
    list.length = length;
    for (let index = 0; index < length; index++) {
      if (index in object) {
        $defineData(list, $toKey(index), $call(mapper, thisArg, object[index], index, object), true, true, true);
      }
    }
    return deliver(list, target);
  },
  flat(depth = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const levels = depth === undefined ? 1 : toInteger(depth);
    const target = speciesTarget(object, 0);
    const list = [];
    appendFlattened(list, object, length, levels);
    return deliver(list, target);
  },
  flatMap(mapper, thisArg = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    if (typeof mapper !== 'function') throwTypeError();
    const target = speciesTarget(object, 0);
    const list = [];
    for (let index = 0; index < length; index++) {
      if (!(index in object)) continue;
      const mapped = $call(mapper, thisArg, object[index], index, object);
      if (isArray(mapped)) appendFlattened(list, mapped, lengthOf(mapped), 0);
      else appendItem(list, mapped);
    }
    return deliver(list, target);
  },
  toReversed() {
    const object = $toObject(this);
    const length = $fold('arrayLength', lengthOf(object));
    const list = [];
    for (let index = 1; index <= length; index++) appendItem(list, object[length - index]);
    return list;
  },
  toSorted(compare) {
    if (compare !== undefined && typeof compare !== 'function') throwTypeError();
    const object = $toObject(this);
    return sortElements(appendDense([], object, 0, $fold('arrayLength', lengthOf(object))), compare);
  },
  toSpliced(start, skipCount, ...items) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const from = startIndex(start, length);
    const skipped = splicedCount(arguments.length, skipCount, from, length);
    requireSafeLength(length - skipped + items.length);
    $fold('arrayLength', length - skipped + items.length);
    return appendDense(appendItems(appendDense([], object, 0, from), items, 0), object, from + skipped, length);
  },
  with(position, value) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const relative = toInteger(position);
    const index = relative < 0 ? length + relative : relative;
    if (index < 0 || index >= $fold('arrayLength', length)) throwRangeError();
    const list = appendDense([], object, 0, index);
    appendItem(list, value);
    return appendDense(list, object, index + 1, length);
  },
});

// Only a length that a program made up gets this large, and then it is known.
function requireSafeLength(length) {
  if ($isKnown(length) && length > 9007199254740991) throwTypeError();
}

function appendSpread(list, item) {
  if ($isObject(item)) {
    const spreadable = item[Symbol.isConcatSpreadable];
    if (spreadable === undefined ? isArray(item) : spreadable) {
      const length = lengthOf(item);
      requireSafeLength(list.length + length);
      appendRange(list, item, 0, length);
      return;
    }
  }
  appendItem(list, item);
}

// Keeps holes.
function appendRange(list, object, from, count) {
  const offset = list.length;
  list.length = offset + count;
  for (let index = 0; index < count; index++) {
    if (from + index in object) $defineData(list, $toKey(offset + index), object[from + index], true, true, true);
  }
  return list;
}

// Reads holes as undefined.
function appendDense(list, object, from, to) {
  for (let index = from; index < to; index++) appendItem(list, object[index]);
  return list;
}

function appendFlattened(list, object, length, levels) {
  for (let index = 0; index < length; index++) {
    if (!(index in object)) continue;
    const element = object[index];
    if (levels > 0 && isArray(element)) appendFlattened(list, element, lengthOf(element), levels - 1);
    else appendItem(list, element);
  }
}

function splicedCount(argumentCount, count, from, length) {
  const rest = $fold('distance', from, length);
  if (argumentCount > 1) return $fold('clampIndex', $toNumber(count), rest);
  return argumentCount === 0 ? 0 : rest;
}

extend('Array.prototype', {
  keys() {
    return newArrayIterator($toObject(this), selectIndex);
  },
  entries() {
    return newArrayIterator($toObject(this), selectIndexAndElement);
  },
  values() {
    return newArrayIterator($toObject(this), selectElement);
  },
  [Symbol.iterator]: Array.prototype.values,
  [Symbol.unscopables]: readonly(arrayUnscopables),
});

builtin(
  'arrayUnscopables',
  {
    at: true,
    copyWithin: true,
    entries: true,
    fill: true,
    find: true,
    findIndex: true,
    findLast: true,
    findLastIndex: true,
    flat: true,
    flatMap: true,
    includes: true,
    keys: true,
    toReversed: true,
    toSorted: true,
    toSpliced: true,
    values: true,
  },
  { prototype: null, enumerable: true },
);
