// A module's code is not analyzed: making an instance is a cut, at which its imports escape to unknown code.
global(
  'WebAssembly',
  {
    compile(bytes) {
      return wasmPromise(newWasmModule());
    },
    compileStreaming(response) {
      return wasmPromise(newWasmModule());
    },
    validate(bytes) {
      return $anyBoolean();
    },
    instantiate(source, imports = undefined) {
      const instance = newWasmInstance($builtin('WebAssembly.Instance.prototype'), imports);
      return wasmPromise($classOf(source) === 'WebAssembly.Module' ? instance : { module: newWasmModule(), instance });
    },
    instantiateStreaming(response, imports = undefined) {
      const instance = newWasmInstance($builtin('WebAssembly.Instance.prototype'), imports);
      return wasmPromise({ module: newWasmModule(), instance });
    },
  },
  { enumerable: true },
);

extend('WebAssembly', {
  Module: WebAssembly.Module,
  Instance: WebAssembly.Instance,
  Table: WebAssembly.Table,
  Memory: WebAssembly.Memory,
  Global: WebAssembly.Global,
  Tag: WebAssembly.Tag,
  Exception: WebAssembly.Exception,
  CompileError: WebAssembly.CompileError,
  LinkError: WebAssembly.LinkError,
  RuntimeError: WebAssembly.RuntimeError,
  [Symbol.toStringTag]: readonly('WebAssembly'),
});

function wasmFailure() {
  const prototype = $either(
    $builtin('WebAssembly.CompileError.prototype'),
    $builtin('WebAssembly.LinkError.prototype'),
    $builtin('WebAssembly.RuntimeError.prototype'),
  );
  return $either(newError(prototype, $anyString(), undefined), thrownTypeError, thrownRangeError);
}

function mayFailInWasm(result) {
  if ($anyBoolean()) throw wasmFailure();
  return result;
}

function wasmPromise(value) {
  const promise = newPromise();
  if ($anyBoolean()) fulfillPromise(promise, value);
  else rejectPromise(promise, wasmFailure());
  return promise;
}

function newWasmModule() {
  return $create('WebAssembly.Module', $builtin('WebAssembly.Module.prototype'));
}

function newWasmInstance(prototype, imports) {
  $cut('unknown-code', 'the code of a WebAssembly module');
  escapeToUnknown(imports);
  return $create('WebAssembly.Instance', prototype);
}

// What is put into a table, a global or an exception can be read by any module.
function newWasmStore(prototype, content) {
  escapeToUnknown(content);
  return mayFailInWasm($create('Object', prototype));
}

function wasmContent() {
  $cut('unknown-code', 'a value held by WebAssembly');
  return mayFailInWasm(unknownValue());
}

builtin(
  'WebAssembly.Module',
  function Module(bytes) {
    return mayFailInWasm(
      $create('WebAssembly.Module', prototypeFor(new.target, $builtin('WebAssembly.Module.prototype'))),
    );
  },
  {
    callable: false,
    enumerable: true,
    members: {
      imports(module) {
        return listOfAny({ module: $anyString(), name: $anyString(), kind: $anyString() });
      },
      exports(module) {
        return listOfAny({ name: $anyString(), kind: $anyString() });
      },
      customSections(module, name) {
        return listOfAny(unknownArrayBuffer);
      },
    },
  },
);

builtin('WebAssembly.Module.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Module') });

builtin(
  'WebAssembly.Instance',
  function Instance(module, imports = undefined) {
    return mayFailInWasm(
      newWasmInstance(prototypeFor(new.target, $builtin('WebAssembly.Instance.prototype')), imports),
    );
  },
  { callable: false },
);

builtin('WebAssembly.Instance.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Instance') });

extend(
  'WebAssembly.Instance.prototype',
  {
    get exports() {
      return unknownValue();
    },
  },
  { enumerable: true },
);

builtin(
  'WebAssembly.Table',
  function Table(settings, initial = undefined) {
    return newWasmStore(prototypeFor(new.target, $builtin('WebAssembly.Table.prototype')), initial);
  },
  { callable: false },
);

builtin('WebAssembly.Table.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Table') });

extend(
  'WebAssembly.Table.prototype',
  {
    get length() {
      return $anyIndex();
    },
    grow(count, initial = undefined) {
      escapeToUnknown(initial);
      return mayFailInWasm($anyIndex());
    },
    set(index, value = undefined) {
      escapeToUnknown(value);
      mayFailInWasm(undefined);
    },
    get(index) {
      return wasmContent();
    },
  },
  { enumerable: true },
);

builtin(
  'WebAssembly.Memory',
  function Memory(settings) {
    return newWasmStore(prototypeFor(new.target, $builtin('WebAssembly.Memory.prototype')), undefined);
  },
  { callable: false },
);

builtin('WebAssembly.Memory.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Memory') });

extend(
  'WebAssembly.Memory.prototype',
  {
    grow(pages) {
      return mayFailInWasm($anyIndex());
    },
    get buffer() {
      return unknownArrayBuffer;
    },
  },
  { enumerable: true },
);

builtin(
  'WebAssembly.Global',
  function Global(settings, initial = undefined) {
    return newWasmStore(prototypeFor(new.target, $builtin('WebAssembly.Global.prototype')), initial);
  },
  { callable: false },
);

builtin('WebAssembly.Global.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Global') });

extend(
  'WebAssembly.Global.prototype',
  {
    valueOf() {
      return wasmContent();
    },
    get value() {
      return wasmContent();
    },
    set value(value) {
      escapeToUnknown(value);
      mayFailInWasm(undefined);
    },
  },
  { enumerable: true },
);

builtin(
  'WebAssembly.Tag',
  function Tag(settings) {
    return newWasmStore(prototypeFor(new.target, $builtin('WebAssembly.Tag.prototype')), undefined);
  },
  { callable: false },
);

builtin('WebAssembly.Tag.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Tag') });

builtin(
  'WebAssembly.Exception',
  function Exception(tag, payload = undefined) {
    return newWasmStore(prototypeFor(new.target, $builtin('WebAssembly.Exception.prototype')), payload);
  },
  { callable: false },
);

builtin('WebAssembly.Exception.prototype', { [Symbol.toStringTag]: readonly('WebAssembly.Exception') });

extend(
  'WebAssembly.Exception.prototype',
  {
    getArg(tag, index) {
      return wasmContent();
    },
    is(tag) {
      return $anyBoolean();
    },
  },
  { enumerable: true },
);

builtin(
  'WebAssembly.CompileError',
  function CompileError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('WebAssembly.CompileError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('WebAssembly.CompileError.prototype', { name: 'CompileError', message: '' }, { prototype: Error.prototype });

builtin(
  'WebAssembly.LinkError',
  function LinkError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('WebAssembly.LinkError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('WebAssembly.LinkError.prototype', { name: 'LinkError', message: '' }, { prototype: Error.prototype });

builtin(
  'WebAssembly.RuntimeError',
  function RuntimeError(message, options = undefined) {
    return newError(prototypeFor(new.target, $builtin('WebAssembly.RuntimeError.prototype')), message, options);
  },
  { prototype: Error },
);

builtin('WebAssembly.RuntimeError.prototype', { name: 'RuntimeError', message: '' }, { prototype: Error.prototype });
