// node:module, and the hooks with which a program changes how modules are loaded.
// A `require` of a literal goes straight to its module. So a hook is called apart, with any name, and makes a cut.

builtin(
  'node:module',
  function Module(id = '', parent = undefined) {
    const module = { id, path: $anyString(), exports: {}, filename: null, loaded: false, parent };
    setUpModule(module);
    return module;
  },
  {
    enumerable: true,
    members: {
      prototype: ModulePrototype,
      Module: $builtin('node:module'),
      _load: loadModule,
      _resolveFilename: resolveFilename,
      _findPath: unknownObject,
      _nodeModulePaths: listModuleFolders,
      _resolveLookupPaths: listModuleFolders,
      get _cache() {
        return moduleCache();
      },
      get _extensions() {
        return moduleExtensions();
      },
      createRequire(place) {
        return makeRequire(placeOf(place));
      },
      register(specifier, parent = undefined, options = undefined) {
        $cut('unmodelled', 'what the module hooks that are registered change');
        const base = $isObject(parent) && !$hasSlot('fileUrl', parent) ? parent.parentURL : parent;
        if ($anyBoolean()) loadHooks(placeOf(specifier), placeOf(base ?? '/'));
      },
      registerHooks: optional(registerHooks),
    },
  },
);

extend('ModulePrototype', {
  get constructor() {
    lookOutForHooks();
    return $builtin('node:module');
  },
  load: unknownObject,
});

extend('node:process', {
  get mainModule() {
    return $slot('mainModule', moduleSystem);
  },
  set mainModule(module) {
    $setSlot('mainModule', moduleSystem, module);
  },
});

function loadModule(request, parent = undefined) {
  return requireComputed(request, parent?.filename ?? '/');
}

function resolveFilename(request) {
  if ($anyBoolean()) throw moduleError;
  // What a hook has made of a name that was not found is loaded next, so it need not be resolved here.
  return $slot('isRedirecting', moduleSystem) ? request : $anyString();
}

function listModuleFolders() {
  return listOfAny($anyString());
}

// Only a program that has asked for this module can set a hook.
function lookOutForHooks() {
  if ($slot('isWatched', moduleSystem)) return;
  $setSlot('isWatched', moduleSystem, true);
  const Module = $builtin('node:module');
  watchForHook(Module, '_load', loadModule);
  watchForHook(Module, '_resolveFilename', resolveFilename);
  watchForHook(ModulePrototype, 'require', requireOfModule);
  // A hook may also be defined rather than assigned, or take the place of a lesser step.
  queueTask(() => {
    noteHook($either(Module._load, Module._resolveFilename, Module._findPath, Module._nodeModulePaths, Module.wrap));
    noteHook($either(ModulePrototype.require, ModulePrototype.load, ModulePrototype._compile));
  });
}

function watchForHook(owner, name, original) {
  let current = original;
  const set = function (hook) {
    if (this === owner) current = hook;
    else $defineData(this, name, hook, true, true, true);
    noteHook(hook);
  };
  $defineAccessor(owner, name, () => current, set, true, true);
}

function noteHook(value) {
  const hook = $withoutBuiltins(value);
  if (typeof hook !== 'function') return;
  $cut('unmodelled', 'what a hook changes in how modules are loaded');
  $setSlot('redirect', moduleSystem, redirectByHooks);
  const call = () => escapeToUnknown(callWithUnknowns(hook, hookedModule, $anyString()));
  while ($anyBoolean()) call();
  queueTask(call);
}

// The module on whose behalf a hook is called.
builtin(
  'hookedModule',
  { id: $anyString(), filename: $anyString(), exports: unknownObject },
  { prototype: otherModule, singleton: false },
);

/** Asks the hooks for a module that has no file under that name. */
function redirectByHooks(specifier) {
  const Module = $builtin('node:module');
  const parent = { id: '/', filename: '/' };
  setUpModule(parent);
  $setSlot('redirect', moduleSystem, undefined);
  $setSlot('isRedirecting', moduleSystem, true);
  try {
    if ($anyBoolean()) return parent.require(specifier);
    if ($anyBoolean()) return Module._load(specifier, parent, false);
    return requireComputed(Module._resolveFilename(specifier, parent, false), '/');
  } finally {
    $setSlot('isRedirecting', moduleSystem, false);
    $setSlot('redirect', moduleSystem, redirectByHooks);
  }
}

/** The module runs on a thread of its own, where Node calls what it exports. */
function loadHooks(specifier, parentPath) {
  try {
    const load = $moduleLoader('import', specifier, parentPath);
    if (load !== undefined) awaitValue(load(), callHooks, () => {});
  } catch {
    // Nothing is registered then.
  }
}

function callHooks(hooks) {
  queueTask(() => escapeToUnknown(callWithUnknowns(anyHookOf(hooks), undefined, unknownValue())));
}

function anyHookOf(hooks) {
  return $either(hooks.initialize, hooks.resolve, hooks.load, hooks.globalPreload);
}

function registerHooks(hooks) {
  $cut('unmodelled', 'what the module hooks that are registered change');
  while ($anyBoolean()) callWithUnknowns(anyHookOf(hooks), undefined, unknownValue());
  callHooks(hooks);
  return { deregister() {} };
}
