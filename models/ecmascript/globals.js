builtin('globalThis', {
  Infinity: constant(Infinity),
  NaN: constant(NaN),
  undefined: constant(undefined),
  globalThis: globalThis,
});

// An indirect `eval`. A direct one is an instruction.
global(
  'eval',
  function (source) {
    if (typeof source !== 'string') return source;
    const code = $compile(source);
    if (code !== undefined) return $call(code, globalThis);
    $cut('unknown-source', 'the code given to eval');
    return unknownValue();
  },
  { constructs: false },
);

global(
  'parseFloat',
  function (text) {
    return $fold('parseFloat', $toString(text));
  },
  { constructs: false },
);

global(
  'parseInt',
  function (text, radix) {
    return $fold('parseInt', $toString(text), $toNumber(radix));
  },
  { constructs: false },
);

global(
  'isFinite',
  function (value) {
    return $fold('Number.isFinite', $toNumber(value));
  },
  { constructs: false },
);

global(
  'isNaN',
  function (value) {
    return $fold('Number.isNaN', $toNumber(value));
  },
  { constructs: false },
);

global(
  'decodeURI',
  function (text) {
    return $fold('global.decodeURI', $toString(text));
  },
  { constructs: false },
);

global(
  'decodeURIComponent',
  function (text) {
    return $fold('global.decodeURIComponent', $toString(text));
  },
  { constructs: false },
);

global(
  'encodeURI',
  function (text) {
    return $fold('global.encodeURI', $toString(text));
  },
  { constructs: false },
);

global(
  'encodeURIComponent',
  function (text) {
    return $fold('global.encodeURIComponent', $toString(text));
  },
  { constructs: false },
);

global(
  'escape',
  function (text) {
    return $fold('global.escape', $toString(text));
  },
  { constructs: false },
);

global(
  'unescape',
  function (text) {
    return $fold('global.unescape', $toString(text));
  },
  { constructs: false },
);
