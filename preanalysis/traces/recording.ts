import { resolve } from 'node:path';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site, SourceFile } from '../../frontend/ir/sites.ts';
import type { Range } from '../../frontend/source-file.ts';
import type { LocatedTrace } from '../../frontend/tracing/trace-file.ts';
import {
  encloses,
  isTracedFile,
  rangeKey,
  type GeneratedScript,
  type TracedFunction,
  type TracedScript,
} from '../../frontend/tracing/trace.ts';

const byRange = <T extends Range>(items: readonly T[]): ReadonlyMap<string, T> =>
  new Map(items.map((item) => [rangeKey(item), item]));

/** The top level of a page's first script starts where the page does, so top levels are known by their ends. */
const functionKey = (range: Range, isTopLevel: boolean): string => (isTopLevel ? `top ${range.end}` : rangeKey(range));

class ScriptIndex {
  readonly functions: ReadonlyMap<string, TracedFunction>;
  readonly calls;
  readonly keys;
  readonly generations;
  readonly loads;

  constructor(readonly script: TracedScript) {
    this.functions = new Map(script.functions.map((fn) => [functionKey(fn, fn.topLevel ?? false), fn]));
    this.calls = byRange(script.calls);
    this.keys = byRange(script.keys);
    this.generations = byRange(script.generations);
    this.loads = byRange(script.loads);
  }
}

/**
 * What one trace says about the sites and functions of a program. Of code that was not recorded it says nothing, and
 * its methods then return undefined.
 */
export class Recording {
  readonly #files = new Map<string, TracedScript>();
  readonly #texts = new Map<string, TracedScript>();
  readonly #indexes = new Map<SourceFile, ScriptIndex | undefined>();
  readonly #entries = new Map<IRFunction, TracedFunction | null | undefined>();

  constructor(readonly trace: LocatedTrace) {
    for (const script of trace.scripts) {
      if (isTracedFile(script)) this.#files.set(resolve(trace.root, script.file), script);
      else this.#texts.set(script.text, script);
    }
  }

  /** For a source function. Null if it was never entered. */
  entryOf(fn: IRFunction): TracedFunction | null | undefined {
    if (this.#entries.has(fn)) return this.#entries.get(fn);
    const { file, start, end } = fn.site;
    const index = this.#indexAt(file, { start: fn.isTopLevel ? end - 1 : start, end });
    const entry = index && (index.functions.get(functionKey(fn.site, fn.isTopLevel)) ?? null);
    this.#entries.set(fn, entry);
    return entry;
  }

  /** Undefined also for a site that is no call written in the source. */
  calleesAt(site: Site): TracedFunction[] | undefined {
    const call = this.#indexAt(site.file, site)?.calls.get(rangeKey(site));
    return call?.callees.map(([script, fn]) => this.trace.scripts[script].functions[fn]);
  }

  /** The branch around the site that did not run, if there is one. */
  skippedAround(site: Site): Range | undefined {
    const skipped = this.#indexAt(site.file, site)?.script.skipped ?? [];
    let [low, high] = [0, skipped.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (skipped[middle].start <= site.start) low = middle;
      else high = middle;
    }
    return skipped.length > 0 && encloses(skipped[low], site) ? skipped[low] : undefined;
  }

  /** Empty for an access that has used only numbers and symbols. */
  namesAt(site: Site): readonly string[] | undefined {
    return this.#indexAt(site.file, site)?.keys.get(rangeKey(site))?.names ?? undefined;
  }

  /** `complete` is false if the site also made texts that were not recorded. */
  textsAt(site: Site): { texts: string[]; complete: boolean } | undefined {
    const made = this.#indexAt(site.file, site)?.generations.get(rangeKey(site));
    const texts = made?.scripts.map((position) => (this.trace.scripts[position] as GeneratedScript).text);
    return made && { texts: texts!, complete: made.complete };
  }

  specifiersAt(site: Site): string[] | undefined {
    const load = this.#indexAt(site.file, site)?.loads.get(rangeKey(site));
    return load && [...load.specifiers, ...load.files.map((file) => resolve(this.trace.root, file))];
  }

  #indexAt(file: SourceFile, range: Range): ScriptIndex | undefined {
    if (!this.#indexes.has(file)) {
      const script = file.kind === 'evaluated' ? this.#texts.get(file.text) : this.#files.get(file.path);
      this.#indexes.set(file, script && new ScriptIndex(script));
    }
    const index = this.#indexes.get(file);
    return index?.script.unrecorded.some((gap) => encloses(gap, range)) ? undefined : index;
  }
}
