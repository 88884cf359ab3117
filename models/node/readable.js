// Readable streams. The slot `chunk` gathers all that has been pushed, and `failure` every error.

builtin('node:stream', function Stream(options = undefined) {
  const stream = new.target === undefined ? this : $create('Object', prototypeForSubclass(new.target));
  if ($isObject(stream)) initializeEmitter(stream, options);
  return new.target === undefined ? undefined : stream;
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
        return readableFrom(source, options);
      },
    },
  },
);

function newStream(receiver, newTarget, constructor, options) {
  // `Writable.call(this)` also sets up an object that inherits from `Duplex`.
  const isBorrowed = newTarget === undefined && receiver instanceof $builtin('node:stream');
  const stream = isBorrowed ? receiver : objectUnderConstruction(receiver, newTarget, constructor);
  initializeEmitter(stream, options);
  $setSlot('emits', stream, emitStreamEvent);
  watchSignalOption(stream, options);
  readStreamOptions(options);
  adoptHook(stream, options, 'construct', '_construct');
  adoptHook(stream, options, 'destroy', '_destroy');
  queueTask(() => {
    // A stream destroys itself when it is done or has failed.
    if ($anyBoolean())
      runHook(stream, () => stream._destroy($either(null, streamFailure(stream)), failureRecorder(stream)));
    else if ($anyBoolean()) runHook(stream, () => callOverride(stream._construct, stream, failureRecorder(stream)));
    else callStreamOverrides(stream);
  });
  return stream;
}

function readStreamOptions(options) {
  if (!$isObject(options)) return;
  const { objectMode, highWaterMark, encoding, autoDestroy, emitClose, defaultEncoding, decodeStrings } = options;
  mayConvert($either(objectMode, highWaterMark, encoding, autoDestroy, emitClose, defaultEncoding, decodeStrings));
}

/** What a hook throws, or rejects with, may become the stream's error. */
function runHook(stream, run) {
  try {
    const result = run();
    if ($classOf(result) === 'Promise') awaitValue(result, ignoreWrite, failureRecorder(stream));
  } catch (error) {
    keepFailure(stream, error);
    if ($anyBoolean()) throw error;
  }
}

/** The methods of a stream that Node calls on its own. */
function callStreamOverrides(stream) {
  const { pause, resume, read, cork, uncork, end, unpipe, isPaused } = stream;
  if ($anyBoolean()) callOverride($either(pause, resume, cork, uncork, end, unpipe, isPaused), stream);
  else if ($anyBoolean()) callOverride(read, stream, $either(undefined, $anyIndex()));
  else if ($anyBoolean()) callOverride(stream.destroy, stream, $either(undefined, streamFailure(stream)));
  else if ($anyBoolean()) callOverride(stream.push, stream, null);
  else callEmitterOverrides(stream);
}

function adoptHook(stream, options, option, method) {
  const hook = $isObject(options) ? options[option] : undefined;
  if (typeof hook === 'function') stream[method] = hook;
}

function startReading(stream, options) {
  adoptHook(stream, options, 'read', '_read');
  queueTask(() => runHook(stream, () => stream._read($anyIndex())));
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
  if ($slot('hasBlankChunk', stream) && $anyBoolean()) return undefined;
  return $slot('chunk', stream) ?? $either();
}

/** Outside object mode, text and bytes are converted, split and joined. */
function asChunk(value) {
  return typeof value === 'string' || $classOf(value) === 'TypedArray' ? $either(value, hostChunk()) : value;
}

function pushChunk(stream, value) {
  if (value === null || $anyBoolean()) return;
  if (value === undefined) $setSlot('hasBlankChunk', stream, true);
  else $setSlot('chunk', stream, asChunk(value));
}

/** Any error of the stream. One of the host's also fails with those of its API. */
function streamFailure(stream) {
  const emits = $slot('emits', stream);
  if (emits === undefined || emits === emitStreamEvent) return failureOf(stream);
  return emits('error', (error) => error, stream);
}

/** The callback that a hook such as `_write` gets. */
function failureRecorder(stream) {
  return (error) => keepFailure(stream, error);
}

function destroyStream(stream, error, callback) {
  keepFailure(stream, error);
  if ($anyBoolean()) runHook(stream, () => stream._destroy(error || null, failureRecorder(stream)));
  callWhenFlushed(stream, callback);
  return stream;
}

