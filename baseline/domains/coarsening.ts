import type { Numbers } from './numbers.ts';
import { Strings } from './strings.ts';
import { Value } from './values.ts';
import { ANY_TEXT, isNumeric, joinPatterns, type Pattern } from './wildcards.ts';

/** Which of the distinctions that our domains can make are wanted. */
export interface Domains {
  /** With none of these, a string is one constant or unknown. */
  readonly strings: readonly ('sets' | 'prefixes' | 'classes')[];
  readonly numbers: 'ranges' | 'constants' | 'none';
}

function coarseStrings(strings: Strings, kept: Domains['strings']): Strings {
  if (strings.single !== undefined || (strings.isFinite && kept.includes('sets'))) return strings;
  if (!kept.includes('classes')) {
    const hasPrefix = kept.includes('prefixes') && strings.pattern && !strings.numeric && !strings.has('');
    if (!hasPrefix) return strings.join(Strings.ANY);
  }
  let { pattern, numeric } = strings;
  for (const text of strings.constants) {
    if (isNumeric(text)) numeric = true;
    else if (text !== '') pattern = joinPatterns(pattern, { prefix: text, suffix: text });
  }
  const wildcard: Pattern | undefined = pattern && !kept.includes('prefixes') ? ANY_TEXT : pattern;
  return Strings.from(strings.constants, numeric, wildcard)!;
}

function coarseNumbers(numbers: Numbers, kept: Domains['numbers']): Numbers {
  const isKept = numbers === undefined || kept === 'ranges' || (kept === 'constants' && typeof numbers === 'number');
  return isKept ? numbers : 'any';
}

/** Maps a value to the least one of the chosen domains. Undefined if those are our own. */
export function coarseningFor({ strings, numbers }: Domains): ((value: Value) => Value) | undefined {
  if (new Set(strings).size === 3 && numbers === 'ranges') return undefined;
  return (value) =>
    Value.from({
      ...value,
      strings: value.strings && coarseStrings(value.strings, strings),
      numbers: coarseNumbers(value.numbers, numbers),
    });
}
