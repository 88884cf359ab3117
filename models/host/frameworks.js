// What a platform or a framework does with the modules that it loads.

/** The host's own global of that name stays. */
function provideGlobal(name) {
  if (!(name in globalThis)) $defineData(globalThis, name, unknownObject, true, false, true);
}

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
  if (!$isObject(value)) return;
  queueTask(() => exercise(value, unknownObject));
  if (typeof value !== 'function') return;
  queueTask(() => {
    const result = callWithUnknowns(value, unknownObject, unknownObject);
    if ($isObject(result) && $classOf(result) === 'Promise')
      awaitValue(
        result,
        (settled) => exercise(settled, unknownObject),
        () => {},
      );
  });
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
  if ($slot('isPresent', unknownFramework) && $isObject(value)) queueTask(() => exercise(value, unknownObject));
}
