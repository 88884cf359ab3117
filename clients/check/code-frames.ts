import type { Site } from '../../frontend/ir/sites.ts';
import type { CodeFrame, Rule } from './findings.ts';

const WIDTH = 120;
const LEAD = 40;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

const IGNORE = /(?:\/\/|\/\*|<!--)\s*contour-ignore(-next-line)?(?![\w-])((?:[ \t,]+[a-z]+(?:-[a-z]+)+)*)/g;

/** The text of the analyzed files, line by line. */
export class Lines {
  readonly #lines = new Map<Site['file'], string[]>();

  /** The line on which the site starts, and one on each side. */
  frameOf({ file, start }: Site): CodeFrame {
    const lines = this.#of(file);
    const { line, column } = file.position(start);
    const from = column > WIDTH - LEAD ? column - LEAD : 1;
    return [line - 1, line, line + 1]
      .filter((each) => each === line || lines[each - 1]?.trim())
      .map((each) => ({ line: each, column: from, text: lines[each - 1].slice(from - 1, from - 1 + WIDTH) }));
  }

  /** Whether a comment on the site's first line, or on the one before it, silences the rule. */
  suppresses({ file, start }: Site, rule: Rule): boolean {
    if (!file.text.includes('contour-ignore')) return false;
    const { line } = file.position(start);
    const silences = (text: string | undefined, isAbove: boolean): boolean =>
      [...(text ?? '').matchAll(IGNORE)].some(
        ([, next, rules]) => Boolean(next) === isAbove && (rules === '' || rules.split(/[\s,]+/).includes(rule)),
      );
    return silences(this.#of(file)[line - 1], false) || silences(this.#of(file)[line - 2], true);
  }

  #of(file: Site['file']): string[] {
    if (!this.#lines.has(file)) this.#lines.set(file, file.text.split(LINE_BREAK));
    return this.#lines.get(file)!;
  }
}
