// The global object of a page.

extend(
  'globalThis',
  {
    window: constant(globalThis),
    document: constant(document),
    self: globalThis,
    frames: globalThis,
    opener: $either(null, $builtin('Window#')),
    location: permanent(volatile($builtin('Location#'))),
    name: volatile($anyString()),
    status: volatile($anyString()),

    setTimeout(handler, delay = 0, ...args) {
      return startTimer(handler, args);
    },
    setInterval(handler, delay = 0, ...args) {
      return startTimer(handler, args);
    },
    clearTimeout(id = 0) {},
    clearInterval(id = 0) {},

    requestAnimationFrame(callback) {
      if (typeof callback !== 'function') throwTypeError();
      queueTask(() => callback($anyNumber()));
      return $anyIndex();
    },

    getComputedStyle(element, pseudoElement = undefined) {
      if (!$isObject(element)) throwTypeError();
      return $builtin('CSSStyleDeclaration#');
    },
  },
  { enumerable: true },
);

// Another frame has the same built-ins as this one.
extend(
  'Window#',
  {
    window: constant($builtin('Window#')),
    self: $builtin('Window#'),
    document: constant($builtin('Document#')),
  },
  { prototype: globalThis },
);

function startTimer(handler, args) {
  if (typeof handler === 'function') queueTask(() => $apply(handler, globalThis, args));
  else if (typeof handler === 'string') queueTask(() => runTimerText(handler));
  return $anyIndex();
}

function runTimerText(text) {
  const code = $compile(text);
  if (code === undefined) $cut('unknown-source', 'the text given to a timer');
  else $call(code, globalThis);
}

/** A page logs the error and goes on. */
function reportUncaught(error) {}

extend(
  'hostError',
  { code: optional($anyIndex()) },
  {
    prototype: $either(DOMException.prototype, TypeError.prototype, RangeError.prototype),
  },
);

extend(
  'Navigator.prototype',
  {
    appCodeName: readonly('Mozilla'),
    appName: readonly('Netscape'),
    product: readonly('Gecko'),
  },
  { enumerable: true },
);
