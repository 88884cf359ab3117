// AMD. The front end links the calls whose names it can read (frontend/amd/), and these take the rest.

builtin('amdState', {}, { slots: { ready: undefined, shims: undefined } });

builtin(
  'amdDefine',
  function (...args) {
    $cut('unresolved-module', 'an AMD module whose name or dependencies are computed');
    escapeToUnknown(args[$anyIndex()]);
  },
  { members: { amd: { jQuery: true } } },
);

builtin(
  'amdRequire',
  function (...args) {
    escapeToUnknown(args[$anyIndex()]);
    return loadComputedAmdModule();
  },
  {
    members: {
      version: $anyString(),
      config(config) {
        configureAmd(config);
        return amdRequire;
      },
      toUrl(name) {
        return $anyString();
      },
      defined(name) {
        return $anyBoolean();
      },
      specified(name) {
        return $anyBoolean();
      },
      undef(name) {
        $cut('unmodelled', 'that an AMD module is loaded again');
      },
      get s() {
        $cut('unmodelled', 'the inner state of the AMD loader');
        return unknownObject;
      },
    },
  },
);

builtin('AmdModulePrototype', {
  uri: $anyString(),
  config() {
    return { ...$slot('moduleConfigs', amdState)?.[this.id] };
  },
});

function amdRequireFunction() {
  return amdRequire;
}

function anyAmdText() {
  return $anyString();
}

function loadComputedAmdModule() {
  $cut('unresolved-module', 'an AMD module whose name is computed');
  return unknownValue();
}

function configureAmd(config) {
  if (!$isObject(config)) return;
  if (config.shim) $setSlot('shims', amdState, { ...$slot('shims', amdState), ...config.shim });
  if (config.config) $setSlot('moduleConfigs', amdState, { ...$slot('moduleConfigs', amdState), ...config.config });
  const { callback } = config;
  if (typeof callback === 'function') queueTask(() => callWithUnknowns(callback, undefined, unknownValue()));
}

function installAmdLoader() {
  $cut('unmodelled', 'the orders in which the AMD loader may run scripts, other than that of their lists');
  $setSlot('ready', amdState, newPromise());
  const global = $builtin('globalThis');
  if (typeof global.require === 'object') configureAmd(global.require);
  global.define = amdDefine;
  global.require = amdRequire;
  global.requirejs = amdRequire;
}

function startAmdJobs() {
  resolvePromise($slot('ready', amdState), undefined);
}

/** `require([...], callback, onError)`. The scripts arrive once those of the page have run. */
function queueAmdJob(job, onError) {
  if (typeof onError === 'function') queueTask(() => $call(onError, undefined, moduleError));
  awaitValue($slot('ready', amdState), job, job);
}

function setUpAmdModule(module) {
  $setPrototype(module, AmdModulePrototype);
  return module;
}

/** A script without `define` has the value that its shim gives it. */
function finishAmdShim(module, id, exported, dependencies) {
  const init = $slot('shims', amdState)?.[id]?.init;
  module.exports = (typeof init === 'function' && $apply(init, $builtin('globalThis'), dependencies)) || exported;
}
