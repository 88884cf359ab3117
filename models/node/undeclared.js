// Members that Node has and that packages use, but that the declarations leave out.

builtin('node:url.Url', function Url() {
  return fillLegacyUrl(objectUnderConstruction(this, new.target, $builtin('node:url.Url')), null, null);
});

builtin(
  'node:url.Url.prototype',
  {
    format: $builtin('node:url.format'),
    resolve: $builtin('node:url.resolve'),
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
    compose: unknownObject,
    destroy: unknownObject,
  },
  { enumerable: true },
);

extend('node:http.Agent.prototype', { addRequest: unknownObject, createSocket: unknownObject }, { enumerable: true });

extend('node:net', { Stream: $builtin('node:net.Socket') }, { enumerable: true });

extend('node:vm', { createScript: unknownObject }, { enumerable: true });
