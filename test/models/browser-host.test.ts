import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fitsOutline, ANY_HOLE, WORD_HOLE } from '../../models/folds/outlines.ts';
import { analyzeSource, expectCalls } from '../support/marks.ts';

const IN_PAGE = { extends: 'baseline', host: 'browser' };
const expectInPage = (source) => expectCalls(IN_PAGE, source);

/** The lines of the program that have a cut. */
function cutLines(source) {
  const { cuts } = analyzeSource(IN_PAGE, source);
  return [
    ...new Set(cuts.map(({ site }) => source.split('\n')[site.file.position(site.start).line - 1].trim())),
  ].sort();
}

test('a member may be absent unless all browsers have it, and present if any has', () =>
  expectInPage(`
    if (!navigator.vibrate) (function () {} /* @fn noVibration reached */)();
    if (!crypto.subtle) (function () {} /* @fn insecure reached */)();
    if (document.mozFullScreenElement) (function () {} /* @fn prefixed reached */)();
    if (performance.memory?.usedJSHeapSize > 1) (function () {} /* @fn unspecified reached */)();
    if (!window.fetch || window.ActiveXObject) (function () {} /* @fn ancient dead */)();
  `));

test('arguments and written values are used as their types say', () =>
  expectInPage(`
    const box = document.createElement('div');
    box.title = { toString() { return ''; } /* @fn title reached */ };
    box.dataset.key = { toString() { return ''; } /* @fn data reached */ };
    box.hidden = { valueOf() {} /* @fn flag reached */ };
    box.draggable = { valueOf() {} /* @fn boolean dead */ };
    box.expando = { toString() {} /* @fn expando dead */ };
    box.scrollIntoView({ get block() {} /* @fn option reached */, get other() {} /* @fn noOption dead */ });
    new Blob({ *[Symbol.iterator]() {} /* @fn parts reached */ });
  `));

test('a value comes back within its specification, and not out of another', () =>
  expectInPage(`
    const stream = new ReadableStream({ start: (controller) => controller.enqueue({ run() {} /* @fn chunk */ }) });
    stream.getReader().read().then(({ value }) => {
      value.run(); // @calls chunk
    });
    navigator.locks.request('a', () => ({ run() {} /* @fn locked */ })).then((result) => {
      result.run(); // @calls locked
    });
  `));

test('a message may hold objects of any class', () =>
  expectInPage(`
    onmessage = ({ data }) => {
      if (data.when instanceof Date && data.when.getTime() > 0) data.port.onmessage = function () {} /* @fn reply reached */;
    };
  `));

test('a change of the tree runs listeners and reactions at once, without an edge', () =>
  expectInPage(`
    let isRemoving = false;
    const input = document.querySelector('input');
    input.onblur = function () { // @fn onBlur
      if (isRemoving) (function () {} /* @fn blurred reached */)();
    };
    input.onkeyup = () => isRemoving &&
      (function () {} /* @fn typed dead */)();
    customElements.define('x-row', class extends HTMLElement {
      disconnectedCallback() {
        if (isRemoving) (function () {} /* @fn disconnected reached */)();
      }
    });
    try {
      isRemoving = true;
      input.remove(); // @calls -
    } finally {
      isRemoving = false;
    }
  `));

test('uncaught errors and rejections reach the listeners of the window', () =>
  expectInPage(`
    addEventListener('error', (event) => event.error.explain());
    addEventListener('unhandledrejection', (event) => event.reason.retry());
    setTimeout(() => {
      throw { explain() {} /* @fn explain reached */ };
    });
    Promise.reject({ retry() {} /* @fn retry reached */ });
  `));

test('an attribute is an accessor to a program that asks', () =>
  expectInPage(`
    const { get } = Object.getOwnPropertyDescriptor(Node.prototype, 'firstChild');
    if (get.call(document.body)) (function () {} /* @fn read reached */)();
    const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value');
    set.call(document.body, { toString() { return ''; } /* @fn written reached */ });
  `));

test('elements are found by the names that the page gives them, and by no other', () =>
  expectCalls('baseline', {
    'main.html': `<form name="login"><input name="user"></form><p id="note"></p><svg></svg>
      <script>
        document.body.insertAdjacentHTML('beforeend', '<b id="added"></b>');
        if (note.id && added.id && document.login.user.value) (function () {} /* @fn named reached */)();
        if (window.user || document.note || typeof define !== 'undefined') (function () {} /* @fn other dead */)();
        if (!(note.nextSibling instanceof HTMLElement)) (function () {} /* @fn drawing reached */)();
      </script>`,
  }));

test('the code in known markup runs', () =>
  expectInPage(`
    function save() {} // @fn save reached
    function leave() {} // @fn leave reached
    function follow() {} // @fn follow reached
    function inert() {} // @fn inert dead
    function eager() {} // @fn eager reached
    const box = document.createElement('div');
    box.innerHTML = '<a id="row' + Date.now() + '" onclick="save(); return false"></a><script>inert()</script>';
    box.setAttribute('onmouseout', 'leave()');
    box.firstChild.href = 'javascript:follow()';
    box.append(new Range().createContextualFragment('<script>eager()</script>'));
  `));

test('text that could hold code is a cut at its place', () => {
  const harmless = [
    "box.innerHTML = '<b>' + Math.random() + '</b>';",
    "box.setAttribute('data-' + text, text);",
    "box.id = 'row-' + text;",
    "location.href = '/search?' + text;",
    "document.createElement('h' + text);",
    'box.textContent = text;',
  ];
  const unknown = [
    "box.innerHTML = '<b>' + text + '</b>';",
    "box.innerHTML = '<b ' + Math.random() + '=1>';",
    "box.setAttribute('on' + text, 'a');",
    "box.setAttribute('onclick', text);",
    'box.id = text;',
    'location.href = text;',
    'document.createElement(text);',
    "box.srcdoc = '<script>1</script>';",
  ];
  const start = "const box = document.createElement('div'), text = document.title;";
  assert.equal(cutLines([start, ...harmless, ...unknown].join('\n')), unknown.sort());
});

test('an outline fits another if its holes lie within holes that allow as much', () => {
  assert.ok(fitsOutline('<a1>', `<a${WORD_HOLE}>`));
  assert.ok(fitsOutline(`<a${WORD_HOLE}>`, `<${ANY_HOLE}`));
  assert.not(fitsOutline('<a b>', `<a${WORD_HOLE}>`));
  assert.not(fitsOutline(`<a${ANY_HOLE}>`, `<a${WORD_HOLE}>`));
  assert.not(fitsOutline('a', `a${ANY_HOLE}a`));
});

test.run();
