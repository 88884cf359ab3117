// One-shot messages. A route keeps all that has been sent along it and all the answers; any listener may get any of them.

builtin('routeToExtension', {});
builtin('routeToTabs', {});

/** Values are boxed, since `undefined` can be sent too. */
function boxed(value) {
  const box = $create('Object', null);
  $setSlot('content', box, snapshotOf(value));
  return box;
}

/** The routes that reach the realm that is running. A page of the extension may be open in a tab. */
function routesToHere() {
  const kind = $slot('realmKind', extensionState);
  if (kind === 'page') return $either(routeToExtension, routeToTabs);
  return kind === 'content' ? routeToTabs : routeToExtension;
}

/** What the box holds, or what code that is not analyzed may have sent. If there is neither, the path ends. */
function received(box, isFromAnyone) {
  if (isFromAnyone && $anyBoolean()) return unknownData();
  return box === undefined ? $either() : $slot('content', box);
}

function sendAlong(route, message, callback, mayLeaveExtension) {
  const box = boxed(message);
  if ($anyBoolean()) $setSlot('message', route, box);
  const answer = () =>
    $anyBoolean() ? undefined : received($slot('response', route), mayLeaveExtension || hasUnknownParts());
  return answerLater(callback, answer);
}

function listenForMessages(listener) {
  if (typeof listener !== 'function') return;
  const route = routesToHere();
  const sendResponse = (response = undefined) => {
    const box = boxed(response);
    if ($anyBoolean()) $setSlot('response', route, box);
  };
  queueTask(() => {
    const message = received($slot('message', route), hasUnknownParts());
    const result = listener(message, $builtin('{runtime.MessageSender}'), sendResponse);
    if ($isObject(result)) awaitValue(result, sendResponse, ignoreWrite);
  });
}

extend(
  'chrome.runtime',
  {
    // The id of an extension may come first.
    sendMessage(first, second = undefined) {
      mayFail();
      const callback = trailingCallback(arguments);
      const mayBeId = typeof first === 'string' || first === undefined || first === null;
      if (!mayBeId || second === undefined || typeof second === 'function') {
        return sendAlong(routeToExtension, first, callback, false);
      }
      const mayBeOptions = typeof second === 'object' && (second === null || isMessageOptions(second));
      return sendAlong(routeToExtension, mayBeOptions ? $either(first, second) : second, callback, true);
    },
  },
  { enumerable: true },
);

function isMessageOptions(object) {
  return $hasOwn(object, 'includeTlsChannelId') || $ownKeys('enumerable', object).length === 0;
}

builtin(
  'chrome.tabs.sendMessage',
  function (tabId, message) {
    mayFail();
    return sendAlong(routeToTabs, message, trailingCallback(arguments), false);
  },
  { constructs: false },
);

extend(
  'chrome.runtime.onMessage',
  {
    addListener(listener) {
      listenForMessages(listener);
    },
  },
  { enumerable: true },
);

// The names of these before `runtime` had them.
extend(
  'chrome.extension',
  {
    sendMessage: optional(chrome.runtime.sendMessage),
    sendRequest: optional(chrome.runtime.sendMessage),
    connect: optional(chrome.runtime.connect),
    onMessage: optional(chrome.runtime.onMessage),
    onRequest: optional(chrome.runtime.onMessage),
    onConnect: optional(chrome.runtime.onConnect),
  },
  { enumerable: true },
);

extend('chrome.tabs', { sendRequest: optional(chrome.tabs.sendMessage) }, { enumerable: true });
