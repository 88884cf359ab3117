import { TextFile, type Range } from '../../frontend/source-file.ts';
import { isPage } from '../../frontend/inputs/entries.ts';
import { readPageText, readSourceText } from '../../frontend/syntax/decode.ts';
import type { Location } from '../result-schema.ts';

/** A range of the file with this absolute path. */
export interface Span extends Range {
  readonly path: string;
}

export interface ReferenceEdge {
  readonly site: Span;
  readonly callee: Span;
}

/** A call graph that is taken for the truth. Generated code has no place in a result, and so none here. */
export interface Reference {
  /** The file that it was read from. */
  readonly source: string;
  /** The calls that ran, whether or not they have an edge. */
  readonly sites: Span[];
  readonly edges: ReferenceEdge[];
  /** Those that were entered, top levels aside. */
  readonly functions: Span[];
  /** Where code was generated or loaded, with a function that it called or the start of the file that it loaded. */
  readonly causes: ReferenceEdge[];
  /** Whether another tool made it, whose ranges may differ a little from ours. */
  readonly isForeignFormat: boolean;
  /** Whether it also has code that is no part of the program, such as a test runner. */
  readonly isWider: boolean;
}

export const spanKey = ({ path, start, end }: Span): string => `${start}:${end}:${path}`;

/** Converts between offsets, and lines and columns. Each file is read once. */
export class Texts {
  readonly #files = new Map<string, { file: TextFile; lineStarts: number[] }>();

  textOf(path: string): string {
    return this.#read(path).file.text;
  }

  /** Lines and columns count from 1. NaN if the file has no such line. */
  offsetOf(path: string, line: number, column: number): number {
    return this.#read(path).lineStarts[line - 1] + column - 1;
  }

  positionsOf({ path, start, end }: Span): Omit<Location, 'file'> {
    const { file } = this.#read(path);
    const { line: endLine, column: endColumn } = file.position(end);
    return { ...file.position(start), endLine, endColumn };
  }

  #read(path: string): { file: TextFile; lineStarts: number[] } {
    let known = this.#files.get(path);
    if (known) return known;
    const text = isPage(path) ? readPageText(path).text : readSourceText(path);
    const breaks = [...text.matchAll(/\r\n?|[\n\u2028\u2029]/g)].map((found) => found.index + found[0].length);
    this.#files.set(path, (known = { file: new TextFile(path, path, text, 'user'), lineStarts: [0, ...breaks] }));
    return known;
  }
}
