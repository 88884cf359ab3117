// The realms of an extension start as alternatives. In the event loop, each of these slots has the values of them all.

builtin(
  'extensionState',
  {},
  {
    slots: {
      // Without a manifest, a script is of any kind, and its peers are not known.
      realmKind: 'page',
      hasUnknownParts: true,
      isStarting: true,
      restart: undefined,
    },
  },
);

function noteWholeExtension() {
  $setSlot('hasUnknownParts', extensionState, false);
}

function hasUnknownParts() {
  return $slot('hasUnknownParts', extensionState);
}

function startRealm(kind, start) {
  $setSlot('realmKind', extensionState, kind);
  $setSlot('isStarting', extensionState, true);
  $setSlot('restart', extensionState, start);
  if (kind === 'worker') becomeWorker();
  start();
  $setSlot('isStarting', extensionState, false);
}

function becomeWorker() {
  $removeOwn(globalThis, 'window');
  $removeOwn(globalThis, 'document');
  $removeOwn(globalThis, 'localStorage');
  $removeOwn(globalThis, 'sessionStorage');
  // Which of a window's other names a worker lacks is left open, for those that programs test.
  if ($anyBoolean()) {
    $removeOwn(globalThis, 'XMLHttpRequest');
    $removeOwn(globalThis, 'DOMParser');
    $removeOwn(globalThis, 'Image');
    $removeOwn(globalThis, 'Audio');
    $removeOwn(globalThis, 'Worker');
    $removeOwn(globalThis, 'alert');
    $removeOwn(globalThis, 'requestAnimationFrame');
  }
  $defineData(globalThis, 'importScripts', importScripts, true, true, true);
  $defineData(globalThis, 'skipWaiting', skipWaiting, true, true, true);
  $defineData(globalThis, 'registration', $builtin('ServiceWorkerRegistration#'), true, true, true);
  $defineData(globalThis, 'clients', unknownObject, true, true, true);
  $defineData(globalThis, 'WorkerGlobalScope', Window, true, false, true);
  $defineData(globalThis, 'ServiceWorkerGlobalScope', Window, true, false, true);
}

function skipWaiting() {
  return answerLater(undefined, () => undefined);
}

// The events of a service worker.
extend('Event#', {
  request: optional($builtin('Request#')),
  waitUntil: optional(keepWorkerAlive),
  respondWith: optional(keepWorkerAlive),
});

function keepWorkerAlive(promise) {
  awaitValue(promise, ignoreWrite, ignoreWrite);
}

/** A realm that is starting has not seen the others' globals yet, so it starts once more where they all are known. */
function otherWindow() {
  const restart = $slot('restart', extensionState);
  if ($slot('isStarting', extensionState) && restart !== undefined) queueTask(() => restart());
  return globalThis;
}

builtin(
  'chrome.extension.getBackgroundPage',
  function () {
    return $either(otherWindow(), null);
  },
  { constructs: false },
);

builtin(
  'chrome.extension.getViews',
  function (filter = undefined) {
    return hostArray(otherWindow());
  },
  { constructs: false },
);

// In Firefox, a content script can hand its objects to the scripts of the web page.
extend('globalThis', {
  wrappedJSObject: optional(unknownObject),
  exportFunction: optional(exportFunction),
  cloneInto: optional(cloneInto),
});

function exportFunction(callee, scope, options = undefined) {
  escapeToUnknown(callee);
  return callee;
}

function cloneInto(value, scope, options = undefined) {
  escapeToUnknown(value);
  return $either(value, snapshotOf(value));
}
