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
        putElement(list, target, list.length, mapper === undefined ? item : $call(mapper, thisArg, item, list.length));
      }
      return finishWithLength(list, target);
    }
    const object = $toObject(items);
    const length = lengthOf(object);
    const target = isPlain ? undefined : new this(length);
    list.length = length;
    for (let index = 0; index < length; index++) {
      const value = mapper === undefined ? object[index] : $call(mapper, thisArg, object[index], index);
      putElement(list, target, index, value);
    }
    return finishWithLength(list, target);
  },
  of(...items) {
    if (this === Array || !$isConstructor(this)) return items;
    const target = new this(items.length);
    return finishWithLength(appendRange([], target, items, 0, items.length), target);
  },
  get [Symbol.species]() {
    return this;
  },
});

// ArraySpeciesCreate, but undefined for a plain array. A method fills a plain list either way, and a target too.
function speciesTarget(object, length) {
  if (!isArray(object)) return undefined;
  const constructor = object.constructor;
  const species = $isObject(constructor) ? (constructor[Symbol.species] ?? undefined) : constructor;
  return species === undefined || species === Array ? undefined : new species(length);
}

function putElement(list, target, index, value) {
  const key = $toKey(index);
  $defineData(list, key, value, true, true, true);
  if (target !== undefined) createData(target, key, value);
}

function finishWithLength(list, target) {
  if (target === undefined) return list;
  target.length = list.length;
  return target;
}

builtin('Array.prototype', [], { prototype: Object.prototype });

// The methods that make a new array.
extend('Array.prototype', {
  concat(item) {
    const object = $toObject(this);
    const target = speciesTarget(object, 0);
    const list = [];
    appendSpread(list, target, object);
    for (let index = 0; index < arguments.length; index++) appendSpread(list, target, itemAt(arguments, index));
    return finishWithLength(list, target);
  },
  slice(start, end) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const from = startIndex(start, length);
    const count = $fold('distance', from, endIndex(end, length));
    const target = speciesTarget(object, count);
    return finishWithLength(appendRange([], target, object, from, count), target);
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
      if ($call(predicate, thisArg, element, index, object)) putElement(list, target, list.length, element);
    }
    return target ?? list;
  },
  map(mapper, thisArg = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    if (typeof mapper !== 'function') throwTypeError();
    const target = speciesTarget(object, length);
    const list = [];
    list.length = length;
    for (let index = 0; index < length; index++) {
      if (index in object) putElement(list, target, index, $call(mapper, thisArg, object[index], index, object));
    }
    return target ?? list;
  },
  flat(depth = undefined) {
    const object = $toObject(this);
    const length = lengthOf(object);
    const levels = depth === undefined ? 1 : toInteger(depth);
    const target = speciesTarget(object, 0);
    const list = [];
    appendFlattened(list, target, object, length, levels);
    return target ?? list;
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
      if (isArray(mapped)) appendFlattened(list, target, mapped, lengthOf(mapped), 0);
      else putElement(list, target, list.length, mapped);
    }
    return target ?? list;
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

function appendSpread(list, target, item) {
  if ($isObject(item)) {
    const spreadable = item[Symbol.isConcatSpreadable];
    if (spreadable === undefined ? isArray(item) : spreadable) {
      const length = lengthOf(item);
      requireSafeLength(list.length + length);
      appendRange(list, target, item, 0, length);
      return;
    }
  }
  putElement(list, target, list.length, item);
}

// Keeps holes.
function appendRange(list, target, object, from, count) {
  const offset = list.length;
  // A plain array of too great a length fails at once, while a target is given its elements first.
  if (target === undefined) list.length = offset + count;
  for (let index = 0; index < count; index++) {
    if (!(from + index in object)) continue;
    const key = $toKey(offset + index);
    const element = object[from + index];
    $defineData(list, key, element, true, true, true);
    if (target !== undefined) createData(target, key, element);
  }
  if (target !== undefined) list.length = offset + count;
  return list;
}

// Reads holes as undefined.
function appendDense(list, object, from, to) {
  for (let index = from; index < to; index++) appendItem(list, object[index]);
  return list;
}

function appendFlattened(list, target, object, length, levels) {
  for (let index = 0; index < length; index++) {
    if (!(index in object)) continue;
    const element = object[index];
    if (levels > 0 && isArray(element)) appendFlattened(list, target, element, lengthOf(element), levels - 1);
    else putElement(list, target, list.length, element);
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
