// Writable streams, those that go both ways, and pipelines.

builtin('node:stream.Writable', function Writable(options = undefined) {
  const stream = newStream(this, new.target, $builtin('node:stream.Writable'), options);
  startWriting(stream, options);
  return stream;
});

function startWriting(stream, options) {
  adoptHook(stream, options, 'write', '_write');
  adoptHook(stream, options, 'writev', '_writev');
  adoptHook(stream, options, 'final', '_final');
}

extend(
  'node:stream.Writable.prototype',
  {
    _writableState: unknownDataObject,
    _write(chunk, encoding, callback) {},
    _destroy: $builtin('node:stream.Readable.prototype._destroy'),
    destroy: $builtin('node:stream.Readable.prototype.destroy'),

    write(chunk, encoding = undefined, callback = undefined) {
      mayFail();
      writeChunk(this, chunk);
      callWhenFlushed(this, $either(encoding, callback));
      return $anyBoolean();
    },

    end(chunk = undefined, encoding = undefined, callback = undefined) {
      if (chunk !== undefined && chunk !== null && typeof chunk !== 'function') writeChunk(this, chunk);
      const finish = () => callIfFunction(this._final, this, failureRecorder(this));
      if ($anyBoolean()) finish();
      queueTask(finish);
      callWhenFlushed(this, $either(chunk, encoding, callback));
      return this;
    },
  },
  { enumerable: true },
);

/** The stream takes the chunk at once, or when those before it are done. */
function writeChunk(stream, value) {
  const deliver = () => {
    const chunk = asChunk(value);
    const encoding = $anyString();
    if ($anyBoolean()) stream._write(chunk, encoding, failureRecorder(stream));
    else callIfFunction(stream._writev, stream, hostArray({ chunk, encoding }), failureRecorder(stream));
  };
  if ($anyBoolean()) deliver();
  queueTask(deliver);
}

function callWhenFlushed(stream, callback) {
  if (typeof callback === 'function') queueTask(() => callback($either(undefined, null, streamFailure(stream))));
}

builtin(
  'node:stream.Duplex',
  function Duplex(options = undefined) {
    return newDuplex(this, new.target, $builtin('node:stream.Duplex'), options);
  },
  { prototype: $builtin('node:stream.Readable') },
);

function newDuplex(receiver, newTarget, constructor, options) {
  const stream = newStream(receiver, newTarget, constructor, options);
  startReading(stream, options);
  startWriting(stream, options);
  return stream;
}

extend(
  'node:stream.Duplex.prototype',
  {
    _writableState: unknownDataObject,
    _write: $builtin('node:stream.Writable.prototype._write'),
    _final: undefined,
    write: $builtin('node:stream.Writable.prototype.write'),
    end: $builtin('node:stream.Writable.prototype.end'),
  },
  { enumerable: true, prototype: $builtin('node:stream.Readable.prototype') },
);

extend('node:stream.Writable.prototype', { _final: undefined });

extend('node:stream.Writable', {
  [Symbol.hasInstance](value) {
    if (!$isObject(value)) return false;
    if (this === $builtin('node:stream.Writable') && value instanceof $builtin('node:stream.Duplex')) return true;
    return $call($builtin('Object.prototype.isPrototypeOf'), this.prototype, value);
  },
});

builtin('node:stream.Transform', function Transform(options = undefined) {
  return newTransform(this, new.target, $builtin('node:stream.Transform'), options);
});

builtin('node:stream.PassThrough', function PassThrough(options = undefined) {
  return newTransform(this, new.target, $builtin('node:stream.PassThrough'), options);
});

function newTransform(receiver, newTarget, constructor, options) {
  const stream = newDuplex(receiver, newTarget, constructor, options);
  adoptHook(stream, options, 'transform', '_transform');
  adoptHook(stream, options, 'flush', '_flush');
  return stream;
}

/** The callback of `_transform` and `_flush`. */
function outputRecorder(stream) {
  return (error, chunk) => {
    recordFailure(stream, error);
    if (chunk !== undefined && chunk !== null) stream.push(chunk);
  };
}

extend(
  'node:stream.Transform.prototype',
  {
    _transform(chunk, encoding, callback) {},
    _flush: undefined,
    _write(chunk, encoding, callback) {
      this._transform(chunk, encoding, outputRecorder(this));
    },
    _final(callback) {
      callIfFunction(this._flush, this, outputRecorder(this));
    },
  },
  { enumerable: true },
);

extend(
  'node:stream.PassThrough.prototype',
  {
    _transform(chunk, encoding, callback) {
      callback(null, chunk);
    },
  },
  { enumerable: true },
);

extend(
  'node:stream',
  {
    pipeline(...stages) {
      const callback = stages[stages.length - 1];
      stages.length--;
      const last = connectStages(stages);
      queueTask(() => callback($either(undefined, streamFailure(last)), $slot('chunk', last)));
      return last;
    },
  },
  { enumerable: true },
);

extend(
  'node:stream/promises',
  {
    pipeline(...stages) {
      const last = connectStages(stages);
      return hostPromise(() => $slot('chunk', last));
    },
  },
  { enumerable: true },
);

/** Gives the stream of the last stage. */
function connectStages(args) {
  const stages = $classOf(args[0]) === 'Array' && args.length === 1 ? args[0] : args;
  let previous;
  for (let i = 0; i < stages.length; i++) {
    const stage = stages[i];
    if (typeof stage === 'function') previous = stageResult(stage(previous, unknownDataObject));
    else if (previous === undefined) previous = stageResult(stage);
    else if (typeof stage.write === 'function') previous = previous.pipe(stage);
  }
  return previous;
}

function stageResult(result) {
  if (typeof result.pipe === 'function') return result;
  return readableFrom(typeof result.then === 'function' ? [result] : result);
}
