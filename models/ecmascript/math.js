global('Math', {
  abs(x) {
    return $fold('Math.abs', $toNumber(x));
  },
  acos(x) {
    return $fold('Math.acos', $toNumber(x));
  },
  acosh(x) {
    return $fold('Math.acosh', $toNumber(x));
  },
  asin(x) {
    return $fold('Math.asin', $toNumber(x));
  },
  asinh(x) {
    return $fold('Math.asinh', $toNumber(x));
  },
  atan(x) {
    return $fold('Math.atan', $toNumber(x));
  },
  atanh(x) {
    return $fold('Math.atanh', $toNumber(x));
  },
  cbrt(x) {
    return $fold('Math.cbrt', $toNumber(x));
  },
  ceil(x) {
    return $fold('Math.ceil', $toNumber(x));
  },
  clz32(x) {
    return $fold('Math.clz32', $toNumber(x));
  },
  cos(x) {
    return $fold('Math.cos', $toNumber(x));
  },
  cosh(x) {
    return $fold('Math.cosh', $toNumber(x));
  },
  exp(x) {
    return $fold('Math.exp', $toNumber(x));
  },
  expm1(x) {
    return $fold('Math.expm1', $toNumber(x));
  },
  floor(x) {
    return $fold('Math.floor', $toNumber(x));
  },
  fround(x) {
    return $fold('Math.fround', $toNumber(x));
  },
  log(x) {
    return $fold('Math.log', $toNumber(x));
  },
  log10(x) {
    return $fold('Math.log10', $toNumber(x));
  },
  log1p(x) {
    return $fold('Math.log1p', $toNumber(x));
  },
  log2(x) {
    return $fold('Math.log2', $toNumber(x));
  },
  round(x) {
    return $fold('Math.round', $toNumber(x));
  },
  sign(x) {
    return $fold('Math.sign', $toNumber(x));
  },
  sin(x) {
    return $fold('Math.sin', $toNumber(x));
  },
  sinh(x) {
    return $fold('Math.sinh', $toNumber(x));
  },
  sqrt(x) {
    return $fold('Math.sqrt', $toNumber(x));
  },
  tan(x) {
    return $fold('Math.tan', $toNumber(x));
  },
  tanh(x) {
    return $fold('Math.tanh', $toNumber(x));
  },
  trunc(x) {
    return $fold('Math.trunc', $toNumber(x));
  },
  atan2(x, y) {
    return $fold('Math.atan2', $toNumber(x), $toNumber(y));
  },
  imul(x, y) {
    return $fold('Math.imul', $toNumber(x), $toNumber(y));
  },
  pow(x, y) {
    return $fold('Math.pow', $toNumber(x), $toNumber(y));
  },
  hypot(x, y) {
    if (arguments.length === 2) return $fold('Math.hypot', $toNumber(x), $toNumber(y));
    if (arguments.length < 2) return arguments.length === 0 ? 0 : $fold('Math.abs', $toNumber(x));
    // Adding the squares pair by pair would round differently.
    const three = $fold('Math.hypot', $toNumber(x), $toNumber(y), $toNumber(arguments[2]));
    for (let index = 3; index < arguments.length; index++) $toNumber(itemAt(arguments, index));
    return arguments.length === 3 ? three : $anyNumber();
  },
  max(x, y) {
    if (arguments.length === 2) return $fold('Math.max', $toNumber(x), $toNumber(y));
    let largest = -Infinity;
    for (let index = 0; index < arguments.length; index++)
      largest = $fold('Math.max', largest, $toNumber(arguments[index]));
    return largest;
  },
  min(x, y) {
    if (arguments.length === 2) return $fold('Math.min', $toNumber(x), $toNumber(y));
    let smallest = Infinity;
    for (let index = 0; index < arguments.length; index++)
      smallest = $fold('Math.min', smallest, $toNumber(arguments[index]));
    return smallest;
  },
  random() {
    return $anyNumber();
  },
  E: constant(2.718281828459045),
  LN10: constant(2.302585092994046),
  LN2: constant(0.6931471805599453),
  LOG10E: constant(0.4342944819032518),
  LOG2E: constant(1.4426950408889634),
  PI: constant(3.141592653589793),
  SQRT1_2: constant(0.7071067811865476),
  SQRT2: constant(1.4142135623730951),
  [Symbol.toStringTag]: readonly('Math'),
});
