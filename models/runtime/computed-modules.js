// Code that is loaded by a name that is not known, through a hook, or on another thread.

// What a module of an unknown name gives stays unknown. But some modules are likely to be meant.
function orGuessedModule(exports, load) {
  return exports === unknownObject && $anyBoolean() ? load() : exports;
}

// A program that lists a folder may go on to load what it finds there.
function noteListedFolder(place) {
  noteFolder(place);
  if (!$isKnown(place)) $slot('listGuessed', moduleSystem)?.();
}

// A path that depends on the working folder is not known, but the front end has a guess.
function noteGuessedPath(path) {
  $setSlot(
    'listGuessed',
    moduleSystem,
    $either(() => noteFolder(path), $slot('listGuessed', moduleSystem)),
  );
}

function noteFolder(place) {
  if ($anyBoolean()) return;
  try {
    const folder = placeOf(place);
    const forRequire = $moduleLoader('require', folder, '(listed)');
    const forImport = $moduleLoader('import', folder, '(listed)');
    if (forRequire !== undefined)
      $setSlot('listedForRequire', moduleSystem, $either(forRequire, $slot('listedForRequire', moduleSystem)));
    if (forImport !== undefined)
      $setSlot('listedForImport', moduleSystem, $either(forImport, $slot('listedForImport', moduleSystem)));
  } catch {
    // Its name is only partly known.
  }
}

function moduleCache() {
  $cut('unmodelled', 'what the program reads from or changes in `require.cache`');
  // An entry may be deleted, so that its module runs again, or replaced by a stand-in.
  if ($anyBoolean()) $moduleLoader('require', 'all', '(forgotten)')?.();
  queueTask(() => escapeToUnknown(anyOwnValue(moduleTable)?.exports));
  return moduleTable;
}

builtin('moduleTable', {}, { other: $either(undefined, otherModule), prototype: null });

builtin(
  'moduleLoaders',
  { '.js': loadByEnding, '.json': loadByEnding, '.node': loadByEnding },
  { prototype: null, enumerable: true },
);

function loadByEnding(module, filename) {
  if ($anyBoolean()) throw moduleError;
  module._compile($anyString(), filename);
}

// Whoever asks for the table may put a loader into it, which then runs for modules that are loaded without it here.
function moduleExtensions() {
  $cut('unmodelled', 'what the loaders in `require.extensions` change');
  queueTask(() => {
    const loader = $withoutBuiltins(moduleLoaders[$anyString()]);
    if (typeof loader === 'function') escapeToUnknown(loadWithHook(loader, $anyString()));
  });
  return moduleLoaders;
}

function loaderOfEnding(ending) {
  return moduleLoaders[ending];
}

function loadWithHook(loader, filename) {
  const module = { id: filename, filename, exports: {}, loaded: false };
  setUpModule(module);
  $call(loader, moduleLoaders, module, filename);
  return module.exports;
}

// A hook of the program's may know where the module is.
function loadMissing(specifier) {
  const redirect = $slot('redirect', moduleSystem);
  return redirect === undefined || $anyBoolean() ? loadOrFail() : redirect(specifier);
}

// A URL of which the front end knows the file, for as long as the program leaves its path alone.
function urlOfFile(url, href) {
  if (!$isObject(url)) return url;
  const located = $create('Object', url);
  $setSlot('fileUrl', located, href);
  $defineAccessor(located, 'href', textOfUrl, changeUrl, false, true);
  $defineAccessor(located, 'pathname', textOfUrl, changeUrl, false, true);
  return located;
}

function textOfUrl() {
  return $anyString();
}

function changeUrl(text) {
  readText(text);
  $setSlot('fileUrl', this, $anyString());
}

/** The path or the `file:` URL that a string or a URL holds. */
function placeOf(value) {
  if (typeof value === 'string') return value;
  return $hasSlot('fileUrl', value) ? $slot('fileUrl', value) : $anyString();
}

// Runs the main script of a child process or a worker. It may as well not have begun, so its parent loses nothing.
function startScript(place) {
  $cut('unmodelled', 'that a worker or a child process has globals and modules of its own');
  const start = $moduleLoader('require', place, '(started)');
  if (start === undefined) $cut('unresolved-module', 'a script whose name is computed');
  const chosen = start ?? $slot('namedScript', moduleSystem);
  if (chosen !== undefined) chosen();
}
