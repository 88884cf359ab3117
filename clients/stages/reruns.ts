import { Budget, BudgetExceeded } from '../../baseline/budget.ts';
import { Observations } from '../../baseline/observations.ts';
import { InputError } from '../../frontend/input-error.ts';
import { isDependency } from '../../frontend/inputs/file-system.ts';
import type { Input } from '../../frontend/load-program.ts';
import type { Host } from '../../frontend/program.ts';
import { StaleStage } from '../../frontend/staging/freshness.ts';
import { createRealm } from '../../models/realm.ts';
import type { Realm } from '../../models/templates.ts';
import type { Config } from '../../tuner/config/index.ts';
import { expandBase } from './additions.ts';
import type { StageUse } from './public-types.ts';
import { Session, type Outcome, type Request } from './session.ts';
import { settingsOf } from './settings.ts';
import { StagedAnalysis } from './staged-analysis.ts';

export interface Rerun extends Outcome {
  readonly stage: StageUse;
  /** The files that the result depends on, those that were looked for in vain too. */
  readonly paths: string[];
}

interface Kept {
  /** The host and settings that it was made for. */
  readonly purpose: string;
  readonly preloads: readonly Input[];
  readonly contents: Buffer;
}

const nameOf = ({ preload, path }: Input): string => `${preload} ${path}`;

/** Analyzes one program again and again, with what does not change in a stage. */
export class Reruns {
  readonly #realms = new Map<Host, Realm>();
  #kept: Kept | undefined;
  /** The last run, whose dependencies the next stage is made of. */
  #last: { staged: StagedAnalysis; config: Config; dependencies: readonly Input[] } | undefined;
  /** By path: the text with which a script was first seen. One that is being edited is not staged. */
  readonly #firstTexts = new Map<string, string>();

  constructor(private readonly build: string) {}

  run(entries: readonly string[], request: Request): Rerun {
    const { host, root, base } = expandBase(entries, request.config.host ?? undefined);
    const runOn = (staged: StagedAnalysis, stage: StageUse): Rerun => {
      const session = new Session(staged, this.build);
      const outcome = session.extend(base, request, true);
      const { sources } = session.staged.program;
      const { staged: final } = session;
      this.#last = { staged: final, config: request.config, dependencies: this.#dependenciesOf(final) };
      return { ...outcome, stage, paths: [...sources.files.keys(), ...sources.unreadable] };
    };
    const kept = this.#kept?.purpose === this.#purposeOf(host, request.config) ? this.#kept : undefined;
    const whole = (stage: StageUse): Rerun => {
      this.#kept = undefined;
      return runOn(this.#empty(host, root, request.config), stage);
    };
    if (!kept) return whole({ kind: 'none' });
    let staged: StagedAnalysis;
    try {
      staged = StagedAnalysis.read(kept.contents, this.build, root, this.#realmOf(host));
    } catch (error) {
      if (!(error instanceof StaleStage)) throw error;
      return whole({ kind: 'rebuilt', why: error.message });
    }
    const rerun = runOn(staged, { kind: 'reused', files: staged.program.files.length });
    // The stage has run its code, so all of it must still be asked for.
    const needed = new Set(this.#last!.dependencies.map(nameOf));
    const isNeeded = kept.preloads.every((input) => needed.has(nameOf(input)));
    return isNeeded ? rerun : whole({ kind: 'rebuilt', why: 'a staged file is no longer used' });
  }

  /** Stages the dependencies of the last run, unless they are staged already. */
  prepare(): void {
    if (!this.#last) return;
    const { staged: last, config, dependencies: preloads } = this.#last;
    const { host, root, inputs } = last.program;
    this.#last = undefined;
    if (preloads.length === (this.#kept?.preloads.length ?? 0)) return;
    try {
      const staged = this.#empty(host, root, config);
      for (const input of preloads) staged.add(input);
      staged.propagation.solve(new Budget(config.budget.seconds, config.budget.megabytes), new Observations());
      // A module that a dependency has loaded can no longer become the main one.
      const hasEntry = inputs.some(
        ({ path, preload }) => !preload && staged.program.graph.modules.has(staged.program.sources.nameOf(path)),
      );
      if (!hasEntry)
        this.#kept = { purpose: this.#purposeOf(host, config), preloads, contents: staged.write(this.build) };
    } catch (error) {
      // A file may be changing at this moment. The next run will say what is wrong with it.
      if (!(error instanceof InputError || error instanceof BudgetExceeded)) throw error;
    }
  }

  /** The packages that the program's own code loads, and the scripts that have not been edited, but for the last. */
  #dependenciesOf({ program, propagation }: StagedAnalysis): Input[] {
    const { entries, startup } = program;
    // What an extension's script does depends on the realm that its manifest puts it in.
    if (!propagation.isSolved || program.host === 'extension') return [];
    const named = new Set(entries);
    const last = entries.findLast((top) => [...startup.scripts.values()].includes(top));
    const scripts = [...startup.scripts].filter(([{ path, text }, top]) => {
      if (!this.#firstTexts.has(path)) this.#firstTexts.set(path, text);
      return named.has(top) && (isDependency(path) || (top !== last && this.#firstTexts.get(path) === text));
    });
    const observations = new Observations();
    propagation.solve(new Budget(), observations);
    const packages = new Set<string>();
    for (const [{ file }, callees] of observations.edges) {
      if (file.kind !== 'user' || isDependency(file.path)) continue;
      for (const [{ site }, kind] of callees)
        if (kind === 'import' && isDependency(site.file.path)) packages.add(site.file.path);
    }
    return [
      ...scripts.map(([{ path }]): Input => ({ path, preload: 'script' })),
      ...[...packages]
        .sort()
        .map((path): Input => ({ path, preload: program.graph.bundled.has(path) ? 'bundled module' : 'module' })),
    ];
  }

  #empty(host: Host, root: string, config: Config): StagedAnalysis {
    return new StagedAnalysis(host, root, settingsOf(config), this.#realmOf(host));
  }

  #purposeOf(host: Host, config: Config): string {
    return JSON.stringify([host, settingsOf(config)]);
  }

  #realmOf(host: Host): Realm {
    if (!this.#realms.has(host)) this.#realms.set(host, createRealm(host));
    return this.#realms.get(host)!;
  }
}
