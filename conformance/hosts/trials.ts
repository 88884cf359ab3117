import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Host } from '../../frontend/program.ts';
import { createRealm } from '../../models/realm.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { Analyzer } from '../analyzer.ts';

/** A program that writes `touch()` wherever it wants to know whether the host makes it get there. */
export interface Trial {
  readonly name: string;
  /** The name of its one file. */
  readonly entry: string;
  readonly source: string;
}

/** A host as the check sees it. */
export interface HostUnderTest {
  readonly host: Host;
  trials(): readonly Trial[];
  /** Runs the file with a global function `recordTouch`, and gives the numbers that this was called with. */
  run(path: string): Promise<readonly number[]>;
  /** A line for each member that the real host has and the models lack or get wrong. */
  memberFaults(): Promise<string[]>;
  /** Ends what was started to run the trials. */
  close?(): Promise<void>;
}

/**
 * - `sound`: the analysis reaches all that was touched, and has no cut. `covered`: the same, with a cut.
 * - `disclosed`: it misses a touch, and has a cut. `silent`: it misses one, and has none.
 * - `idle`: the real run touched nothing, so the trial shows nothing.
 */
export const VERDICTS = ['sound', 'covered', 'disclosed', 'silent', 'idle'] as const;

export interface Judgement {
  readonly verdict: (typeof VERDICTS)[number];
  readonly touches: number;
  /** The lines of the touches that the analysis misses. */
  readonly missed: readonly string[];
  readonly cuts: readonly string[];
}

const MARK = /\btouch\(\)/g;
const RECORDER = /^\(\) => globalThis\.recordTouch\?\.\((\d+)\)$/;

/** Gives each touch a function of its own, numbered by its offset in the trial. */
const instrumented = (source: string): string =>
  source.replace(MARK, (_, offset: number) => `void (() => globalThis.recordTouch?.(${offset}))()`);

function lineAt(source: string, offset: number): string {
  const end = source.indexOf('\n', offset);
  return source.slice(source.lastIndexOf('\n', offset) + 1, end < 0 ? undefined : end).trim();
}

/** Holds what `baseline` makes of trials against what the real host does with them. */
export class TrialJudge {
  readonly #analyzer: Analyzer;
  readonly #config = loadConfig({ preset: 'baseline' });

  constructor(private readonly subject: Pick<HostUnderTest, 'host' | 'run'>) {
    this.#analyzer = new Analyzer(createRealm(subject.host), subject.host);
  }

  async judge({ entry, source }: Trial): Promise<Judgement> {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'contour-trial-')));
    try {
      const path = join(folder, entry);
      writeFileSync(path, instrumented(source));
      const { reached, cuts } = this.#analyze(path);
      const touched = new Set(await this.subject.run(path));
      const missed = [
        ...new Set([...touched].filter((touch) => !reached.has(touch)).map((touch) => lineAt(source, touch))),
      ];
      const [ifCovered, ifMissed] =
        cuts.length > 0 ? (['covered', 'disclosed'] as const) : (['sound', 'silent'] as const);
      const verdict = touched.size === 0 ? 'idle' : missed.length > 0 ? ifMissed : ifCovered;
      return { verdict, touches: touched.size, missed, cuts };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  #analyze(path: string): { reached: Set<number>; cuts: string[] } {
    const { observations, status, cuts } = this.#analyzer.run(this.#analyzer.load([path]), this.#config);
    const texts = [...observations.functions].map(({ site }) => site.file.text.slice(site.start, site.end));
    return {
      reached: new Set(texts.flatMap((text) => RECORDER.exec(text)?.slice(1) ?? []).map(Number)),
      cuts: [...cuts.map(({ reason }) => reason), ...(status === 'complete' ? [] : ['budget'])],
    };
  }
}
