import type { Primitive } from '../../frontend/ir/instructions.ts';
import {
  callMethod,
  fold,
  GIVE_UP,
  hostFolds,
  MAX_STRING_LENGTH,
  MAX_VALUES,
  onFirst,
  structured,
  type FoldData,
  type Folded,
  type FoldTable,
} from './fold.ts';

const MAX_REPLACEMENT_WORK = 2 ** 24;

/** Whether replacing at every position stays small. Each `$` of the template may copy the whole text. */
export function isSmallReplacement(text: string, template: string): boolean {
  const copies = template.split('$').length - 1;
  return (text.length + 1) * (template.length + copies * text.length) <= MAX_REPLACEMENT_WORK;
}

const replace =
  (name: 'replace' | 'replaceAll') =>
  (text: string, search: string, template: string): Folded =>
    isSmallReplacement(text, template) ? text[name](search, template) : GIVE_UP;

const pad =
  (name: 'padStart' | 'padEnd') =>
  (text: string, length: number, filler: string): Folded =>
    length > MAX_STRING_LENGTH && filler !== '' ? GIVE_UP : text[name](length, filler);

const repeat = (text: string, count: number): Folded =>
  count !== Infinity && text.length * count > MAX_STRING_LENGTH ? GIVE_UP : text.repeat(count);

/** The languages that have case rules of their own. */
const SPECIAL_CASINGS = ['az', 'el', 'hy', 'lt', 'tr'];

const caseInEveryLocale =
  (name: 'toLocaleLowerCase' | 'toLocaleUpperCase') =>
  (text: string): Folded => {
    const usual = text[name]('en');
    return SPECIAL_CASINGS.every((language) => text[name](language) === usual) ? usual : GIVE_UP;
  };

function parseJson(text: string): Folded {
  let room = MAX_VALUES;
  const convert = (value: unknown): FoldData => {
    if (--room < 0 || typeof value !== 'object' || value === null) return value as Primitive;
    if (Array.isArray(value)) return value.map(convert);
    return new Map(Object.entries(value).map(([key, member]) => [key, convert(member)]));
  };
  const data = convert(JSON.parse(text));
  return room < 0 ? GIVE_UP : data;
}

const TAGGED_CLASSES = new Set(['Arguments', 'Array', 'Boolean', 'Date', 'Error', 'Number', 'RegExp', 'String']);

const TAGGED_TYPES = new Map([
  ['function', 'Function'],
  ['string', 'String'],
  ['number', 'Number'],
  ['boolean', 'Boolean'],
]);

const objectTag = (className: string, type: string): string =>
  `[object ${TAGGED_CLASSES.has(className) ? className : (TAGGED_TYPES.get(type) ?? 'Object')}]`;

export const STRING_FOLDS: FoldTable = {
  ...hostFolds('String', onFirst, 'string', [
    'charAt',
    'slice',
    'substr',
    'substring',
    'toLowerCase',
    'toUpperCase',
    'toWellFormed',
    'trim',
    'trimEnd',
    'trimStart',
  ]),
  ...hostFolds('String', onFirst, 'number', ['charCodeAt', 'indexOf', 'lastIndexOf']),
  ...hostFolds('String', onFirst, 'boolean', ['endsWith', 'includes', 'isWellFormed', 'startsWith']),
  ...hostFolds('String', onFirst, 'string', ['normalize'], 'RangeError'),
  'String.at': { ...fold('string', (text: string, index: number) => text.at(index)), result: ['string', 'undefined'] },
  'String.codePointAt': {
    ...fold('index', (text: string, index: number) => text.codePointAt(index)),
    result: ['index', 'undefined'],
  },
  'String.fromCharCode': fold('string', (code: number) => String.fromCharCode(code)),
  'String.fromCodePoint': fold('string', (code: number) => String.fromCodePoint(code), 'RangeError'),
  'String.toLocaleLowerCase': fold('string', caseInEveryLocale('toLocaleLowerCase')),
  'String.toLocaleUpperCase': fold('string', caseInEveryLocale('toLocaleUpperCase')),
  'String.padStart': fold('string', pad('padStart'), 'RangeError'),
  'String.padEnd': fold('string', pad('padEnd'), 'RangeError'),
  'String.repeat': fold('string', repeat, 'RangeError'),
  'String.replace': fold('string', replace('replace')),
  'String.replaceAll': fold('string', replace('replaceAll')),
  'String.split': structured((text: string, separator: string, limit: number) =>
    text.split(separator, Math.min(limit, MAX_VALUES)),
  ),
  /** The position after the character at `index`, which may be a surrogate pair. */
  advanceIndex: fold('number', (text: string, index: number, unicode: boolean) =>
    unicode && (text.codePointAt(index) ?? 0) > 0xffff ? index + 2 : index + 1,
  ),

  ...hostFolds(
    'global',
    (name, args) => callMethod(globalThis, name, args),
    'string',
    ['decodeURI', 'decodeURIComponent', 'encodeURI', 'encodeURIComponent'],
    'URIError',
  ),
  ...hostFolds('global', (name, args) => callMethod(globalThis, name, args), 'string', ['escape', 'unescape']),

  /** Takes JSON strings that each start with a comma. */
  sortTexts: structured((texts: string) => (JSON.parse(`[${texts.slice(1)}]`) as string[]).sort()),
  'JSON.parse': structured(parseJson, 'SyntaxError'),
  'JSON.stringify': fold('string', (value: string | number | boolean | null) => JSON.stringify(value)),

  objectTag: fold('string', objectTag),
  /** Tells apart the primitives that are not strings, as a collection does: 0 and -0 get the same name. */
  primitiveName: fold('string', (value: Primitive) => `${String(value)}${typeof value === 'bigint' ? 'n' : ''}`),
  /** The number that a property key spells, or undefined. */
  numericKey: {
    ...fold('number', (key: string) => (key === '-0' || String(Number(key)) === key ? Number(key) : undefined)),
    result: ['number', 'undefined'],
  },
  /** Whether an array of that length grows when it gets the key. */
  extendsArray: fold('boolean', (key: string, length: number) => {
    const index = Number(key) >>> 0;
    return String(index) === key && index >= length && index < 2 ** 32 - 1;
  }),
};
