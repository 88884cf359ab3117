// Ports between the realms of an extension. Each end keeps what its peer has posted.

builtin('OwnPort', {
  postMessage(message) {
    mayFail();
    const box = boxed(message);
    if ($anyBoolean()) $setSlot('inbox', $slot('peer', this), box);
  },
  disconnect() {},
  error: $either(undefined, null, hostError),
});

builtin('OwnPortEvent', {
  removeListener(listener) {},
  hasListener(listener) {
    return $anyBoolean();
  },
  hasListeners() {
    return $anyBoolean();
  },
});

builtin(
  'OwnPort.onMessage',
  {
    addListener(listener) {
      const port = $slot('port', this);
      queueTask(() => {
        const message = received($slot('inbox', port), $slot('isOpenToAnyone', port) || hasUnknownParts());
        callIfFunction(listener, undefined, message, port);
      });
    },
  },
  { prototype: OwnPortEvent },
);

builtin(
  'OwnPort.onDisconnect',
  {
    addListener(listener) {
      const port = $slot('port', this);
      queueTask(() => callIfFunction(listener, undefined, port));
    },
  },
  { prototype: OwnPortEvent },
);

/** Both ends are complete before either escapes. */
function connectAlong(route, options, mayLeaveExtension) {
  mayFail();
  const name = $isObject(options) ? (options.name ?? '') : '';
  const near = $create('Object', OwnPort);
  const far = $create('Object', OwnPort);
  setUpPort(near, far, name, mayLeaveExtension);
  setUpPort(far, near, name, false);
  $defineData(far, 'sender', $builtin('{runtime.MessageSender}'), true, true, true);
  if ($anyBoolean()) $setSlot('connection', route, far);
  return near;
}

function setUpPort(port, peer, name, isOpenToAnyone) {
  const onMessage = $create('Object', $builtin('OwnPort.onMessage'));
  const onDisconnect = $create('Object', $builtin('OwnPort.onDisconnect'));
  $setSlot('port', onMessage, port);
  $setSlot('port', onDisconnect, port);
  $setSlot('peer', port, peer);
  $setSlot('isOpenToAnyone', port, isOpenToAnyone);
  $defineData(port, 'name', name, true, true, true);
  $defineData(port, 'onMessage', onMessage, true, true, true);
  $defineData(port, 'onDisconnect', onDisconnect, true, true, true);
}

extend(
  'chrome.runtime',
  {
    // The id of an extension may come first.
    connect(first = undefined, second = undefined) {
      return connectAlong(routeToExtension, $isObject(first) ? first : second, typeof first === 'string');
    },
  },
  { enumerable: true },
);

builtin(
  'chrome.tabs.connect',
  function (tabId, options = undefined) {
    return connectAlong(routeToTabs, options, false);
  },
  { constructs: false },
);

extend(
  'chrome.runtime.onConnect',
  {
    addListener(listener) {
      const route = routesToHere();
      queueTask(() => {
        const port = hasUnknownParts() && $anyBoolean() ? $builtin('{runtime.Port}') : $slot('connection', route);
        if (port !== undefined) callIfFunction(listener, undefined, port);
      });
    },
  },
  { enumerable: true },
);
