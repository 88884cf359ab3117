import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inputErrorOf } from '../support/errors.ts';
import { extension, flowsIn, nodeProgram, page, sliceOf } from './support.ts';

const ALL_TYPES = [1, 2, 3, 4, 5, 6, 7, 8];

// Line by line the example of Figure 6.1 in Kashyap's thesis on JSAI, with what it assumes in a script of its own.
const FIGURE = {
  ...page(
    `var data = { url: location.href };
    send(data.url);
    send(data[getString()]);
    func();
    if (location.href == 'secret.example')
      send(null);
    var arr = ['covert.example', 'private.example'];
    var i = 0, count = 0;
    while (arr[i] && location.href != arr[i]) {
      i++;
      count++; }
    send(count);
    try {
      if (location.href != 'hush.example')
        throw 'irrelevant';
      send(null);
    } catch (x) {}
    try {
      if (location.href != 'mystic.example')
        obj.prop = 1;
      send(null);
    } catch (x) {}`,
    '<script src="given.js"></script>',
  ),
  'given.js': `var obj = Math.random() ? {} : null, func = Math.random() ? function () {} : undefined;
    function getString() { return document.title; }
    function send(text) {}`,
};

const SEND = [{ sinks: [{ kind: 'network', function: 'send' }] }];

/** `from to annotation`, for the lines of app.js. */
function edgesOf(files) {
  const { lines, edges } = sliceOf(files);
  return edges
    .filter(
      ({ from, to, annotation }) =>
        lines[from].file === 'app.js' && lines[to].file === 'app.js' && annotation !== 'call',
    )
    .map(({ from, to, annotation }) => `${lines[from].line} ${lines[to].line} ${annotation}`);
}

const between = (edges, pair) => edges.filter((edge) => edge.startsWith(`${pair} `)).map((edge) => edge.split(' ')[2]);

const typesByLine = ({ flows }) => flows.map(({ sink, types }) => `${sink.location.line}: ${types}`);

test("the thesis's example has the edges that its text describes", () => {
  const edges = edgesOf(FIGURE);
  assert.equal(between(edges, '1 2'), ['address', 'strong']);
  assert.equal(between(edges, '1 3'), ['address', 'weak']);
  assert.equal(between(edges, '5 6'), ['local']);
  assert.equal(between(edges, '9 11'), ['local-amplified']);
  assert.equal(between(edges, '14 16'), ['explicit']);
  assert.equal(between(edges, '19 21'), ['implicit']);
  assert.equal(between(edges, '20 21'), ['implicit']);
  assert.equal(between(edges, '4 5'), [], 'an uncaught error makes no edge');
});

test('its sends have the flow types of those edges, and only the first two are reported for a page', () => {
  assert.equal(typesByLine(flowsIn(FIGURE, { rules: SEND, types: ALL_TYPES })), [
    '2: 1',
    '3: 2',
    '6: 4',
    '12: 3',
    '16: 6',
    '21: 8',
  ]);
  assert.equal(typesByLine(flowsIn(FIGURE, { rules: SEND })), ['2: 1', '3: 2']);
  assert.equal(typesByLine(flowsIn(FIGURE, { rules: SEND, types: [4, 8] })), ['6: 4', '21: 8']);
});

test("the thesis's two leaks are an explicit flow and an implicit one", () => {
  const summaryOf = (script) => {
    const content = `function connect() { const request = new XMLHttpRequest(); request.open('POST', 'https://public.example/'); return request; }\n${script}`;
    return flowsIn(extension({ content })).flows.map(({ source, types, sink, domains }) => [
      source.kind,
      types,
      sink.name,
      domains,
    ]);
  };
  const explicit = `function ajax(params) { var data = params['data']; connect().send('url is: ' + data); }
    ajax({ data: location.href });`;
  const implicit = `addEventListener('load', function check() {
      var seen = false;
      if (location.href == 'sensitive.example') seen = true;
      connect().send(seen);
    });`;
  assert.equal(summaryOf(explicit), [['url', [1], 'XMLHttpRequest.send', ['public.example']]]);
  assert.equal(summaryOf(implicit), [['url', [3], 'XMLHttpRequest.send', ['public.example']]]);
});

test('jumps and errors in loops are amplified, and a flow may have two types of which neither is stronger', () => {
  const script = `function send() {}
    var url = location.href, maybe = Math.random() ? {} : null, flag = 0;
    while (Math.random()) { if (url == 'a') continue; send(); }
    while (Math.random()) try { if (url == 'a') maybe.x = 1; send(); } catch (e) {}
    if (url == 'b') flag = 1;
    while (Math.random()) { if (url == 'a') break; send(flag); }`;
  assert.equal(typesByLine(flowsIn(page(script), { rules: SEND, types: ALL_TYPES })), ['3: 5', '4: 7', '6: 4,5']);
});

test('a statement after a break still depends locally on its loop, and one after a return does not on the if', () => {
  const edges = edgesOf(
    nodeProgram(`(function (a, b) {
      while (a()) {
        if (b()) break;
        a.x = 1;
      }
      if (b()) return;
      a.y = 2;
    })(Math.random, Math.random);`),
  );
  assert.equal(
    [between(edges, '2 4'), between(edges, '3 4'), between(edges, '6 7')],
    [['local-amplified'], ['explicit-amplified'], ['explicit']],
  );
});

test('an error in a callee counts when a caller catches it', () => {
  const script = (call) => `function send() {}
    function step(maybe) { if (location.hash) maybe.x = 1; send(); }
    ${call}`;
  const types = (call) => typesByLine(flowsIn(page(script(call)), { rules: SEND, types: ALL_TYPES }));
  assert.equal(types('step(null);'), []);
  assert.equal(types('try { step(null); send(); } catch (e) {}'), ['2: 8', '3: 8']);
});

const SUMS = nodeProgram(`function add(a, b) {
  return a + b;
}
let sum = 0;
let product = 1;
for (let i = 1; i < process.argv.length; i++) {
  sum = add(sum, i);
  product = product * i;
}
const totals = {};
totals.sum = sum;
totals.product = product;
console.log(totals.sum);
console.log(
  totals.product,
);`);

const linesAt = (line, direction) =>
  sliceOf(SUMS, { file: 'app.js', line }, direction).lines.flatMap((each) => [each.line, ...each.continuedOn]);

test('a backward slice has the writes, calls and conditions that matter, and no others', () => {
  assert.equal(linesAt(13, 'backward'), [1, 2, 4, 6, 7, 10, 11, 13]);
  assert.equal(linesAt(15, 'backward'), [5, 6, 8, 10, 12, 15]);
});

test('a forward slice has what a line affects', () => {
  assert.equal([...new Set(linesAt(5, 'forward'))], [5, 8, 12, 14, 15, 16]);
});

test('a criterion must be code of the program', () => {
  assert.is(
    inputErrorOf(() => linesAt(3, 'both')),
    '--at: no code that the analysis reaches is on line 3 of app.js',
  );
  assert.match(
    inputErrorOf(() => sliceOf(SUMS, { file: 'ap.js', line: 1 })),
    /ap\.js is not a file of the program.*app\.js/,
  );
});

test.run();
