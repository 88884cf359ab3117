/**
 * The operations that models are written over. A model calls one as `$name(...)`, and every analysis gives each a
 * meaning. Those marked `literal` take a string literal as their first argument. The reflective ones are raw: they
 * take objects and converted keys, run no user code and check no invariant.
 */
export const INTRINSICS = {
  // Values that are not known.
  anyBoolean: '()',
  anyNumber: '()',
  /** A non-negative integer. */
  anyIndex: '()',
  anyString: '()',
  anyBigInt: '()',
  /** Any one of the arguments. With none, the path ends. */
  either: '(...values)',
  /** The value with every built-in object replaced by undefined. */
  withoutBuiltins: '(value)',
  /** True if the analysis knows which primitive this is. Either answer must lead to a sound model. */
  isKnown: '(value)',
  /** True if the analysis is following the program step by step. Again, either answer must be sound. */
  isExact: '()',
  /** Applies the pure function of that name in models/folds.ts to primitives. */
  fold: '(literal, ...primitives)',
  /** Reports dropped behaviour at the user's site. The literal is a CutReason. */
  cut: '(literal, description)',

  // Conversions, which may run user code and throw.
  /** The literal is the hint: `default`, `number` or `string`. */
  toPrimitive: '(literal, value)',
  toString: '(value)',
  toNumber: '(value)',
  toKey: '(value)',
  /** A wrapper has the class `String`, `Number`, `Boolean`, `BigInt` or `SymbolObject`, and the slot `primitive`. */
  toObject: '(value)',

  // Questions about any value.
  isObject: '(value)',
  isConstructor: '(value)',
  sameValue: '(left, right)',
  /** The class of an object, or the empty string for a primitive. */
  classOf: '(value)',

  // Allocation.
  /** A fresh object of the class that the literal names. An `Array` has a live `length`. */
  create: '(literal, prototype)',
  /** A fresh symbol with the slot `description`. */
  newSymbol: '(description)',

  // Internal slots: invisible to programs and not inherited. The literal names the slot. A missing one is undefined.
  slot: '(literal, object)',
  setSlot: '(literal, object, value)',
  hasSlot: '(literal, value)',

  // Raw reflection.
  getPrototype: '(object)',
  setPrototype: '(object, prototype)',
  isExtensible: '(object)',
  preventExtensions: '(object)',
  /** Prevents extensions and fixes every own property. The literal is `sealed`, or `frozen` to make them read-only. */
  lock: '(literal, object)',
  hasOwn: '(object, key)',
  /** The literal is `value`, `get`, `set`, `writable`, `enumerable`, `configurable` or `isAccessor`, of a present key. */
  ownAttribute: '(literal, object, key)',
  /** On an `Array` this keeps `length` and the elements in step. */
  defineData: '(object, key, value, writable, enumerable, configurable)',
  defineAccessor: '(object, key, getter, setter, enumerable, configurable)',
  /** Removes the property, configurable or not. */
  removeOwn: '(object, key)',
  /**
   * A fresh array of own keys. The literal is `enumerable` (strings only), `strings` or `symbols`; `inherited` gives
   * the keys that `for-in` visits, and may include some that are absent, which the loop has to test with `in`.
   */
  ownKeys: '(literal, object)',
  /** Adds `value` to what any element of the array may be, and makes its length unknown. */
  addAnywhere: '(array, value)',

  // The language's own property access, with accessors, prototypes and exotic objects.
  get: '(object, key, receiver)',
  /** Whether it succeeded. */
  set: '(object, key, value, receiver)',

  // Calls.
  call: '(callee, receiver, ...args)',
  /** Like `call` for each object of the receiver, which an analysis may follow once for all who ask. It gives nothing. */
  callPerObject: '(helper, receiver, ...args)',
  /** `array` must be an Array or an arguments object. */
  apply: '(callee, receiver, array)',
  construct: '(callee, array, newTarget)',
  /** Calls a closure made by a model. What that calls counts as called later, from the site that made the closure. */
  runJob: '(job)',
  /** Calls a top level and tells whether it returned. An uncaught error is followed only if it cannot return. */
  runTopLevel: '(callee, receiver)',

  // Code.
  /** The function that `program.compile` makes of global code. Throws a SyntaxError; undefined for unknown text. */
  compile: '(text)',
  /** The function `program.moduleLoader` gives; the literal is the mode. Undefined for an unknown specifier. */
  moduleLoader: '(literal, specifier, importerPath)',
  /** The text of a source function, or any string. */
  sourceText: '(callee)',
} as const;

export type IntrinsicName = keyof typeof INTRINSICS;

/**
 * Objects of these classes answer the language's operations through the helpers `<prefix>Get(object, key, receiver)`,
 * `Set(object, key, value, receiver)`, `Has(object, key)` and `Delete(object, key)`. The last three return a boolean.
 * - A proxy does so for every key, and also has `proxyCall(proxy, receiver, args)` and
 *   `proxyConstruct(proxy, args, newTarget)`. A `FunctionProxy` is a callable one; it is a constructor if it has the
 *   slot `constructs`.
 * - A typed array does so for numeric keys.
 */
export const EXOTIC_PREFIXES: Readonly<Record<string, string>> = {
  Proxy: 'proxy',
  FunctionProxy: 'proxy',
  TypedArray: 'typedArray',
};
