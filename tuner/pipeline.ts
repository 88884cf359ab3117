import { Budget, BudgetExceeded } from '../baseline/budget.ts';
import type { CallWatcher } from '../baseline/call-watcher.ts';
import type { BaselineOptions, Endings } from '../baseline/index.ts';
import type { Monitor } from '../baseline/monitor.ts';
import { Observations } from '../baseline/observations.ts';
import type { CustomSensitivity } from '../baseline/sensitivities/custom.ts';
import { HINTED_STEPS, SHARE_BEFORE_COMPLETION } from '../configs/thresholds.ts';
import { loadProgram } from '../frontend/load-program.ts';
import type { Program, ProgramOptions } from '../frontend/program.ts';
import { JsonFile } from '../frontend/syntax/json.ts';
import { createRealm } from '../models/realm.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from '../preanalysis/contour.ts';
import type { Hints } from '../preanalysis/hints.ts';
import { contourFromJson, FieldAnalysis, joinContours, runPreAnalysis } from '../preanalysis/index.ts';
import { contourOfTraces } from '../preanalysis/traces/trace-contour.ts';
import type { Limits } from './auto.ts';
import type { Config } from './config/index.ts';
import { planOptionsOf } from './config/plan-options.ts';
import { Completion } from './completion.ts';
import { LocalFuel } from './fuel.ts';
import { hintsOf } from './hints.ts';
import { blend, interpret } from './interpret.ts';
import { hasLostMuch, lostFunctions } from './losses.ts';
import { StepAllowance } from './step-allowance.ts';
import { Traces } from './traces.ts';
import { Widening } from './widening.ts';
import { WriteLog } from './writes.ts';

export interface Progress {
  readonly phase: string;
  readonly steps: number;
  /** How many functions have been reached. */
  readonly functions: number;
  /** The steps of the main analysis per block reached. */
  readonly effort: number;
}

/** What a run is given besides its config. */
export interface Cooperation {
  /** Stand in for the config's, and may move while the run goes on. */
  readonly limits?: Limits;
  /** Beyond this many steps the run counts as flooding. */
  readonly maxSteps?: number;
  /** Follows the main analysis, in a program that is lowered with these notes. */
  readonly monitor?: Monitor;
  readonly notes?: ProgramOptions['notes'];
  /** The one of a project's programs that this run is of. */
  readonly planned?: ProgramOptions['planned'];
  /** What the sensitivity `custom` stands for. */
  readonly custom?: CustomSensitivity;
  /** Gives the models of a host, which runs may share. */
  readonly realmFor?: typeof createRealm;
  /** Makes what hears of the calls that policies are about. */
  readonly watcher?: (realm: Realm) => CallWatcher;
  /** A stage, which stands in for the entries and the pre-analysis. */
  readonly staged?: {
    readonly realm: Realm;
    load(addedScripts: readonly string[]): Program;
    solve(budget: Budget, observations: Observations): { contour: Contour };
  };
}

/** In seconds. Functions are lowered on first use, so most of that time counts towards the analyses. */
export interface Timings {
  frontend: number;
  preAnalysis: number;
  mainAnalysis: number;
}

export const PHASE_NAMES = { frontend: 'reading', preAnalysis: 'pre-analysis', mainAnalysis: 'main analysis' } as const;

const UNFINISHED = 'what functions that ran out of fuel do, other than the calls that the contour has';

/** The phases of one run, under one budget. */
export class Pipeline {
  readonly timings: Timings = { frontend: 0, preAnalysis: 0, mainAnalysis: 0 };
  readonly program: Program;
  readonly preAnalysisObservations: Observations;
  observations: Observations;
  contour: Contour | undefined;
  endings: Endings | undefined;
  phase: keyof Timings = 'frontend';
  writeLog: WriteLog | undefined;
  /** Kept, so that it can go on from what the baseline finds. */
  #field: FieldAnalysis | undefined;
  #isHoldingBack = false;
  #allowance: StepAllowance | undefined;
  readonly #traces: Traces;
  readonly #realm: Realm;
  readonly #budget: Budget;

