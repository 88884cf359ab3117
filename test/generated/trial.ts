import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Analyzer, type Outcome } from '../../conformance/analyzer.ts';
import type { Program } from '../../frontend/program.ts';
import { ANALYSES } from './analyses.ts';
import { missesOf, Results, type Miss } from './coverage.ts';
import { record, type Trace } from './record.ts';

/** How many sequences of inputs Node runs a program with. */
const RUNS = 6;

/** One program, with Node's runs of it and its analyses. Each is made when it is first asked for. */
export class Trial {
  readonly #analyzed = new Map<string, { outcome: Outcome; results: Results | undefined }>();
  #trace: Trace | undefined;

  constructor(
    readonly source: string,
    private readonly program: Program,
    private readonly analyzer: Analyzer,
    private readonly runs: number,
  ) {}

  get trace(): Trace {
    return (this.#trace ??= record(this.source, this.runs));
  }

  outcome(analysis: string): Outcome {
    if (!this.#analyzed.has(analysis)) {
      const config = ANALYSES.get(analysis)!;
      const results = config.baseline ? new Results() : undefined;
      this.#analyzed.set(analysis, { outcome: this.analyzer.run(this.program, config, results?.probe), results });
    }
    return this.#analyzed.get(analysis)!.outcome;
  }

  /** Whether the result says that it covers every run. */
  claimsAll(analysis: string): boolean {
    const { status, cuts } = this.outcome(analysis);
    return status === 'complete' && cuts.length === 0;
  }

  misses(analysis: string): Miss[] {
    return missesOf(this.trace, this.outcome(analysis), this.#analyzed.get(analysis)!.results);
  }
}

/** Gives a function that starts trials, which share an analyzer and a file in `folder`. */
export function trialsIn(folder: string): (source: string, runs?: number) => Trial {
  const analyzer = new Analyzer();
  const path = join(folder, 'program.js');
  return (source, runs = RUNS) => {
    writeFileSync(path, source);
    return new Trial(source, analyzer.load([path]), analyzer, runs);
  };
}
