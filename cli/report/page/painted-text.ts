import type { Spans } from '../data.ts';
import { embedded } from './dom.ts';
import type { Model } from './model.ts';
import { tokenize, type Tokens } from './tokens.ts';

/** Whether code is reached. `skipped` code is not, although its function is. */
export const STATES = ['', 'live', 'dead', 'skipped'] as const;
const [LIVE, DEAD, SKIPPED] = [1, 2, 3];

/** A longer line is broken into rows, so that a minified file costs no more to show than any other. */
const ROW_LENGTH = 160;

const WORD = /[\p{ID_Continue}$#]/u;

export interface Row {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly continues: boolean;
}

/** The few characters to click for a site or a function. */
export interface Handle {
  readonly end: number;
  readonly site?: number;
  readonly fn?: number;
}

type Range = readonly [start: number, end: number];

/** A file's text, with what the result says of each character. */
export class PaintedText {
  readonly text: string;
  readonly tokens: Tokens;
  readonly rows: Row[] = [];
  /** For each character, a position in STATES. */
  readonly states: Uint8Array;
  /** By the offset at which each starts. */
  readonly handles = new Map<number, Handle>();
  readonly linesWithCuts = new Set<number>();
  readonly #firstRows: number[] = [];

  constructor(
    model: Model,
    readonly file: number,
  ) {
    this.text = embedded<string>(`text-${file}`);
    this.tokens = tokenize(this.text);
    this.states = new Uint8Array(this.text.length);
    this.#splitRows();

    const { functions, sites, unreached, cuts, missed } = model.data;
    const layers = [
      ...functions.flatMap(({ at, reachable }) => this.#layer(at, reachable ? LIVE : DEAD)),
      ...unreached.flatMap((at) => this.#layer(at, SKIPPED)),
    ];
    // Inner ranges paint over outer ones.
    for (const [start, end, state] of layers.sort((a, b) => a[0] - b[0] || b[1] - a[1] || a[2] - b[2]))
      this.states.fill(state, start, end);

    functions.forEach(({ at, topLevel }, fn) => {
      const range = !topLevel && this.rangeOf(at);
      if (range) this.handles.set(range[0], { end: this.#endOfWord(range[0]), fn });
    });
    sites.forEach(({ at, isCall }, site) => {
      const range = this.rangeOf(at);
      const handle = range && this.#handleOf(range, isCall);
      if (handle && !this.handles.has(handle[0])) this.handles.set(handle[0], { end: handle[1], site });
    });
    for (const { at } of [...cuts, ...missed])
      for (const [each, line] of at) if (each === file) this.linesWithCuts.add(line);
  }

  #splitRows(): void {
    let start = 0;
    const addLine = (end: number): void => {
      const line = this.#firstRows.push(this.rows.length);
      for (let from = start; from === start || from < end; from += ROW_LENGTH) {
        this.rows.push({ line, start: from, end: Math.min(end, from + ROW_LENGTH), continues: from > start });
      }
    };
    for (const lineBreak of this.text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) {
      addLine(lineBreak.index);
      start = lineBreak.index + lineBreak[0].length;
    }
    addLine(this.text.length);
  }

  rowAt(line: number, column = 1): number {
    const first = this.#firstRows[line - 1] ?? this.rows.length - 1;
    return Math.min(first + Math.floor((column - 1) / ROW_LENGTH), (this.#firstRows[line] ?? this.rows.length) - 1);
  }

  /** Undefined unless one of the places is in this file. */
  rangeOf(at: Spans): Range | undefined {
    const found = at.find(([file]) => file === this.file);
    if (!found) return undefined;
    const offset = (line: number, column: number): number => this.rows[this.rowAt(line)].start + column - 1;
    return [offset(found[1], found[2]), offset(found[3], found[4])];
  }

  #layer(at: Spans, state: number): [...Range, state: number][] {
    const range = this.rangeOf(at);
    return range ? [[...range, state]] : [];
  }

  #endOfWord(start: number): number {
    let end = start;
    while (WORD.test(this.text.charAt(end))) end++;
    return Math.max(end, start + 1);
  }

  /** The name in front of a call's arguments, or else their parenthesis. Of an access, the property. */
  #handleOf([start, end]: Range, isCall: boolean): Range {
    const opener = this.tokens.openers.get(end - 1) ?? -1;
    const hasArguments = opener > start;
    if (isCall && !hasArguments) return [start, this.#endOfWord(start)];
    let nameEnd = hasArguments ? opener : end;
    while (nameEnd > start && /[\s?.]/.test(this.text.charAt(nameEnd - 1))) nameEnd--;
    let nameStart = nameEnd;
    while (nameStart > start && WORD.test(this.text.charAt(nameStart - 1))) nameStart--;
    if (nameStart < nameEnd) return [nameStart, nameEnd];
    return hasArguments ? [opener, opener + 1] : [start, this.#endOfWord(start)];
  }
}
