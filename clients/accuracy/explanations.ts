import { encloses } from '../../frontend/tracing/trace.ts';
import { spanKey, type ReferenceEdge, type Span } from './reference.ts';
import type { Solution } from './solution.ts';

const MODULE_REASONS = ['unresolved-module', 'excluded-module', 'syntax-error'];

const holds = (outer: Span, inner: Span): boolean => outer.path === inner.path && encloses(outer, inner);

/** Finds the cut to blame for a missed edge: at its site, on the way to that site, or on the way to its function. */
export class Explanations {
  readonly #causes = new Map<string, Span[]>();
  readonly #known = new Map<string, number | undefined>();

  /** `edges` are the recorded ways in which code came to run, and `entered` the functions that did. */
  constructor(
    private readonly solution: Solution,
    edges: readonly ReferenceEdge[],
    private readonly entered: readonly Span[],
  ) {
    for (const { site, callee } of edges) {
      const key = spanKey(callee);
      if (!this.#causes.get(key)?.push(site)) this.#causes.set(key, [site]);
    }
  }

  /** A position in the result's cuts. */
  cutFor({ site, callee }: ReferenceEdge): number | null {
    const { cuts } = this.solution.result;
    const budget = cuts.findIndex(({ reason }) => reason === 'budget');
    return (
      this.#cutOnWayTo(site) ?? this.#cutOfStore(callee) ?? this.#cutOfFile(callee.path) ?? (budget < 0 ? null : budget)
    );
  }

  #cutOnWayTo(site: Span): number | undefined {
    const key = spanKey(site);
    // While it is being looked for, a cycle of calls leads back to no answer.
    if (!this.#known.has(key)) this.#known.set(key, undefined).set(key, this.#search(site));
    return this.#known.get(key);
  }

  #search(site: Span): number | undefined {
    const { solution } = this;
    const owner = this.#ownerOf(site);
    const own = solution.cutsIn(site.path).filter(({ span }) => this.#isSameFunction(span, owner));
    const within = own.filter(({ span }) => encloses(site, span));
    // The callee is read before it is called, and the earlier cut is the cause of the later.
    const atSite = within.find(({ span }) => span.start === site.start) ?? within.at(0);
    if (atSite) return atSite.position;
    if (solution.reaches(site)) return undefined;
    const isEntered = owner ? solution.functionAt(owner)?.reachable : solution.hasFile(site.path);
    // The function is reached and the site is not, so some path ended before it.
    if (isEntered) return own.findLast(({ span }) => span.start < site.end)?.position;
    return (owner && (this.#cutOfCauses(owner) ?? this.#cutOnWayToMaker(owner))) ?? this.#cutOfFile(site.path);
  }

  /** In `table[name] = function () {}`, a cut of the write loses the function. */
  #cutOfStore(fn: Span): number | undefined {
    const text = this.solution.textOf(fn.path);
    const before = this.solution.cutsIn(fn.path).findLast(({ span }) => span.end < fn.start);
    return before && /^\s*=\s*$/.test(text.slice(before.span.end, fn.start)) ? before.position : undefined;
  }

  /** A function that no recorded call entered, such as a listener, is missed if the code that makes it is. */
  #cutOnWayToMaker(fn: Span): number | undefined {
    const maker = this.#ownerOf(fn);
    if (!maker || this.solution.functionAt(maker)?.reachable) return undefined;
    return this.#cutOfCauses(maker) ?? this.#cutOnWayToMaker(maker);
  }

  #cutOfCauses(code: Span): number | undefined {
    for (const site of this.#causes.get(spanKey(code)) ?? []) {
      const cut = this.#cutOnWayTo(site);
      if (cut !== undefined) return cut;
    }
    return undefined;
  }

  #cutOfFile(path: string): number | undefined {
    if (this.solution.hasFile(path)) return undefined;
    const name = this.solution.nameOf(path);
    const packageName = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(name)?.[1];
    const isNamedIn = (words: string[]): boolean => words.some((word) => word === name || word === packageName);
    const position = this.solution.result.cuts.findIndex(
      ({ reason, dropped }) => MODULE_REASONS.includes(reason) && isNamedIn(dropped.split(/[\s':]+/)),
    );
    return position < 0 ? this.#cutOfCauses({ path, start: 0, end: 0 }) : position;
  }

  /** Undefined for the top level. */
  #ownerOf(span: Span): Span | undefined {
    const around = this.entered.filter((fn) => holds(fn, span) && spanKey(fn) !== spanKey(span));
    return around.reduce<Span | undefined>((inner, fn) => (!inner || holds(inner, fn) ? fn : inner), undefined);
  }

  #isSameFunction(cut: Span, owner: Span | undefined): boolean {
    return (!owner || holds(owner, cut)) && this.solution.ownerKeyOf(cut) === (owner && spanKey(owner));
  }
}
