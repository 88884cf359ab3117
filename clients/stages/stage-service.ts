import { InputError } from '../../frontend/input-error.ts';
import { StaleStage } from '../../frontend/staging/freshness.ts';
import type { Config } from '../../tuner/config/index.ts';
import type { Progress } from '../../tuner/pipeline.ts';
import type { Wants } from '../job.ts';
import { commonRoot, expandAdditions, expandBase, rootsOf, type Expanded } from './additions.ts';
import type { Addition, Extension } from './public-types.ts';
import { Reruns, type Rerun } from './reruns.ts';
import { Session, type Outcome, type Request } from './session.ts';
import { settingsOf } from './settings.ts';
import { pack, refusal, unpackStage } from './stage-file.ts';
import { headerOf, StagedAnalysis, type Header } from './staged-analysis.ts';

/** What a stage's thread can be asked. All arguments and answers are plain data. */
export class StageService {
  #session: Session | undefined;
  #name = 'in memory';
  /** The additions that `open` was told of, and has made room for. */
  #expected: Expanded[] | undefined;
  readonly #reruns: Reruns;

  constructor(
    private readonly build: string,
    private readonly progressOf: () => (progress: Progress) => void = () => () => {},
  ) {
    this.#reruns = new Reruns(build);
  }

  create(additions: readonly Addition[], config: Config, wants: Wants): Outcome {
    const { host, root, base } = expandBase(additions, config.host ?? undefined);
    this.#session = new Session(new StagedAnalysis(host, root, settingsOf(config)), this.build);
    return this.#session.extend(base, this.#request(config, wants), true);
  }

  /** If the first additions are known, the stage is read under the root that they will give it. */
  open(bytes: Uint8Array, name: string, expected?: readonly Addition[]): void {
    this.#name = name;
    const contents = unpackStage(bytes, name);
    const { host, root, settings } = this.#reading((): Header => headerOf(contents));
    this.#expected = expected && expandAdditions(expected, host, settings.host === null);
    const newRoot = commonRoot(root, rootsOf(this.#expected ?? []));
    this.#session = new Session(
      this.#reading(() => StagedAnalysis.read(contents, this.build, newRoot)),
      this.build,
    );
  }

  extend(additions: readonly Addition[], config: Config, wants: Wants): Outcome {
    return this.#unlessStale(() => this.#session!.extend(this.#admit(additions), this.#request(config, wants)));
  }

  add(additions: readonly Addition[], config: Config, wants: Wants): Extension {
    return this.#unlessStale(() => this.#session!.add(this.#admit(additions), this.#request(config, wants)));
  }

  serialize(): Uint8Array {
    const contents = this.#session!.write();
    const { files } = this.#session!.staged.program;
    return pack(
      contents,
      files.reduce((sum, { text }) => sum + text.length, 0),
    );
  }

  /** The paths of the entries that are files. */
  entries(): string[] {
    return this.#session!.staged.program.inputs.flatMap(({ path, text }) => (text === undefined ? path : []));
  }

  rerun(entries: readonly string[], config: Config, wants: Wants): Rerun {
    return this.#reruns.run(entries, this.#request(config, wants));
  }

  prepareRerun(): void {
    this.#reruns.prepare();
  }

  /** Expands the additions, once the stage's files are known to be unchanged. */
  #admit(additions: readonly Addition[]): Expanded[] {
    const [session, expected] = [this.#session!, this.#expected];
    this.#expected = undefined;
    if (expected) return expected;
    session.checkFiles();
    const { program, settings } = session.staged;
    return expandAdditions(additions, program.host, settings.host === null);
  }

  #request(config: Config, wants: Wants): Request {
    return { config, wants, onProgress: wants.progress ? this.progressOf() : undefined };
  }

  #unlessStale<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof StaleStage ? refusal(this.#name, 'stale', error.message) : error;
    }
  }

  /** Contents that have the right checksum and yet make no sense were not written by Contour. */
  #reading<T>(read: () => T): T {
    try {
      return this.#unlessStale(read);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw refusal(this.#name, 'corrupt', `its contents are malformed (${(error as Error).message})`);
    }
  }
}
