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

function expectHostEvent(target, type) {
  const event = $builtin('Event#');
  const origin = target === globalThis ? $either(target, document) : target;
  setEventField(event, 'type', type);
  setEventField(event, 'target', origin);
  setEventField(event, 'srcElement', origin);
  setEventField(event, 'currentTarget', target);
}

/** Capturing and bubbling visit the ancestors, before and after the target. */
function propagate(target, type, event) {
  const isNode = target.nodeType !== undefined;
  while ($anyBoolean()) {
    runListeners(target, type, event);
    if (!isNode) continue;
    if (target !== document) {
      runListeners($either($builtin('Element#'), $builtin('DocumentFragment#')), type, event);
      runListeners(document, type, event);
    }
    runListeners(globalThis, type, event);
  }
}

/** An `on...` attribute in the page's markup. Those of the body belong to the window. */
function registerPageHandler(type, handler) {
  const element = $builtin('Element#');
  const isDistinct = type === 'click' || type === 'load' || type === 'error';
  const target = type === 'click' ? element : $either(element, globalThis);
  setEventHandler(target, type, isDistinct ? 'on ' + type : 'on other', handler);
}

builtin(
  'AnyEvent',
  function (type, options = undefined) {
    const event = newEvent(prototypeForSubclass(new.target), type);
    carryOption(event, options, 'detail');
    carryOption(event, options, 'data');
    carryOption(event, options, 'state');
    carryOption(event, options, 'error');
    carryOption(event, options, 'reason');
    return event;
  },
  { callable: false, members: { name: readonly($anyString()) } },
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
    },
    focus(options = undefined) {
      fireNow(this, $either('focus', 'focusin', 'blur', 'focusout'));
    },
    blur() {
      fireNow(this, $either('blur', 'focusout'));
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
  },
  { constructs: false },
);

builtin(
  'AnyElement.prototype.reset',
  function () {
    fireNow(this, 'reset');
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
    return $anyBoolean();
  },
  { constructs: false },
);

extend(
  'XMLHttpRequest.prototype',
  {
    open(method, url) {
      readText(method);
      readText(url);
      mayFail();
      fireNow(this, 'readystatechange');
    },
    // A synchronous request runs to its end here.
    send(body = undefined) {
      mayFail();
      fireNow(this, $either('loadstart', 'readystatechange', 'load', 'loadend'));
    },
    abort() {
      fireNow(this, $either('readystatechange', 'abort', 'loadend'));
    },
  },
  { enumerable: true },
);
