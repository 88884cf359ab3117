import type { Node } from '../../solver/solver.ts';
import { Family, familyOf } from '../../solver/tokens.ts';
import { compiled, forEachText } from '../intrinsics.ts';
import { each, type Sketch, type Summaries, type Summary } from './sketch.ts';

/** The built-ins that compute with text, numbers and bytes. */
const DATA_BUILTIN =
  /^(?:get |set )?(String|RegExp|Number|Boolean|BigInt|Date|Math|\w+Array|(?:Shared)?ArrayBuffer|DataView|Buffer|parseInt|parseFloat|is(?:NaN|Finite)|(?:en|de)codeURI\w*)\b/;
const GIVES_NUMBERS =
  /^(Math|Number$|parse|is|Boolean)|\.(charCodeAt|codePointAt|(lastI|i)ndexOf|search|now|get[A-Z]\w+)$/;
const GIVES_LISTS = /\.(split|match|exec)$/;
const ERRORS = 'Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError';

function computeData(s: Sketch, name: string, owner: string): Node | void {
  const { values } = s.analysis;
  const { anyString, anyNumber, anyPrimitive } = values;
  if (s.call.newTarget) return s.constructed(() => s.analysis.sharedInstance(owner));
  if (/^\w+Array|replace|^Buffer\.from/.test(owner) || /replace(All)?$/.test(name))
    for (const callback of s.args())
      s.callBack(callback, values.undefined, [anyString, anyPrimitive, anyPrimitive, anyPrimitive]);
  if (GIVES_LISTS.test(name)) return s.list(anyString);
  if (name.endsWith('.matchAll')) return s.list(s.list(anyString), 'ArrayIteratorPrototype');
  if (GIVES_NUMBERS.test(name)) return anyNumber;
  if (name === 'String') return s.analysis.textOf(s.arg(0), s.place);
  if (/^(String|Number|BigInt|Date|(en|de)code)|^RegExp\.|toString$/.test(name)) return anyString;
  return s.union(anyPrimitive, s.analysis.sharedInstance(owner === 'TypedArray' ? 'Uint8Array' : owner));
}

export function dataSummaryOf(name: string): Summary | undefined {
  const owner = DATA_BUILTIN.exec(name)?.[1];
  return owner === undefined || owner === 'hostArray' || owner === 'isArray'
    ? undefined
    : (s): Node | void => computeData(s, name, owner);
}

const jsonValue = (s: Sketch): Node => s.analysis.jsonValue;

function generatedFunction(s: Sketch, prefix: string): Node {
  const { values, calls, ledger } = s.analysis;
  const { attribution } = s.place;
  const texts = s.call.args.positional.map((node) => values.known(node)?.value);
  if (attribution.account.site && !s.call.args.rest && texts.every((text) => typeof text === 'string')) {
    const source = `(${prefix} anonymous(${texts.slice(0, -1).join(',')}\n) {\n${texts.at(-1) ?? ''}\n})`;
    return calls.call(
      compiled(s.analysis, source, attribution.account.site, s.place),
      values.builtinNode('globalThis'),
      [],
      s.place,
    );
  }
  ledger.cut(attribution, 'unknown-source', 'the body of a function made from text');
  return s.analysis.unknownCode.create(s.place);
}

export const DATA_SUMMARIES: Summaries = {
  ...each('', ERRORS, (s) => s.constructed(() => s.object(`${s.builtin.template!.name}.prototype`, 'Error'))),
  newError: (s) => s.analysis.sharedInstance('Error'),
  ...each('', 'Error.captureStackTrace mayFail readText readNumber overwriteBytes requireClass', () => undefined),
  'JSON.parse'(s) {
    return s.union(jsonValue(s), s.callBack(s.arg(1), jsonValue(s), [s.analysis.values.anyString, jsonValue(s)]));
  },
  'JSON.stringify'(s) {
    const { values } = s.analysis;
    s.analysis.dispatch.convert('toJSON', s.arg(0), s.place);
    s.callBack(s.arg(1), s.arg(0), [values.anyString, s.arg(0)]);
    return values.anyString;
  },
  unknownData: jsonValue,
  Symbol: (s) => s.analysis.values.nodeOf(s.analysis.values.create({ className: 'Symbol', region: s.place.region })),
  'Symbol.for': (s) => forEachText(s.analysis, s.arg(0), s.place, (text) => s.analysis.values.registeredSymbol(text)),
  eval: (s) => s.analysis.unknownCode.evaluate(s.arg(0), s.place),
  Function: (s) => generatedFunction(s, 'function'),
  requireFrom(s) {
    const { solver, values, ledger, calls, functions, program } = s.analysis;
    const result = s.variable();
    solver.forEach(s.arg(0), (token) => {
      if (familyOf(token) !== Family.strings) return;
      const specifier = values.text(token);
      if (!specifier?.isWhole) {
        ledger.cut(s.place.attribution, 'unresolved-module', 'a module whose name is computed');
        return solver.include(values.builtinNode('unknownObject'), result);
      }
      const loaders = forEachText(s.analysis, s.arg(1), s.place, (path) =>
        functions.closure(program.moduleLoader(specifier.text, path, 'require'), s.place),
      );
      solver.include(calls.call(loaders, values.undefined, [], s.place), result);
    });
    return result;
  },
  unknownObject(s) {
    const { calls, ledger, values } = s.analysis;
    ledger.cut(
      s.place.attribution,
      'unknown-code',
      'what the callee does, other than calling the functions that it is given',
    );
    for (const given of s.args()) calls.leak(given, s.place.attribution);
    return s.constructed(() => values.nodeOf(s.builtin));
  },
  ...each('', 'handOver escapeToUnknown', (s) => s.analysis.calls.leak(s.arg(0), s.place.attribution)),
};
