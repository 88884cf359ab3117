import { spanKey, type Span, type Texts } from './reference.ts';

/** Finds our range for one that another tool has given a call or a function. */
export class Matcher {
  readonly #exact = new Set<string>();
  readonly #byEnd = new Map<string, Span[]>();

  constructor(
    private readonly spans: readonly Span[],
    private readonly texts: Texts,
  ) {
    for (const span of spans) {
      this.#exact.add(spanKey(span));
      const key = `${span.end}:${span.path}`;
      this.#byEnd.set(key, [...(this.#byEnd.get(key) ?? []), span]);
    }
  }

  /** Tools differ on enclosing parentheses, and on whether a method starts with its key and modifiers. */
  match(span: Span): Span | undefined {
    if (this.#exact.has(spanKey(span))) return span;
    const inner = this.#withoutParentheses(span);
    const distance = (other: Span): number => Math.abs(other.start - span.start);
    const sameEnd = this.#byEnd.get(`${span.end}:${span.path}`)?.toSorted((a, b) => distance(a) - distance(b));
    return sameEnd?.[0] ?? (inner && this.match(inner));
  }

  /** Jelly gives a constructor the range of its class. Null if the class has none written. */
  constructorOf({ path, start, end }: Span): Span | null | undefined {
    const text = this.texts.textOf(path);
    if (!/^class\b/.test(text.slice(start, start + 6))) return undefined;
    const inside = this.spans.filter((span) => span.path === path && span.start > start && span.end < end);
    const members = inside.filter((span) => !inside.some((outer) => outer.start < span.start && span.end <= outer.end));
    return members.find((span) => /^(\w+\s+)?constructor\b/.test(text.slice(span.start, span.start + 32))) ?? null;
  }

  #withoutParentheses({ path, start, end }: Span): Span | undefined {
    const [, opening, inner] = /^(\(\s*)(.*\S)\s*\)$/s.exec(this.texts.textOf(path).slice(start, end)) ?? [];
    return inner ? { path, start: start + opening.length, end: start + opening.length + inner.length } : undefined;
  }
}
