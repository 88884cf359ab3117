// The ways in which a program loads more code.

/** The code may use the context that it is given. */
function runForeignCode(context) {
  $cut('unknown-source', 'the code that node:vm runs');
  escapeToUnknown(context);
  mayFail();
  return unknownValue();
}

extend(
  'node:vm',
  {
    runInThisContext(code) {
      return runForeignCode(undefined);
    },
    runInContext(code, context) {
      return runForeignCode(context);
    },
    runInNewContext(code, context = undefined) {
      return runForeignCode(context);
    },
    compileFunction(code) {
      runForeignCode(undefined);
      return unknownObject;
    },
    createContext(context = {}) {
      return context;
    },
  },
  { enumerable: true },
);

extend('node:vm.Script.prototype', {
  runInThisContext() {
    return runForeignCode(undefined);
  },
  runInContext(context) {
    return runForeignCode(context);
  },
  runInNewContext(context = undefined) {
    return runForeignCode(context);
  },
});

extend('node:vm.Module.prototype', {
  evaluate() {
    return promiseResolve(runForeignCode(undefined));
  },
});

extend(
  'node:repl',
  {
    start(options = undefined) {
      runForeignCode(options);
      return $builtin('node:repl.REPLServer#');
    },
  },
  { enumerable: true },
);

builtin('node:worker_threads.Worker', function Worker(filename, options = undefined) {
  mayFail();
  if (options?.eval) runForeignCode(undefined);
  else startChild(filename);
  return hostInstance(
    this,
    new.target,
    $builtin('node:worker_threads.Worker'),
    $builtin('node:worker_threads.Worker#'),
  );
});

function startChild(place) {
  if ($anyBoolean()) return;
  try {
    startScript(placeOf(place));
  } catch {
    // An error ends the child, and not its parent.
  }
}

/** The path of Node itself is not known, so any command that is not known may be it. */
function startIfNode(command, args) {
  if ($classOf(args) !== 'Array') return;
  if (command !== 'node' && command !== 'tsx' && command !== 'ts-node' && command !== 'npx') return;
  startArgument(args[0]);
  startArgument(args[1]);
  startArgument(args[2]);
}

function startArgument(argument) {
  if (typeof argument === 'string' && $isKnown(argument)) startCommand('node "' + argument + '"');
}

/** Other programs are no part of the one that is analyzed, unless the line has Node run one of its scripts. */
function startCommand(line) {
  if ($anyBoolean()) return;
  try {
    $moduleLoader('require', line, '(command)')?.();
  } catch {
    // An error ends the child, and not its parent.
  }
}