/** A flowing stream hands the chunk on at once. */
function pushAndEmit(stream, chunk) {
  pushChunk(stream, chunk);
  if (chunk !== null && $anyBoolean()) stream.emit('data', asChunk(chunk));
}

extend(
  'node:stream.prototype',
  {
    pipe(destination, options = undefined) {
      if ($isObject(options)) options.end;
      this.on('data', (chunk) => destination.write(chunk));
      this.on('end', () => destination.end());
      destination.emit('pipe', this);
      queueTask(() => {
        if ($anyBoolean()) destination.emit('unpipe', this, unknownDataObject);
        else if ($anyBoolean()) callOverride(destination.destroy, destination);
        else callEmitterOverrides(destination);
      });
      return destination;
    },
  },
  { enumerable: true },
);

extend(
  'node:stream.Readable.prototype',
  {
    _readableState: unknownDataObject,
    _construct: undefined,
    _read(size) {},
    _destroy(error, callback) {
      callback(error);
    },
    destroy(error = undefined, callback = undefined) {
      return destroyStream(this, error, callback);
    },
    get errored() {
      return $either(null, streamFailure(this));
    },
    unpipe(destination = undefined) {
      emitAtOnce(this, 'pause');
      if ($isObject(destination) && $anyBoolean()) destination.emit('unpipe', this, unknownDataObject);
      return this;
    },
    wrap(source) {
      source.on('data', (chunk) => this.push(chunk));
      source.on('end', () => this.push(null));
      source.on('error', (error) => this.destroy(error));
      queueTask(() => callOverride($either(source.pause, source.resume), source));
      lendMethods(source, this);
      return this;
    },
    push(chunk, encoding = undefined) {
      pushAndEmit(this, chunk);
      return $anyBoolean();
    },
    unshift(chunk, encoding = undefined) {
      pushAndEmit(this, chunk);
    },
    read(size = undefined) {
      if ($anyBoolean()) runHook(this, () => this._read($anyIndex()));
      if ($anyBoolean()) return null;
      const chunk = streamChunk(this);
      this.emit('data', chunk);
      return chunk;
    },
    iterator(options = undefined) {
      return iterateStream(this);
    },
    [Symbol.asyncIterator]: $builtin('node:stream.Readable.prototype.iterator'),
  },
  { enumerable: true },
);

/** A wrapper has the methods of the old stream that it lacks itself. */
function lendMethods(source, wrapper) {
  const keys = $ownKeys('enumerable', source);
  for (let i = 0; i < keys.length; i++) {
    const key = $split(keys[i]);
    const method = source[key];
    if (wrapper[key] === undefined && typeof method === 'function')
      wrapper[key] = (...args) => $apply(method, source, args);
  }
}

/** A store that has the errors of the stream, those that the program emits on it included. */
function failuresOf(stream) {
  if ($slot('emits', stream) === undefined) stream.on('error', failureRecorder(stream));
  else if ($slot('emits', stream) !== emitStreamEvent) queueTask(() => keepFailure(stream, streamFailure(stream)));
  return stream;
}

function iterateStream(stream) {
  const iterator = hostAsyncIterator(() => streamChunk(stream), failuresOf(stream));
  // The first step reads at once, and leaving the loop destroys the stream.
  const { next, return: close } = iterator;
  iterator.next = () => {
    if ($anyBoolean()) $runJob(() => runHook(stream, () => callOverride(stream._read, stream, $anyIndex())));
    return next();
  };
  iterator.throw = (error) => {
    keepFailure(stream, error);
    return close();
  };
  return iterator;
}

function newReadable(options) {
  return new ($builtin('node:stream.Readable'))(options);
}

function readableFrom(source, options = undefined) {
  const stream = newReadable(options);
  if (typeof source === 'string' || $classOf(source) === 'TypedArray') pushChunk(stream, source);
  else queueTask(() => drainInto(stream, source));
  return stream;
}

/** A stream that is destroyed closes its source, or throws its error into it. */
async function drainInto(stream, source) {
  try {
    const iterator = $call(source[Symbol.asyncIterator] ?? source[Symbol.iterator], source);
    while ($anyBoolean()) {
      const { done, value } = await iterator.next();
      if (!done) stream.push(await value);
    }
    if (typeof iterator.throw === 'function' && $anyBoolean()) await iterator.throw(streamFailure(stream));
    if (typeof iterator.return === 'function') await iterator.return();
  } catch (error) {
    keepFailure(stream, error);
  }
}
