import { Budget } from '../../baseline/budget.ts';
import { Observations } from '../../baseline/observations.ts';
import { InputError } from '../../frontend/input-error.ts';
import type { Input } from '../../frontend/load-program.ts';
import { SourceNeeded } from '../../frontend/modules/evaluated-code.ts';
import { contourToJson } from '../../preanalysis/index.ts';
import type { Solution } from '../../preanalysis/propagation/propagation.ts';
import { nameOf } from '../../tuner/auto.ts';
import type { Config } from '../../tuner/config/index.ts';
import { Profiler } from '../../tuner/profile.ts';
import type { Progress } from '../../tuner/pipeline.ts';
import { runAnalysis, type Run } from '../../tuner/run.ts';
import { FOR_PEOPLE, FOR_TOOLS } from '../call-graph.ts';
import type { Wants } from '../job.ts';
import { policyWatcher, verdictsOf, type Verdict } from '../policies/policy-watcher.ts';
import { profileOf } from '../profile.ts';
import { packedResultOf, type PackedResult } from '../result.ts';
import { commonRoot, inputsOf, rootsOf, type Expanded } from './additions.ts';
import { changesAlone, changesOf, type Snapshot, type Step } from './changes.ts';
import type { Extension } from './public-types.ts';
import { withSettings } from './settings.ts';
import { StagedAnalysis } from './staged-analysis.ts';

export interface Request {
  readonly config: Config;
  readonly wants: Wants;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Outcome {
  readonly result: PackedResult;
  readonly contour: unknown;
}

/** A stage that takes additions, in the thread that holds it. An addition that fails leaves it as it was. */
export class Session {
  #staged: StagedAnalysis;
  /** What the next addition is compared with, if it has been worked out. */
  #snapshot: Snapshot | undefined;
  /** After a failure: how many of the inputs and files are good. They are analyzed again when they are next needed. */
  #goodInputs: number | undefined;
  #goodFiles: number | undefined;

  constructor(
    staged: StagedAnalysis,
    private readonly build: string,
  ) {
    this.#staged = staged;
  }

  get staged(): StagedAnalysis {
    return this.#staged;
  }

  /** Analyzes the additions. Without `isBase`, the result says what each has changed. */
  extend(additions: readonly Expanded[], request: Request, isBase = false): Outcome {
    const { run, steps, config } = this.#take(additions, request, isBase);
    const profiler = request.wants.profile ? new Profiler() : undefined;
    const final = config.baseline && !run.exhausted ? this.#tune({ ...request, config }, profiler) : run;
    const result = packedResultOf({ ...final, config }, request.wants.details);
    this.#blame(result.policies);
    if (!isBase) result.changes = changesOf(steps, final);
    if (profiler) result.profile = profiler.steps ? [profileOf(nameOf(config), profiler)] : [];
    return { result, contour: request.wants.contour && final.contour ? contourToJson(final.contour) : undefined };
  }

  /** The same without the result, whose cost is that of the whole program however small the additions are. */
  add(additions: readonly Expanded[], request: Request): Extension {
    const { run, steps } = this.#take(additions, request, false);
    const policies = verdictsOf(run, FOR_PEOPLE);
    this.#blame(policies);
    return { status: run.status, sound: run.sound, ...changesAlone(steps), ...(policies && { policies }) };
  }

  /** Throws a StaleStage if one of the stage's files has changed. */
  checkFiles(): void {
    this.#staged.checkFiles(this.#goodFiles);
  }

