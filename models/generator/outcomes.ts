import { builtinShape, constantShape, type Shape } from '../host/surface-format.ts';

/** In generated code, the store of the API that the code belongs to. `Stores` puts in its name. */
export const STORE = '$STORE';

/** One thing that the host may hand to a program. */
export type Outcome =
  | { readonly kind: 'shape'; readonly shape: Shape }
  /** Any JSON-like value, or one that the API has kept. */
  | { readonly kind: 'data' }
  /** An error of the host's, or one that the API has kept. */
  | { readonly kind: 'error' }
  | { readonly kind: 'array'; readonly elements: readonly Outcome[] }
  /** An expression of model code: the value has to be made, or comes from the call. */
  | { readonly kind: 'code'; readonly source: string };

export const DATA: Outcome = { kind: 'data' };
export const ERROR: Outcome = { kind: 'error' };
export const shaped = (shape: Shape): Outcome => ({ kind: 'shape', shape });
export const computed = (source: string): Outcome => ({ kind: 'code', source });

export const DATA_SHAPES: readonly Shape[] = [
  ...['undefined', constantShape(null), 'boolean', 'number', 'string'],
  ...['unknownDataObject', 'unknownDataArray'].map(builtinShape),
];

const PRIMITIVE_SOURCES = new Map([
  ['undefined', 'undefined'],
  ['boolean', '$anyBoolean()'],
  ['number', '$anyNumber()'],
  ['index', '$anyIndex()'],
  ['bigint', '$anyBigInt()'],
  ['string', '$anyString()'],
]);

export const builtinSource = (name: string): string => `$builtin('${name}')`;

function sourceOf(outcome: Outcome): string {
  switch (outcome.kind) {
    case 'data':
      return `kept(${STORE})`;
    case 'error':
      return `failureOf(${STORE})`;
    case 'array':
      return outcome.elements.length > 0 ? `hostArray(${expressionOf(outcome.elements)})` : '[]';
    case 'code':
      return outcome.source;
    case 'shape': {
      const { shape } = outcome;
      return PRIMITIVE_SOURCES.get(shape) ?? (shape.startsWith('&') ? builtinSource(shape.slice(1)) : shape.slice(1));
    }
  }
}

/** Model code that gives any one of the outcomes. */
export function expressionOf(outcomes: readonly Outcome[]): string {
  const sources = [...new Set(outcomes.map(sourceOf))];
  return sources.length === 1 ? sources[0] : `$either(${sources.join(',')})`;
}
