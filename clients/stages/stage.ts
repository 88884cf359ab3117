import { readFileSync, statSync } from 'node:fs';
import { InputError, describeFileError, displayPath } from '../../frontend/input-error.ts';
import type { Config, ConfigOptions } from '../../tuner/config/index.ts';
import type { RunOptions } from '../analyze.ts';
import { finished, wantsOf } from '../around-a-run.ts';
import type { Result } from '../result-schema.ts';
import type { Addition, Extension } from './public-types.ts';
import { loadStageConfig } from './settings.ts';
import { StageThread } from './stage-thread.ts';

type StageRunOptions = Omit<RunOptions, 'customSensitivity'>;

export interface StageOptions extends ConfigOptions, StageRunOptions {}

export type ExtendOptions = Pick<StageOptions, 'policy' | 'timeout' | 'set' | 'onProgress' | 'signal'>;

/** The propagation-based analysis of base code, held in a thread of its own, to which more code can be added. */
export interface Stage {
  /**
   * Adds code to the stage, and says what each addition has changed. One that is refused leaves the stage as it was. The
   * options are for this call alone, but for `policy`, which the stage keeps.
   */
  extend(additions: Addition | readonly Addition[], options?: ExtendOptions): Promise<Extension>;
  /** The result of all the code so far. With the preset `tuned-propagation`, the stage is the baseline's contour. */
  result(options?: StageOptions): Promise<Result>;
  /** What a stage file holds. */
  serialize(): Promise<Uint8Array>;
  /** Frees its memory. A stage that is idle does not keep the process alive. */
  close(): void;
}

/** A stage, with what the command line needs beyond the library's interface. */
export class OpenStage implements Stage {
  readonly #thread: StageThread;

  constructor(config: Config) {
    this.#thread = new StageThread(config);
  }

  /** `expected` are the additions of the next `run`, if they are known. */
  async open(source: string | Uint8Array, expected?: readonly Addition[], signal?: AbortSignal): Promise<void> {
    const [bytes, name] = typeof source === 'string' ? [readStage(source), displayPath(source)] : [source, 'in memory'];
    await this.#thread.ask('open', [bytes, name, expected], { signal });
  }

  async run(
    method: 'create' | 'extend',
    additions: readonly Addition[],
    config: Config,
    options: StageRunOptions,
    details = true,
  ): Promise<Result> {
    const started = performance.now();
    const wants = wantsOf(config, options, details);
    const { result, contour } = await this.#thread.ask(method, [additions, config, wants], options);
    if (contour) options.onContour?.(contour);
    return finished(result, started);
  }

  async extend(additions: Addition | readonly Addition[], options: ExtendOptions = {}): Promise<Extension> {
    const config = loadStageConfig(options);
    return this.#thread.ask('add', [[additions].flat(), config, wantsOf(config, options, true)], options);
  }

  async result(options: StageOptions = {}): Promise<Result> {
    return this.run('extend', [], loadStageConfig(options), options);
  }

  serialize(): Promise<Uint8Array> {
    return this.#thread.ask('serialize', []);
  }

  entries(): Promise<string[]> {
    return this.#thread.ask('entries', []);
  }

  close(): void {
    this.#thread.close();
  }
}

function readStage(path: string): Buffer {
  try {
    const stats = statSync(path);
    // A device may never end.
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error('it is a device, not a file');
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: ${describeFileError(error)}`);
  }
}

async function started(config: Config, start: (stage: OpenStage) => Promise<unknown>): Promise<Stage> {
  const stage = new OpenStage(config);
  try {
    await start(stage);
    return stage;
  } catch (error) {
    stage.close();
    throw error;
  }
}

/** Analyzes the base code. Rejects with an InputError as `analyze` does. */
export async function createStage(base: Addition | readonly Addition[], options: StageOptions = {}): Promise<Stage> {
  const config = loadStageConfig(options);
  return started(config, (stage) => stage.run('create', [base].flat(), { ...config, baseline: false }, options));
}

/** Takes a stage file's path or contents. Rejects with an InputError if it is truncated, corrupt or stale. */
export async function loadStage(source: string | Uint8Array, options: StageOptions = {}): Promise<Stage> {
  return started(loadStageConfig(options), (stage) => stage.open(source, undefined, options.signal));
}
