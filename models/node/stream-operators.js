// The methods that make a stream, or a promise, of the chunks of another.

extend(
  'node:stream.Readable.prototype',
  {
    map(callback, options = undefined) {
      return derivedStream(this, options, async (stream, chunk) =>
        stream.push(await callback(chunk, operatorContext())),
      );
    },
    filter(callback, options = undefined) {
      return derivedStream(
        this,
        options,
        async (stream, chunk) => (await callback(chunk, operatorContext())) && stream.push(chunk),
      );
    },
    flatMap(callback, options = undefined) {
      return derivedStream(this, options, async (stream, chunk) =>
        drainInto(stream, await callback(chunk, operatorContext())),
      );
    },
    take(count, options = undefined) {
      mayConvert(count);
      return derivedStream(this, options, async (stream, chunk) => stream.push(chunk));
    },
    drop: $builtin('node:stream.Readable.prototype.take'),
    asIndexedPairs(options = undefined) {
      return derivedStream(this, options, async (stream, chunk) => stream.push([$anyIndex(), chunk]));
    },

    async toArray(options = undefined) {
      const chunks = [];
      await visitChunks(this, options, (chunk) => $addAnywhere(chunks, chunk));
      return chunks;
    },
    forEach(callback, options = undefined) {
      return visitChunks(this, options, (chunk) => callback(chunk, operatorContext()));
    },
    async some(callback, options = undefined) {
      await visitChunks(this, options, (chunk) => callback(chunk, operatorContext()));
      return $anyBoolean();
    },
    every: $builtin('node:stream.Readable.prototype.some'),
    async find(callback, options = undefined) {
      await visitChunks(this, options, (chunk) => callback(chunk, operatorContext()));
      return $anyBoolean() ? undefined : streamChunk(this);
    },
    async reduce(callback, initial = undefined, options = undefined) {
      let total = initial;
      await visitChunks(this, options, async (chunk) => {
        total = total === undefined && $anyBoolean() ? chunk : await callback(total, chunk, operatorContext());
      });
      return total;
    },
  },
  { enumerable: true },
);

function operatorContext() {
  return { signal: $builtin('AbortSignal#') };
}

async function visitChunks(source, options, visit) {
  watchSignalOption(source, options);
  for await (const chunk of iterateStream(source)) await visit(chunk);
}

function derivedStream(source, options, handOn) {
  const stream = newReadable(undefined);
  queueTask(() =>
    awaitValue(
      visitChunks(source, options, (chunk) => handOn(stream, chunk)),
      ignoreWrite,
      failureRecorder(stream),
    ),
  );
  return stream;
}
