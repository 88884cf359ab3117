import { Budget, BudgetExceeded } from '../baseline/budget.ts';
import type { BaselineOptions, Endings } from '../baseline/index.ts';
import { Observations } from '../baseline/observations.ts';
import type { Cut } from '../frontend/cuts.ts';
import { loadProgram } from '../frontend/load-program.ts';
import type { Program } from '../frontend/program.ts';
import { JsonFile } from '../frontend/syntax/json.ts';
import { createRealm } from '../models/realm.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { contourFromJson, runPreAnalysis } from '../preanalysis/index.ts';
import type { Config } from './config/index.ts';
import { interpret } from './interpret.ts';

export interface Progress {
  readonly phase: string;
  readonly steps: number;
  readonly functions: number;
}

/** In seconds. Functions are lowered on first use, so most of that time counts towards the analyses. */
export interface Timings {
  frontend: number;
  preAnalysis: number;
  mainAnalysis: number;
}

export interface Run {
  readonly program: Program;
  readonly config: Config;
  /** Those of the last phase that ran. */
  readonly observations: Observations;
  readonly status: 'complete' | 'partial';
  readonly sound: boolean;
  readonly cuts: Cut[];
  readonly contour: Contour | undefined;
  /** Only if the baseline reached its fixpoint. */
  readonly endings: Endings | undefined;
  readonly timings: Timings;
}

const PHASE_NAMES = { frontend: 'reading', preAnalysis: 'pre-analysis', mainAnalysis: 'main analysis' } as const;

/** The phases of one run, under one budget. */
class Pipeline {
  readonly timings: Timings = { frontend: 0, preAnalysis: 0, mainAnalysis: 0 };
  readonly program: Program;
  observations = new Observations();
  contour: Contour | undefined;
  endings: Endings | undefined;
  phase: keyof Timings = 'frontend';
  readonly #realm: Realm;
  readonly #budget: Budget;

  constructor(
    entries: readonly string[],
    private readonly config: Config,
    onProgress: ((progress: Progress) => void) | undefined,
  ) {
    const { host, library, exclude, parser, budget } = config;
    this.#budget = new Budget(budget.seconds, budget.megabytes, (steps) =>
      onProgress?.({ phase: PHASE_NAMES[this.phase], steps, functions: this.observations.functions.size }),
    );
    this.program = this.#timed('frontend', () =>
      loadProgram({ entries, host: host ?? undefined, library, exclude, parser }),
    );
    this.#realm = this.#timed('frontend', () => createRealm(this.program.host));
  }

  run(probe: BaselineOptions['probe']): void {
    this.contour = this.#timed('preAnalysis', () => this.#findContour());
    if (this.config.baseline) this.endings = this.#timed('mainAnalysis', () => this.#interpret(probe));
  }

  #findContour(): Contour | undefined {
    const { contour, preAnalysis, propagation } = this.config;
    if (contour !== null) return contourFromJson(new JsonFile(contour).value, contour);
    if (preAnalysis === 'none') return undefined;
    const options = { budget: this.#budget, observations: this.observations, ...propagation };
    return runPreAnalysis(preAnalysis, this.program, this.#realm, options);
  }

  #interpret(probe: BaselineOptions['probe']): Endings {
    const observations = (this.observations = new Observations());
    return interpret(
      { program: this.program, realm: this.#realm, budget: this.#budget, observations, probe },
      this.config,
      this.contour,
    );
  }

  #timed<T>(phase: keyof Timings, work: () => T): T {
    this.phase = phase;
    const start = performance.now();
    try {
      return work();
    } finally {
      this.timings[phase] += (performance.now() - start) / 1000;
    }
  }
}

/** Runs the phases that the config asks for. A spent budget gives a partial result. */
export function runAnalysis(
  entries: readonly string[],
  config: Config,
  onProgress?: (progress: Progress) => void,
  probe?: BaselineOptions['probe'],
): Run {
  const pipeline = new Pipeline(entries, config, onProgress);
  let status: Run['status'] = 'complete';
  try {
    pipeline.run(probe);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    status = 'partial';
    pipeline.observations.cuts.add(
      undefined,
      'budget',
      `the rest of the ${PHASE_NAMES[pipeline.phase]}: ${error.message}`,
    );
  }
  const { program, observations, contour, endings, timings } = pipeline;
  const cuts = [...program.cuts.list(), ...observations.cuts.list()];
  const isCovered = config.baseline || (contour?.sound ?? false);
  return {
    program,
    config,
    observations,
    status,
    sound: status === 'complete' && cuts.length === 0 && isCovered,
    cuts,
    contour,
    endings,
    timings,
  };
}
