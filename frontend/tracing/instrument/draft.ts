import type { Range } from '../../source-file.ts';
import { BASE, CLOSING, OPENING, PREFIX, RECORDER, SEEN, type Probe } from './probes.ts';

/** What is known of the function, or other code, that is being walked. */
export interface Body {
  /** Whether it is a function's, and so has a variable for its caller. */
  readonly hasCaller: boolean;
  /** Whether its statements give a value, as those of a script or an evaluated text do. */
  readonly isEvaluated: boolean;
  /** Whether it is a parameter list, which runs before the function has read the site. */
  readonly isParameter?: boolean;
  /** How many statements so far may leave or suspend it. */
  jumps: number;
  /** Shared with the arrow functions in it. */
  readonly argumentsObject: { isUsed: boolean; isShadowed: boolean };
}

interface Insertion {
  readonly at: number;
  /** A function, if it depends on what the walk has yet to find. */
  readonly code: string | (() => string);
}

const GAP = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/**
 * A text while it is being instrumented. Code is only ever inserted, and without line breaks, so every line keeps its
 * number. Insertions at one offset keep the order in which they were made.
 */
export class Draft {
  readonly probes: Probe[] = [];
  body: Body = { hasCaller: false, isEvaluated: false, jumps: 0, argumentsObject: { isUsed: false, isShadowed: true } };
  /** The probe of the innermost top level, function or branch. */
  within = 0;
  /** How many calls so far were left without a reset of the site after them. */
  links = 0;
  /** For code in an attribute of a page. */
  escape = (code: string): string => code;
  readonly #insertions: Insertion[] = [];

  constructor(readonly text: string) {}

  add(probe: Probe): number {
    return this.probes.push(probe) - 1;
  }

  insert(at: number, code: Insertion['code']): void {
    const { escape } = this;
    this.#insertions.push({ at, code: typeof code === 'string' ? escape(code) : () => escape(code()) });
  }

  /** `walk` makes the insertions inside the range. */
  surround({ start, end }: Range, before: string, after: string, walk: () => void): void {
    this.insert(start, before);
    walk();
    this.insert(end, after);
  }

  /** A statement that leaves the value of evaluated text alone. */
  statement(expression: string): string {
    return this.body.isEvaluated ? `;{let ${PREFIX}v=(${expression})}` : `;${expression};`;
  }

  /** Walks code that runs with the probe. */
  under(probe: number, walk: () => void): void {
    const outer = this.within;
    this.within = probe;
    walk();
    this.within = outer;
  }

  inBody(body: Body, walk: () => void): void {
    const outer = this.body;
    this.body = body;
    walk();
    this.body = outer;
  }

  /** The offset of the next token. */
  skipGap(offset: number): number {
    GAP.lastIndex = offset;
    GAP.test(this.text);
    return GAP.lastIndex;
  }

  /** The offset of the first such token in a range that holds no string, or -1. */
  find(token: string, from: number, to: number): number {
    for (let at = this.skipGap(from); at < to; at = this.skipGap(at + 1)) {
      if (this.text.startsWith(token, at)) return at;
    }
    return -1;
  }

  finish(): string {
    const pieces: string[] = [];
    let done = 0;
    for (const { at, code } of this.#insertions.sort((a, b) => a.at - b.at)) {
      const inserted = typeof code === 'string' ? code : code();
      if (inserted === '') continue;
      if (at === done && pieces.length > 0) pieces.pop();
      else pieces.push(this.text.slice(done, at), OPENING);
      pieces.push(inserted, CLOSING);
      done = at;
    }
    return pieces.join('') + this.text.slice(done);
  }
}

export const idOf = (probe: number): string => `${BASE}+${probe}`;

/** An expression that reports the probe, the first time. */
export const markOf = (probe: number): string => `${SEEN}[${idOf(probe)}]||${RECORDER}.ran(${idOf(probe)})`;
