// Pipelines, and the functions that make one kind of stream of another.

extend(
  'node:stream',
  {
    pipeline(...stages) {
      const callback = stages[stages.length - 1];
      stages.length--;
      const store = $create('Object', null);
      const last = connectStages(store, stages);
      queueTask(() => callback($either(undefined, failureOf(store)), $slot('kept', store)));
      return last;
    },
    compose(...stages) {
      return composeStages(stages);
    },
    finished(stream, options, callback = undefined) {
      const done = callback ?? options;
      const store = outcomeOf(stream, options);
      queueTask(() => $call(done, stream, $either(undefined, failureOf(store))));
      return plainHostFunction;
    },
    addAbortSignal(signal, stream) {
      watchSignal(isNodeStream(stream) ? stream : $builtin('kept:web streams'), signal);
      return stream;
    },
    destroy(stream, error = undefined) {
      stream.destroy(error ?? hostError);
    },
    duplexPair(options = undefined) {
      const first = newDuplexOf({ write: (chunk) => second.push(chunk) });
      const second = newDuplexOf({ write: (chunk) => first.push(chunk) });
      return [first, second];
    },
  },
  { enumerable: true },
);

extend('node:stream.prototype', {
  compose(stage, options = undefined) {
    const stream = composeStages([this, stage]);
    watchSignalOption(stream, options);
    return stream;
  },
});

extend(
  'node:stream/promises',
  {
    pipeline(...stages) {
      const store = $create('Object', null);
      connectStages(store, stages);
      return hostPromise(() => $slot('kept', store), store);
    },
    finished(stream, options = undefined) {
      return hostPromise(() => undefined, outcomeOf(stream, options));
    },
  },
  { enumerable: true },
);

function isNodeStream(value) {
  return typeof value.on === 'function';
}

/** The store of the errors that the stream ends with. */
function outcomeOf(stream, options) {
  const store = isNodeStream(stream) ? failuresOf(stream) : $builtin('kept:web streams');
  watchSignalOption(store, options);
  if (isNodeStream(stream)) queueTask(() => callEmitterOverrides(stream));
  return store;
}

/** Gives the stream of the last stage. The store gets the errors of all stages, and the result of a last function. */
function connectStages(store, args) {
  const stages = $classOf(args[0]) === 'Array' && args.length === 1 ? args[0] : args;
  let previous;
  for (let i = 0; i < stages.length; i++) {
    const stage = stages[i];
    if (typeof stage === 'function') previous = runStage(store, stage, previous);
    else if (previous === undefined) previous = duplexFrom(stage);
    else if (isSink(stage)) previous = pipeInto(previous, duplexFrom(stage));
    else if (!watchSignalOption(store, stage)) keepOutcome(store, stage);
    if (previous !== undefined) shareFailures(store, previous);
  }
  return previous;
}

function isSink(stage) {
  return $isObject(stage) && (isNodeStream(stage) || stage.writable !== undefined || stage.getWriter !== undefined);
}

function pipeInto(source, destination) {
  source.pipe(destination);
  return destination;
}

function runStage(store, stage, source) {
  const result = source === undefined ? stage(operatorContext()) : stage(source, operatorContext());
  if ($isObject(result) && typeof result.then === 'function') keepOutcome(store, result);
  return duplexFrom(result);
}

/** A stage that fails destroys all the others. */
function shareFailures(store, stream) {
  failuresOf(stream);
  queueTask(() => {
    keepFailure(store, failureOf(stream));
    keepFailure(stream, failureOf(store));
    if ($slot('emits', stream) === undefined) callOverride(stream.destroy, stream, failureOf(store));
  });
}

function newDuplexOf(options) {
  return new ($builtin('node:stream.Duplex'))(options);
}

/** A stream that writes to `input` and reads from `output`. Either may be missing. */
function joinEnds(input, output) {
  const stream = newDuplexOf({
    write: (chunk) => callIfFunction(input?.write, input, chunk),
    final: () => callIfFunction(input?.end, input),
  });
  if (input !== undefined) shareFailures(stream, input);
  if (output === undefined) return stream;
  shareFailures(stream, output);
  output.on('data', (chunk) => stream.push(chunk));
  return stream;
}

function composeStages(stages) {
  const store = $create('Object', null);
  const first = duplexFrom(stages[0]);
  stages[0] = first;
  const stream = joinEnds(first, connectStages(store, stages));
  shareFailures(store, stream);
  return stream;
}

/** A stream of Node's for all that `Duplex.from` takes. */
function duplexFrom(source) {
  if (typeof source === 'function') {
    const input = new ($builtin('node:stream.PassThrough'))();
    return joinEnds(input, readableFromResult(source(iterateStream(input), operatorContext())));
  }
  if (!$isObject(source)) return readableFrom(source);
  if (isNodeStream(source)) return source;
  if (source.getWriter !== undefined) return writableFromWeb(source);
  if (source.getReader !== undefined || (source.readable === undefined && source.writable === undefined))
    return readableFromResult(source);
  return joinEnds(source.writable && endOfPair(source.writable), source.readable && endOfPair(source.readable));
}

function endOfPair(end) {
  if (isNodeStream(end)) return end;
  return end.getWriter === undefined ? readableFrom(end) : writableFromWeb(end);
}

function readableFromResult(result) {
  if (!$isObject(result)) return readableFrom(result);
  if (typeof result.arrayBuffer === 'function') return readableFrom(hostChunk());
  return readableFrom(typeof result.then === 'function' ? [result] : result);
}

// What goes through a web stream is in the store of all web streams, from which their hooks and readers get it.
function writableFromWeb(web) {
  const store = $builtin('kept:web streams');
  const stream = newDuplexOf({ write: (chunk) => keep(store, chunk) });
  shareFailures(store, stream);
  return stream;
}

function bridgeToWeb(stream) {
  const store = $builtin('kept:web streams');
  shareFailures(store, stream);
  if (typeof stream.read === 'function') stream.on('data', (chunk) => keep(store, chunk));
  if (typeof stream.write === 'function') queueTask(() => ($anyBoolean() ? stream.write(kept(store)) : stream.end()));
  return { readable: $builtin('ReadableStream#'), writable: $builtin('WritableStream#') };
}

extend(
  'node:stream.Readable',
  {
    fromWeb(web, options = undefined) {
      const stream = readableFrom(web, options);
      shareFailures($builtin('kept:web streams'), stream);
      return stream;
    },
    toWeb(stream, options = undefined) {
      queueTask(() => callOverride(options?.strategy?.size, undefined, streamChunk(stream)));
      return bridgeToWeb(stream).readable;
    },
    wrap(source, options = undefined) {
      return newReadable(options).wrap(source);
    },
  },
  { enumerable: true },
);

extend(
  'node:stream.Writable',
  {
    fromWeb(web, options = undefined) {
      return writableFromWeb(web);
    },
    toWeb(stream) {
      return bridgeToWeb(stream).writable;
    },
  },
  { enumerable: true },
);

extend(
  'node:stream.Duplex',
  {
    from(source) {
      const stream = duplexFrom(source);
      return $either(stream, joinEnds(stream, stream));
    },
    fromWeb(pair, options = undefined) {
      return duplexFrom(pair);
    },
    toWeb(stream) {
      return bridgeToWeb(stream);
    },
  },
  { enumerable: true },
);
