// Members that the declarations leave out, and that packages use too often to leave them unknown.

builtin('node:url.Url', function Url() {
  return fillLegacyUrl(objectUnderConstruction(this, new.target, $builtin('node:url.Url')), null, null);
});

builtin(
  'node:url.Url.prototype',
  {
    format: $builtin('node:url.format'),
    resolve: $builtin('node:url.resolve'),
    resolveObject: unknownObject,
    parseHost: plainHostFunction,
    parse(text, parsesQuery = false) {
      mayFail();
      const part = $either($anyString(), null);
      return fillLegacyUrl(this, part, parsesQuery ? unknownDataObject : part);
    },
  },
  { enumerable: true },
);

function fillLegacyUrl(url, part, query) {
  url.protocol = part;
  url.slashes = part && true;
  url.auth = url.host = url.port = url.hostname = url.hash = url.search = part;
  url.query = query;
  url.pathname = url.path = url.href = part;
  return url;
}

extend(
  'node:url',
  {
    Url: $builtin('node:url.Url'),
    parse(text, parsesQuery = false) {
      const url = $create('Object', $builtin('node:url.Url.prototype'));
      return $call($builtin('node:url.Url.prototype.parse'), url, text, parsesQuery);
    },
  },
  { enumerable: true },
);

extend('node:fs', { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 }, { enumerable: true });

extend(
  'node:stream',
  {
    isDestroyed: $builtin('node:stream.isErrored'),
    isDisturbed: $builtin('node:stream.isErrored'),
    isWritable: $builtin('node:stream.isErrored'),
  },
  { enumerable: true },
);

extend('node:http.ClientRequest.prototype', {
  agent: $either(undefined, $builtin('node:http.Agent#'), $builtin('node:https.Agent#')),
});

// A file handle is an emitter, of `close` alone.
extend(
  '{FileHandle}',
  {},
  { prototype: $builtin('node:events.prototype'), slots: { emits: $builtin('node:events#[emits]') } },
);

extend('globalThis', { navigator: optional($builtin('navigator')) }, { enumerable: true });

builtin('navigator', {
  hardwareConcurrency: $anyIndex(),
  language: $anyString(),
  languages: unknownDataArray,
  platform: $anyString(),
  userAgent: $anyString(),
  locks: optional(unknownObject),
});

extend('ModulePrototype', { isPreloading: $anyBoolean() });
