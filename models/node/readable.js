// Readable streams. The slot `chunk` gathers all that has been pushed, and `failure` every error.

builtin('node:stream', function Stream(options = undefined) {
  if (new.target === undefined) return;
  return $create('Object', prototypeForSubclass(new.target));
});

builtin(
  'node:stream.Readable',
  function Readable(options = undefined) {
    const stream = newStream(this, new.target, $builtin('node:stream.Readable'), options);
    startReading(stream, options);
    return stream;
  },
  {
    enumerable: true,
    members: {
      from(source, options = undefined) {
        return readableFrom(source);
      },
    },
  },
);

function newStream(receiver, newTarget, constructor, options) {
  // `Writable.call(this)` also sets up an object that inherits from `Duplex`.
  const isBorrowed = newTarget === undefined && receiver instanceof $builtin('node:stream');
  const stream = isBorrowed ? receiver : objectUnderConstruction(receiver, newTarget, constructor);
  $setSlot('emits', stream, emitStreamEvent);
  adoptHook(stream, options, 'construct', '_construct');
  adoptHook(stream, options, 'destroy', '_destroy');
  queueTask(() => {
    // A stream destroys itself when it is done or has failed.
    if ($anyBoolean()) stream._destroy($either(null, streamFailure(stream)), failureRecorder(stream));
    else callIfFunction(stream._construct, stream, failureRecorder(stream));
  });
  return stream;
}

function adoptHook(stream, options, option, method) {
  const hook = $isObject(options) ? options[option] : undefined;
  if (typeof hook === 'function') stream[method] = hook;
}

function startReading(stream, options) {
  adoptHook(stream, options, 'read', '_read');
  queueTask(() => stream._read($anyIndex()));
}

/** The events of a stream that the program has made. */
function emitStreamEvent(event, listener, stream) {
  switch (event) {
    case 'data':
      return $call(listener, stream, streamChunk(stream));
    case 'error':
      return $call(listener, stream, streamFailure(stream));
    case 'close':
    case 'drain':
    case 'end':
    case 'finish':
    case 'pause':
    case 'prefinish':
    case 'readable':
    case 'resume':
      return $call(listener, stream);
  }
}

function hostChunk() {
  return $either($builtin('Buffer#'), $anyString());
}

/** Any chunk of the stream. If there is none, the path ends. */
function streamChunk(stream) {
  if ($slot('emits', stream) !== emitStreamEvent && $anyBoolean()) return hostChunk();
  return $slot('chunk', stream) ?? $either();
}

/** Outside object mode, text and bytes are converted, split and joined. */
function asChunk(value) {
  return typeof value === 'string' || $classOf(value) === 'TypedArray' ? $either(value, hostChunk()) : value;
}

function pushChunk(stream, value) {
  if (value !== undefined && value !== null) $setSlot('chunk', stream, $either($slot('chunk', stream), asChunk(value)));
}

function streamFailure(stream) {
  return $either(hostError, $slot('failure', stream) ?? hostError);
}

function recordFailure(stream, error) {
  if (error) $setSlot('failure', stream, $either($slot('failure', stream), error));
}

/** The callback that a hook such as `_write` gets. */
function failureRecorder(stream) {
  return (error) => recordFailure(stream, error);
}

function destroyStream(stream, error) {
  recordFailure(stream, error);
  if ($anyBoolean()) stream._destroy(error || null, failureRecorder(stream));
  return stream;
}

/** A flowing stream hands the chunk on at once. */
function pushAndEmit(stream, chunk) {
  pushChunk(stream, chunk);
  if (chunk !== undefined && chunk !== null && $anyBoolean()) emitEvent(stream, 'data', [asChunk(chunk)]);
}

extend(
  'node:stream.prototype',
  {
    pipe(destination, options = undefined) {
      this.on('data', (chunk) => destination.write(chunk));
      this.on('end', () => destination.end());
      destination.emit('pipe', this);
      return destination;
    },
  },
  { enumerable: true },
);

extend(
  'node:stream.Readable.prototype',
  {
    _readableState: unknownDataObject,
    _read(size) {},
    _destroy(error, callback) {
      callback(error);
    },
    destroy(error = undefined) {
      return destroyStream(this, error);
    },
    push(chunk, encoding = undefined) {
      pushAndEmit(this, chunk);
      return $anyBoolean();
    },
    unshift(chunk, encoding = undefined) {
      pushAndEmit(this, chunk);
    },
    read(size = undefined) {
      if ($anyBoolean()) this._read($anyIndex());
      if ($anyBoolean()) return null;
      const chunk = streamChunk(this);
      emitEvent(this, 'data', [chunk]);
      return chunk;
    },
    iterator(options = undefined) {
      return hostAsyncIterator(() => streamChunk(this));
    },
    [Symbol.asyncIterator]: $builtin('node:stream.Readable.prototype.iterator'),

    toArray(options = undefined) {
      return hostPromise(() => ($anyBoolean() ? [] : hostArray(streamChunk(this))));
    },
    forEach(callback, options = undefined) {
      queueTask(() => callback(streamChunk(this), unknownDataObject));
      return hostPromise(() => undefined);
    },
    map(callback, options = undefined) {
      const mapped = new ($builtin('node:stream.Readable'))();
      queueTask(() =>
        awaitValue(
          callback(streamChunk(this), unknownDataObject),
          (value) => pushChunk(mapped, value),
          failureRecorder(mapped),
        ),
      );
      return mapped;
    },
    filter(callback, options = undefined) {
      queueTask(() => callback(streamChunk(this), unknownDataObject));
      return streamOfSameChunks(this);
    },
    take(count, options = undefined) {
      return streamOfSameChunks(this);
    },
    drop(count, options = undefined) {
      return streamOfSameChunks(this);
    },
  },
  { enumerable: true },
);

function streamOfSameChunks(source) {
  const stream = new ($builtin('node:stream.Readable'))();
  queueTask(() => pushChunk(stream, streamChunk(source)));
  return stream;
}

function readableFrom(source) {
  const stream = new ($builtin('node:stream.Readable'))();
  if (typeof source === 'string' || $classOf(source) === 'TypedArray') pushChunk(stream, source);
  else queueTask(() => drainInto(stream, source));
  return stream;
}

async function drainInto(stream, source) {
  try {
    for await (const chunk of source) pushChunk(stream, chunk);
  } catch (error) {
    recordFailure(stream, error);
  }
}
