import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const IN_PAGE = { extends: 'baseline', host: 'browser' };
const expectInPage = (source) => expectCalls(IN_PAGE, source);
const cutReasons = (source) => analyzeSource(IN_PAGE, source).cuts.map((cut) => cut.reason);

test('feature tests are determinate', () =>
  expectInPage(`
    function legacy() {} // @fn legacy dead
    function modern() {} // @fn modern reached
    const div = document.createElement('div');
    if (window.attachEvent || document.all || document.documentMode || typeof module !== 'undefined') legacy();
    if (window.window !== window || document.defaultView !== window || div.ownerDocument !== document) legacy();
    if (document.nodeType !== 9 || div.cloneNode(true).nodeType !== 1 || !('opacity' in div.style)) legacy();
    if (div.appendChild(document.createComment('')).nodeType !== Node.COMMENT_NODE) legacy();
    if (!document.documentElement.addEventListener || !(div instanceof Element)) legacy();
    modern();
  `));

test('what the page holds is not known', () =>
  expectInPage(`
    function found() {} // @fn found reached
    function missing() {} // @fn missing reached
    function refused() {} // @fn refused reached
    if (document.getElementById('a')) found(); else missing();
    try { document.querySelectorAll(':x'); } catch { refused(); }
  `));

test('a timer gets its extra arguments, and an error in a task does not end the loop', () =>
  expectInPage(`
    function extra() {} // @fn extra
    let next;
    function afterError() {} // @fn afterError reached
    setTimeout((callback) => {
      callback(); // @calls extra
      next = afterError;
      throw new Error();
    }, 0, extra);
    requestAnimationFrame(() => next());
  `));

test('the text of a timer is analyzed if it is known, and is a cut if not', () => {
  expectInPage(`
    function tick() {} // @fn tick reached
    setTimeout('tick()', 10);
  `);
  assert.equal(cutReasons('setTimeout(location.hash)'), ['unknown-source']);
});

test('listeners are kept by type and by target, and a custom event carries its detail', () =>
  expectInPage(`
    function payload() {} // @fn payload
    function onSave(event) { // @fn onSave
      event.detail.done(); // @calls payload
    }
    function onLoad() {} // @fn onLoad dead
    function elsewhere() {} // @fn elsewhere dead
    const store = new EventTarget(), other = new EventTarget();
    store.addEventListener('save', onSave);
    store.addEventListener('load', onLoad);
    other.addEventListener('save', elsewhere);
    store.dispatchEvent(new CustomEvent('save', { detail: { done: payload } })); // @calls onSave
  `));

test('click runs handlers, listeners and listener objects, up to the window', () =>
  expectInPage(`
    function handler() {} // @fn handler
    function onWindow() {} // @fn onWindow
    function onKey() {} // @fn onKey reached
    const listener = { handleEvent() {} /* @fn object */ };
    const button = document.createElement('button');
    button.onclick = handler;
    button.addEventListener('click', listener);
    button.addEventListener('keydown', onKey);
    addEventListener('click', onWindow);
    button.click(); // @calls handler,object,onWindow
  `));

test('expandos travel with nodes and events', () =>
  expectInPage(`
    function onNode() {} // @fn onNode
    function onEvent() {} // @fn onEvent
    document.createElement('li').render = onNode;
    document.addEventListener('click', (event) => { event.undo = onEvent; });
    document.body.onkeyup = function (event) {
      document.querySelectorAll('li')[0].render(); // @calls onNode
      event.target.render(); // @calls onNode
      event.undo(); // @calls onEvent
    };
  `));

test('an attribute does not keep what is written to it', () =>
  expectInPage(`
    function changed() {} // @fn changed reached
    document.title = 'a';
    if (document.title !== 'a') changed();
  `));

test('observers, requests and promises call back later', () =>
  expectInPage(`
    new MutationObserver(function (records) {} /* @fn observer reached */).observe(document);
    const request = new XMLHttpRequest();
    request.onreadystatechange = function () {} /* @fn stateChange reached */;
    fetch('a').then((response) => response.json()).then(
      function () {} /* @fn loaded reached */,
      function () {} /* @fn failed reached */,
    );
  `));

test('the methods of a custom element are found on the nodes of the page', () =>
  expectInPage(`
    customElements.define('x-menu', class extends HTMLElement {
      connectedCallback() {} // @fn connected reached
      expand() {} // @fn expand
    });
    document.querySelector('x-menu').expand(); // @calls expand
  `));

test('a handler attribute runs', () =>
  expectCalls('baseline', {
    'main.html': `<button onclick="save()"></button>
      <script>
        function save() {} // @fn save reached
      </script>`,
  }));

test('code that the program adds to the page is a cut', () => {
  assert.equal(cutReasons(`document.head.appendChild(document.createElement('SCRIPT'))`), ['unknown-source']);
  assert.equal(cutReasons(`document.write('<p>')`), ['unknown-source']);
  assert.equal(cutReasons(`new Worker('a.js')`), ['unmodelled', 'unresolved-module']);
  assert.equal(cutReasons(`document.head.appendChild(document.createElement('style'))`), []);
});

test.run();
