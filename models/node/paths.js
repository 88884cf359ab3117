// Paths and files. Paths are folded on constants, since programs compute what they `require` from them.

extend(
  'node:path',
  {
    sep: '/',
    delimiter: ':',
    win32: $builtin('node:path/win32'),

    join(...parts) {
      let joined = '';
      for (let i = 0; i < parts.length; i++) {
        const part = pathArgument(parts[i]);
        if (part !== '') joined = joined === '' ? part : joined + '/' + part;
      }
      return $fold('path.normalize', joined);
    },
    resolve(...parts) {
      let joined = '.';
      for (let i = 0; i < parts.length; i++) {
        const part = pathArgument(parts[i]);
        joined = $fold('path.isAbsolute', part) ? part : joined + '/' + part;
      }
      return $fold('path.resolve', joined);
    },
    normalize(path) {
      return $fold('path.normalize', pathArgument(path));
    },
    relative(from, to) {
      return $fold('path.relative', pathArgument(from), pathArgument(to));
    },
    isAbsolute(path) {
      return $fold('path.isAbsolute', pathArgument(path));
    },
    dirname(path) {
      return $fold('path.dirname', pathArgument(path));
    },
    basename(path, suffix = undefined) {
      return $fold('path.basename', pathArgument(path), suffix === undefined ? '' : pathArgument(suffix));
    },
    extname(path) {
      return $fold('path.extname', pathArgument(path));
    },
  },
  { enumerable: true },
);

function pathArgument(path) {
  if (typeof path !== 'string') refuse(path);
  return path;
}

/** The path that a path or a `file:` URL names. */
function pathOfPlace(place) {
  return $fold('url.toPath', placeOf(place));
}

extend(
  'node:url',
  {
    fileURLToPath(url) {
      if (!$isKnown(url)) mayFail();
      return pathOfPlace(url);
    },
  },
  { enumerable: true },
);

extend(
  'node:fs',
  {
    readFileSync(path, options = undefined) {
      watchModule($builtin('node:fs'));
      mayFail();
      return fileContents(options);
    },
    readFile(path, options, callback = undefined) {
      const done = callback ?? options;
      if (typeof done !== 'function') refuse(done);
      const store = storeForSignal(options);
      watchModule($builtin('node:fs'));
      queueTask(() => ($anyBoolean() ? done(store ? failureOf(store) : hostError) : done(null, fileContents(options))));
    },
  },
  { enumerable: true },
);

extend(
  'node:fs/promises',
  {
    readFile(path, options = undefined) {
      return hostPromise(() => fileContents(options), storeForSignal(options));
    },
  },
  { enumerable: true },
);

function fileContents(options) {
  const encoding = $isObject(options) ? options.encoding : options;
  if ($isObject(options)) options.flag;
  return encoding ? $anyString() : $builtin('Buffer#');
}
