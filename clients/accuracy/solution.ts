import { relative, resolve, sep } from 'node:path';
import { encloses } from '../../frontend/tracing/trace.ts';
import type { Location, Result, ResultFunction } from '../result-schema.ts';
import { Matcher } from './matching.ts';
import { spanKey, type Span, type Texts } from './reference.ts';

export interface PlacedCut {
  readonly span: Span;
  /** In the result's cuts. */
  readonly position: number;
}

/** A result, looked up by the ranges that references use. */
export class Solution {
  readonly functionMatcher: Matcher;
  readonly siteMatcher: Matcher;
  readonly #paths: ReadonlySet<string>;
  readonly #functions = new Map<string, ResultFunction>();
  readonly #functionSpans: Span[] = [];
  /** By call site: the ids of its callees. */
  readonly #callees = new Map<string, readonly number[]>();
  /** By any site: the ids of all that it makes run. */
  readonly #targets = new Map<string, Set<number>>();
  readonly #cuts = new Map<string, PlacedCut[]>();
  readonly #owners = new Map<Span, string | undefined>();

  constructor(
    readonly result: Result,
    private readonly texts: Texts,
  ) {
    this.#paths = new Set(result.files.map(({ name }) => resolve(result.root, name)));
    for (const fn of result.functions) {
      if (!fn.location || fn.topLevel) continue;
      const span = this.#spanOf(fn.location);
      this.#functionSpans.push(span);
      this.#functions.set(spanKey(span), fn);
    }
    const sites = new Map<string, Span>();
    const keyOf = (location: Location): string => {
      const span = this.#spanOf(location);
      sites.set(spanKey(span), span);
      return spanKey(span);
    };
    for (const { location, callees } of result.callSites) this.#callees.set(keyOf(location), callees);
    for (const { location, to } of result.edges) {
      const key = location && keyOf(location);
      if (key && !this.#targets.get(key)?.add(to)) this.#targets.set(key, new Set([to]));
    }
    this.functionMatcher = new Matcher(this.#functionSpans, texts);
    this.siteMatcher = new Matcher([...sites.values()], texts);
  }

  hasFile(path: string): boolean {
    return this.#paths.has(path);
  }

  textOf(path: string): string {
    return this.texts.textOf(path);
  }

  nameOf(path: string): string {
    return relative(this.result.root, path).replaceAll(sep, '/');
  }

  locationOf(span: Span): Location {
    return { file: this.nameOf(span.path), ...this.texts.positionsOf(span) };
  }

  functionAt(span: Span): ResultFunction | undefined {
    return this.#functions.get(spanKey(span));
  }

  reaches(site: Span): boolean {
    return this.#callees.has(spanKey(site)) || this.#targets.has(spanKey(site));
  }

  /** Those that have a place in a file. */
  calleesAt(site: Span): ResultFunction[] {
    const callees = this.#callees.get(spanKey(site)) ?? [];
    return callees.map((id) => this.result.functions[id]).filter(({ location }) => location);
  }

  /** Of any kind: a recorder cannot tell a callback from a getter that the same built-in runs. */
  hasEdge(site: Span, callee: Span): boolean {
    const fn = this.functionAt(callee);
    return fn !== undefined && (this.#targets.get(spanKey(site))?.has(fn.id) ?? false);
  }

  /** In the order of their starts, the inner ones first. */
  cutsIn(path: string): PlacedCut[] {
    let cuts = this.#cuts.get(path);
    if (cuts) return cuts;
    const name = this.nameOf(path);
    cuts = this.result.cuts.flatMap(({ location }, position) =>
      location?.file === name ? [{ span: this.#spanOf(location), position }] : [],
    );
    this.#cuts.set(
      path,
      cuts.sort(({ span: a }, { span: b }) => a.start - b.start || a.end - b.end),
    );
    return cuts;
  }

  /** The key of the innermost function around a cut. Undefined for the top level. */
  ownerKeyOf(span: Span): string | undefined {
    if (!this.#owners.has(span)) {
      const owner = this.#functionSpans.findLast((fn) => fn.path === span.path && encloses(fn, span));
      this.#owners.set(span, owner && spanKey(owner));
    }
    return this.#owners.get(span);
  }

  #spanOf({ file, line, column, endLine, endColumn }: Location): Span {
    const path = resolve(this.result.root, file);
    return { path, start: this.texts.offsetOf(path, line, column), end: this.texts.offsetOf(path, endLine, endColumn) };
  }
}
