// The abstract operations that the other models share.

// One summary stands for all the errors of a kind that models throw, so that throwing allocates nothing.
builtin(
  'thrownTypeError',
  { stack: $anyString(), message: $anyString() },
  { class: 'Error', prototype: TypeError.prototype, singleton: false },
);
builtin(
  'thrownRangeError',
  { stack: $anyString(), message: $anyString() },
  { class: 'Error', prototype: RangeError.prototype, singleton: false },
);
builtin(
  'thrownSyntaxError',
  { stack: $anyString(), message: $anyString() },
  { class: 'Error', prototype: SyntaxError.prototype, singleton: false },
);

function throwTypeError() {
  throw thrownTypeError;
}

function throwRangeError() {
  throw thrownRangeError;
}

function throwSyntaxError() {
  throw thrownSyntaxError;
}

function requireClass(value, className) {
  if ($classOf(value) !== className) throwTypeError();
}

// A list is an array of the model's own, or an arguments object. These two ignore what a program put on its prototype.
function appendItem(list, item) {
  $defineData(list, $toKey(list.length), item, true, true, true);
}

// Unlike `list[index]`, this does not give undefined when the index is not known.
function itemAt(list, index) {
  return $ownAttribute('value', list, $toKey(index));
}

function appendItems(list, items, from) {
  for (let index = from; index < items.length; index++) {
    $defineData(list, $toKey(list.length), $ownAttribute('value', items, $toKey(index)), true, true, true);
  }
  return list;
}

function listIncludes(list, item) {
  for (let index = 0; index < list.length; index++) if (list[index] === item) return true;
  return false;
}

// A list of unknown length.
function listOfAny(item) {
  const list = [];
  $addAnywhere(list, item);
  return list;
}

// CreateListFromArrayLike.
function listFromArrayLike(object) {
  if (!$isObject(object)) throwTypeError();
  const length = lengthOf(object);
  const list = [];
  for (let index = 0; index < length; index++) $defineData(list, $toKey(index), object[index], true, true, true);
  return list;
}

function lengthOf(object) {
  return $fold('toLength', $toNumber(object.length));
}

function toInteger(value) {
  return $fold('toInteger', $toNumber(value));
}

function toIndex(value) {
  return $fold('toIndex', $toNumber(value));
}

// A position within `length`, where a negative one counts from the end.
function startIndex(value, length) {
  return value === undefined ? 0 : $fold('relativeIndex', $toNumber(value), length);
}

function endIndex(value, length) {
  return value === undefined ? length : $fold('relativeIndex', $toNumber(value), length);
}

// For the arguments of folds, to which undefined is not the same as NaN.
function optionalNumber(value) {
  return value === undefined ? undefined : $toNumber(value);
}

function isArray(value) {
  if ($hasSlot('isArray', value)) return $slot('isArray', value)(value);
  return $classOf(value) === 'Array';
}

// GetMethod.
function methodOf(value, key) {
  const method = value[key];
  if (method === undefined || method === null) return undefined;
  if (typeof method !== 'function') throwTypeError();
  return method;
}

// GetPrototypeFromConstructor. A constructor that is called without `new` has no target.
function prototypeFor(newTarget, fallback) {
  if (newTarget === undefined) return fallback;
  const prototype = newTarget.prototype;
  return $isObject(prototype) ? prototype : fallback;
}

function speciesConstructor(object, fallback) {
  const constructor = object.constructor;
  if (constructor === undefined) return fallback;
  if (!$isObject(constructor)) throwTypeError();
  const species = constructor[Symbol.species];
  if (species === undefined || species === null) return fallback;
  if (!$isConstructor(species)) throwTypeError();
  return species;
}

// The primitive of the given type that `value` is or wraps.
function unwrapPrimitive(value, className) {
  if ($classOf(value) !== className) throwTypeError();
  return $slot('primitive', value);
}

function wrapPrimitive(value, newTarget, fallback) {
  const prototype = prototypeFor(newTarget, fallback);
  const wrapper = $toObject(value);
  $setPrototype(wrapper, prototype);
  return wrapper;
}

// Any value that JSON can spell.
function unknownData() {
  return $either(null, $anyBoolean(), $anyNumber(), $anyString(), unknownDataObject, unknownDataArray);
}

builtin(
  'unknownDataObject',
  {},
  {
    singleton: false,
    numeric: $either(null, $anyBoolean(), $anyNumber(), $anyString(), unknownDataObject, unknownDataArray),
    other: $either(null, $anyBoolean(), $anyNumber(), $anyString(), unknownDataObject, unknownDataArray),
  },
);

builtin('unknownDataArray', [], {
  singleton: false,
  members: { length: permanent($anyIndex()) },
  numeric: $either(null, $anyBoolean(), $anyNumber(), $anyString(), unknownDataObject, unknownDataArray),
});
