/** Controls, line breaks and the marks that reorder text: what could drive a terminal or disguise a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Text from the analyzed program, made safe for one line of a terminal. The escapes are also valid in JSON. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Shortens in the middle, since a path's end and a sentence's start matter most. */
export function abbreviate(text: string, width: number): string {
  const characters = [...text];
  if (characters.length <= width) return text;
  const half = Math.floor((width - 1) / 2);
  return `${characters.slice(0, half).join('')}…${characters.slice(-half).join('')}`;
}
