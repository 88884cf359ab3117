// Code that the analysis does not have: a module that did not load, or the users of a library.

builtin(
  'unknownObject',
  function (...args) {
    $cut('unknown-code', 'what the callee does, other than calling the functions that it is given');
    // One argument may be applied to another, as a JSX runtime applies a component to its props.
    const argument = args[$anyIndex()];
    handOver($either(argument, this), argument);
    offerToFramework(argument);
    if ($anyBoolean()) throw unknownValue();
    if (new.target === undefined) return unknownValue();
    if (new.target === unknownObject && $anyBoolean()) return unknownObject;
    // An unknown base class calls the methods of its subclasses.
    const instance = $create('Object', prototypeForSubclass(new.target));
    queueTask(() => useProperties($getPrototype(instance), instance, undefined));
    return instance;
  },
  {
    singleton: false,
    members: {
      length: $anyNumber(),
      name: $anyString(),
      prototype: unknownObject,
      [Symbol.hasInstance](value) {
        if (!$isObject(value)) return false;
        return !$isObject($withoutBuiltins(this))
          ? $anyBoolean()
          : $call($builtin('Object.prototype.isPrototypeOf'), this.prototype, value);
      },
      [Symbol.iterator]: optional(unknownObject),
      [Symbol.asyncIterator]: optional(unknownObject),
    },
    numeric: $either(undefined, null, $anyBoolean(), $anyNumber(), $anyString(), $anyBigInt(), unknownObject),
    other: $either(undefined, null, $anyBoolean(), $anyNumber(), $anyString(), $anyBigInt(), unknownObject),
  },
);

function unknownValue() {
  return $either(undefined, null, $anyBoolean(), $anyNumber(), $anyString(), $anyBigInt(), hostSymbol, unknownObject);
}

function escapeToUnknown(value) {
  handOver(value, undefined);
}

/** Unknown code may use the value now or later. `known` is something else that it has, and may pass to it. */
function handOver(value, known) {
  if (!$isObject(value)) return;
  while ($anyBoolean()) useProperties(value, value, known);
  queueTask(() => useProperties(value, value, known));
}

/** Calls the object, or a function in one of its own properties. */
function useProperties(object, receiver, known) {
  const callee = $withoutBuiltins($either(object, anyOwnValue(object)));
  if (typeof callee === 'function')
    callWithUnknowns(callee, $either(receiver, unknownObject), $either(known, unknownValue()));
}

function anyOwnValue(object) {
  const key = $anyString();
  if (!$hasOwn(object, key)) return undefined;
  if (!$ownAttribute('isAccessor', object, key)) return $ownAttribute('value', object, key);
  return $either($ownAttribute('get', object, key), $ownAttribute('set', object, key));
}

/** What the call or construction gives or throws. */
function callWithUnknowns(callee, receiver, first) {
  const args = [];
  $addAnywhere(args, unknownValue());
  args[0] = first;
  try {
    if ($isConstructor(callee) && $anyBoolean()) return $construct(callee, args, callee);
    return $apply(callee, receiver, args);
  } catch (error) {
    return error;
  }
}

/** Does what the users of a library may do, at any time: reads, calls and constructs all that the value leads to. */
function exerciseExports(value) {
  if (!$isObject(value)) return;
  while ($anyBoolean()) {
    // The value may be the global object.
    exercise($either(value, anyOwnValue(value)), value);
    runEventLoop();
  }
}

/** `owner` is the object through which the value was found, and so its receiver if it is a method. */
function exercise(value, owner) {
  $callPerObject(exerciseObject, $withoutBuiltins(value), owner);
}

function exerciseObject(owner) {
  if (!$isObject(this)) return;
  exercise(anyOwnValue(this), this);
  exerciseInherited(this);
  if (typeof this === 'function')
    exercise(callWithUnknowns(this, $either(owner, unknownObject), unknownValue()), unknownObject);
}

function exerciseInherited(instance) {
  let prototype = $withoutBuiltins($getPrototype(instance));
  for (; $isObject(prototype); prototype = $withoutBuiltins($getPrototype(prototype)))
    exercise(anyOwnValue(prototype), instance);
}
