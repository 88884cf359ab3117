import type { IRFunction } from './ir/functions.ts';
import type { Site } from './ir/sites.ts';

export type CutReason =
  /** A module or script that could not be found, is remote, is excluded by the config, or is a native addon. */
  | 'unresolved-module'
  | 'excluded-module'
  | 'native-addon'
  | 'syntax-error'
  /** `eval` and its kin on text that is not known. */
  | 'unknown-source'
  /** A call into code that the analysis does not have. */
  | 'unknown-code'
  /** Behaviour that the analysis in use does not model. */
  | 'unmodelled'
  /** A use of something that the host's model lacks, which would throw. */
  | 'absent-in-host'
  /** A call of, or a write to, a built-in or a prototype that an unknown key has found. */
  | 'inherited-key'
  /** What runs later from the state in which an error has left a script. */
  | 'uncaught-error'
  /** Callees or values that an unsound contour removed. */
  | 'contour'
  | 'budget';

export interface Cut {
  /** Undefined if the cut concerns the whole run. */
  readonly site: Site | undefined;
  readonly reason: CutReason;
  /** What was dropped, in words. */
  readonly dropped: string;
}

/** The places where behaviour was dropped, each once, in the order found. */
export class CutLog {
  /** The source functions that a contour took away at each call or read. Those of a sound contour make no cut. */
  readonly removed = new Map<Site, Set<IRFunction>>();
  readonly #cuts = new Map<string, Cut>();

  add(site: Site | undefined, reason: CutReason, dropped: string): void {
    const key = `${site?.key ?? ''} ${reason} ${dropped}`;
    if (!this.#cuts.has(key)) this.#cuts.set(key, { site, reason, dropped });
  }

  noteRemoved(site: Site, fn: IRFunction): void {
    const known = this.removed.get(site);
    if (known) known.add(fn);
    else this.removed.set(site, new Set([fn]));
  }

  list(): Cut[] {
    return [...this.#cuts.values()];
  }
}
