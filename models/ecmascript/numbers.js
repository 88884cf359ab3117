// Number, BigInt and Boolean.

global('Number', function Number(value) {
  let number = 0;
  if (arguments.length > 0) {
    const primitive = $toPrimitive('number', value);
    number = typeof primitive === 'bigint' ? $fold('Number', primitive) : $toNumber(primitive);
  }
  return new.target === undefined ? number : wrapPrimitive(number, new.target, $builtin('Number.prototype'));
});

extend('Number', {
  isFinite(value) {
    return typeof value === 'number' && $fold('Number.isFinite', value);
  },
  isInteger(value) {
    return typeof value === 'number' && $fold('Number.isInteger', value);
  },
  isNaN(value) {
    return typeof value === 'number' && $fold('Number.isNaN', value);
  },
  isSafeInteger(value) {
    return typeof value === 'number' && $fold('Number.isSafeInteger', value);
  },
  parseFloat: parseFloat,
  parseInt: parseInt,
  MAX_VALUE: constant(1.7976931348623157e308),
  MIN_VALUE: constant(5e-324),
  NaN: constant(NaN),
  NEGATIVE_INFINITY: constant(-Infinity),
  POSITIVE_INFINITY: constant(Infinity),
  MAX_SAFE_INTEGER: constant(9007199254740991),
  MIN_SAFE_INTEGER: constant(-9007199254740991),
  EPSILON: constant(2.220446049250313e-16),
});

builtin(
  'Number.prototype',
  {
    toExponential(digits) {
      return $fold('Number.toExponential', thisNumber(this), optionalNumber(digits));
    },
    toFixed(digits) {
      return $fold('Number.toFixed', thisNumber(this), optionalNumber(digits));
    },
    toPrecision(precision) {
      return $fold('Number.toPrecision', thisNumber(this), optionalNumber(precision));
    },
    toString(radix) {
      const number = thisNumber(this);
      return radix === undefined ? $toString(number) : $fold('Number.toString', number, $toNumber(radix));
    },
    valueOf() {
      return thisNumber(this);
    },
    toLocaleString(locales = undefined, options = undefined) {
      thisNumber(this);
      return localizedText(locales, options);
    },
  },
  { class: 'Number', slots: { primitive: 0 } },
);

function thisNumber(value) {
  return typeof value === 'number' ? value : unwrapPrimitive(value, 'Number');
}

global('BigInt', function BigInt(value) {
  if (new.target !== undefined) throwTypeError();
  const primitive = $toPrimitive('number', value);
  return typeof primitive === 'number' ? $fold('BigInt.fromNumber', primitive) : toBigInt(primitive);
});

extend('BigInt', {
  asUintN(bits, value) {
    return $fold('BigInt.asUintN', toIndex(bits), toBigInt(value));
  },
  asIntN(bits, value) {
    return $fold('BigInt.asIntN', toIndex(bits), toBigInt(value));
  },
});

builtin('BigInt.prototype', {
  toLocaleString(locales = undefined, options = undefined) {
    thisBigInt(this);
    return localizedText(locales, options);
  },
  toString(radix = undefined) {
    const value = thisBigInt(this);
    return radix === undefined ? $toString(value) : $fold('Number.toString', value, $toNumber(radix));
  },
  valueOf() {
    return thisBigInt(this);
  },
  [Symbol.toStringTag]: readonly('BigInt'),
});

function thisBigInt(value) {
  return typeof value === 'bigint' ? value : unwrapPrimitive(value, 'BigInt');
}

function toBigInt(value) {
  const primitive = $toPrimitive('number', value);
  if (typeof primitive === 'bigint') return primitive;
  if (typeof primitive === 'boolean') return primitive ? 1n : 0n;
  if (typeof primitive !== 'string') throwTypeError();
  return $fold('BigInt.parse', primitive);
}

global('Boolean', function Boolean(value) {
  return new.target === undefined ? !!value : wrapPrimitive(!!value, new.target, $builtin('Boolean.prototype'));
});

builtin(
  'Boolean.prototype',
  {
    toString() {
      return thisBoolean(this) ? 'true' : 'false';
    },
    valueOf() {
      return thisBoolean(this);
    },
  },
  { class: 'Boolean', slots: { primitive: false } },
);

function thisBoolean(value) {
  return typeof value === 'boolean' ? value : unwrapPrimitive(value, 'Boolean');
}