  constructor(
    entries: readonly string[],
    private readonly config: Config,
    onProgress: ((progress: Progress) => void) | undefined,
    private readonly cooperation: Cooperation,
  ) {
    const { library, exclude, urls, define, parser, budget } = config;
    const { limits = budget, realmFor = createRealm } = cooperation;
    this.#budget = new Budget(limits.seconds, limits.megabytes, (steps) => {
      const share = this.#isHoldingBack ? SHARE_BEFORE_COMPLETION : 1;
      this.#budget.seconds = limits.seconds * share;
      this.#budget.megabytes = limits.megabytes * share;
      if (this.#allowance?.isOverdrawn) this.#budget.maxSteps = 0;
      const functions = this.observations.functions.size;
      onProgress?.({ phase: PHASE_NAMES[this.phase], steps, functions, effort: this.#budget.effort() });
    });
    this.#budget.maxSteps = cooperation.maxSteps ?? Infinity;
    this.#traces = this.#timed('frontend', () => new Traces(entries, config));
    this.program = this.#timed(
      'frontend',
      () =>
        cooperation.staged?.load(this.#traces.addedScripts) ??
        loadProgram({
          entries: [...entries, ...this.#traces.addedScripts],
          library,
          exclude,
          urls,
          define,
          parser,
          notes: cooperation.notes,
          planned: cooperation.planned,
          ...planOptionsOf(config),
        }),
    );
    this.#realm = this.#timed('frontend', () => cooperation.staged?.realm ?? realmFor(this.program.host));
    this.observations = this.preAnalysisObservations = this.#newObservations();
  }

  #newObservations(): Observations {
    return new Observations(this.cooperation.watcher?.(this.#realm));
  }

  run(probe: BaselineOptions['probe']): void {
    this.contour = this.#timed('preAnalysis', () => this.#findContour());
    if (this.config.baseline) this.#timed('mainAnalysis', () => this.#tune(probe));
  }

  #tune(probe: BaselineOptions['probe']): void {
    const { contour, preAnalysisObservations: bound } = this;
    const { widenAt } = this.config.tuning;
    const { cuts } = (this.observations = this.#newObservations());
    // The user of a propagation-based contour wants no cut.
    const widens = contour?.bounds === 'functions' && contour.source !== 'propagation';
    // Only the baseline has values for a monitor, so then its regions get all the time there is.
    const allowance = this.#field && new StepAllowance(this.#budget, this.observations, !this.cooperation.monitor);
    const widening = widens ? new Widening(cuts, new LocalFuel(allowance)) : undefined;
    // A contour from a file comes without a call graph.
    const hasBound = bound.functions.size > 0;
    this.#budget.maxEffort = Math.min(this.config.budget.effort ?? Infinity, (hasBound && widenAt) || Infinity);
    try {
      if (widening && this.#field) this.#widenLocally(probe, widening, this.#field);
      else this.endings = this.#interpret(probe, widening);
    } catch (error) {
      const isFlooding = error instanceof BudgetExceeded && error.resource === 'effort';
      if (!isFlooding || !hasBound || this.#budget.maxEffort !== widenAt) throw error;
      // The contour is closed under all that the program does, so the greatest state within it is a fixpoint.
      this.observations = bound;
    }
  }

  /** The contour is complete, so whatever ends the baseline, there is an answer. */
  #widenLocally(probe: BaselineOptions['probe'], widening: Widening, field: FieldAnalysis): void {
    const { observations: found, preAnalysisObservations: bound } = this;
    const isCutShort = this.#interpretWhileAffordable(probe, widening);
    if (found.unfinishedFunctions.size > 0) found.cuts.add(undefined, 'contour', UNFINISHED);
    if (found.cuts.list().length === 0) return;
    this.#budget.maxSteps = this.#budget.steps + HINTED_STEPS;
    try {
      this.contour = field.run(hintsOf(found, bound, widening.storedByName));
    } catch (error) {
      // What the hints have added so far stands.
      if (!(error instanceof BudgetExceeded)) throw error;
    }
    const hasWidened = !this.endings || widening.hasBegun || found.unfinishedFunctions.size > 0;
    // With `above: 0` the user has asked for the plain meet.
    if (!hasWidened && (lostFunctions(found, bound).length === 0 || this.config.tuning.above === 0)) return;
    const completion = new Completion(found, bound, (site) => field.ledger.edgesBesidePools(site));
    if (!isCutShort && !hasLostMuch(found, bound)) completion.fillIn();
    else completion.spreadFrom([...widening.fuel.users(), ...found.unfinishedFunctions]);
  }

  /** Tells whether the time or the memory ran short. */
  #interpretWhileAffordable(probe: BaselineOptions['probe'], widening: Widening): boolean {
    const budget = this.#budget;
    this.#allowance = widening.fuel.allowance;
    this.#isHoldingBack = true;
    try {
      this.endings = this.#interpret(probe, widening);
      return false;
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      const isOutOfFuel = budget.steps > budget.maxSteps;
      if (error.resource === 'effort' && !isOutOfFuel) throw error;
      const cause = isOutOfFuel ? 'its fuel ran out' : error.message;
      this.observations.cuts.add(
        undefined,
        'contour',
        `what the baseline had not got to when ${cause}, other than the calls that the contour has`,
      );
      return !isOutOfFuel;
    } finally {
      budget.maxSteps = budget.maxEffort = Infinity;
      this.#isHoldingBack = false;
      this.#allowance = undefined;
    }
  }

  #findContour(): Contour | undefined {
    const { selected, areContour } = this.#traces;
    if (selected.length === 0) return this.#findStaticContour(undefined);
    const { contour, hints } = contourOfTraces(selected, this.program.root);
    if (areContour) return contour;
    const found = this.#findStaticContour(hints);
    // A sound contour has no holes, and a join would cost it its bounds on objects.
    return !found || found.sound ? found : joinContours(found, contour);
  }

  #findStaticContour(hints: Hints | undefined): Contour | undefined {
    if (this.cooperation.staged) return this.cooperation.staged.solve(this.#budget, this.observations).contour;
    const { contour, preAnalysis, propagation } = this.config;
    if (contour !== null) return contourFromJson(new JsonFile(contour).value, contour);
    if (preAnalysis === 'none' || preAnalysis === 'trace') return undefined;
    const options = { budget: this.#budget, observations: this.observations, ...propagation };
    if (preAnalysis === 'propagation') return runPreAnalysis(preAnalysis, this.program, this.#realm, options);
    this.#field = new FieldAnalysis({ ...options, program: this.program, realm: this.#realm });
    return this.#field.run(hints);
  }

  #interpret(listener: BaselineOptions['probe'], widening: Widening | undefined): Endings {
    const { observations } = this;
    const { monitor, custom } = this.cooperation;
    const { recordings, areContour } = this.#traces;
    this.writeLog = this.config.writes ? new WriteLog() : undefined;
    const probe = this.writeLog?.probeBeside(listener) ?? listener;
    const setting = {
      program: this.program,
      realm: this.#realm,
      budget: this.#budget,
      observations,
      probe,
      widening,
      monitor,
      custom,
      recordings,
    };
    if (!areContour) return interpret(setting, this.config, this.contour);
    this.#traces.addCuts(observations.cuts);
    return blend(setting, this.config, this.contour);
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
