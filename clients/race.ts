import { BASELINE_STEPS } from '../configs/thresholds.ts';
import { InputError } from '../frontend/input-error.ts';
import { configOf, explain, isSlow, limitsOf, nameOf, nextMove, secondsUntilSlow } from '../tuner/auto.ts';
import type { Contender, Ending, Standings } from '../tuner/auto.ts';
import type { Config } from '../tuner/config/index.ts';
import type { Progress } from '../tuner/pipeline.ts';
import { afterSeconds, runJob, type Job, type Listeners, type Report } from './job.ts';
import type { Profile } from './result-schema.ts';
import type { PackedResult } from './result.ts';
import { SharedLimits } from './shared-limits.ts';

export interface Answer {
  readonly result: PackedResult;
  readonly contour: unknown;
  readonly facts: unknown;
  readonly profiles: Profile[];
}

interface Runner {
  /** Seconds into the race. */
  readonly startedAt: number;
  readonly limits: SharedLimits;
  readonly stop: AbortController;
}

const IF_PARTIAL = { baseline: 'nothing', tuned: 'pre-analysis' } as const;

/** A budget cannot be zero. */
const LEAST_SECONDS = 0.001;

/** The threads of `auto`. What to start and what to choose is decided in tuner/auto.ts. */
export class Race {
  readonly #standings: Standings = {};
  readonly #runners = new Map<Contender, Runner>();
  readonly #reports = new Map<Contender, Report>();
  readonly #start = performance.now();
  #baselineIsSlow = false;
  #baselineHasWon = false;
  /** What ends the race at once. */
  #fatal: Error | undefined;
  /** An internal error in one run, which the others may survive. */
  #crash: Error | undefined;
  #wake = (): void => {};

  constructor(
    private readonly job: Job,
    private readonly listeners: Listeners,
    private readonly runInThread = runJob,
  ) {}

  async run(): Promise<Answer> {
    const { signal } = this.listeners;
    const wake = (): void => this.#wake();
    const timer = afterSeconds(secondsUntilSlow(this.job.config), () => this.#noteSlow());
    signal?.addEventListener('abort', wake);
    try {
      const answer = await this.#decide();
      const lacksContour = this.job.wants.contour && !answer.contour;
      return lacksContour ? { ...answer, contour: await this.#findContour() } : answer;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      for (const { stop } of this.#runners.values()) stop.abort();
    }
  }

  async #decide(): Promise<Answer> {
    for (;;) {
      this.listeners.signal?.throwIfAborted();
      if (this.#fatal) throw this.#fatal;
      const move = nextMove(this.#standings, this.#baselineIsSlow && !this.#baselineHasWon);
      if (move.kind === 'choose') return this.#choose(move.contender);
      if (move.kind === 'salvage') return this.#salvage();
      if (move.kind === 'start') this.#launch(move.contender);
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  get #elapsed(): number {
    return (performance.now() - this.#start) / 1000;
  }

  get #remaining(): number {
    return this.job.config.budget.seconds - this.#elapsed;
  }

  #withRemainingTime(config: Config): Config {
    return { ...config, budget: { ...config.budget, seconds: Math.max(this.#remaining, LEAST_SECONDS) } };
  }

  #launch(contender: Contender): void {
    const { config, wants } = this.job;
    const runner = { startedAt: this.#elapsed, limits: new SharedLimits(), stop: new AbortController() };
    this.#runners.set(contender, runner);
    this.#setStanding(contender, 'running');
    const job: Job = {
      ...this.job,
      config: this.#withRemainingTime(configOf(contender, config)),
      wants: { ...wants, progress: wants.progress || contender === 'baseline' },
      ifPartial: IF_PARTIAL[contender],
      maxSteps: contender === 'baseline' ? BASELINE_STEPS : undefined,
      limits: runner.limits.buffer,
    };
    const { signal } = runner.stop;
    this.runInThread(job, {
      signal,
      onProgress: (progress) => this.#hear(contender, progress),
      onAnalyzed: (ending) => this.#analyzed(contender, ending),
    }).then(
      (report) => this.#finish(contender, report),
      (error: Error) => signal.aborted || this.#fail(contender, error),
    );
  }

  #setStanding(contender: Contender, standing: Ending | 'running'): void {
    this.#standings[contender] = standing;
    for (const [each, { limits, startedAt }] of this.#runners) {
      const { seconds, megabytes } = limitsOf(each, this.#standings, this.job.config);
      limits.set({ seconds: seconds - startedAt, megabytes });
    }
    this.#wake();
  }

  #noteSlow(): void {
    this.#baselineIsSlow = true;
    this.#wake();
  }

  /** Progress is that of the best run still going. */
  #hear(contender: Contender, progress: Progress): void {
    if (contender === 'baseline' && isSlow(progress.effort)) this.#noteSlow();
    if (contender !== 'baseline' && this.#standings.baseline === 'running') return;
    try {
      this.listeners.onProgress?.(progress);
    } catch (error) {
      this.#fatal = error as Error;
      this.#wake();
    }
  }

  /** The second core is given back before the winner has put its result together. */
  #analyzed(contender: Contender, ending: Ending): void {
    if (contender !== 'baseline' || ending !== 'complete') return;
    this.#baselineHasWon = true;
    if (this.#standings.tuned !== 'running') return;
    this.#runners.get('tuned')!.stop.abort();
    // Should the baseline still fail to report, the tuned run has to start again.
    this.#standings.tuned = undefined;
  }

  #finish(contender: Contender, report: Report): void {
    this.#reports.set(contender, report);
    this.#setStanding(contender, report.ending);
  }

  #fail(contender: Contender, error: Error): void {
    if (error instanceof InputError) this.#fatal = error;
    else this.#crash ??= error;
    this.#setStanding(contender, 'error');
  }

  #choose(contender: Contender): Answer {
    return this.#answer(contender, nameOf(configOf(contender, this.job.config)));
  }

  #salvage(): Answer {
    if (!this.#reports.get('tuned')?.result) throw this.#crash ?? new Error('no analysis gave a result');
    const { preAnalysis, contour } = this.job.config;
    return contour === null ? this.#answer('tuned', preAnalysis) : this.#choose('tuned');
  }

  #answer(contender: Contender, analysis: string): Answer {
    const { result, contour, facts } = this.#reports.get(contender)!;
    const choice = { analysis, reason: explain(this.#standings) };
    // A worse run than the winner may or may not have ended, so its profile is left out.
    const profiled: Contender[] = contender === 'baseline' ? ['baseline'] : ['baseline', 'tuned'];
    return {
      result: { ...result!, config: { ...this.job.config, choice } },
      contour,
      facts,
      profiles: profiled.flatMap((each) => this.#reports.get(each)?.profile ?? []),
    };
  }

  /** The baseline wins without a contour, so one that is to be saved takes a run of its own. */
  async #findContour(): Promise<unknown> {
    const { entries, config } = this.job;
    const wants = { progress: false, contour: true, profile: false, details: false };
    const alone = this.#withRemainingTime({ ...config, auto: false, baseline: false });
    return (await this.runInThread({ entries, config: alone, wants }, { signal: this.listeners.signal })).contour;
  }
}
