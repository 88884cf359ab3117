import { fold, GIVE_UP, MAX_VALUES, structured, type FoldData, type Folded, type FoldTable } from './fold.ts';
import { isWord, WORD_HOLE } from './outlines.ts';
import { search } from './regexp-guard.ts';
import { isSmallReplacement } from './strings.ts';

const record = (members: Readonly<Record<string, FoldData>> | undefined): FoldData =>
  members && new Map(Object.entries(members));

function exec(source: string, flags: string, input: string, lastIndex: number): Folded {
  return search(source, flags, input, (regexp) => {
    regexp.lastIndex = lastIndex;
    const match = regexp.exec(input);
    if (!match) return null;
    return record({
      captures: [...match],
      start: match.index,
      end: match.index + match[0].length,
      named: record(match.groups),
      spans: match.indices && [...match.indices],
      namedSpans: record(match.indices?.groups),
    });
  });
}

/** For each match, what a replacement function is given, less the named groups. */
function replacerArguments(source: string, flags: string, input: string): Folded {
  return search(source, flags, input, (regexp) => {
    const lists: FoldData[] = [];
    for (const match of regexp.global ? input.matchAll(regexp) : [regexp.exec(input)]) {
      if (match && lists.push([...match, match.index, input]) > MAX_VALUES) return GIVE_UP;
    }
    return lists;
  });
}

/** An empty alternative in front matches at once, and the result still has a place for every group. */
const groupsOf =
  (read: (match: RegExpExecArray) => Folded) =>
  (source: string, flags: string): Folded =>
    search(`|${source}`, flags, '', (regexp) => read(regexp.exec('') as RegExpExecArray));

const TEXT_BEFORE = -1;
const TEXT_AFTER = -2;

const REFERENCES = new Map<string, FoldData>([
  ['$$', '$'],
  ['$&', 0],
  ['$`', TEXT_BEFORE],
  ["$'", TEXT_AFTER],
]);

/** A part is literal text, the number of a capture, one of the two constants above, or `[name]` for a named group. */
function templateParts(template: string, captureCount: number, hasGroups: boolean): FoldData {
  const isCapture = (digits: string): boolean => Number(digits) >= 1 && Number(digits) <= captureCount;
  const pieces = template.split(hasGroups ? /(\$(?:[$&`']|\d\d?|<[^>]*>))/ : /(\$(?:[$&`']|\d\d?))/);
  return pieces.flatMap((piece, index): FoldData[] => {
    if (index % 2 === 0) return piece === '' ? [] : [piece];
    if (REFERENCES.has(piece)) return [REFERENCES.get(piece)];
    if (piece[1] === '<') return [[piece.slice(2, -1)]];
    if (isCapture(piece.slice(1))) return [Number(piece.slice(1))];
    return isCapture(piece[1]) ? [Number(piece[1]), piece.slice(2)] : [piece];
  });
}

/** Engines differ on flags for one group, and on a group name that is used twice. */
const NEWER_SYNTAX = /\(\?[ims-]{1,4}:|\(\?<([\w$]+)>.*\(\?<\1>/s;

export const REGEXP_FOLDS: FoldTable = {
  'RegExp.validate': fold(
    'undefined',
    (source: string, flags: string) => (NEWER_SYNTAX.test(source) ? GIVE_UP : void new RegExp(source, flags)),
    'SyntaxError',
  ),
  'RegExp.source': fold('string', (source: string, flags: string) =>
    NEWER_SYNTAX.test(source) ? GIVE_UP : new RegExp(source, flags).source,
  ),
  /** Whether any of the letters is among the flags. */
  'RegExp.hasFlag': fold('boolean', (flags: string, letters: string) =>
    [...letters].some((flag) => flags.includes(flag)),
  ),
  'RegExp.captureCount': fold(
    'index',
    groupsOf((match) => match.length - 1),
  ),
  /** Null if there is no named group. */
  'RegExp.groupNames': structured(groupsOf((match) => (match.groups ? Object.keys(match.groups) : null))),
  'RegExp.exec': structured(exec),
  'RegExp.test': fold('boolean', (source: string, flags: string, input: string) =>
    search(source, flags, input, (regexp) => regexp.test(input)),
  ),
  'RegExp.search': fold('number', (source: string, flags: string, input: string) =>
    search(source, flags, input, (regexp) => input.search(regexp)),
  ),
  'RegExp.matchEvery': structured((source: string, flags: string, input: string) =>
    search(source, flags, input, (regexp) => input.match(regexp)?.slice() ?? null),
  ),
  'RegExp.split': structured((source: string, flags: string, input: string, limit: number) =>
    search(source, flags, input, (regexp) => input.split(regexp, Math.min(limit, MAX_VALUES))),
  ),
  'RegExp.replace': {
    ...fold('string', (source: string, flags: string, input: string, template: string) =>
      isSmallReplacement(input, template)
        ? search(source, flags, input, (regexp) => input.replace(regexp, template))
        : GIVE_UP,
    ),
    onOutlines: (_source, _flags, input, template) => (isWord(input + template) ? WORD_HOLE : GIVE_UP),
  },
  'RegExp.replacerArguments': structured(replacerArguments),
  'RegExp.templateParts': structured(templateParts),
};
