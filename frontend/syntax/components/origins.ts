import type * as TraceMapping from '@jridgewell/trace-mapping';
import { lazyRequire } from '../../lazy-require.ts';
import type { Range } from '../../source-file.ts';

function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
}

/** Code that a compiler has made, and where in the source each part of it comes from. */
export class Generated {
  code = '';
  /** Pairs of an offset in the code and one in the source, in the order of the code. */
  readonly #marks: (readonly [number, number])[] = [];
  readonly #sourceLines: number[];

  constructor(
    readonly source: string,
    readonly mapsOnlyNames = false,
  ) {
    this.#sourceLines = lineStarts(source);
  }

  /** Adds code that stands for the source at `offset`. */
  add(code: string, offset: number): void {
    this.#marks.push([this.code.length, offset]);
    this.code += `${code}\n`;
  }

  /** Adds a compiler's output. What its map leaves out at the start stands for the source at `offset`. */
  addMapped(code: string, map: { mappings: string } | undefined, offset: number): void {
    const { TraceMap, decodedMappings } = lazyRequire('@jridgewell/trace-mapping') as typeof TraceMapping;
    const lines = lineStarts(code).map((start) => start + this.code.length);
    this.add(code, offset);
    const mappings = decodedMappings(
      new TraceMap({ version: 3, names: [], sources: [''], mappings: map?.mappings ?? '' }),
    );
    for (const [line, segments] of mappings.slice(0, lines.length).entries()) {
      for (const segment of segments) {
        const origin = segment.length > 1 ? this.#sourceLines[segment[2]!] + segment[3]! : NaN;
        if (origin <= this.source.length) this.#marks.push([lines[line] + segment[0], origin]);
      }
    }
  }

  /** The index of the last mark at or before the offset. */
  #markAt(offset: number): number {
    let low = 0;
    for (let high = this.#marks.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.#marks[middle][0] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The places in the source that the offset may be: those that are marked, or that copied text leads to. */
  exactly(offset: number): number[] {
    const found: number[] = [];
    for (let index = this.#markAt(offset); index >= 0; index--) {
      const [from, origin] = this.#marks[index];
      if (this.source.startsWith(this.code.slice(from, offset), origin)) found.push(origin + offset - from);
      if (from < offset) break;
    }
    return found;
  }

  /** The origin of the first mark in some code, if it has one. */
  firstWithin({ start, end }: Range): number[] {
    const first = this.#markAt(start - 1) + 1;
    return this.#marks.slice(first, first + 1).flatMap(([from, origin]) => (from < end ? origin : []));
  }

  /** The part of the source that some code comes closest to. */
  roughly({ start, end }: Range): Range {
    const before = this.#markAt(start);
    const within = this.#marks[before + 1]?.[0] < end ? before + 1 : before;
    const from = this.exactly(start).at(0) ?? this.#marks[within][1];
    return { start: from, end: Math.max(from, this.exactly(end).at(-1) ?? this.#marks[this.#markAt(end)][1]) };
  }
}
