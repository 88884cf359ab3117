// What the loaders of modules need. The loaders themselves are made by the front end, one for each module.

builtin('moduleSystem', {}, { slots: { mainModule: undefined } });

builtin('ModulePrototype', {
  require(specifier) {
    return requireFrom(specifier, this.filename);
  },
  get children() {
    return listOfAny(otherModule);
  },
  get paths() {
    return listOfAny($anyString());
  },
  parent: otherModule,
});

// A module that the program reaches by other means than a specifier.
builtin(
  'otherModule',
  {
    id: $anyString(),
    path: $anyString(),
    filename: $anyString(),
    loaded: $anyBoolean(),
    parent: $either(null, otherModule),
    get exports() {
      $cut('unmodelled', 'the exports of a module that is reached through `parent` or `children`');
      return unknownValue();
    },
  },
  { prototype: ModulePrototype, singleton: false },
);

function setUpModule(module) {
  $setPrototype(module, ModulePrototype);
}

function setUpMainModule(module) {
  $setPrototype(module, ModulePrototype);
  $defineData(module, 'parent', null, true, false, true);
  $setSlot('mainModule', moduleSystem, module);
}

function makeRequire(path) {
  const require = (specifier) => requireFrom(specifier, path);
  require.resolve = resolveSpecifier;
  require.main = $slot('mainModule', moduleSystem);
  $defineAccessor(require, 'cache', moduleCache, undefined, true, true);
  $defineAccessor(require, 'extensions', moduleExtensions, undefined, true, true);
  return require;
}

function requireFrom(specifier, path) {
  if (typeof specifier !== 'string') throwTypeError();
  const load = $moduleLoader('require', specifier, path);
  if (load !== undefined) return load();
  $cut('unresolved-module', 'a module whose name is computed');
  return loadOrFail();
}

builtin(
  'resolveSpecifier',
  function (specifier, options) {
    if ($anyBoolean()) throw moduleError;
    return $anyString();
  },
  {
    members: {
      paths(specifier) {
        return $either(null, listOfAny($anyString()));
      },
    },
  },
);

function moduleCache() {
  $cut('unmodelled', 'what the program reads from or changes in `require.cache`');
  return unknownObject;
}

function moduleExtensions() {
  $cut('unmodelled', 'the loaders in `require.extensions`');
  return unknownObject;
}

builtin(
  'moduleError',
  { stack: $anyString(), message: $anyString(), code: $anyString() },
  { class: 'Error', prototype: $either(Error.prototype, SyntaxError.prototype), singleton: false },
);

// A module that the analysis cannot load may fail to load when the program runs, too.
function loadOrFail() {
  if ($anyBoolean()) throw moduleError;
  return unknownValue();
}

function importModule(load) {
  const promise = newPromise();
  enqueueJob(() => {
    try {
      resolvePromise(promise, load());
    } catch (error) {
      rejectPromise(promise, error);
    }
  });
  return promise;
}

function failedImport(error) {
  const promise = newPromise();
  rejectPromise(promise, error);
  return promise;
}

// Node 20 still takes the attributes from `assert` if there is no `with`.
function readImportOptions(options) {
  if (options === undefined) return;
  if (!$isObject(options)) throwTypeError();
  let attributes = options.with;
  if (attributes === undefined) attributes = options.assert;
  if (attributes === undefined) return;
  if (!$isObject(attributes)) throwTypeError();
  const names = enumerableNamesOf(attributes);
  for (let index = 0; index < names.length; index++) {
    if (typeof attributes[itemAt(names, index)] !== 'string') throwTypeError();
  }
}

function importWithOptions(load, options) {
  try {
    readImportOptions(options);
  } catch (error) {
    return failedImport(error);
  }
  return importModule(load);
}

