// Timers. Clearing one is ignored.

extend(
  'node:timers',
  {
    setTimeout(callback, delay = 0, ...args) {
      return scheduleTimer($builtin('{Timeout}'), callback, delay, args);
    },
    setInterval(callback, delay = 0, ...args) {
      return scheduleTimer($builtin('{Timeout}'), callback, delay, args);
    },
    setImmediate(callback, ...args) {
      return scheduleTimer($builtin('{Immediate}'), callback, 0, args);
    },
    clearTimeout(timer) {},
    clearInterval(timer) {},
    clearImmediate(timer) {},
  },
  { enumerable: true },
);

extend('node:timers.setTimeout', {}, { slots: { promisified: $builtin('node:timers/promises.setTimeout') } });

extend('node:timers.setImmediate', {}, { slots: { promisified: $builtin('node:timers/promises.setImmediate') } });

function scheduleTimer(timer, callback, delay, args) {
  if (typeof callback !== 'function') refuse(callback);
  mayConvert(delay);
  queueTask(() => $apply(callback, timer, args));
  return timer;
}

extend(
  'node:timers/promises',
  {
    setTimeout(delay = 0, value = undefined, options = undefined) {
      mayConvert(delay);
      return hostPromise(() => value, storeForSignal(options));
    },
    setImmediate(value = undefined, options = undefined) {
      return hostPromise(() => value, storeForSignal(options));
    },
    setInterval(delay = 0, value = undefined, options = undefined) {
      mayConvert(delay);
      return hostAsyncIterator(() => value, storeForSignal(options));
    },
  },
  { enumerable: true },
);
