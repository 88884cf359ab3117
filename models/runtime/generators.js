// A function that can be suspended is lowered to a closure `resume(mode, value)`, where the mode is `next`, `throw` or
// `return`. That of a generator keeps its own state and returns iterator results.

builtin(
  'GeneratorFunction',
  function GeneratorFunction(body) {
    return createDynamicFunction('function*', arguments, new.target);
  },
  { prototype: Function },
);

builtin(
  'GeneratorFunction.prototype',
  {
    prototype: readonly(GeneratorPrototype),
    constructor: readonly(GeneratorFunction),
    [Symbol.toStringTag]: readonly('GeneratorFunction'),
  },
  { prototype: Function.prototype },
);

builtin(
  'GeneratorPrototype',
  {
    constructor: readonly(GeneratorFunction.prototype),
    next(value) {
      if (!$hasSlot('resumeGenerator', this)) throwTypeError();
      return $slot('resumeGenerator', this)('next', value);
    },
    return(value) {
      if (!$hasSlot('resumeGenerator', this)) throwTypeError();
      return $slot('resumeGenerator', this)('return', value);
    },
    throw(error) {
      if (!$hasSlot('resumeGenerator', this)) throwTypeError();
      return $slot('resumeGenerator', this)('throw', error);
    },
    [Symbol.toStringTag]: readonly('Generator'),
  },
  { prototype: IteratorPrototype },
);

function createGenerator(callee, resume) {
  const generator = $create('Generator', prototypeFor(callee, GeneratorPrototype));
  $setSlot('resumeGenerator', generator, resume);
  return generator;
}

// What `resume` does in a generator that is running or done.
function resumeIdleGenerator(state, mode, value) {
  if (state === 'running') throwTypeError();
  if (mode === 'throw') throw value;
  return { value: mode === 'return' ? value : undefined, done: true };
}

builtin(
  'AsyncFunction',
  function AsyncFunction(body) {
    return createDynamicFunction('async function', arguments, new.target);
  },
  { prototype: Function },
);

builtin(
  'AsyncFunction.prototype',
  { constructor: readonly(AsyncFunction), [Symbol.toStringTag]: readonly('AsyncFunction') },
  { prototype: Function.prototype },
);

// `await` in an async function, which settles its promise itself.
function resumeAfter(awaited, resume) {
  awaitValue(
    awaited,
    (value) => resume('next', value),
    (reason) => resume('throw', reason),
  );
}
