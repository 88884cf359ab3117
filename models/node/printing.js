// Formatting, inspecting and the console, all of which let an object say how it is printed.

extend('printer', {}, { slots: { inspect: runInspector } });

extend(
  'node:util',
  {
    format(...args) {
      formatArguments(args);
      return $anyString();
    },
    formatWithOptions(options, ...args) {
      formatArguments(args);
      if (options.getters) readDeeply(args[$anyIndex()]);
      return $anyString();
    },
    inspect(value, options = undefined) {
      inspectValue(value);
      if (!$isObject(options)) return $anyString();
      if (options.getters) readDeeply(value);
      callOverride($either(options.sorted, options.stylize), options, $anyString(), $anyString());
      return $anyString();
    },
  },
  { enumerable: true },
);

extend('node:util.inspect', {
  get custom() {
    return symbolFor('nodejs.util.inspect.custom');
  },
});

function inspectValue(value) {
  const object = $withoutBuiltins(value);
  if (!$isObject(object)) return;
  $either(object[Symbol.toStringTag], object.constructor?.name);
  if ($classOf(object) === 'Error') $either(object.stack, object.name, object.message, object.cause, object.errors);
  // Most programs never make the symbol.
  if (symbolRegistry['nodejs.util.inspect.custom'] !== undefined) forEachPart(object, anyStoredPart, runInspector);
}

/** What an inspector returns is printed in turn. */
function runInspector(object) {
  const custom = symbolRegistry['nodejs.util.inspect.custom'];
  if (custom === undefined) return;
  for (let shown = object; $isObject(shown) && $anyBoolean();) {
    const inspector = shown[custom];
    if (typeof inspector !== 'function') return;
    const result = $withoutBuiltins(
      $call(inspector, shown, $anyNumber(), inspectOptions, $builtin('node:util.inspect')),
    );
    shown = $isObject(result) ? $either(result, anyStoredPart(result)) : undefined;
  }
}

builtin(
  'inspectOptions',
  {
    stylize(text, style) {
      return $anyString();
    },
  },
  { singleton: false, prototype: unknownDataObject },
);

function formatArguments(args) {
  const value = args[$anyIndex()];
  if (!$isObject(value)) return;
  if ($anyBoolean()) inspectValue(value);
  const format = args[0];
  if (typeof format !== 'string' || !$fold('util.hasDirective', format) || $anyBoolean()) return;
  if ($fold('util.hasJsonDirective', format) && $anyBoolean()) readDeeply(value);
  else mayConvert(value);
}

function writeToConsole() {
  const { stdout, stderr } = $builtin('node:process');
  const write = $withoutBuiltins($either(stdout?.write, stderr?.write));
  if (typeof write === 'function' && $anyBoolean())
    $call(write, $either(stdout, stderr), $anyString(), plainHostFunction);
}

extend(
  'node:console',
  {
    log(...args) {
      formatArguments(args);
      writeToConsole();
    },
    info: $builtin('node:console.log'),
    debug: $builtin('node:console.log'),
    error(...args) {
      formatArguments(args);
      writeToConsole();
    },
    warn: $builtin('node:console.error'),
  },
  { enumerable: true },
);
