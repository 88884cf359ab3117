// The `resume` of an async generator returns a step: an `outcome` (`await`, `yield` or `return`) and its `operand`.
// Calls to the generator wait in a linked list of requests, and the first is the one being served.

builtin(
  'AsyncGeneratorFunction',
  function AsyncGeneratorFunction(body) {
    return createDynamicFunction('async function*', arguments, new.target);
  },
  { prototype: Function },
);

builtin(
  'AsyncGeneratorFunction.prototype',
  {
    prototype: readonly(AsyncGeneratorPrototype),
    constructor: readonly(AsyncGeneratorFunction),
    [Symbol.toStringTag]: readonly('AsyncGeneratorFunction'),
  },
  { prototype: Function.prototype },
);

builtin(
  'AsyncGeneratorPrototype',
  {
    constructor: readonly(AsyncGeneratorFunction.prototype),
    next(value) {
      return requestStep(this, 'next', value);
    },
    return(value) {
      return requestStep(this, 'return', value);
    },
    throw(error) {
      return requestStep(this, 'throw', error);
    },
    [Symbol.toStringTag]: readonly('AsyncGenerator'),
  },
  { prototype: AsyncIteratorPrototype },
);

function createAsyncGenerator(callee, resume) {
  const generator = $create('AsyncGenerator', prototypeFor(callee, AsyncGeneratorPrototype));
  $setSlot('resumeAsyncGenerator', generator, resume);
  $setSlot('generatorState', generator, 'new');
  return generator;
}

function requestStep(generator, mode, value) {
  const promise = newPromise();
  if (!$hasSlot('resumeAsyncGenerator', generator)) {
    rejectPromise(promise, thrownTypeError);
    return promise;
  }
  const request = { resumeMode: mode, sentValue: value, answer: promise, nextRequest: undefined };
  const last = $slot('lastRequest', generator);
  $setSlot('lastRequest', generator, request);
  if (last !== undefined) last.nextRequest = request;
  else serveRequests(generator, request);
  return promise;
}

// Serves requests until one has to wait or none is left.
function serveRequests(generator, first) {
  for (let request = first; request !== undefined; request = requestAfter(generator, request)) {
    const mode = request.resumeMode;
    const state = $slot('generatorState', generator);
    if (state === 'done' || (state === 'new' && mode !== 'next')) {
      if (!answerWhenDone(generator, request)) return;
    } else if (!runToNextStep(generator, request, mode, request.sentValue)) return;
  }
}

function requestAfter(generator, request) {
  const next = request.nextRequest;
  if (next === undefined) $setSlot('lastRequest', generator, undefined);
  return next;
}

// Whether the request has been answered.
function runToNextStep(generator, request, firstMode, firstValue) {
  let mode = firstMode;
  let value = firstValue;
  const goOn = (nextMode, nextValue) => {
    if (runToNextStep(generator, request, nextMode, nextValue))
      serveRequests(generator, requestAfter(generator, request));
  };
  $setSlot('generatorState', generator, 'started');
  for (;;) {
    let step;
    try {
      step = $slot('resumeAsyncGenerator', generator)(mode, value);
    } catch (error) {
      $setSlot('generatorState', generator, 'done');
      rejectPromise(request.answer, error);
      return true;
    }
    if (step.outcome !== 'await') {
      const done = step.outcome === 'return';
      if (done) $setSlot('generatorState', generator, 'done');
      resolvePromise(request.answer, { value: step.operand, done });
      return true;
    }
    try {
      resumeAfter(step.operand, goOn);
      return false;
    } catch (error) {
      mode = 'throw';
      value = error;
    }
  }
}

// Whether the request has been answered. The value of a `return` is awaited first.
function answerWhenDone(generator, request) {
  const promise = request.answer;
  $setSlot('generatorState', generator, 'done');
  if (request.resumeMode === 'next') resolvePromise(promise, { value: undefined, done: true });
  else if (request.resumeMode === 'throw') rejectPromise(promise, request.sentValue);
  else {
    try {
      resumeAfter(request.sentValue, (mode, value) => {
        if (mode === 'throw') rejectPromise(promise, value);
        else resolvePromise(promise, { value, done: true });
        serveRequests(generator, requestAfter(generator, request));
      });
      return false;
    } catch (error) {
      rejectPromise(promise, error);
    }
  }
  return true;
}
