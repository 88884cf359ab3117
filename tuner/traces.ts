import { resolve } from 'node:path';
import type { CutLog } from '../frontend/cuts.ts';
import { InputError, displayPath } from '../frontend/input-error.ts';
import { expandEntries } from '../frontend/inputs/entries.ts';
import { readTrace, type LocatedTrace } from '../frontend/tracing/trace-file.ts';
import { isTracedFile } from '../frontend/tracing/trace.ts';
import { Recording } from '../preanalysis/traces/recording.ts';
import { selectTraces } from '../preanalysis/traces/selection.ts';
import type { Config } from './config/index.ts';

/** The traces of a config, checked against the program's files. */
export class Traces {
  /** Those that the analysis uses. */
  readonly selected: readonly LocatedTrace[] = [];
  readonly recordings: readonly Recording[];
  /** Whether they are the whole contour, as in a blended analysis, or only fill the holes of another. */
  readonly areContour: boolean;
  readonly #all: readonly LocatedTrace[] = [];

  /** Throws an InputError for a trace that is stale, damaged or of another program. */
  constructor(entries: readonly string[], { traces, preAnalysis, contour, blending, host }: Config) {
    this.areContour = preAnalysis === 'trace' && contour === null;
    if (this.areContour && traces.length === 0) {
      throw new InputError('blended analysis needs a trace: record one with contour trace, and name it with --trace');
    }
    if (traces.length > 0) {
      const { paths } = expandEntries(entries, host ?? undefined);
      this.#all = [...new Set(traces)].map((path) => readTrace(path, paths));
      // Only a blended analysis pays for each trace with a run of its own.
      this.selected = this.areContour ? selectTraces(this.#all, blending) : this.#all;
    }
    this.recordings = this.selected.map((trace) => new Recording(trace));
  }

  /** The scripts that a page added to itself. They are analyzed as if they followed those that it names. */
  get addedScripts(): string[] {
    const added = this.selected.flatMap(({ scripts, root }) =>
      scripts.filter(isTracedFile).flatMap((script) => (script.added ? [resolve(root, script.file)] : [])),
    );
    return [...new Set(added)];
  }

  /** The cuts of a blended analysis that have no one place. */
  addCuts(cuts: CutLog): void {
    cuts.add(undefined, 'contour', 'all that the recorded runs did not do');
    for (const { path } of this.#all.filter((trace) => !this.selected.includes(trace))) {
      cuts.add(undefined, 'contour', `the trace ${displayPath(path)}, which adds less than blending.threshold`);
    }
  }
}
