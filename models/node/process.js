// The process, its timers and its globals.

extend(
  'node:process',
  {
    [Symbol.toStringTag]: 'process',

    nextTick(callback, ...args) {
      if (typeof callback !== 'function') throwTypeError();
      queueTick(() => $apply(callback, undefined, args));
    },

    exit(code = undefined) {
      emitEvent($builtin('node:process'), 'exit', [$anyNumber()]);
      $either();
    },
    abort() {
      $either();
    },

    dlopen(module, filename) {
      $cut('native-addon', 'the addon that is opened');
      module.exports = unknownObject;
    },
    binding: unknownObject,
    getBuiltinModule(name) {
      return makeRequire('/')(name);
    },
  },
  { enumerable: true, slots: { listeners: processListeners } },
);

builtin('processListeners', {}, { prototype: null });

/** Without a listener the error ends the process. */
function reportUncaught(error) {
  if (!emitEvent($builtin('node:process'), 'uncaughtException', [error, $anyString()])) throw error;
}

extend(
  'hostError',
  {
    code: optional($anyString()),
    errno: optional($anyNumber()),
    syscall: optional($anyString()),
    path: optional($anyString()),
  },
  { enumerable: true },
);

extend('globalThis', { [Symbol.toStringTag]: readonly('global') });

extend(
  'node:timers',
  {
    setTimeout(callback, delay = 0, ...args) {
      return scheduleTimer($builtin('{Timeout}'), callback, args);
    },
    setInterval(callback, delay = 0, ...args) {
      return scheduleTimer($builtin('{Timeout}'), callback, args);
    },
    setImmediate(callback, ...args) {
      return scheduleTimer($builtin('{Immediate}'), callback, args);
    },
    clearTimeout(timer) {},
    clearInterval(timer) {},
    clearImmediate(timer) {},
  },
  { enumerable: true },
);

// The declarations call this module's value its default export.
extend('node:cluster', {}, { prototype: $builtin('{Cluster}') });

extend('node:timers.setTimeout', {}, { slots: { promisified: $builtin('node:timers/promises.setTimeout') } });

extend('node:timers.setImmediate', {}, { slots: { promisified: $builtin('node:timers/promises.setImmediate') } });

function scheduleTimer(timer, callback, args) {
  if (typeof callback !== 'function') throwTypeError();
  queueTask(() => $apply(callback, timer, args));
  return timer;
}

extend(
  'node:timers/promises',
  {
    setTimeout(delay = 0, value = undefined) {
      return hostPromise(() => value);
    },
    setImmediate(value = undefined) {
      return hostPromise(() => value);
    },
    setInterval(delay = 0, value = undefined) {
      return hostAsyncIterator(() => value);
    },
  },
  { enumerable: true },
);
