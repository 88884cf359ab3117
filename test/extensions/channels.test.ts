import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';
import { BACKGROUND, CONTENT, expectInExtension } from './support.ts';

// A value shows in the function that it selects.
const PICK = `const pick = {
  a() {}, // @fn a
  b() {}, // @fn b
  c() {}, // @fn c
};`;

const expectBetween = (background, content, analysis = 'baseline') =>
  expectInExtension(
    {
      background: { scripts: ['pick.js', 'background.js'] },
      content_scripts: [{ js: ['pick.js', 'content.js'] }],
    },
    { 'pick.js': PICK, 'background.js': background, 'content.js': content },
    analysis,
  );

test('a message reaches the other side, and the response comes back', () =>
  expectBetween(
    `chrome.runtime.onMessage.addListener((message, sender, sendResponse) => {
      pick[message.inner.key](); // @calls a
      setTimeout(() => sendResponse({ key: 'b' }));
      chrome.tabs.sendMessage(sender.tab.id, 'c');
      return true;
    });`,
    `chrome.runtime.sendMessage({ inner: { key: 'a' } }, (response) => {
      pick[response.key](); // @calls b
    });
    browser.runtime.onMessage.addListener((message) => {
      pick[message](); // @calls c
    });`,
  ));

test("a listener's promise answers a sender's promise", () =>
  expectBetween(
    `browser.runtime.onMessage.addListener(async ([key]) => (key === 'a' ? 'b' : 'c'));`,
    `addEventListener('click', async () => {
      const key = await browser.runtime.sendMessage(['a']);
      pick[key](); // @calls b
    });`,
  ));

test('a message is a copy of the moment, without functions', () =>
  expectBetween(
    `chrome.runtime.onMessage.addListener((message) => {
      pick[message.key](); // @calls a
      if (message.callback) pick.c(); // @calls -
    });`,
    `const message = { key: 'a', callback() {} };
    chrome.runtime.sendMessage(message);
    message.key = 'b';`,
  ));

test('so is one that is sent from a listener, frozen, or cyclic', () =>
  expectBetween(
    `chrome.runtime.onMessage.addListener((message) => {
      'use strict';
      pick[message.key](); // @calls a
      message.key = 'a';
      if (message.isFrozen) pick.c(); // @calls c
    });`,
    `const [cycle, frozen] = [{ key: 'a' }, Object.freeze({ key: 'a', isFrozen: true })];
    cycle.self = cycle;
    chrome.runtime.sendMessage(cycle);
    addEventListener('click', () => {
      const message = { key: 'a' };
      chrome.runtime.sendMessage(message);
      message.key = 'none';
      chrome.runtime.sendMessage(frozen);
    });`,
  ));

test('an instance loses its methods on the way', () =>
  expectBetween(
    `chrome.runtime.onMessage.addListener((message) => {
      if (!message.run) pick[message.key](); // @calls a
    });`,
    `class Job { key = 'a'; run() {} }
    addEventListener('click', () => chrome.runtime.sendMessage(new Job()));`,
  ));

test("an id before the message may be the extension's own, and another one answers anything", () =>
  expectBetween(
    `chrome.runtime.onMessage.addListener(({ key }) => {
      pick[key](); // @calls a
    });`,
    `chrome.runtime.sendMessage(chrome.runtime.id, { key: 'a' }).then((key) => {
      pick[key](); // @calls a, b, c
    });`,
  ));

test('a listener that nothing sends to does not run, unless the rest of the extension is unknown', () => {
  const listening = (fate) => `chrome.runtime.onMessage.addListener(() => {}); // @fn listener ${fate}`;
  expectInExtension(BACKGROUND, { 'background.js': listening('dead') });
  expectInExtension({ ...BACKGROUND, ...CONTENT }, { 'background.js': listening('reached') });
  expectCalls({ extends: 'baseline', host: 'extension' }, listening('reached'));
});

const PORT_SIDES = [
  `chrome.runtime.onConnect.addListener((port) => {
    pick[port.name](); // @calls a
    port.onMessage.addListener(({ key }) => {
      pick[key](); // @calls b
      port.postMessage('c');
    });
    port.onDisconnect.addListener(() => {}); // @fn closed reached
  });`,
  `const port = chrome.runtime.connect({ name: 'a' });
  port.postMessage({ key: 'b' });
  port.onMessage.addListener((key) => {
    pick[key](); // @calls c
  });`,
];

test('a port carries its name, and messages both ways', () => expectBetween(...PORT_SIDES));

test('the propagation-based contour lets them through', () => expectBetween(...PORT_SIDES, 'tuned-propagation'));

test('a port to a tab reaches content scripts only', () =>
  expectBetween(
    `chrome.tabs.onActivated.addListener(({ tabId }) => chrome.tabs.connect(tabId).postMessage('a'));
    chrome.runtime.onConnect.addListener(() => {}); // @fn own dead`,
    `chrome.runtime.onConnect.addListener((port) =>
      port.onMessage.addListener((key) => {
        pick[key](); // @calls a
      }),
    );`,
  ));

test('storage keeps values by area and key', () =>
  expectBetween(
    `chrome.storage.local.get('first', ({ first }) => {
      pick[first](); // @calls a
    });
    chrome.storage.local.get(['first', 'second']).then(({ second }) => {
      pick[second.key](); // @calls b
    });
    chrome.storage.local.get({ first: 'c' }).then(({ first }) => {
      pick[first](); // @calls a, c
    });
    browser.storage.sync.get().then((items) => {
      pick[items.first](); // @calls c
      if (items.second) pick.a(); // @calls -
    });
    chrome.storage.local.onChanged.addListener((changes) => {
      pick[changes.first.newValue](); // @calls a
    });
    chrome.storage.onChanged.addListener((changes, area) => {
      pick[changes.first.oldValue](); // @calls a, c
    });`,
    `chrome.storage.local.set({ first: 'a', second: { key: 'b' } });
    addEventListener('click', () => chrome.storage.sync.set({ first: 'c' }));`,
  ));

test('generated APIs of both browsers call back, fail, and fire their events', () =>
  expectInExtension(BACKGROUND, {
    'background.js': `
      function found() {} // @fn found
      chrome.tabs.query({}, (tabs) => tabs[0].url.startsWith('a') && found()); // @fn listed reached
      browser.cookies.getAll({}).then(([cookie]) => {
        if (cookie.value === 'a') found(); // @calls found
        if (cookie.flavour) found(); // @calls -
      }, () => {}); // @fn failed reached
      browser.menus.create({ onclick(info) {} }); // @fn clicked reached
      chrome.webRequest.onBeforeRequest.addListener(({ requestId }) => {
        browser.webRequest.filterResponseData(requestId).ondata = () => {}; // @fn data reached
      });
      chrome.devtools.inspectedWindow.eval('1', (result, error) => {
        if (error.isException) found(); // @calls found
      });
      chrome.tabs.onRemoved.hasListener(() => {}); // @fn asked dead
      if (!chrome.sidePanel) found(); // @calls found
    `,
  }));

test.run();
