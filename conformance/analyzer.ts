import { Budget, BudgetExceeded } from '../baseline/budget.ts';
import type { BaselineOptions, Endings } from '../baseline/index.ts';
import { Observations } from '../baseline/observations.ts';
import { loadProgram } from '../frontend/load-program.ts';
import type { Host, Program, ProgramOptions } from '../frontend/program.ts';
import { createRealm } from '../models/realm.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { runPreAnalysis } from '../preanalysis/index.ts';
import type { Config } from '../tuner/config/index.ts';
import { interpret } from '../tuner/interpret.ts';
import type { Run } from '../tuner/run.ts';

export type Outcome = Pick<Run, 'program' | 'observations' | 'status' | 'cuts' | 'contour' | 'endings'>;

interface PreAnalysis {
  readonly contour: Contour;
  readonly observations: Observations;
}

/**
 * Runs the phases of `runAnalysis` on many small programs under one host. Lowering the models costs more than
 * analyzing such a program, so all runs share one realm, and the runs of one program share its contours.
 */
export class Analyzer {
  readonly #realm: Realm;
  readonly #preAnalyses = new WeakMap<Program, Map<string, PreAnalysis>>();

  constructor(
    realm = createRealm('none'),
    private readonly host: Host = 'none',
  ) {
    this.#realm = realm;
  }

  load(entries: readonly string[], notes?: ProgramOptions['notes']): Program {
    return loadProgram({ entries, host: this.host, notes });
  }

  run(program: Program, config: Config, listeners: Pick<BaselineOptions, 'probe' | 'monitor'> = {}): Outcome {
    const budget = new Budget(config.budget.seconds, config.budget.megabytes);
    let observations = new Observations();
    let status: Outcome['status'] = 'complete';
    let contour: Contour | undefined;
    let endings: Endings | undefined;
    try {
      const preAnalysis = this.#preAnalysis(program, config, budget);
      contour = preAnalysis?.contour;
      if (config.baseline) {
        endings = interpret({ program, realm: this.#realm, budget, observations, ...listeners }, config, contour);
      } else observations = preAnalysis!.observations;
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      status = 'partial';
    }
    const cuts = [...program.cuts.list(), ...observations.cuts.list()];
    return { program, observations, status, cuts, contour, endings };
  }

  #preAnalysis(program: Program, { preAnalysis: kind }: Config, budget: Budget): PreAnalysis | undefined {
    if (kind === 'none' || kind === 'trace') return undefined;
    const known = this.#preAnalyses.get(program) ?? new Map<string, PreAnalysis>();
    this.#preAnalyses.set(program, known);
    if (!known.has(kind)) {
      const observations = new Observations();
      known.set(kind, { observations, contour: runPreAnalysis(kind, program, this.#realm, { budget, observations }) });
    }
    return known.get(kind);
  }
}

/** An internal error in one line: its message and where it was thrown. */
export function describeCrash(error: unknown): string {
  const lines = (error instanceof Error ? (error.stack ?? error.message) : String(error)).split('\n');
  const place = lines.find((line) => /^\s+at /.test(line))?.replace(/\S*\/(?=[\w-]+\/[\w-]+\.[jt]s:)/, '(');
  return `${lines[0]} ${place?.trim() ?? ''}`.trim();
}
