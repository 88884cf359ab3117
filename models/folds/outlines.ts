// An outline is a text with a hole for each part that is not known. It tells markup that a program puts together from
// its own pieces and numbers from markup that could be anything. The holes are code points that no text should have.

/** Stands for any run of letters, digits, and `_.+-`. */
export const WORD_HOLE = '\ufdd0';
export const ANY_HOLE = '\ufdd1';

/** Splits an outline into its known parts and its holes. */
export const HOLES = /([\ufdd0\ufdd1])/;

const MAX_OUTLINE_LENGTH = 4000;

/** Whether every text with this outline could fill a word hole. */
export const isWord = (outline: string): boolean => /^[\w.+\ufdd0-]*$/.test(outline);

/** Other outlines would only make more strings differ. */
export const isWorthKeeping = (outline: string): boolean =>
  outline.length <= MAX_OUTLINE_LENGTH && (isWord(outline) || outline.includes('<'));

/** What comes before the first hole. */
export const knownStart = (outline: string): string => outline.split(HOLES, 1)[0];

/** Whether every text with the outline `inner` has the outline `outer` too. It may miss that, but never claims it wrongly. */
export function fitsOutline(inner: string, outer: string): boolean {
  if (inner === outer) return true;
  const parts = outer.split(HOLES);
  let position = 0;
  // Known parts and holes take turns. A hole ends where the next known part first fits, and the last part ends the text.
  for (let index = 0; index < parts.length; index += 2) {
    const [hole, known] = [parts[index - 1], parts[index]];
    const isLast = index === parts.length - 1;
    const start = isLast ? inner.length - known.length : inner.indexOf(known, position);
    if (start < position || !inner.startsWith(known, start)) return false;
    const filling = inner.slice(position, start);
    if (hole === undefined ? filling !== '' : hole === WORD_HOLE && !isWord(filling)) return false;
    position = start + known.length;
  }
  return true;
}
