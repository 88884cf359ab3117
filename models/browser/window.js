// The global object of a page.

extend(
  'globalThis',
  {
    window: constant(globalThis),
    top: constant($either(globalThis, $builtin('Window#'))),
    document: constant(document),
    self: globalThis,
    frames: globalThis,
    opener: $either(null, $builtin('Window#')),
    location: watched(permanent(volatile($builtin('Location#'))), navigateTo),

    get event() {
      return $either(undefined, $builtin('Event#'), $slot('dispatched', pageJobs));
    },
    set event(value) {
      $defineData(globalThis, 'event', value, true, true, true);
    },

    reportError(error) {
      reportUncaught(error);
    },

    setTimeout(handler, delay = 0, ...args) {
      return startTimer(handler, delay, args);
    },
    setInterval(handler, delay = 0, ...args) {
      return startTimer(handler, delay, args);
    },
    clearTimeout(id = 0) {
      readNumber(id);
    },
    clearInterval(id = 0) {
      readNumber(id);
    },

    requestAnimationFrame(callback) {
      if (typeof callback !== 'function') throwTypeError();
      queueTask(() => callback($anyNumber()));
      return $anyIndex();
    },

    getComputedStyle(element, pseudoElement = undefined) {
      if (!$isObject(element)) throwTypeError();
      checkReceiver(element);
      readText(pseudoElement);
      return $builtin('CSSStyleProperties#');
    },
  },
  { enumerable: true },
);

// Another frame has built-ins like this one's, and may be of another origin.
extend(
  'Window#',
  {
    window: constant($builtin('Window#')),
    self: $builtin('Window#'),
    get document() {
      mayFail();
      return otherDocument();
    },
    get location() {
      mayFail();
      return $builtin('Location#');
    },
    set location(address) {
      navigateTo(address);
    },
  },
  { prototype: globalThis },
);

builtin(
  'frameGlobals',
  {},
  {
    singleton: false,
    prototype: globalThis,
    other: $either(null, $anyBoolean(), $anyNumber(), $anyString(), foreignObject, foreignArray, foreignFunction),
  },
);

/** From now on the page has frames or windows of its own, whose globals may be anything. */
function expectFrames() {
  const frame = $builtin('Window#');
  $setPrototype(frame, frameGlobals);
  addName(windowNames, $anyIndex(), frame);
}

function startTimer(handler, delay, args) {
  readNumber(delay);
  if (typeof handler === 'function') queueTask(() => $apply(handler, globalThis, args));
  else if (typeof handler === 'string' || $isObject(handler)) {
    const text = $toString(handler);
    queueTask(() => runTimerText(text));
  }
  return $anyIndex();
}

function runTimerText(text) {
  const code = $compile(text);
  if (code === undefined) $cut('unknown-source', 'the text given to a timer');
  else $call(code, globalThis);
}

extend(
  'hostError',
  { code: optional($anyIndex()) },
  {
    prototype: $either(
      DOMException.prototype,
      $builtin('QuotaExceededError.prototype'),
      $builtin('OverconstrainedError.prototype'),
      $builtin('RTCError.prototype'),
      $builtin('WebTransportError.prototype'),
      $builtin('GPUPipelineError.prototype'),
      TypeError.prototype,
      RangeError.prototype,
      SyntaxError.prototype,
    ),
  },
);

// Some browsers make it an event target.
extend('Screen.prototype', {}, { prototype: $either(EventTarget.prototype, Object.prototype) });

extend('Window.prototype', { TEMPORARY: optional(0), PERSISTENT: optional(1) }, { enumerable: true });

// Only a page that is isolated from other origins has it.
extend('globalThis', { SharedArrayBuffer: optional(SharedArrayBuffer) });

/** The console shows objects without running their code, unless a directive asks for a text or a number. */
function logToConsole(args) {
  const format = args[0];
  const converts = typeof format === 'string' && $fold('util.hasDirective', format);
  for (let index = 0; index < args.length; index++) {
    const value = $withoutBuiltins(args[index]);
    if ($isObject(value) && (converts || typeof value === 'function' || $classOf(value) === 'Error')) mayConvert(value);
  }
}

extend(
  'Navigator.prototype',
  {
    appCodeName: readonly('Mozilla'),
    appName: readonly('Netscape'),
    product: readonly('Gecko'),
  },
  { enumerable: true },
);
