import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';

const FUNCTIONS = `
  function a() {} // @fn a
  function b() {} // @fn b
  function c() {} // @fn c
  const unknown = Math.random() < 0.5, text = String(Math.random());
`;

/** Each program has the functions a, b and c, a boolean `unknown` and an unknown string `text`. */
const check = (title: string, program: string) =>
  test(title, () => expectCalls({ extends: 'baseline', host: 'none' }, FUNCTIONS + program));

check(
  'elements keep their positions',
  `
  const list = [a].concat([b], c);
  list.slice(1)[0](); // @calls b
  list.unshift(list.pop());
  list[0](); // @calls c
  list.splice(1, 1)[0](); // @calls a
  list.map((f) => [f]).flat().at(-1)(); // @calls b
`,
);

check(
  'only elements flow out of an array of unknown length',
  `
  const list = [];
  list.extra = c;
  while (Math.random() < 0.5) list.push(unknown ? a : b);
  list.slice(text.length).filter(Boolean).reverse().shift()(); // @calls a,b
`,
);

check(
  'bound arguments keep their positions',
  `
  function pick(first, second) {
    this(); // @calls a
    first(); // @calls b
    second(); // @calls c
  }
  pick.bind(a, b)(c);
`,
);

check(
  'a known sort is exact',
  `
  [{ rank: 3, run: c }, { rank: 1, run: a }, { rank: 2, run: b }].sort((x, y) => x.rank - y.rank)[0].run(); // @calls a
`,
);

check(
  'an unknown sort allows any comparison and any order',
  `
  const sorted = [a, b, c].sort((left, right) => {
    right(); // @calls a,b,c
    return Math.random() - 0.5;
  });
  sorted[0](); // @calls a,b,c
`,
);

check(
  'a cyclic array can be joined',
  `
  const list = [1];
  list.push(list);
  ({ '1,': a, '': b })[list.join()](); // @calls a
`,
);

check(
  'assign and freeze keep each value under its key',
  `
  const object = Object.freeze(Object.assign({}, { x: a }, { y: b }));
  object.x = c;
  object.x(); // @calls a
`,
);

check(
  'keys and values stay together in code that is not followed exactly',
  `
  while (Math.random() < 0.5) {
    const from = { x: a, y: b };
    Object.defineProperties({}, Object.getOwnPropertyDescriptors(from)).y(); // @calls b
    if (Math.random() < 0.5) from.z = c;
    Object.assign({}, from).x(); // @calls a
    Object.freeze(from).x(); // @calls a
  }
`,
);

check(
  'maps keep keys apart, and are kept apart themselves',
  `
  const key = {}, first = new Map([['1', a], [1, b], [key, c]]), second = new Map().set(text, c);
  first.get('1')(); // @calls a
  first.get(1)(); // @calls b
  first.get(key)(); // @calls c
  first.get(text)(); // @calls a
  second.get('1')(); // @calls c
`,
);

check(
  'an iterator sees what is added and not what is deleted',
  `
  const set = new Set([a, b]), iterator = set.values();
  iterator.next();
  set.delete(b);
  set.add(c);
  iterator.next().value(); // @calls c
`,
);

check(
  'reactions run in order, each with the value of its promise',
  `
  let last = a;
  Promise.resolve(b).then((f) => (last = f));
  Promise.reject(c).catch((f) => {
    f(); // @calls c
    last(); // @calls b
  });
`,
);

check(
  'Promise.all keeps positions',
  `
  Promise.all([a, Promise.resolve(b)]).then((results) => {
    results[1](); // @calls b
  });
`,
);

check(
  'known strings are folded',
  `
  const table = { onClick: a, onKey: b };
  table['on-click'.replace(/-(\\w)/g, (match, letter) => letter.toUpperCase())](); // @calls a
  table[JSON.parse('{"names": ["onKey"]}').names[0]](); // @calls b
`,
);

check(
  'an unknown string gives only strings',
  `
  String.prototype.run = a;
  Number.prototype.run = b;
  Object.prototype.run = c;
  text.split(/,/)[text.length].run(); // @calls a
  /(x)(y)?/.exec(text)[2].run(); // @calls a
  text.replace(/(x)/g, (match, group, position) => {
    group.run(); // @calls a
    position.run(); // @calls b
  });
`,
);

check(
  'a replaced exec is used',
  `
  const pattern = /x/;
  pattern.exec = () => ({ 0: 'x', index: 0, length: 1, run: a });
  'x'.match(pattern).run(); // @calls a
`,
);

check(
  'stringify reaches toJSON and getters',
  `
  JSON.stringify([{ toJSON: b }, { get x() {} /* @fn getter reached */, y: () => {} /* @fn method dead */ }]); // @calls b
`,
);

check(
  'a proxy runs its traps, and otherwise acts on its target',
  `
  const target = {}, proxy = new Proxy(target, { get: (object, key) => object[key] ?? b });
  proxy.x = a;
  target.x(); // @calls a
  proxy.y(); // @calls b
`,
);

check(
  'views share the bytes of their buffer',
  `
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint16(0, 0x0102);
  [a, b, c][bytes.subarray(1)[0]](); // @calls c
`,
);

check(
  'a stack trace hook is called',
  `
  Error.prepareStackTrace = (error, frames) => frames; // @fn hook reached
  Error.captureStackTrace({});
`,
);

check(
  'functions made from known text are analyzed',
  `
  new Function('first', 'second', 'return second')(a, b)(); // @calls b
`,
);

test.run();
