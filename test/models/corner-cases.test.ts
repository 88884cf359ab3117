import { test } from 'uvu';
import { expectCalls } from '../support/marks.ts';

const FUNCTIONS = `
  function a() {} // @fn a
  function b() {} // @fn b
  function outcome(run) { try { run(); } catch { return b; } return a; }
`;

/** `outcome(run)` is the function a if `run` returns, and b if it throws. */
const check = (title: string, program: string, name = 'main.js') =>
  test(title, () => expectCalls({ extends: 'baseline', host: 'none' }, { [name]: FUNCTIONS + program }));

check(
  'a global function replaces a configurable property, but not a constant',
  `
  Object.defineProperty(globalThis, 'f', { value: a, configurable: true });
  (0, eval)('function f() { return b; }');
  const result = f();
  result(); // @calls b
  { const next = outcome(() => (0, eval)('function NaN() {}'));
    next(); } // @calls b
`,
);

check(
  '`import()` reads its options, and is rejected if they are wrong',
  `
  import('./main.js', { get with() { return { type: 1 }; } }) // @fn getter reached
    .catch(() => {}); // @fn rejected reached
`,
);

check(
  'a namespace with an export cannot be frozen',
  `
  import * as self from './main.mjs';
  export const one = 1;
  { const next = outcome(() => Object.freeze(self));
    next(); } // @calls b
  { const next = outcome(() => Object.seal(self));
    next(); } // @calls a
`,
  'main.mjs',
);

check(
  'a field cannot be added to a frozen object, or replace `prototype`',
  `
  { const next = outcome(() => new (class { x = Object.freeze(this); })());
    next(); } // @calls b
  { const next = outcome(() => class C { static x = Object.freeze(C); });
    next(); } // @calls b
  { const next = outcome(() => class { static ['prototype']; });
    next(); } // @calls b
  { const next = outcome(() => new (class { x = this; y = 1; })());
    next(); } // @calls a
`,
);

check(
  'each evaluation of a text may have its own template objects',
  `
  const tag = (strings) => strings, seen = [];
  for (let i = 0; i < 2; i++) seen.push(eval('tag\`x\`'));
  if (seen[0] !== seen[1]) b(); // @calls b
`,
);

check(
  'evaluated text with an invalid pattern may be a syntax error',
  `
  { const next = outcome(() => eval('/(/'));
    next(); } // @calls a,b
  { const next = outcome(() => eval('/(a)/'));
    next(); } // @calls a
`,
);

check(
  'converting a new length may make the length read-only',
  `
  const list = [a];
  list.length = { valueOf() { Object.defineProperty(list, 'length', { writable: false }); return 0; } };
  list[0](); // @calls a
`,
);

check(
  '`copyWithin` notices that its arguments shrank the buffer',
  `
  const buffer = new ArrayBuffer(4, { maxByteLength: 4 }), bytes = new Uint8Array(buffer, 0, 4);
  { const next = outcome(() => bytes.copyWithin({ valueOf() { buffer.resize(2); return 2; } }, 0));
    next(); } // @calls b
`,
);

check(
  'the accessor of a strict `callee` is frozen',
  `
  const { get } = Object.getOwnPropertyDescriptor((function () { 'use strict'; return arguments; })(), 'callee');
  (Object.isFrozen(get) ? a : b)(); // @calls a
`,
);

check(
  'an accessor after a leading spread may come last among the keys, as it does in V8',
  `
  (Object.keys({ ...{}, get g() {}, m: 0 })[0] === 'm' ? a : b)(); // @calls a,b
`,
);

test('built-ins notice late hooks and replaced getters, and define nothing before a bad descriptor', () =>
  expectCalls(
    'baseline',
    `
    const error = new Error();
    Error.prepareStackTrace = () => ''; // @fn lateHook reached
    error.stack;
    Object.defineProperty(RegExp.prototype, 'unicode', { get() {} }); // @fn unicode reached
    'aa'.replace(/a/g, 'b');
    const target = {};
    try {
      Object.defineProperties(target, { good: { value: 1 }, bad: { get: 1 } });
    } catch {
      if (!('good' in target)) (() => {})(); // @fn untouched reached
    }
  `,
  ));

test.run();
