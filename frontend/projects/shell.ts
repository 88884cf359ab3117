// As much of a shell as the scripts of a package.json use. Nothing is expanded or run.

const TOKEN = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\;&|()<>])+|\d*[<>]+&?\s*[^\s;&|()]*|[;&|()\n]/gs;
const PIECE = /"((?:\\.|[^"\\])*)"|'([^']*)'/gs;

/** A backslash stays, unless it escapes a quote: on Windows it separates folders. */
const unquoted = (word: string): string =>
  word.replace(PIECE, (_, double?: string, single?: string) => single ?? double!.replace(/\\(["\\])/g, '$1'));

/** The simple commands of a line, each as its words. Redirections and comments are left out. */
export function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  const text = line
    .replace(/\\\r?\n/g, ' ')
    .replace(/^\s*#.*$/gm, '')
    .replace(/(?<=\s)\d(?=>)/g, '');
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^[;&|()\n]$/.test(token)) commands.push([]);
    else if (!/^\d*[<>]/.test(token)) commands.at(-1)!.push(unquoted(token));
  }
  return commands.filter((words) => words.length > 0);
}

/** `nodemon` for `./node_modules/.bin/nodemon`, and `npm` for `npm.cmd`. */
export const commandName = (word: string): string =>
  word.replace(/^.*[\\/]/, '').replace(/\.(cmd|exe|bat|ps1)$|(?<=.)@.*$/i, '');

/** The values of these flags, written with a space or an equals sign. */
export const flagValues = (words: readonly string[], flags: readonly string[]): string[] =>
  words.flatMap((word, index) => {
    if (flags.includes(word)) return words.slice(index + 1, index + 2);
    return flags.flatMap((flag) => (word.startsWith(`${flag}=`) ? word.slice(flag.length + 1) : []));
  });

/** The position of the first word that is neither a flag nor the value of one, or the length if there is none. */
export function firstOperand(words: readonly string[], valueFlags: readonly string[]): number {
  let index = 0;
  while (index < words.length && words[index].startsWith('-')) index += valueFlags.includes(words[index]) ? 2 : 1;
  return Math.min(index, words.length);
}

export const operandsOf = (words: readonly string[], valueFlags: readonly string[]): string[] =>
  words.filter((word, index) => !word.startsWith('-') && !valueFlags.includes(words[index - 1]));
