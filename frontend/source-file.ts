import type { IRFunction } from './ir/functions.ts';
import type { Position, Site, SourceFile } from './ir/sites.ts';
import { SourceMap, readSourceMap } from './source-map.ts';

export interface Range {
  readonly start: number;
  readonly end: number;
}

class TextSite implements Site {
  #key: string | undefined;

  constructor(
    readonly file: SourceFile,
    readonly start: number,
    readonly end: number,
    readonly owner: IRFunction | undefined,
  ) {}

  get key(): string {
    return (this.#key ??= `${this.file.name}:${this.start}:${this.end}`);
  }
}

/** A source file that hands out its sites. */
export class TextFile implements SourceFile {
  evaluatedAt: Site | undefined;
  readonly #sitesByEnd = new Map<number, Site[]>();
  readonly #providers: (() => IRFunction[])[] = [];
  readonly #namers: (() => [IRFunction, string | undefined][])[] = [];
  readonly #names = new Map<IRFunction, string | undefined>();
  #map: { found: ReturnType<typeof readSourceMap> } | undefined;
  #functions: readonly IRFunction[] | undefined;
  #keepsSites = true;
  #lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly name: string,
    readonly text: string,
    readonly kind: SourceFile['kind'],
  ) {}

  get functions(): readonly IRFunction[] {
    if (this.#functions) return this.#functions;
    const all = this.#providers.flatMap((provide) => provide());
    return (this.#functions = [...all.filter((fn) => fn.isTopLevel), ...all.filter((fn) => !fn.isTopLevel)]);
  }

  /** Adds the source functions of one script. They are asked for only when someone lists them. */
  addFunctions(provide: () => IRFunction[]): void {
    this.#providers.push(provide);
    this.#functions = undefined;
  }

  /** Adds the names of one script's functions. They too are asked for only when needed. */
  addNames(provide: () => [IRFunction, string | undefined][]): void {
    this.#namers.push(provide);
  }

  nameOf(fn: IRFunction): string | undefined {
    for (const provide of this.#namers.splice(0)) for (const [each, name] of provide()) this.#names.set(each, name);
    return this.#names.get(fn);
  }

  get sourceMap(): SourceMap | undefined {
    const { found } = this.#readMap();
    return found instanceof SourceMap ? found : undefined;
  }

  get sourceMapProblem(): string | undefined {
    const { found } = this.#readMap();
    return found instanceof SourceMap ? undefined : found?.problem;
  }

  #readMap(): { found: ReturnType<typeof readSourceMap> } {
    return (this.#map ??= { found: this.kind === 'user' ? readSourceMap(this) : undefined });
  }

  site({ start, end }: Range, owner: IRFunction | undefined): Site {
    const sites = this.#sitesByEnd.get(end);
    if (sites) for (const known of sites) if (known.start === start && known.owner === owner) return known;
    const site = new TextSite(this, start, end, owner);
    if (sites) sites.push(site);
    else if (this.#keepsSites) this.#sitesByEnd.set(end, [site]);
    return site;
  }

  /** For code that is dropped at once. The sites of a large bundle's dead code would take hundreds of megabytes. */
  withoutKeepingSites<T>(work: () => T): T {
    this.#keepsSites = false;
    try {
      return work();
    } finally {
      this.#keepsSites = true;
    }
  }

  get range(): Range {
    return { start: 0, end: this.text.length };
  }

  position(offset: number): Position {
    const starts = (this.#lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (const lineBreak of text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) starts.push(lineBreak.index + lineBreak[0].length);
  return starts;
}
