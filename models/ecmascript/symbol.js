symbol('Symbol.asyncIterator');
symbol('Symbol.hasInstance');
symbol('Symbol.isConcatSpreadable');
symbol('Symbol.iterator');
symbol('Symbol.match');
symbol('Symbol.matchAll');
symbol('Symbol.replace');
symbol('Symbol.search');
symbol('Symbol.species');
symbol('Symbol.split');
symbol('Symbol.toPrimitive');
symbol('Symbol.toStringTag');
symbol('Symbol.unscopables');

global('Symbol', function Symbol(description = undefined) {
  if (new.target !== undefined) throwTypeError();
  return $newSymbol(description === undefined ? undefined : $toString(description));
});

extend('Symbol', {
  for(key) {
    return symbolFor($toString(key));
  },
  keyFor(symbol) {
    if (typeof symbol !== 'symbol') throwTypeError();
    return isRegisteredSymbol(symbol) ? $slot('description', symbol) : undefined;
  },
  asyncIterator: constant(Symbol.asyncIterator),
  hasInstance: constant(Symbol.hasInstance),
  isConcatSpreadable: constant(Symbol.isConcatSpreadable),
  iterator: constant(Symbol.iterator),
  match: constant(Symbol.match),
  matchAll: constant(Symbol.matchAll),
  replace: constant(Symbol.replace),
  search: constant(Symbol.search),
  species: constant(Symbol.species),
  split: constant(Symbol.split),
  toPrimitive: constant(Symbol.toPrimitive),
  toStringTag: constant(Symbol.toStringTag),
  unscopables: constant(Symbol.unscopables),
});

builtin('symbolRegistry', {}, { prototype: null });

function symbolFor(key) {
  return (symbolRegistry[key] ??= $newSymbol(key));
}

function isRegisteredSymbol(symbol) {
  const description = $slot('description', symbol);
  return description !== undefined && symbolRegistry[description] === symbol;
}

builtin('Symbol.prototype', {
  toString() {
    return describeSymbol(thisSymbol(this));
  },
  valueOf() {
    return thisSymbol(this);
  },
  get description() {
    return $slot('description', thisSymbol(this));
  },
  [Symbol.toStringTag]: readonly('Symbol'),
  [Symbol.toPrimitive]: readonly($builtin('Symbol.prototype.@@toPrimitive')),
});

builtin(
  'Symbol.prototype.@@toPrimitive',
  function (hint) {
    return thisSymbol(this);
  },
  { constructs: false },
);

function thisSymbol(value) {
  return typeof value === 'symbol' ? value : unwrapPrimitive(value, 'SymbolObject');
}

function describeSymbol(symbol) {
  return 'Symbol(' + ($slot('description', symbol) ?? '') + ')';
}
