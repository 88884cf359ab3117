// The process and its globals.

extend(
  'node:process',
  {
    [Symbol.toStringTag]: 'process',

    nextTick(callback, ...args) {
      if (typeof callback !== 'function') refuse(callback);
      queueTick(() => $apply(callback, undefined, args));
    },

    exit(code = undefined) {
      const process = $builtin('node:process');
      process.emit('exit', $anyNumber());
      // The process goes on if the program has replaced what ends it.
      const end = $withoutBuiltins(process.reallyExit);
      if (typeof end !== 'function') $either();
      $call(end, process, $anyNumber());
    },
    reallyExit(code = undefined) {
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
  { enumerable: true, slots: { listeners: processListeners, emits: emitProcessEvent } },
);

extend('{ProcessEnv}', {}, { slots: { watcher: mayConvert } });

builtin('processListeners', {}, { prototype: null });

// Node may call the methods of the process and of its output at any time.
extend('eventLoop', {}, { slots: { task: callProcessOverrides } });

function callProcessOverrides() {
  const process = $builtin('node:process');
  const { stdout, stderr } = process;
  if ($anyBoolean()) callEmitterOverrides(process);
  else if ($anyBoolean()) callOverride(process.nextTick, process, plainHostFunction, unknownDataObject);
  else if ($anyBoolean()) callOverride(process.emitWarning, process, $either($anyString(), hostError), $anyString());
  else if ($anyBoolean()) callOverride($either(process.cwd, process._kill), process, $anyNumber(), $anyNumber());
  else callOverride($either(stdout?.write, stderr?.write), $builtin('node:tty.WriteStream#'), $anyString());
}

extend('globalThis', { [Symbol.toStringTag]: readonly('global') });

// The declarations call this module's value its default export.
extend(
  'node:cluster',
  {},
  {
    prototype: $builtin('{Cluster}'),
    slots: { emits: $builtin('{Cluster}[emits]'), listeners: $builtin('{Cluster}[listeners]') },
  },
);

// The standard streams are terminals only if they are not redirected.
extend(
  'node:tty.WriteStream#',
  {},
  { prototype: $either($builtin('node:tty.WriteStream.prototype'), $builtin('node:net.Socket.prototype')) },
);
extend(
  'node:tty.ReadStream#',
  {},
  {
    prototype: $either(
      $builtin('node:tty.ReadStream.prototype'),
      $builtin('node:net.Socket.prototype'),
      $builtin('node:fs.ReadStream.prototype'),
    ),
  },
);
