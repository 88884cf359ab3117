global(
  'Error',
  function Error(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('Error.prototype')), message, options);
  },
  {
    members: {
      captureStackTrace(object, constructor) {
        if (!$isObject(object) || $hasSlot('defineOwn', object) || !$isExtensible(object)) throwTypeError();
        $defineData(object, 'stack', stackOf(object), true, false, true);
      },
      stackTraceLimit: enumerable(10),
    },
  },
);

builtin('Error.prototype', {
  name: 'Error',
  message: '',
  toString() {
    if (!$isObject(this)) throwTypeError();
    const givenName = this.name;
    const name = givenName === undefined ? 'Error' : $toString(givenName);
    const givenMessage = this.message;
    const message = givenMessage === undefined ? '' : $toString(givenMessage);
    return name === '' || message === '' ? name + message : name + ': ' + message;
  },
});

function newError(prototype, message, options) {
  const error = $create('Error', prototype);
  $defineData(error, 'stack', $anyString(), true, false, true);
  if (message !== undefined) $defineData(error, 'message', $toString(message), true, false, true);
  if ($isObject(options) && 'cause' in options) $defineData(error, 'cause', options.cause, true, false, true);
  if ($hasOwn(Error, 'prepareStackTrace')) $defineData(error, 'stack', stackOf(error), true, false, true);
  return error;
}

// V8 asks `Error.prepareStackTrace` when `stack` is first read, which may be never or after the hook is gone.
function stackOf(error) {
  const prepare = Error.prepareStackTrace;
  if (typeof prepare !== 'function' || $anyBoolean()) return $anyString();
  return $call(prepare, Error, error, listOfAny(stackFrame));
}

builtin('stackFrame', {}, { prototype: StackFramePrototype, singleton: false });

builtin('StackFramePrototype', {
  getColumnNumber() {
    return $either(null, $anyIndex());
  },
  getEnclosingColumnNumber() {
    return $either(null, $anyIndex());
  },
  getEnclosingLineNumber() {
    return $either(null, $anyIndex());
  },
  getLineNumber() {
    return $either(null, $anyIndex());
  },
  getPosition() {
    return $either(null, $anyIndex());
  },
  getPromiseIndex() {
    return $either(null, $anyIndex());
  },
  getEvalOrigin() {
    return $either(undefined, null, $anyString());
  },
  getFileName() {
    return $either(undefined, null, $anyString());
  },
  getFunctionName() {
    return $either(undefined, null, $anyString());
  },
  getMethodName() {
    return $either(undefined, null, $anyString());
  },
  getScriptNameOrSourceURL() {
    return $either(undefined, null, $anyString());
  },
  getTypeName() {
    return $either(undefined, null, $anyString());
  },
  getFunction() {
    return valueOnStack();
  },
  getThis() {
    return valueOnStack();
  },
  isAsync() {
    return $anyBoolean();
  },
  isConstructor() {
    return $anyBoolean();
  },
  isEval() {
    return $anyBoolean();
  },
  isNative() {
    return $anyBoolean();
  },
  isPromiseAll() {
    return $anyBoolean();
  },
  isToplevel() {
    return $anyBoolean();
  },
  getScriptHash() {
    return $anyString();
  },
  toString() {
    return $anyString();
  },
});

function valueOnStack() {
  $cut('unmodelled', 'the function or the receiver of a stack frame');
  return $either(undefined, unknownValue());
}

global(
  'AggregateError',
  function AggregateError(errors, message, options = undefined) {
    const error = newError(prototypeFor(new.target, $builtin('AggregateError.prototype')), message, options);
    $defineData(error, 'errors', [...errors], true, false, true);
    return error;
  },
  { prototype: Error },
);

builtin('AggregateError.prototype', { name: 'AggregateError', message: '' }, { prototype: Error.prototype });

global(
  'EvalError',
  function EvalError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('EvalError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('EvalError.prototype', { name: 'EvalError', message: '' }, { prototype: Error.prototype });

global(
  'RangeError',
  function RangeError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('RangeError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('RangeError.prototype', { name: 'RangeError', message: '' }, { prototype: Error.prototype });

global(
  'ReferenceError',
  function ReferenceError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('ReferenceError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('ReferenceError.prototype', { name: 'ReferenceError', message: '' }, { prototype: Error.prototype });

global(
  'SyntaxError',
  function SyntaxError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('SyntaxError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('SyntaxError.prototype', { name: 'SyntaxError', message: '' }, { prototype: Error.prototype });

global(
  'TypeError',
  function TypeError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('TypeError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('TypeError.prototype', { name: 'TypeError', message: '' }, { prototype: Error.prototype });

global(
  'URIError',
  function URIError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('URIError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('URIError.prototype', { name: 'URIError', message: '' }, { prototype: Error.prototype });
