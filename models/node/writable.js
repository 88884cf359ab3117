// Writable streams, and those that go both ways.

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
    _construct: undefined,
    _final: undefined,
    _writev: null,
    _write(chunk, encoding, callback) {},
    get errored() {
      return $either(null, streamFailure(this));
    },
    _destroy: $builtin('node:stream.Readable.prototype._destroy'),
    destroy: $builtin('node:stream.Readable.prototype.destroy'),

    cork() {
      $setSlot('wasCorked', this, true);
    },
    uncork() {
      flushWrites(this);
    },

    write(chunk, encoding = undefined, callback = undefined) {
      mayFail();
      mayRefuse(encoding);
      writeChunk(this, chunk);
      callWhenFlushed(this, $either(encoding, callback));
      return $anyBoolean();
    },

    end(chunk = undefined, encoding = undefined, callback = undefined) {
      if (chunk !== undefined && chunk !== null && typeof chunk !== 'function') writeChunk(this, chunk);
      const finish = () => runHook(this, () => callIfFunction(this._final, this, failureRecorder(this)));
      mayRefuse(encoding);
      flushWrites(this);
      emitAtOnce(this, 'prefinish');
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
    if ($anyBoolean()) return stream._write(chunk, encoding, failureRecorder(stream));
    callOverride(stream._writev, stream, hostArray({ chunk, encoding }), failureRecorder(stream));
  };
  const job = () => runHook(stream, deliver);
  if ($anyBoolean()) job();
  // `uncork` and `end` flush what has been held back.
  if ($anyBoolean()) $setSlot('heldWrite', stream, job);
  queueTask(job);
}

function flushWrites(stream) {
  const job = $slot('heldWrite', stream);
  if (job !== undefined && $slot('wasCorked', stream)) while ($anyBoolean()) $runJob(job);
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
    _writev: null,
    write: $builtin('node:stream.Writable.prototype.write'),
    cork: $builtin('node:stream.Writable.prototype.cork'),
    uncork: $builtin('node:stream.Writable.prototype.uncork'),
    end: $builtin('node:stream.Writable.prototype.end'),
  },
  { enumerable: true, prototype: $builtin('node:stream.Readable.prototype') },
);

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
    keepFailure(stream, error);
    if (chunk !== undefined && chunk !== null) stream.push(chunk);
  };
}

extend(
  'node:stream.Transform.prototype',
  {
    _transform(chunk, encoding, callback) {},
    _flush: $either(undefined, plainHostFunction),
    _write(chunk, encoding, callback) {
      this._transform(chunk, encoding, outputRecorder(this));
    },
    _final(callback) {
      callOverride(this._flush, this, outputRecorder(this));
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