function importComputed(specifier, path, options) {
  let load;
  try {
    const text = $toString(specifier);
    readImportOptions(options);
    load = $moduleLoader('import', text, path);
  } catch (error) {
    return failedImport(error);
  }
  if (load !== undefined) return importModule(load);
  $cut('unresolved-module', 'a module whose name is computed');
  return importModule(loadOrFail);
}

// A promise of the namespace of a module whose top level waits.
function namespaceAfter(evaluation, getNamespace) {
  const promise = newPromise();
  awaitValue(
    evaluation,
    () => resolvePromise(promise, getNamespace()),
    (reason) => rejectPromise(promise, reason),
  );
  return promise;
}

function exerciseNamespace(namespace) {
  if ($classOf(namespace) === 'Promise') awaitValue(namespace, exerciseExports, () => {});
  else exerciseExports(namespace);
}

function namespaceOfExports(exports) {
  const namespace = $create('Object', null);
  $defineData(namespace, 'default', exports, false, true, false);
  copyExports(namespace, exports);
  sealNamespace(namespace);
  return namespace;
}

// Adds the names of a module that is not an ES module.
function copyExports(namespace, exports) {
  if (!$isObject(exports)) return;
  const names = enumerableNamesOf(exports);
  for (let index = 0; index < names.length; index++) {
    const name = itemAt(names, index);
    if (name !== 'default' && !$hasOwn(namespace, name))
      $defineData(namespace, name, exports[name], false, true, false);
  }
}

function sealNamespace(namespace) {
  $defineData(namespace, Symbol.toStringTag, 'Module', false, false, false);
  $preventExtensions(namespace);
  $setSlot('getOwn', namespace, describeExport);
  $setSlot('defineOwn', namespace, redefineExport);
  $setSlot('lock', namespace, lockNamespace);
}

// What `require` gives for an ES module with a default export: its namespace once more, with `__esModule`.
function markedAsEsModule(namespace) {
  const marked = $create('Object', null);
  $defineData(marked, '__esModule', true, false, true, false);
  const names = $ownKeys('enumerable', namespace);
  for (let index = 0; index < names.length; index++) {
    const name = itemAt(names, index);
    if ($ownAttribute('isAccessor', namespace, name))
      $defineAccessor(marked, name, $ownAttribute('get', namespace, name), undefined, true, false);
    else $defineData(marked, name, namespace[name], false, true, false);
  }
  sealNamespace(marked);
  return marked;
}

// A namespace is sealed already, and an export cannot be made read-only.
function lockNamespace(namespace, frozen) {
  if (frozen && $ownKeys('enumerable', namespace).length > 0) throwTypeError();
}

// An export looks like a writable data property, although it is kept as a read-only one or as a getter.
function describeExport(namespace, key) {
  if (typeof key === 'symbol' || !$hasOwn(namespace, key)) return ordinaryDescriptor(namespace, key);
  return { value: namespace[key], writable: true, enumerable: true, configurable: false };
}

// Succeeds only if it would change nothing.
function redefineExport(namespace, key, change) {
  const current = describeExport(namespace, key);
  if (current === undefined || !isAllowedChange(current, change)) return false;
  if (current.writable && change.writable === false) return false;
  return !('value' in change) || $sameValue(change.value, current.value);
}

// Listing the names of a namespace fails while one of its bindings is in its dead zone, which takes a cycle.
function guardListing(namespace) {
  $setSlot('enumerableNames', namespace, listAfterReading);
  $setSlot('enumerate', namespace, listAfterReading);
}

function listAfterReading(namespace) {
  const names = $ownKeys('enumerable', namespace);
  for (let index = 0; index < names.length; index++) namespace[itemAt(names, index)];
  return names;
}

// The default import of a CommonJS module, as a compiler has it.
function defaultOfExports(exports) {
  return $isObject(exports) && exports.__esModule ? exports.default : exports;
}

function createImportMeta(url, filename, dirname) {
  const meta = { dirname, filename, resolve: resolveSpecifier, url };
  $setPrototype(meta, null);
  return meta;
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
