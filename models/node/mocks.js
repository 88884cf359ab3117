// The mocks of node:test. A mock may run any implementation that it has ever had, and its list has any call in any place.

extend(
  '{MockTracker}',
  {
    fn(original = undefined, implementation = undefined, options = undefined) {
      return newMock(original, implementation);
    },
    method(object, key, implementation = undefined, options = undefined) {
      const settings = $either(implementation, options);
      if ($isObject(settings) && (settings.getter || settings.setter)) return mockAccessor(object, key, implementation);
      const original = object[key];
      const mock = newMock(original, implementation);
      // The original comes back when the mock is restored, which may be at any time.
      $defineData(object, key, $either(mock, original), true, $anyBoolean(), true);
      return mock;
    },
    getter(object, key, implementation = undefined, options = undefined) {
      return mockAccessor(object, key, implementation);
    },
    setter(object, key, implementation = undefined, options = undefined) {
      return mockAccessor(object, key, implementation);
    },
    property(object, key, value = undefined) {
      $defineData(object, key, $either(value, object[key]), true, $anyBoolean(), true);
      return unknownObject;
    },
    module(specifier, options = undefined) {
      $cut('unmodelled', 'the module that is mocked');
      escapeToUnknown(options?.namedExports);
      escapeToUnknown(options?.defaultExport);
      return $builtin('{MockModuleContext}');
    },
  },
  { enumerable: true },
);

function mockAccessor(object, key, implementation) {
  const getter = $call($builtin('Object.prototype.__lookupGetter__'), object, key);
  const setter = $call($builtin('Object.prototype.__lookupSetter__'), object, key);
  const mock = newMock($either(getter, setter), implementation);
  $defineAccessor(object, key, $either(getter, mock), $either(setter, mock), $anyBoolean(), true);
  return mock;
}

function newMock(original, implementation) {
  const calls = [];
  const implement = (callee) => {
    if (typeof callee === 'function' && $anyBoolean()) $setSlot('implementation', calls, callee);
  };
  const mock = function (...args) {
    const callee = $either(original, $slot('implementation', calls));
    let result, error;
    try {
      if (typeof callee !== 'function') return undefined;
      return (result = new.target === undefined ? $apply(callee, this, args) : $construct(callee, args, callee));
    } catch (thrown) {
      throw (error = thrown);
    } finally {
      const target = new.target && callee;
      $addAnywhere(calls, { arguments: args, result, error, stack: hostError, target, this: target ? result : this });
    }
  };
  implement(implementation);
  if (typeof original === 'function') $setPrototype(mock, original);
  $defineData(mock, 'prototype', original?.prototype, true, false, false);
  const context = {
    calls,
    callCount: () => $anyIndex(),
    mockImplementation: implement,
    mockImplementationOnce: implement,
    resetCalls: () => $addAnywhere(calls, undefined),
    restore: ignoreWrite,
  };
  $defineData(mock, 'mock', context, true, false, true);
  return mock;
}

/** Mocked time runs the timers that are due before `tick` returns. */
function runTasksNow() {
  while ($anyBoolean()) {
    const task = $slot('task', eventLoop);
    if (task !== undefined) $runJob(task);
  }
}
