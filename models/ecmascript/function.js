global('Function', function Function(body) {
  return createDynamicFunction('function', arguments, new.target);
});

// `prefix` is `function`, `function*`, `async function` or `async function*`. The last argument is the body.
function createDynamicFunction(prefix, args, newTarget) {
  let parameters = '';
  for (let index = 0; index + 1 < args.length; index++) {
    parameters += (index === 0 ? '' : ',') + $toString(itemAt(args, index));
  }
  const body = args.length === 0 ? '' : $toString(itemAt(args, args.length - 1));
  const head = '(' + prefix + ' anonymous(' + parameters + '\n) {\n';
  // The parameters have to parse without the body, or a comment could span both.
  if (parameters !== '') $compile(head + '})');
  const code = $compile(head + body + '\n})');
  if (code === undefined) {
    $cut('unknown-source', 'the body of a function made from text');
    return function madeFromUnknownText(...passed) {
      escapeToUnknown(this);
      escapeToUnknown(passed);
      return unknownValue();
    };
  }
  const made = $call(code, globalThis);
  if (newTarget !== undefined) $setPrototype(made, prototypeFor(newTarget, $getPrototype(made)));
  return made;
}

builtin('Function.prototype', function () {}, {
  constructs: false,
  prototype: Object.prototype,
  members: { name: readonly('') },
});

extend('Function.prototype', {
  get arguments() {
    return callStackProperty(this);
  },
  set arguments(value) {
    callStackProperty(this);
  },
  get caller() {
    return callStackProperty(this);
  },
  set caller(value) {
    callStackProperty(this);
  },
  // Analyses see through `apply` and `call`, so only the signatures of these two count.
  apply(receiver, args) {},
  bind(receiver, ...leading) {
    const target = this;
    if (typeof target !== 'function') throwTypeError();
    const prototype = prototypeOf(target);
    const bound = $isConstructor(target)
      ? bindConstructor(target, receiver, leading)
      : bindMethod(target, receiver, leading);
    $setSlot('boundTarget', bound, target);
    $setPrototype(bound, prototype);
    const length = hasOwnKey(target, 'length') ? target.length : 0;
    const remaining = typeof length === 'number' ? $fold('distance', leading.length, $fold('toInteger', length)) : 0;
    $defineData(bound, 'length', remaining, false, false, true);
    const name = target.name;
    $defineData(bound, 'name', typeof name === 'string' ? 'bound ' + name : 'bound ', false, false, true);
    return bound;
  },
  call(receiver) {},
  toString() {
    if (typeof this !== 'function') throwTypeError();
    if ($hasSlot('boundTarget', this) || $classOf(this) === 'FunctionProxy') return 'function () { [native code] }';
    return $sourceText(this);
  },
  [Symbol.hasInstance]: constant($builtin('Function.prototype.@@hasInstance')),
});

builtin(
  'Function.prototype.@@hasInstance',
  function (value) {
    if (typeof this !== 'function') return false;
    if ($hasSlot('boundTarget', this)) return value instanceof $slot('boundTarget', this);
    if (!$isObject(value)) return false;
    const prototype = this.prototype;
    if (!$isObject(prototype)) throwTypeError();
    return inheritsFrom(value, prototype);
  },
  { constructs: false },
);

// A sloppy `function` has `caller` and `arguments` of its own, which tell about the call stack. All others throw.
function callStackProperty(callee) {
  if (!$isObject(callee) || !$hasOwn(callee, 'prototype') || !$ownAttribute('writable', callee, 'prototype')) {
    throwTypeError();
  }
  if ($anyBoolean()) throwTypeError();
  $cut('unmodelled', 'the caller or the arguments of a running function');
  // An unknown value here would flow out of every read of an unknown key on a function.
  return null;
}

function bindMethod(target, receiver, leading) {
  return (...args) => $apply(target, receiver, leading.length === 0 ? args : joinArguments(leading, args));
}

function bindConstructor(target, receiver, leading) {
  const bound = function (...args) {
    const all = leading.length === 0 ? args : joinArguments(leading, args);
    if (new.target === undefined) return $apply(target, receiver, all);
    return $construct(target, all, new.target === bound ? target : new.target);
  };
  return bound;
}

function joinArguments(leading, args) {
  return appendItems(appendItems([], leading, 0), args, 0);
}

// The accessor of `callee` on a strict arguments object.
builtin(
  'ThrowTypeError',
  function () {
    throwTypeError();
  },
  { constructs: false, extensible: false, members: { length: constant(0), name: constant('') } },
);
