import { resolve } from 'node:path';
import { InputError } from '../../frontend/input-error.ts';
import { planPrograms } from '../../frontend/inputs/entries.ts';
import { isPlain } from '../../frontend/projects/plan.ts';
import type { Config } from '../../tuner/config/index.ts';
import { planOptionsOf } from '../../tuner/config/plan-options.ts';
import { analyzeWith, type AnalyzeOptions, type RunOptions } from '../analyze.ts';
import { finished, wantsOf } from '../around-a-run.ts';
import type { Result } from '../result-schema.ts';
import { FileWatcher } from './file-watcher.ts';
import type { StageUse } from './public-types.ts';
import { loadConfigOrPropagation, usesStage } from './settings.ts';
import { StageThread } from './stage-thread.ts';

export interface WatchOptions extends AnalyzeOptions {
  /** Gets the first result, and one after each change. The next run waits for it. */
  readonly onResult: (result: Result, stage: StageUse) => void | Promise<void>;
  /** Gets what is wrong with the program or its config, such as a syntax error. The watch goes on. */
  readonly onInputError?: (error: InputError) => void;
  /** Files whose changes do not count, such as those that `onResult` writes. */
  readonly ignore?: readonly string[];
}

/** A stage keeps files, and not what a tool chain does with them. */
function fitsAStage(entries: readonly string[], config: Config): boolean {
  const launches = planPrograms(entries, planOptionsOf(config)).flatMap((program) => program.launches);
  return launches.length === 1 && isPlain(launches[0]) && config.entries.length === 0 && !config.tests;
}

/** One run after another, with a stage if the config allows. */
export class Watch {
  readonly #files: FileWatcher;
  #thread: StageThread | undefined;
  #stage: StageUse = { kind: 'none' };

  constructor(
    private readonly entries: readonly string[],
    private readonly options: Omit<WatchOptions, 'onResult'>,
  ) {
    this.#files = new FileWatcher(options.ignore ?? []);
  }

  /** What the last run made of the stage. */
  get stage(): StageUse {
    return this.#stage;
  }

  async analyze(config: Config, options: RunOptions, details = true): Promise<Result> {
    const { entries } = this;
    if (!usesStage(config) || options.customSensitivity || !fitsAStage(entries, config)) {
      const result = await analyzeWith(entries, config, options, details);
      this.#stage = { kind: 'none' };
      this.#files.add(result.files.map(({ name }) => resolve(result.root, name)));
      return result;
    }
    const started = performance.now();
    if (!this.#thread || this.#thread.isClosed) this.#thread = new StageThread(config);
    const rerun = await this.#thread.ask('rerun', [entries, config, wantsOf(config, options, details)], options);
    // Should this fail, the thread is closed, and the next run starts another.
    this.#thread.ask('prepareRerun', []).catch(() => {});
    this.#stage = rerun.stage;
    this.#files.add(rerun.paths);
    if (rerun.contour) options.onContour?.(rerun.contour);
    return finished(rerun.result, started);
  }

  /** Calls `run` now and after each change, until the signal fires. A bad config or a missing entry ends it at once. */
  async repeat(run: (config: Config) => Promise<void>): Promise<void> {
    const { entries, options } = this;
    const { signal, onInputError } = options;
    try {
      wantsOf(loadConfigOrPropagation(options), options, false);
      this.#files.addEntries(entries);
      this.#files.add([options.config, options.policy].filter((file) => typeof file === 'string'));
      while (!signal?.aborted) {
        this.#files.reset();
        try {
          await run(loadConfigOrPropagation(options));
        } catch (error) {
          if (signal?.aborted) return;
          if (!(error instanceof InputError)) throw error;
          onInputError?.(error);
        }
        await this.#files.change(signal);
      }
    } finally {
      this.#files.close();
      this.#thread?.close();
    }
  }
}

/**
 * Analyzes the program, and again whenever one of its files changes, until `signal` fires. The default preset is
 * `propagation`. With it and `tuned-propagation`, the dependencies are analyzed once and kept in a stage.
 */
export async function watch(entries: string | readonly string[], options: WatchOptions): Promise<void> {
  const watching = new Watch([entries].flat(), options);
  await watching.repeat(async (config) => options.onResult(await watching.analyze(config, options), watching.stage));
}
