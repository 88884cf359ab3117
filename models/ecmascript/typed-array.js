// Making typed arrays, and their elements as properties. The kind of a typed array is the pristine prototype of its
// type, whose slots describe the elements.

builtin(
  'TypedArray',
  function TypedArray() {
    throwTypeError();
  },
  {
    members: {
      of(...items) {
        const array = constructWithLength(this, items.length);
        for (let index = 0; index < items.length; index++) array[index] = itemAt(items, index);
        return array;
      },
      from(source, mapper = undefined, thisArg = undefined) {
        if (!$isConstructor(this) || (mapper !== undefined && typeof mapper !== 'function')) throwTypeError();
        const items = iteratedOrArrayLike(source);
        const length = lengthOf(items);
        const array = constructWithLength(this, length);
        for (let index = 0; index < length; index++) {
          array[index] = mapper === undefined ? items[index] : $call(mapper, thisArg, items[index], index);
        }
        return array;
      },
      get [Symbol.species]() {
        return this;
      },
    },
  },
);

function iteratedOrArrayLike(source) {
  const iterate = methodOf(source, Symbol.iterator);
  return iterate === undefined ? $toObject(source) : [...iterableOf(source, iterate)];
}

function constructWithLength(constructor, length) {
  const array = new constructor(length);
  if (checkedLength(array) < length) throwTypeError();
  return array;
}

function constructTypedArray(newTarget, kind, source, byteOffset, length) {
  if (!$isObject(source)) {
    const count = toIndex(source);
    return giveOwnBuffer(allocateTypedArray(prototypeFor(newTarget, kind), kind), kind, count);
  }
  const array = allocateTypedArray(prototypeFor(newTarget, kind), kind);
  if (isBuffer(source)) {
    const size = $slot('kindSize', kind);
    const offset = toIndex(byteOffset);
    if (offset % size !== 0) throwRangeError();
    const count = lengthOfNewView(source, offset, length === undefined ? undefined : toIndex(length), size);
    return initializeView(array, source, offset, count, size);
  }
  const isTyped = $classOf(source) === 'TypedArray';
  const items = isTyped ? source : iteratedOrArrayLike(source);
  const count = isTyped ? checkedLength(source) : lengthOf(items);
  if (isTyped) requireSameContent(array, source);
  giveOwnBuffer(array, kind, count);
  for (let index = 0; index < count; index++) writeElement(array, index, items[index]);
  return array;
}

// A typed array of zeros, such as `newTypedArray($builtin('Uint8Array.prototype'), 4)`.
function newTypedArray(kind, length) {
  return giveOwnBuffer(allocateTypedArray(kind, kind), kind, length);
}

function allocateTypedArray(prototype, kind) {
  const array = $create('TypedArray', prototype);
  $setSlot('elementKind', array, kind);
  $setSlot('elementType', array, $slot('kindType', kind));
  $setSlot('checkedLength', array, checkedLength);
  $setSlot('delete', array, typedArrayDelete);
  setKeyMethods(array, typedArrayOwnKeys, typedArrayGetOwn, typedArrayDefineOwn);
  return array;
}

function giveOwnBuffer(array, kind, length) {
  const size = $slot('kindSize', kind);
  return initializeView(array, newArrayBuffer($fold('toLength', length * size)), 0, length, size);
}

// ValidateTypedArray.
function checkedLength(array) {
  requireClass(array, 'TypedArray');
  return viewLength(array) ?? throwTypeError();
}

function requireSameContent(array, other) {
  if (isBigType($slot('elementType', array)) !== isBigType($slot('elementType', other))) throwTypeError();
}

function hasElement(array, index) {
  return $fold('isElementIndex', index, viewLength(array) ?? 0);
}

function elementOffset(array, index) {
  return $slot('viewOffset', array) + index * $slot('elementSize', array);
}

function readElement(array, index) {
  return readBytes($slot('viewBuffer', array), $slot('elementType', array), elementOffset(array, index), true);
}

// The conversion comes first, and may resize the buffer.
function writeElement(array, index, value) {
  const type = $slot('elementType', array);
  const element = toElement(type, value);
  if (hasElement(array, index))
    writeBytes($slot('viewBuffer', array), type, elementOffset(array, index), true, element);
}

function numericKeyOf(key) {
  return typeof key === 'string' ? $fold('numericKey', key) : undefined;
}

function typedArrayGet(array, key, receiver) {
  const index = $toNumber(key);
  return hasElement(array, index) ? readElement(array, index) : undefined;
}

function typedArraySet(array, key, value, receiver) {
  const index = $toNumber(key);
  if (receiver !== array) return !hasElement(array, index) || writeToReceiver(receiver, key, value);
  writeElement(array, index, value);
  return true;
}

function typedArrayHas(array, key) {
  return hasElement(array, $toNumber(key));
}

function typedArrayDelete(array, key) {
  const index = numericKeyOf(key);
  return index === undefined ? tryDeleteOrdinary(array, key) : !hasElement(array, index);
}

function typedArrayOwnKeys(array) {
  const length = viewLength(array) ?? 0;
  const keys = [];
  for (let index = 0; index < length; index++) appendItem(keys, $toString(index));
  return appendItems(appendItems(keys, $ownKeys('strings', array), 0), $ownKeys('symbols', array), 0);
}

function typedArrayGetOwn(array, key) {
  const index = numericKeyOf(key);
  if (index === undefined) return ordinaryDescriptor(array, key);
  if (!hasElement(array, index)) return undefined;
  return { value: readElement(array, index), writable: true, enumerable: true, configurable: true };
}

function typedArrayDefineOwn(array, key, change) {
  const index = numericKeyOf(key);
  if (index === undefined) return tryDefineOrdinary(array, key, change);
  if (!hasElement(array, index) || 'get' in change || 'set' in change) return false;
  if (change.configurable === false || change.enumerable === false || change.writable === false) return false;
  if ('value' in change) writeElement(array, index, change.value);
  return true;
}
