// How events reach a page. All that the host fires are the one object `Event#`.

// These grow as listeners are added: the program sees no event that it does not listen for.
extend(
  'Event#',
  {
    type: readonly('load'),
    target: readonly($builtin('Element#')),
    srcElement: readonly($builtin('Element#')),
    currentTarget: readonly($either($builtin('Element#'), null)),
  },
  { enumerable: true },
);

function expectHostEvent(target, type, job, timing) {
  const event = $builtin('Event#');
  const origin = $either(target, originBelow(target, type));
  addListenerJob(target, type, job, timing);
  if (target === $builtin('Navigation#'))
    queueTask(() => setEventField(event, 'error', failureOf($builtin('kept:navigation'))));
  if (target === globalThis && (type === 'unhandledrejection' || type === 'rejectionhandled')) expectRejectionEvents();
  setEventField(event, 'type', type);
  setEventField(event, 'target', origin);
  setEventField(event, 'srcElement', origin);
  setEventField(event, 'currentTarget', target);
}

/** What else than an element can be the target of an event that comes by. */
function originBelow(target, type) {
  if (type === 'selectstart' || type === 'dragstart') return $builtin('Text#');
  if (target === globalThis) return document;
  if (target === $builtin('Window#')) return $builtin('Document#');
  const isOfDatabase = target === $builtin('IDBDatabase#') || target === $builtin('IDBTransaction#');
  return isOfDatabase ? $either($builtin('IDBRequest#'), $builtin('IDBTransaction#')) : target;
}

/** The window's `onerror` gets the parts of the event. */
function watchWindowErrors(handler) {
  const job = () =>
    $call(
      handler,
      globalThis,
      $anyString(),
      $anyString(),
      $anyIndex(),
      $anyIndex(),
      $either(hostError, $builtin('Event#').error),
    );
  $setSlot('onError', pageJobs, job);
  queueTask(job);
}

extend('eventHandlers', {
  // The body's handlers of the window's events are the window's own.
  set ofBody(handler) {
    setOtherHandler($either(this, globalThis), handler, 'onCall');
  },
  get onerror() {
    return eventHandlerOf(this, 'on error');
  },
  set onerror(handler) {
    setEventHandler(this, 'error', 'on error', handler);
    if (this === globalThis && typeof handler === 'function') watchWindowErrors(handler);
  },
});

/** Capturing and bubbling visit the ancestors, before and after the target. */
function propagate(target, type, event) {
  const isNode = target.nodeType !== undefined;
  $setSlot('dispatched', pageJobs, event);
  // A link or a button acts on a click that the program makes.
  if (isNode && type === 'click') stirPage();
  while ($anyBoolean()) {
    runListeners(target, type, event);
    if (!isNode) continue;
    if (target !== document) {
      runListeners($either($builtin('Element#'), $builtin('DocumentFragment#')), type, event);
      runListeners($either(document, $builtin('Document#')), type, event);
    }
    runListeners($either(globalThis, $builtin('Window#')), type, event);
  }
}

/** An `on...` attribute in the page's markup. Those of the body belong to the window. */
function registerPageHandler(type, handler) {
  $setSlot('hasHandlers', windowNames, true);
  const element = $builtin('Element#');
  const isDistinct = type === 'click' || type === 'load' || type === 'error';
  const target = type === 'click' ? element : $either(element, globalThis);
  setEventHandler(target, type, isDistinct ? 'on ' + type : 'on other', handler);
}

builtin(
  'AnyEvent',
  function (type, options = undefined) {
    const event = newEvent(prototypeForSubclass(new.target), type);
    if ($isObject(options)) carryOptions(event, options);
    return event;
  },
  { callable: false, members: { name: readonly($anyString()) } },
);

