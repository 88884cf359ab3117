// The scripts that an extension starts while it runs. The front end finds a file when it is asked with these importers.

function importScripts(...urls) {
  for (let index = 0; index < urls.length; index++) {
    mayFail();
    runLoadedScript($moduleLoader('require', $toString(itemAt(urls, index)), 'extension:imported'));
  }
}

function runLoadedScript(load) {
  if (load !== undefined) return load();
  $cut('unresolved-module', 'a script whose name is computed');
  return runUnknownScript();
}

/** From now on, messages and stored values may be anything. */
function runUnknownScript() {
  $setSlot('hasUnknownParts', extensionState, true);
  return unknownData();
}

function runInjectedFile(name) {
  return runLoadedScript($moduleLoader('require', name, 'extension:injected'));
}

function runInjectedText(text) {
  const code = $compile(text);
  if (code !== undefined) return $call(code, globalThis);
  $cut('unknown-source', 'the code that is injected into a page');
  return runUnknownScript();
}

/** Has `run` called as a content script, in later tasks. What it gives is kept in the object that this returns. */
function inject(run, world) {
  if (world === 'MAIN') $cut('unknown-code', 'what the scripts of a web page share with one in the main world');
  const injection = $create('Object', null);
  const keep = (value) => {
    const box = boxed(value);
    if ($anyBoolean()) $setSlot('outcome', injection, box);
  };
  queueTask(() => {
    if ($anyBoolean()) $setSlot('realmKind', extensionState, 'content');
    const value = run();
    if ($classOf(value) === 'Promise') awaitValue(value, keep, ignoreWrite);
    else keep(value);
  });
  return injection;
}

/** A script that throws has no result. */
function resultOfInjection(injection) {
  return $anyBoolean() ? $either(undefined, null) : received($slot('outcome', injection), false);
}

function injectFileOrText(file, code, world) {
  const run = () => {
    if (typeof file === 'string' && $anyBoolean()) return runInjectedFile(file);
    return typeof code === 'string' ? runInjectedText(code) : $either();
  };
  return inject(run, world);
}

/**
 * A source is the name of a file, or has a `file` or `code`. The event loop runs tasks in any order, so one injection
 * stands for all of a list.
 */
function injectAnyOf(sources, world) {
  const source = sources[$anyIndex()];
  if (typeof source === 'string') return injectFileOrText(source, undefined, world);
  return injectFileOrText(source?.file, source?.code, world);
}

function injectFunction(callee, args, world) {
  const copies = args === undefined ? [] : snapshotOf(args);
  return inject(() => $apply(callee, undefined, copies), world);
}

function answerPerFrame(callback, injection) {
  return answerLater(callback, () =>
    hostArray({
      frameId: $anyIndex(),
      documentId: $anyString(),
      result: resultOfInjection(injection),
      error: $either(undefined, hostError),
    }),
  );
}

/** `scripts` is one registration or a list of them. Only the former is answered with a handle. */
function registerScripts(scripts, callback, handle) {
  mayFail();
  const script = isArray(scripts) ? scripts[$anyIndex()] : scripts;
  if ($isObject(script) && $isObject(script.js)) injectAnyOf(script.js, script.world);
  return answerLater(callback, () => (isArray(scripts) ? undefined : handle));
}

builtin(
  'chrome.tabs.executeScript',
  function (first, second = undefined) {
    mayFail();
    // The id of a tab may come first.
    const details = typeof second === 'object' ? second : first;
    const injection = injectFileOrText(details.file, details.code, undefined);
    return answerLater(trailingCallback(arguments), () => hostArray(resultOfInjection(injection)));
  },
  { constructs: false },
);

builtin(
  'chrome.scripting.executeScript',
  function (details) {
    mayFail();
    const callee = details.func ?? details.function;
    const injection =
      typeof callee === 'function'
        ? injectFunction(callee, details.args, details.world)
        : injectAnyOf(details.files, details.world);
    return answerPerFrame(trailingCallback(arguments), injection);
  },
  { constructs: false },
);

builtin(
  'chrome.userScripts.execute',
  function (details) {
    mayFail();
    return answerPerFrame(trailingCallback(arguments), injectAnyOf(details.js, details.world));
  },
  { constructs: false },
);

builtin(
  'chrome.scripting.registerContentScripts',
  function (scripts) {
    return registerScripts(scripts, trailingCallback(arguments), undefined);
  },
  { constructs: false },
);

builtin(
  'chrome.scripting.updateContentScripts',
  function (scripts) {
    return registerScripts(scripts, trailingCallback(arguments), undefined);
  },
  { constructs: false },
);

builtin(
  'chrome.contentScripts.register',
  function (scripts) {
    return registerScripts(scripts, trailingCallback(arguments), $builtin('{contentScripts.RegisteredContentScript}'));
  },
  { constructs: false },
);

builtin(
  'chrome.userScripts.register',
  function (scripts) {
    return registerScripts(scripts, trailingCallback(arguments), $builtin('{userScripts.LegacyRegisteredUserScript}'));
  },
  { constructs: false },
);

builtin(
  'chrome.userScripts.update',
  function (scripts) {
    return registerScripts(scripts, trailingCallback(arguments), undefined);
  },
  { constructs: false },
);

// An API script gives its functions to user scripts.
builtin(
  'chrome.userScripts.onBeforeScript.addListener',
  function (listener) {
    const script = {
      metadata: unknownData(),
      global: unknownObject,
      defineGlobals: escapeToUnknown,
      export: exportFunction,
    };
    queueTask(() => callIfFunction(listener, undefined, script));
  },
  { constructs: false },
);
