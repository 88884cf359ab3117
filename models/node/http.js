// What the declarations of node:http leave out.

extend(
  'node:http',
  {
    // Frameworks define a method for each.
    METHODS: [
      'ACL',
      'BIND',
      'CHECKOUT',
      'CONNECT',
      'COPY',
      'DELETE',
      'GET',
      'HEAD',
      'LINK',
      'LOCK',
      'M-SEARCH',
      'MERGE',
      'MKACTIVITY',
      'MKCALENDAR',
      'MKCOL',
      'MOVE',
      'NOTIFY',
      'OPTIONS',
      'PATCH',
      'POST',
      'PROPFIND',
      'PROPPATCH',
      'PURGE',
      'PUT',
      'QUERY',
      'REBIND',
      'REPORT',
      'SEARCH',
      'SOURCE',
      'SUBSCRIBE',
      'TRACE',
      'UNBIND',
      'UNLINK',
      'UNLOCK',
      'UNSUBSCRIBE',
    ],
  },
  { enumerable: true },
);

extend(
  'node:http.OutgoingMessage.prototype',
  {
    _header: $either(null, $anyString()),
    _implicitHeader() {},

    getHeader(name) {
      mayFail();
      return $either(undefined, $anyNumber(), $anyString(), hostArray($anyString()), $slot('header', this));
    },

    write(chunk, encoding = undefined, callback = undefined) {
      sendMessagePart(this, $either(encoding, callback));
      return $anyBoolean();
    },
    end(chunk = undefined, encoding = undefined, callback = undefined) {
      sendMessagePart(this, $either(chunk, encoding, callback));
      return this;
    },
  },
  { enumerable: true },
);

/** A header's value comes back as it was given. */
function keepHeader(message, value) {
  if ($isObject(value) && $isObject(message) && $anyBoolean()) $setSlot('header', message, value);
}

function setHeadersOneByOne(message) {
  if (!$isObject(message)) return;
  const method = $withoutBuiltins($either(message.setHeader, message.appendHeader));
  if (typeof method === 'function')
    while ($anyBoolean()) $runJob(() => $call(method, message, $anyString(), $anyString()));
}

function sendMessagePart(message, callback) {
  mayFail();
  mayRefuse(callback);
  if ($anyBoolean()) message._implicitHeader();
  callWhenFlushed(message, callback);
}

extend(
  'node:http.ServerResponse.prototype',
  {
    // Middleware replaces `writeHead` to learn when the headers are sent.
    _implicitHeader() {
      this.writeHead(this.statusCode);
    },
    writeHeader: $builtin('node:http.ServerResponse.prototype.writeHead'),
  },
  { enumerable: true },
);