/** Which kind of event it is, is not known. So an object may become the attribute of its name, or be converted. */
function carryOptions(event, options) {
  $either(options.bubbles, options.cancelable, options.composed);
  carryOption(event, options, 'detail');
  carryOption(event, options, 'data');
  carryOption(event, options, 'state');
  carryOption(event, options, 'error');
  carryOption(event, options, 'reason');
  const names = enumerableNamesOf(options);
  for (let index = 0; index < names.length; index++) {
    const name = $split(itemAt(names, index));
    if ($hasOwn(event, name) || !(name in event)) continue;
    const value = options[name];
    if (!$isObject(value)) continue;
    mayConvert(value);
    if ($anyBoolean()) setEventField(event, name, value);
  }
}

extend(
  'Event.prototype',
  {
    composedPath() {
      const nodes = $either($builtin('Element#'), $builtin('DocumentFragment#'), document, globalThis);
      return hostArray($either(nodes, this.target ?? nodes, this.currentTarget ?? nodes));
    },
  },
  { enumerable: true },
);

extend('EventTarget.prototype', { when: optional(observeEvents) }, { enumerable: true });

function observeEvents(type, options = undefined) {
  const store = $builtin('kept:observable');
  $call(
    $builtin('EventTarget.prototype.addEventListener'),
    this,
    type,
    (event) => {
      keep(store, event);
      runHooks(store);
    },
    options,
  );
  return $builtin('Observable#');
}

extend(
  'AbortController.prototype',
  {
    abort(reason = undefined) {
      abortSignals(reason);
      runHooks($builtin('kept:observable'));
      runHooks($builtin('kept:streams'));
    },
  },
  { enumerable: true },
);

extend(
  'AnyEvent.prototype',
  {
    initCustomEvent(type, bubbles = false, cancelable = false, detail = null) {
      setEventField(this, 'type', $toString(type));
      setEventField(this, 'detail', detail);
    },
  },
  { enumerable: true },
);

/** What follows the flags is the data of a message, and of no use to other events. */
function initializeEvent(event, type, data) {
  setEventField(event, 'type', $toString(type));
  if ($anyBoolean()) setEventField(event, 'data', data);
}

extend(
  'Document.prototype',
  {
    createEvent(interfaceName) {
      mayFail();
      return $create('Object', $builtin('AnyEvent.prototype'));
    },
  },
  { enumerable: true },
);

extend(
  'HTMLElement.prototype',
  {
    click() {
      fireNow(this, $either('click', 'input', 'change', 'submit', 'reset'));
      stirPage();
    },
    focus(options = undefined) {
      if ($isObject(options)) $either(options.preventScroll, options.focusVisible);
      fireNow(this, $either('focus', 'focusin', 'blur', 'focusout'));
      changeTree();
    },
    blur() {
      fireNow(this, $either('blur', 'focusout'));
      changeTree();
    },
  },
  { enumerable: true },
);

// Only some elements have these, so they are declared apart from their optional properties.

builtin(
  'AnyElement.prototype.requestSubmit',
  function (submitter = undefined) {
    mayFail();
    fireNow(this, $either('submit', 'invalid'));
    stirPage();
  },
  { constructs: false },
);

builtin(
  'AnyElement.prototype.reset',
  function () {
    fireNow(this, 'reset');
    runReactions();
  },
  { constructs: false },
);

builtin(
  'AnyElement.prototype.checkValidity',
  function () {
    fireNow(this, 'invalid');
    return $anyBoolean();
  },
  { constructs: false },
);

builtin(
  'AnyElement.prototype.reportValidity',
  function () {
    fireNow(this, 'invalid');
    stirPage();
    return $anyBoolean();
  },
  { constructs: false },
);

extend(
  'XMLHttpRequest.prototype',
  {
    open(method, url, isAsync = true, user = null, password = null) {
      readText(method);
      readText(url);
      readText($either(user, password));
      mayFail();
      fireNow(this, 'readystatechange');
    },
    // A synchronous request runs to its end here.
    send(body = undefined) {
      mayConvert(body);
      mayFail();
      stirTarget($builtin('XMLHttpRequestUpload#'));
      fireNow(this, $either('loadstart', 'readystatechange', 'progress', 'load', 'loadend'));
    },
    abort() {
      stirTarget($builtin('XMLHttpRequestUpload#'));
      fireNow(this, $either('readystatechange', 'abort', 'loadend'));
    },
  },
  { enumerable: true },
);
