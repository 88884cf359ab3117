export const TOKEN_CLASSES = ['', 'comment', 'string', 'keyword', 'number'] as const;
const [COMMENT, STRING, KEYWORD, NUMBER] = [1, 2, 3, 4];

const KEYWORDS: ReadonlySet<string> = new Set(
  `async await break case catch class const continue default delete do else enum export extends false finally for function
  if import in instanceof interface let new null return static super switch this throw true try typeof var void while
  with yield`.split(/\s+/),
);

/** The start of a comment, string or pattern, a number, a word, or a parenthesis. */
const TOKEN = /\/[/*]?|["'`()]|\d[\w.]*|[\w$\u0080-\uffff]+/g;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\r\n]){0,500}\]|[^/\\[\r\n]){1,2000}\/\w*/y;
const BEFORE_PATTERN = /(^|[(,=:[!&|?{};]|return)\s*$/;

export interface Tokens {
  /** For each character, a position in TOKEN_CLASSES. */
  readonly classes: Uint8Array;
  /** From the offset of each `)` to that of its `(`. */
  readonly openers: ReadonlyMap<number, number>;
}

function endOfString(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === quote) return at + 1;
    else if (quote !== '`' && (text[at] === '\n' || text[at] === '\r')) return start + 1;
  }
  return start + 1;
}

function endOfMatch(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Where the token that starts with `found` ends, and its class. */
function classify(text: string, start: number, found: string): [end: number, kind: number] {
  const end = start + found.length;
  if (found === '//') return [endOfMatch(/.*/y, text, end)!, COMMENT];
  if (found === '/*') return [endOfMatch(/\*\//g, text, end) ?? text.length, COMMENT];
  if ('"\'`'.includes(found)) return [endOfString(text, start), STRING];
  if (found === '/') {
    const close = BEFORE_PATTERN.test(text.slice(Math.max(0, start - 12), start)) && endOfMatch(PATTERN, text, start);
    return close ? [close, STRING] : [end, 0];
  }
  return [
    end,
    KEYWORDS.has(found) && text[start - 1] !== '.' ? KEYWORD : found[0] <= '9' && found[0] >= '0' ? NUMBER : 0,
  ];
}

/** Good enough for colours and for finding a call's arguments. It is no parser, and may err on odd code. */
export function tokenize(text: string): Tokens {
  const classes = new Uint8Array(text.length);
  const openers = new Map<number, number>();
  const open: number[] = [];
  const scanner = new RegExp(TOKEN);
  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    const { 0: found, index } = match;
    if (found === '(') open.push(index);
    else if (found === ')') openers.set(index, open.pop() ?? -1);
    else {
      const [end, kind] = classify(text, index, found);
      if (kind !== 0) classes.fill(kind, index, end);
      scanner.lastIndex = end;
    }
  }
  return { classes, openers };
}
