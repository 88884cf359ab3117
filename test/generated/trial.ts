import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findingsInquiry } from '../../clients/check/inquiry.ts';
import { Analyzer, type Outcome } from '../../conformance/analyzer.ts';
import type { Program, ProgramOptions } from '../../frontend/program.ts';
import type { Run } from '../../tuner/run.ts';
import { ANALYSES } from './analyses.ts';
import { missesOf, Results, type Miss } from './coverage.ts';
import { unreportedErrors } from './findings.ts';
import { record, type Trace } from './record.ts';

/** How many sequences of inputs Node runs a program with. */
const RUNS = 6;

/** One program, with Node's runs of it and its analyses. Each is made when it is first asked for. */
export class Trial {
  readonly #analyzed = new Map<string, { outcome: Outcome; results: Results | undefined }>();
  #trace: Trace | undefined;
  #program: Program | undefined;

  constructor(
    readonly source: string,
    private readonly load: (notes?: ProgramOptions['notes']) => Program,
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
      this.#analyzed.set(analysis, {
        outcome: this.analyzer.run((this.#program ??= this.load()), config, { probe: results?.probe }),
        results,
      });
    }
    return this.#analyzed.get(analysis)!.outcome;
  }

  /** Whether the result says that it covers every run. */
  claimsAll(analysis: string): boolean {
    const { status, cuts } = this.outcome(analysis);
    return status === 'complete' && cuts.length === 0;
  }

  /** The errors of Node's runs that `check --all` does not report. None are looked for if its result has a cut. */
  unreportedErrors(): string[] {
    const { monitor, notes, conclude } = findingsInquiry();
    const config = ANALYSES.get('determinate/sparse')!;
    const outcome = this.analyzer.run(this.load(notes), config, { monitor });
    if (outcome.status !== 'complete' || outcome.cuts.length > 0) return [];
    const { findings } = conclude({ ...outcome, config, sound: true, widened: false, isFollowed: true } as Run);
    return unreportedErrors(this.source, record(this.source, this.runs, true), findings);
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
    const load = (notes?: ProgramOptions['notes']): Program => {
      writeFileSync(path, source);
      return analyzer.load([path], notes);
    };
    return new Trial(source, load, analyzer, runs);
  };
}
