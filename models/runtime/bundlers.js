// What bundlers add to modules.

// webpack's `require.ensure`, which loads a chunk and then calls back.
function makeEnsure(path) {
  return (names, callback, onError = undefined) =>
    queueTask(() => ($anyBoolean() ? callback(makeRequire(path)) : callIfFunction(onError, undefined, moduleError)));
}

// `import.meta.hot`, which only a development server provides. An update runs no code that a reload would not.
function hotContext() {
  const later = (first = undefined, second = undefined) => {
    queueTask(() => callIfFunction($either(first, second), undefined, unknownDefine()));
  };
  const context = { data: {}, accept: later, dispose: later, prune: later, on: later };
  context.off = context.send = context.invalidate = context.decline = context.acceptExports = later;
  return $either(undefined, context);
}

function unknownExternal() {
  $cut('unresolved-module', 'a module that the bundle takes from a global variable, which no script has set');
  return unknownValue();
}

function importMember(load, name) {
  const promise = newPromise();
  awaitValue(
    importModule(load),
    (namespace) => resolvePromise(promise, namespace[name]),
    (reason) => rejectPromise(promise, reason),
  );
  return promise;
}

// What `require.context` gives. The table has a loader for each name.
function createModuleContext(table) {
  $setPrototype(table, null);
  const context = (name) => {
    const load = table[name];
    if (load === undefined) throw moduleError;
    return load();
  };
  context.keys = () => $ownKeys('enumerable', table);
  context.resolve = resolveSpecifier;
  context.id = $either($anyString(), $anyIndex());
  return context;
}

// An object that may have a string under any name, such as the environment of a build.
function createStringTable() {
  const table = {};
  $defineData(table, $anyString(), $anyString(), true, true, true);
  return table;
}

// What replaces an expression that the config defines as not known.
function unknownDefine() {
  return $either(undefined, unknownData());
}
