builtin('IteratorPrototype', {
  [Symbol.iterator]() {
    return this;
  },
});

builtin('AsyncIteratorPrototype', {
  [Symbol.asyncIterator]() {
    return this;
  },
});

// For a `for-of` over a value whose iterator method has already been read, since reading it twice can be observed.
function iterableOf(value, iterate) {
  if (iterate === $builtin('Array.prototype.values') && !$hasOwn(value, Symbol.iterator)) return value;
  return { [Symbol.iterator]: () => $call(iterate, value) };
}

// `select(object, index)` gives what is yielded. As a function it keeps the three kinds apart without constants.
function newArrayIterator(object, select) {
  const iterator = $create('Array Iterator', ArrayIteratorPrototype);
  $setSlot('iterated', iterator, object);
  $setSlot('position', iterator, 0);
  $setSlot('selectElement', iterator, select);
  return iterator;
}

function selectIndex(object, index) {
  return index;
}

function selectElement(object, index) {
  return object[index];
}

function selectIndexAndElement(object, index) {
  return [index, object[index]];
}

builtin(
  'ArrayIteratorPrototype',
  {
    next() {
      if ($classOf(this) !== 'Array Iterator') throwTypeError();
      if (!$slot('isDone', this)) {
        const object = $slot('iterated', this);
        const index = $slot('position', this);
        if (index < ($hasSlot('checkedLength', object) ? $slot('checkedLength', object)(object) : lengthOf(object))) {
          $setSlot('position', this, index + 1);
          return { value: $slot('selectElement', this)(object, index), done: false };
        }
        $setSlot('isDone', this, true);
      }
      return { value: undefined, done: true };
    },
    [Symbol.toStringTag]: readonly('Array Iterator'),
  },
  { prototype: IteratorPrototype },
);

function newStringIterator(text) {
  const iterator = $create('String Iterator', StringIteratorPrototype);
  $setSlot('text', iterator, text);
  $setSlot('position', iterator, 0);
  return iterator;
}

builtin(
  'StringIteratorPrototype',
  {
    next() {
      if ($classOf(this) !== 'String Iterator') throwTypeError();
      const text = $slot('text', this);
      const start = $slot('position', this);
      if (start >= text.length) return { value: undefined, done: true };
      const end = $fold('advanceIndex', text, start, true);
      $setSlot('position', this, end);
      return { value: $fold('String.slice', text, start, end), done: false };
    },
    [Symbol.toStringTag]: readonly('String Iterator'),
  },
  { prototype: IteratorPrototype },
);
