// An unknown key may be `toString`, `constructor`, `__proto__` or another name that every object inherits. These stand
// for the built-ins and prototypes that a read then finds. They can be tested and passed on. To write to one, or to call
// one that may do harm, is a cut: followed, it would let any object flow into `Object.prototype`, and from there everywhere.

// A method of `Object.prototype`, or `Object` itself.
builtin(
  'inheritedMethod',
  function (first, second) {
    // `__defineGetter__` and `__defineSetter__`.
    if (typeof second === 'function' && $anyBoolean()) return callInherited();
    if ($anyBoolean()) throwTypeError();
    // `Object`.
    if ($anyBoolean()) return first === undefined || first === null ? {} : $toObject(first);
    if ($isObject(first)) $toKey(first);
    // `__lookupGetter__` and `__lookupSetter__`.
    if ($anyBoolean() && mayHaveAccessor(this)) return inheritedFunction;
    return $either(undefined, $anyBoolean(), $anyString(), this);
  },
  {
    class: 'Inherited',
    singleton: false,
    prototype: $either(Function.prototype, Object),
    members: { length: $anyIndex(), name: $anyString(), prototype: $either(undefined, inheritedRoot) },
  },
);

// `Object.prototype`.
builtin('inheritedRoot', {}, { class: 'Inherited', singleton: false, prototype: $either(null, Object.prototype) });

// Any other prototype or built-in constructor, and whatever can be read from one.
builtin(
  'inheritedObject',
  {},
  {
    class: 'Inherited',
    singleton: false,
    other: $either(null, $anyBoolean(), $anyNumber(), $anyString(), inheritedObject, inheritedFunction),
  },
);

builtin(
  'inheritedFunction',
  function () {
    return callInherited();
  },
  {
    class: 'Inherited',
    singleton: false,
    members: { length: $anyIndex(), name: $anyString(), prototype: $either(undefined, inheritedObject) },
    other: $either(null, $anyBoolean(), $anyNumber(), $anyString(), inheritedObject, inheritedFunction),
  },
);

function mayHaveAccessor(object) {
  for (let owner = object; $isObject(owner); owner = $withoutBuiltins($getPrototype(owner)))
    if ($either(false, $ownAttribute('isAccessor', owner, $anyString()))) return true;
  return false;
}

function callInherited() {
  $cut('inherited-key', 'the call, if an unknown key such as `toString` or `constructor` has found a built-in');
  return $either();
}

// An unknown key describes no hidden property of a special name unless that name is spelled out beside it.
function withHiddenNames(key) {
  if (key === 'constructor') return 'constructor';
  if (key === 'toString') return 'toString';
  if (key === 'toLocaleString') return 'toLocaleString';
  return key === 'valueOf' ? 'valueOf' : key;
}
