extend(
  'Promise',
  {
    withResolvers() {
      const capability = newCapability(this);
      return {
        promise: $slot('capabilityPromise', capability),
        resolve: $slot('capabilityResolve', capability),
        reject: $slot('capabilityReject', capability),
      };
    },
    try(callback, ...args) {
      const capability = newCapability(this);
      react(() => $apply(callback, undefined, args), undefined, capability, resolveCapability, rejectCapability);
      return $slot('capabilityPromise', capability);
    },
  },
  { optional: true },
);

extend(
  'Array',
  {
    fromAsync(items, mapper = undefined, thisArg = undefined) {
      return collectAsync(this, items, mapper, thisArg);
    },
  },
  { optional: true },
);

async function collectAsync(constructor, items, mapper, thisArg) {
  if (mapper !== undefined && typeof mapper !== 'function') throwTypeError();
  const isPlain = constructor === Array || !$isConstructor(constructor);
  const list = [];
  const iterable = asyncIterableOf(items);
  if (iterable !== undefined) {
    const target = isPlain ? undefined : new constructor();
    for await (const item of iterable) {
      const value = mapper === undefined ? item : await $call(mapper, thisArg, item, list.length);
      putElement(list, target, list.length, value);
    }
    return finishWithLength(list, target);
  }
  const object = $toObject(items);
  const length = lengthOf(object);
  const target = isPlain ? undefined : new constructor(length);
  list.length = length;
  for (let index = 0; index < length; index++) {
    const item = await object[index];
    putElement(list, target, index, mapper === undefined ? item : await $call(mapper, thisArg, item, index));
  }
  return finishWithLength(list, target);
}

// For a `for await` that must not read the iterator methods a second time. Undefined if the value has neither.
function asyncIterableOf(value) {
  const iterateAsync = methodOf(value, Symbol.asyncIterator);
  if (iterateAsync !== undefined) return { [Symbol.asyncIterator]: () => $call(iterateAsync, value) };
  const iterate = methodOf(value, Symbol.iterator);
  return iterate === undefined ? undefined : { [Symbol.iterator]: () => $call(iterate, value) };
}
