// Workers and worklets. Their scripts run on the page's own global object, in a branch that the page may also skip.

builtin('Worker', function Worker(url, options = undefined) {
  mayFail();
  startWorker(url);
  return hostInstance(this, new.target, $builtin('Worker'), $builtin('Worker#'));
});

builtin('SharedWorker', function SharedWorker(url, options = undefined) {
  mayFail();
  startWorker(url);
  return hostInstance(this, new.target, $builtin('SharedWorker'), $builtin('SharedWorker#'));
});

extend(
  'ServiceWorkerContainer.prototype',
  {
    register(url, options = undefined) {
      startWorker(url);
      return hostPromise(() => $builtin('ServiceWorkerRegistration#'));
    },
  },
  { enumerable: true },
);

extend(
  'Worklet.prototype',
  {
    addModule(url, options = undefined) {
      startWorker(url);
      return hostPromise(() => undefined);
    },
  },
  { enumerable: true },
);

// What `import Worker from './script?worker'` gives.
function workerConstructorOf(url, isShared) {
  return function (options = undefined) {
    startWorker(url);
    return isShared ? $builtin('SharedWorker#') : $builtin('Worker#');
  };
}

// What `import url from './script?url'` gives. A worker whose address is not known may run that script.
function urlOfScript(url) {
  const start = $moduleLoader('require', url, '(started)');
  $setSlot('namedScript', moduleSystem, $either(start, $slot('namedScript', moduleSystem)));
  return $anyString();
}

function startWorker(url) {
  if (!$hasSlot('fileUrl', url)) readText(url);
  if ($anyBoolean()) return;
  addWorkerGlobals();
  // Where the analysis no longer follows the order of things, the page would lose these for good.
  const hidesPage = $isExact();
  const page = document;
  if (hidesPage) {
    $removeOwn(globalThis, 'window');
    $removeOwn(globalThis, 'document');
  }
  try {
    startScript(placeOf(url));
  } catch {
    // An error ends the worker's script, and not the page's.
  }
  if (hidesPage) {
    $defineData(globalThis, 'window', globalThis, false, true, false);
    $defineData(globalThis, 'document', page, false, true, false);
  }
  queueTask(() => fireWorkerEvent());
}

function addWorkerGlobals() {
  defineWorkerGlobal('importScripts', importIntoWorker);
  defineWorkerGlobal('WorkerGlobalScope', Window);
  defineWorkerGlobal('DedicatedWorkerGlobalScope', Window);
  defineWorkerGlobal('SharedWorkerGlobalScope', Window);
  defineWorkerGlobal('ServiceWorkerGlobalScope', Window);
  defineWorkerGlobal('registration', $builtin('ServiceWorkerRegistration#'));
  defineWorkerGlobal('clients', unknownObject);
  defineWorkerGlobal('skipWaiting', unknownObject);
  defineWorkerGlobal('FileReaderSync', unknownObject);
  defineWorkerGlobal('AudioWorkletProcessor', unknownObject);
  defineWorkerGlobal('registerProcessor', registerWorkletClass);
  defineWorkerGlobal('registerPaint', registerWorkletClass);
  defineWorkerGlobal('sampleRate', $anyNumber());
  defineWorkerGlobal('currentTime', $anyNumber());
  defineWorkerGlobal('currentFrame', $anyNumber());
}

function defineWorkerGlobal(name, value) {
  if (!(name in globalThis)) $defineData(globalThis, name, value, true, false, true);
}

function registerWorkletClass(name, constructor) {
  queueTask(() => exercise(constructor, undefined));
}

function importIntoWorker(...urls) {
  for (let index = 0; index < urls.length; index++) {
    mayFail();
    const run = $moduleLoader('require', placeOf(itemAt(urls, index)), '(imported)');
    if (run === undefined) $cut('unresolved-module', 'a script whose name is computed');
    else run();
  }
}

/** A window has no such events, and no `on...` properties for them. */
function fireWorkerEvent() {
  const type = $either(
    'install',
    'activate',
    'fetch',
    'push',
    'sync',
    'periodicsync',
    'notificationclick',
    'notificationclose',
    'connect',
    'message',
  );
  const handler = globalThis['on' + $split(type)];
  if (typeof handler === 'function') $call(handler, globalThis, unknownObject);
  runListeners(globalThis, type, unknownObject);
}

extend('Event#', {
  request: optional($builtin('Request#')),
  waitUntil: optional(awaitForEvent),
  respondWith: optional(awaitForEvent),
});

function awaitForEvent(promise) {
  awaitValue(promise, ignoreWrite, ignoreWrite);
}