  /** The contents of a stage file. */
  write(): Buffer {
    if (!this.#staged.propagation.isSolved && this.#goodInputs === undefined) {
      throw new InputError('the stage cannot be saved, since a budget ended its analysis');
    }
    if (this.#goodInputs !== undefined) this.#prepare(this.#staged.program.root);
    if (!this.#staged.propagation.isSolved) this.#staged.propagation.solve(new Budget(), new Observations());
    return this.#staged.write(this.build);
  }

  #take(
    additions: readonly Expanded[],
    request: Request,
    isBase: boolean,
  ): { run: Run; steps: Step[]; config: Config } {
    const { program, settings } = this.#staged;
    const config = withSettings(request.config, settings, program.host);
    const alone = { ...request, config: { ...config, baseline: false } };
    this.#prepare(commonRoot(program.root, rootsOf(additions)));
    return { ...this.#withSources(() => this.#analyze(additions, alone, isBase)), config };
  }

  #blame(verdicts: readonly Verdict[] = []): void {
    const { brokenBy, policies } = this.#staged;
    for (const verdict of verdicts) {
      const addition = brokenBy.get(JSON.stringify(policies?.find(({ name }) => name === verdict.name)));
      if (addition !== undefined && verdict.verdict === 'violated') verdict.brokenBy = addition;
    }
  }

  /** Makes good a failure, and moves the stage to the root that the additions give the program. */
  #prepare(root: string): void {
    const staged = this.#staged;
    const { program, propagation, realm } = staged;
    const isSpoiled = this.#goodInputs !== undefined || propagation.wasInterrupted;
    if (!isSpoiled && root === program.root) return;
    this.#staged = isSpoiled
      ? staged.afresh(this.#goodInputs ?? program.inputs.length, root)
      : StagedAnalysis.read(staged.write(this.build), this.build, root, realm);
    this.#goodInputs = this.#goodFiles = this.#snapshot = undefined;
  }

  /** Runs the work, and again on the parsed sources if the staged code turns out not to suffice. */
  #withSources<T>(work: () => T): T {
    const { inputs, sources, root } = this.#staged.program;
    const counts = [inputs.length, sources.files.size];
    try {
      return work();
    } catch (error) {
      [this.#goodInputs, this.#goodFiles] = counts;
      if (!(error instanceof SourceNeeded)) throw error;
      this.#prepare(root);
      return this.#withSources(work);
    }
  }

  #analyze(additions: readonly Expanded[], request: Request, isBase: boolean): { run: Run; steps: Step[] } {
    const staged = this.#staged;
    const { program, propagation, realm } = staged;
    const policies = request.wants.policies ?? staged.policies;
    const watcher = policyWatcher(policies);
    if (JSON.stringify(policies) !== JSON.stringify(staged.policies)) this.#snapshot = undefined;
    const baseSteps = program.steps.length;
    const labels: { label: string; stepCount: number }[] = [];
    const steps: Step[] = [];

    const load = (): typeof program => {
      for (const addition of additions) {
        const { label, inputs } = inputsOf(addition, program.root, program.inputs);
        for (const input of inputs) staged.add(input);
        labels.push({ label, stepCount: program.steps.length });
      }
      return program;
    };
    const solve = (budget: Budget, last: Observations): Solution => {
      let solution: Solution | undefined;
      const advance = (stepCount: number, observations = new Observations(watcher?.(realm))): Snapshot => {
        solution = propagation.solve(budget, observations, stepCount);
        const verdicts = verdictsOf({ observations, program, sound: solution.sound, status: 'complete' }, FOR_TOOLS);
        return { observations, verdicts: verdicts ?? [] };
      };
      if (isBase || labels.length === 0) this.#snapshot = advance(program.steps.length, last);
      for (const [i, { label, stepCount }] of isBase ? [] : labels.entries()) {
        const before = this.#snapshot ?? advance(baseSteps);
        this.#snapshot = advance(stepCount, i === labels.length - 1 ? last : undefined);
        steps.push({ label, before, after: this.#snapshot });
      }
      return solution!;
    };
    // A trace concerns only the tuned run.
    const config = { ...request.config, traces: [] };
    const run = runAnalysis([], config, request.onProgress, undefined, { watcher, staged: { realm, load, solve } });

    staged.policies = policies;
    for (const { label, before, after } of steps) {
      after.verdicts.forEach(({ verdict }, i) => {
        const isBroken = verdict === 'violated' && before.verdicts[i].verdict !== 'violated';
        if (isBroken) staged.brokenBy.set(JSON.stringify(policies![i]), label);
      });
    }
    return { run, steps };
  }

  /** The baseline runs on a copy, since it may load code that the stage has not seen. */
  #tune({ config, onProgress }: Request, profiler: Profiler | undefined): Run {
    const staged = this.#staged;
    const { inputs } = staged.program;
    const entries = inputs.flatMap(({ path, text, preload }) => (text === undefined && !preload ? path : []));
    const runOn = ({ program, propagation, realm }: StagedAnalysis): Run => {
      const load = (scripts: readonly string[]): typeof program => {
        const added: Input[] = scripts.filter((path) => !entries.includes(path)).map((path) => ({ path }));
        for (const input of added) program.add(input);
        return program;
      };
      const solve = (budget: Budget, observations: Observations): Solution => propagation.solve(budget, observations);
      const cooperation = { watcher: policyWatcher(staged.policies), staged: { realm, load, solve } };
      return runAnalysis(entries, config, onProgress, profiler?.probe, cooperation);
    };
    try {
      return runOn(StagedAnalysis.read(staged.write(this.build), this.build, undefined, staged.realm));
    } catch (error) {
      if (!(error instanceof SourceNeeded)) throw error;
      return runOn(staged.afresh(inputs.length));
    }
  }
}
