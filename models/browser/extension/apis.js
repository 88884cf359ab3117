// What all extension APIs share. `chrome` and `browser` are one object, generated from the declarations of both.

extend('globalThis', { chrome: chrome, browser: optional(chrome) });

function trailingCallback(args) {
  const last = args[args.length - 1];
  return typeof last === 'function' ? last : undefined;
}

/**
 * Hands what `makeValue` gives to the callback, or without one to the promise that it returns, in a later task. After a
 * failure the callback gets nothing. `callWithResults` is for a callback that takes other arguments than that value.
 */
function answerLater(callback, makeValue, callWithResults) {
  if (typeof callback === 'function') {
    queueTask(() => {
      if ($anyBoolean()) callback();
      else if (callWithResults === undefined) callback(makeValue());
      else callWithResults(callback);
    });
    return undefined;
  }
  const promise = newPromise();
  queueTask(() => ($anyBoolean() ? fulfillPromise(promise, makeValue()) : rejectPromise(promise, hostError)));
  return promise;
}

// A URL has a stand-in for the extension's id, so that it stays a known text.
function extensionUrl(path) {
  const text = $toString(path);
  const rooted = $fold('String.slice', text, 0, 1) === '/' ? text : '/' + text;
  return $either('chrome-extension://extension', 'moz-extension://extension') + rooted;
}

extend(
  'chrome.runtime',
  {
    get id() {
      return anyName();
    },
    getURL(path) {
      return extensionUrl(path);
    },
    getManifest() {
      return unknownDataObject;
    },
  },
  { enumerable: true },
);

builtin(
  'chrome.extension.getURL',
  function (path) {
    return extensionUrl(path);
  },
  { constructs: false },
);

// The policy of an extension's pages forbids code in markup. What a content script writes runs in the web page.
extend('pagePolicy', {}, { slots: { runsInlineCode: false } });
