// What a platform or a framework does with the modules that it loads.

/** The namespace of a module whose top level waits is a promise. */
function whenLoaded(exports, use) {
  if ($classOf(exports) === 'Promise') awaitValue(exports, use, () => {});
  else use(exports);
}

/** A platform calls a handler for each event, with data and callbacks of its own. */
function serveHandler(owner, handler) {
  if (typeof handler === 'function') queueTask(() => callWithUnknowns(handler, owner, unknownObject));
  else serveExport(handler);
}

/** A framework renders components, awaits loaders, and calls what either holds or gives. */
function serveExport(value) {
  if ($isObject(value)) queueTask(() => serveValue(value, unknownObject));
}

/** `owner` is the object through which the value was found, and so its receiver if it is a method. */
function serveValue(value, owner) {
  $callPerObject(serveObject, $withoutBuiltins(value), owner);
}

function serveObject(owner) {
  if (!$isObject(this)) return;
  if ($classOf(this) === 'Promise') return awaitValue(this, serveExport, () => {});
  for (let holder = this; $isObject(holder); holder = $withoutBuiltins($getPrototype(holder)))
    serveValue(anyOwnValue(holder), this);
  if (typeof this === 'function')
    serveValue(callWithUnknowns(this, $either(owner, unknownObject), unknownObject), unknownObject);
}

function serveAllExports(exports) {
  if ($isObject(exports)) serveExport($either(exports, anyOwnValue(exports)));
}

builtin('unknownFramework', {}, { slots: { isPresent: false } });

function noteUnknownFramework() {
  $setSlot('isPresent', unknownFramework, true);
}

/** Unknown code that is a framework also gets to the handlers in props, and to the clean-ups that effects return. */
function offerToFramework(value) {
  if ($slot('isPresent', unknownFramework)) serveExport(value);
}
