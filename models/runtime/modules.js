// What the loaders of modules need. The loaders themselves are made by the front end, one for each module.

builtin('moduleSystem', {}, { slots: { mainModule: undefined } });

builtin('ModulePrototype', {
  require: requireOfModule,
  get children() {
    return listOfAny(otherModule);
  },
  get paths() {
    return listOfAny($anyString());
  },
  parent: otherModule,
  _compile: compileModule,
});

function requireOfModule(specifier) {
  return requireComputed(specifier, this.filename);
}

function compileModule(text, filename) {
  $cut('unknown-source', 'the code that is compiled as a module');
  this.exports = loadOrFail();
}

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
      return $either(unknownValue(), $slot('mainModule', moduleSystem)?.exports);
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
  const require = (specifier) => requireComputed(specifier, path);
  require.resolve = (specifier, options = undefined) => {
    const folder = options?.paths?.[0];
    const isPlain = folder === undefined || options.paths.length === 1;
    return isPlain
      ? resolveFrom(specifier, folder === undefined ? path : folder + '/', '(path from)')
      : resolveSpecifier();
  };
  require.resolve.paths = resolveSpecifier.paths;
  require.main = $slot('mainModule', moduleSystem);
  $defineAccessor(require, 'cache', moduleCache, undefined, true, true);
  $defineAccessor(require, 'extensions', moduleExtensions, undefined, true, true);
  return require;
}

function resolveFrom(specifier, place, request) {
  const isKnown = typeof specifier === 'string' && $isKnown(specifier) && $isKnown(place);
  const resolve = isKnown ? $moduleLoader('require', specifier, request + place) : undefined;
  return resolve === undefined ? resolveSpecifier() : resolve();
}

function requireComputed(specifier, path) {
  const exports = requireFrom(specifier, path);
  const listed = $slot('listedForRequire', moduleSystem);
  return listed === undefined || $isKnown(specifier) ? exports : orGuessedModule(exports, listed);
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

function importComputed(specifier, path, guess, options) {
  let load;
  try {
    const text = $hasSlot('fileUrl', specifier) ? $slot('fileUrl', specifier) : $toString(specifier);
    readImportOptions(options);
    load = $moduleLoader('import', text, path);
  } catch (error) {
    return failedImport(error);
  }
  if (load !== undefined) return importModule(load);
  $cut('unresolved-module', 'a module whose name is computed');
  return importModule($either(guess, $slot('listedForImport', moduleSystem), undefined) ?? loadOrFail);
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

// Node passes on only the names that it can see in the text. With `isPlain`, that is all of them.
function namespaceOfExports(exports, byDefault, isPlain) {
  const namespace = $create('Object', null);
  $defineData(namespace, 'default', byDefault, false, true, false);
  if (isPlain || $anyBoolean()) copyExports(namespace, exports);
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

// The same where tools differ.
function anyDefaultOf(exports) {
  return $isObject(exports) && exports.__esModule ? $either(exports.default, exports) : exports;
}

function createPageImportMeta() {
  const meta = { resolve: resolveSpecifier, url: $anyString() };
  $setPrototype(meta, null);
  return meta;
}

function createImportMeta(url, filename, dirname) {
  const meta = { dirname, filename, resolve: (specifier) => resolveFrom(specifier, filename, '(url from)'), url };
  $setPrototype(meta, null);
  return meta;
}
