import type { Trial } from '../trials.ts';

/** Objects that record what is done to them. Whatever they give is harmless as a name, a chunk or a path on the server. */
const PROBES = [
  '{ toString() { touch(); return "probe"; }',
  '{ valueOf() { touch(); return 1; }',
  '{ [Symbol.toPrimitive]() { touch(); return "probe"; }',
  '{ toJSON() { touch(); return 1; }',
  '{ inner: { get deep() { touch(); return 1; } }',
  '{ *[Symbol.iterator]() { touch(); yield ["probe", "probe"]; }',
  '{ async *[Symbol.asyncIterator]() { touch(); yield "probe"; }',
  '{ then(resolve) { touch(); resolve("probe"); }',
  '{ handleEvent() { touch(); },\n  acceptNode() { touch(); return 1; }',
  '{ get capture() { touch(); },\n  get type() { touch(); },\n  get behavior() { touch(); }',
]
  .map((start) => `${start},\n  seen() { touch(); } }`)
  .concat(
    'Object.assign(new Error("probe"), { seen() { touch(); } })',
    'Object.assign(() => { touch();\n  return { seen() { touch(); } }; }, {\n  seen() { touch(); } })',
    'Object.assign(() => { touch();\n  throw { seen() { touch(); } }; }, {\n  seen() { touch(); } })',
  );

const MARKUP = '<!doctype html><body><p id="box">text</p><form><input></form><canvas></canvas>';

/** `look` tells whether the host has handed a probe out again. */
const PRELUDE = `
const box = document.querySelector('p'), input = document.querySelector('input');
function look(value) {
  const inside = value?.value ?? value?.detail ?? value?.reason ?? value?.error;
  if (typeof value?.seen === 'function') value.seen();
  if (typeof inside?.seen === 'function') inside.seen();
}
function attempt(call, probe) {
  try {
    const result = call(probe);
    look(result);
    if (result instanceof Promise) result.then(look, look);
  } catch (error) {
    look(error);
  }
}
function aborted(reason) {
  const controller = new AbortController();
  queueMicrotask(() => controller.abort(reason));
  return controller.signal;
}
function heard(target, event) {
  target.addEventListener(event.type, look);
  target.dispatchEvent(event);
}
const chunks = (chunk) => new ReadableStream({ start: (controller) => controller.enqueue(chunk) });
`;

/** `$` is the probe. As an address it is a relative one, and so leads to the check's own server. */
const CALLS: Readonly<Record<string, readonly string[]>> = {
  nodes: [
    'box.append($)',
    'box.before(input, $)',
    'box.replaceChildren($)',
    'box.insertAdjacentText("afterend", $)',
    'box.setAttribute("title", $)',
    'box.toggleAttribute($)',
    'box.classList.add("a", $)',
    'box.closest($)',
    'box.style.setProperty("color", $)',
    'box.scrollIntoView($)',
    'box.scrollTo($, $)',
    'box.animate($, 1)',
    'document.createElement($)',
    'document.createTextNode($)',
    'document.getElementById($)',
    'new Option($)',
    'document.createTreeWalker(document.body, 1, $).nextNode()',
    'document.createNodeIterator(box, 1, $).filter',
  ],
  attributes: [
    'box.textContent = $, 0',
    'box.innerHTML = $, 0',
    'box.className = $, 0',
    'box.id = $, 0',
    'box.tabIndex = $, 0',
    'box.style.color = $, 0',
    'box.style["z-index"] = $, 0',
    'box.dataset.key = $, 0',
    'input.value = $, 0',
    'box.style = $, 0',
    'document.title = $, 0',
    'document.cookie = $, 0',
    'location.hash = $, 0',
    'sessionStorage.draft = $, 0',
    'window.name = $, 0',
    'new URL(location.href).search = $, 0',
    'document.querySelector("canvas").getContext("2d").fillStyle = $, 0',
  ],
  events: [
    'box.addEventListener("a", $), box.dispatchEvent(new Event("a"))',
    'box.addEventListener("a", look, $)',
    'new Event($)',
    'heard(box, new CustomEvent("a", { detail: $ }))',
    'heard(new EventTarget(), new ErrorEvent("a", { error: $ }))',
    'heard(box, new KeyboardEvent("a", { key: $ }))',
    'addEventListener("error", look), reportError($)',
    'addEventListener("error", look), setTimeout(() => { throw $; })',
    'addEventListener("unhandledrejection", look), void Promise.reject($)',
    'AbortSignal.abort($).throwIfAborted()',
    'AbortSignal.any([AbortSignal.abort($)]).reason',
  ],
  scheduling: [
    'setTimeout(look, $)',
    'setTimeout(look, 0, $)',
    'queueMicrotask($)',
    'requestAnimationFrame($)',
    'scheduler.postTask($)',
    'scheduler.postTask(look, { signal: aborted($) })',
    'navigator.locks.request("a", $)',
    'document.startViewTransition($).updateCallbackDone',
    'new MutationObserver($).observe(box, { attributes: true }), box.title = "a"',
    'new ResizeObserver($).observe(box)',
  ],
  network: [
    'fetch($)',
    'fetch("a", { method: "POST", body: $ })',
    'fetch("a", { headers: $ })',
    'fetch("a", { signal: aborted($) })',
    'new Headers($)',
    'new URLSearchParams($)',
    'new URLSearchParams({ key: $ })',
    'new FormData().append("a", $)',
    'new URL($, location.href)',
    'Response.json($)',
    'new Blob([$], $)',
    'new File($, $)',
    'new XMLHttpRequest().open("GET", $)',
  ],
  streams: [
    'chunks($).getReader().read()',
    'chunks($).tee()[1].values().next()',
    'chunks($).pipeTo(new WritableStream({ write: look }))',
    'chunks($).pipeThrough(new TransformStream()).getReader().read()',
    'chunks($).pipeThrough(new TextEncoderStream()).getReader().read()',
    'new ReadableStream({ pull: $ }).getReader().read()',
    'new ReadableStream({ cancel: look }).cancel($)',
    'new ReadableStream({ start: (controller) => controller.error($) }).getReader().closed',
    'new WritableStream({}, { size: $ }).getWriter().write(1)',
    'new WritableStream({ abort: look }).abort($)',
  ],
  copies: [
    'structuredClone({ part: $.inner })',
    'postMessage($.inner)',
    'new MessageChannel().port1.postMessage(1, $)',
    'history.replaceState($.inner, $)',
    'performance.mark($, { detail: $.inner })',
    'indexedDB.open($)',
    'localStorage.setItem("a", $)',
  ],
  others: [
    'console.log("%s", $)',
    'console.count($)',
    'btoa($)',
    'CSS.escape($)',
    'matchMedia($)',
    'new TextEncoder().encode($)',
    'new DOMMatrix($)',
    'trustedTypes.createPolicy("a", { createHTML: $ }).createHTML("a")',
    'crypto.subtle.digest({ name: $ }, new Uint8Array(1))',
    'new Observable((subscriber) => subscriber.next($)).first()',
    'Observable.from($).toArray()',
    'Observable.from([1]).map($).last()',
  ],
};

const trialOf = (group: string, call: string): Trial => ({
  name: `${group}: ${call}`,
  entry: 'main.html',
  source: [
    `${MARKUP}<script>`,
    PRELUDE,
    `const call = ($) => (${call});`,
    ...PROBES.map((probe) => `attempt(call, ${probe});`),
    '</script>',
  ].join('\n'),
});

export const callTrials = (): Trial[] =>
  Object.entries(CALLS).flatMap(([group, calls]) => calls.map((call) => trialOf(group, call)));
