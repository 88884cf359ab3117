// Node's errors, and what becomes of those that the program does not catch.

// They have fields by kind: `code`, `errno`, `path`, `address`, `stdout`, `signal` and many more.
extend(
  'hostError',
  {},
  {
    prototype: $either(
      Error.prototype,
      TypeError.prototype,
      RangeError.prototype,
      SyntaxError.prototype,
      URIError.prototype,
      AggregateError.prototype,
      DOMException.prototype,
    ),
    other: $either(
      null,
      $anyBoolean(),
      $anyNumber(),
      $anyString(),
      $builtin('Buffer#'),
      unknownDataObject,
      unknownDataArray,
    ),
  },
);

// Which rejections stay unhandled is not known, so each may be reported.
extend('rejectionTracker', {}, { slots: { noteRejection: keepRejection } });

builtin('rejections', {});

function keepRejection(promise, reason) {
  keepFailure(rejections, $withoutBuiltins(reason));
}

function emitProcessEvent(name, listener, process) {
  switch (name) {
    case 'unhandledRejection':
      return $call(listener, process, $either(failureOf(rejections), kept(rejections)), unknownObject);
    case 'uncaughtException':
    case 'uncaughtExceptionMonitor':
      return $call(listener, process, failureOf(rejections), $anyString());
    default:
      return $builtin('node:process[emits]')(name, listener, process);
  }
}

/** If nothing hears of the error, it ends the process. */
function reportUncaught(error) {
  const process = $builtin('node:process');
  const args = [error, $anyString()];
  if (listenersFor(process, 'uncaughtException') === undefined) showError(error);
  emitEvent(process, 'uncaughtExceptionMonitor', args);
  if (offerToDomain(error)) return;
  const capture = $slot('captureCallback', process);
  if (typeof capture === 'function') return void capture(error);
  if (emitEvent(process, 'uncaughtException', args)) return;
  callOverride(process.emit, process, 'uncaughtException', error);
  emitEvent(process, 'exit', [$anyNumber()]);
  throw error;
}

function showError(error) {
  inspectValue(error);
  if ($classOf(error) !== 'Error') mayConvert(error);
}

extend(
  'node:process',
  {
    setUncaughtExceptionCaptureCallback(callback) {
      $setSlot('captureCallback', $builtin('node:process'), callback);
      queueTask(() => callIfFunction(callback, undefined, failureOf(rejections)));
    },
  },
  { enumerable: true },
);

// Any domain that has been entered, or has members, may be the one that gets an error.
builtin('domains', {});

function activateDomain(domain) {
  if ($anyBoolean()) $setSlot('domain', domains, domain);
  queueTask(() => emitEvent(domain, 'error', [failureOf(rejections)]));
  const holder = $either($builtin('node:process'), $builtin('node:domain'));
  $defineData(holder, $either('domain', 'active'), domain, true, true, true);
}

function offerToDomain(error) {
  const domain = $slot('domain', domains);
  if (domain === undefined || $anyBoolean()) return false;
  if ($isObject(error)) {
    $defineData(error, 'domain', domain, true, false, true);
    $set(error, 'domainThrown', $anyBoolean(), error);
    $set(error, $either('domainEmitter', 'domainBound'), $either(undefined, unknownObject), error);
  }
  return emitEvent(domain, 'error', [error]);
}

extend('node:process', { domain: $either(undefined, null) }, { enumerable: true });

extend('node:domain', { active: null, createDomain: $builtin('node:domain.create') }, { enumerable: true });

extend('node:domain.Domain.prototype', {
  enter() {
    activateDomain(this);
  },
  add(emitter) {
    activateDomain(this);
    emitter.domain = this;
    queueTask(() => emitEvent(this, 'error', [streamFailure(emitter)]));
    $addAnywhere(this.members, emitter);
  },
  run(callback, ...args) {
    activateDomain(this);
    return $apply(callback, this, args);
  },
  bind(callback) {
    activateDomain(this);
    return boundToContext(callback, undefined);
  },
  intercept(callback) {
    const domain = this;
    activateDomain(domain);
    return function (error, ...args) {
      if (error && $anyBoolean()) return void domain.emit('error', error);
      return $apply(callback, this, args);
    };
  },
});

extend('node:domain.Domain#', { members: [] }, { enumerable: true });

/** Node's errors for bad arguments have a `code`, and show the argument. */
function refuse(argument) {
  mayRefuse(argument);
  // The language's own error is the one that `check` knows.
  if ($anyBoolean()) throwTypeError();
  throw argumentError;
}

builtin(
  'argumentError',
  { code: enumerable($anyString()), message: $anyString(), stack: $anyString() },
  { class: 'Error', singleton: false, prototype: TypeError.prototype },
);
