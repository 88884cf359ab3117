import { Budget, BudgetExceeded } from '../../baseline/budget.ts';
import type { Observations } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Program } from '../../frontend/program.ts';
import type { CodeReader } from '../../frontend/staging/code-reader.ts';
import type { CodeWriter } from '../../frontend/staging/code-writer.ts';
import type { Realm } from '../../models/templates.ts';
import type { Contour } from '../contour.ts';
import { BoundsReader } from './bounds.ts';
import { Findings } from './findings.ts';
import { Flooded } from './flooded.ts';
import { Functions } from './functions.ts';
import type { Machine, Surroundings } from './machine.ts';
import { Flood, Precise } from './precise.ts';
import { StateReader } from './read-state.ts';
import type { FloodCause } from './state.ts';
import { StateWriter } from './write-state.ts';

const FLOOD_CUT =
  'what a flood may run beyond the code at hand, such as text given to eval or a module of any name, and the edges of its accessors and conversions';

export interface Solution {
  readonly sound: boolean;
  /** Its bounds are worked out when they are read, which must be before the analysis goes on. */
  readonly contour: Contour;
}

/**
 * The propagation-based analysis. It takes the program's steps one by one, each to its fixpoint, and between steps all
 * that it knows is in its state. So it comes to the same result whether or not it is put aside in between.
 */
export class Propagation {
  readonly #surroundings: Surroundings;
  #machine: Machine;
  /** How many of the program's steps are in the state. */
  #stepsDone = 0;
  /** If so, the state is that of the middle of a step, and can be neither continued nor written. */
  wasInterrupted = false;

  constructor(
    program: Program,
    realm: Realm,
    private readonly ignoreComputed: boolean,
  ) {
    this.#surroundings = { program, realm, functions: new Functions(realm), budget: new Budget(), entered: new Set() };
    this.#machine = new Precise(this.#surroundings, ignoreComputed);
  }

  get loaders(): IRFunction[] {
    return [...this.#machine.state.staticClosures.keys()];
  }

  get isSolved(): boolean {
    return !this.wasInterrupted && this.#stepsDone === this.#surroundings.program.steps.length;
  }

  /** It must be at its fixpoint. */
  write(code: CodeWriter): void {
    const { out } = code;
    const { state } = this.#machine;
    out.optional(state.flood, ({ site, what }) => {
      out.optional(site, (place) => code.site(place));
      out.string(what);
      out.list(state.watched, (name) => out.string(name));
    });
    new StateWriter(state, code).write();
  }

  /** Takes over what `write` wrote, for a program that has been read along with it. */
  read(code: CodeReader): void {
    const { input } = code;
    input.optional(() => {
      const cause = { site: input.optional(() => code.site()), what: input.string() };
      this.#flood(
        cause,
        input.list(() => input.string()),
      );
    });
    new StateReader(this.#machine.state, code).read();
    this.#stepsDone = this.#surroundings.program.steps.length;
  }

  /** Starts over without a heap. */
  #flood(cause: FloodCause, watched: readonly string[]): void {
    this.#machine = new Flooded(this.#surroundings, cause, watched);
    this.#surroundings.entered.clear();
    this.#stepsDone = 0;
  }

  /** Analyzes the program's steps up to that count. The observations are filled even if the budget ends it. */
  solve(budget: Budget, observations: Observations, stepCount = this.#surroundings.program.steps.length): Solution {
    Object.assign(this.#surroundings, { budget, entered: observations.functions });
    try {
      this.#takeSteps(stepCount, observations.watcher?.names ?? []);
    } catch (error) {
      this.wasInterrupted = true;
      if (error instanceof BudgetExceeded) this.#observe(observations);
      throw error;
    }
    return this.#observe(observations);
  }

  #takeSteps(stepCount: number, watched: readonly string[]): void {
    const { steps } = this.#surroundings.program;
    const { state } = this.#machine;
    if (state.flood && watched.some((name) => !state.watched.includes(name))) this.#flood(state.flood, watched);
    while (this.#stepsDone < stepCount) {
      try {
        this.#machine.run(steps[this.#stepsDone]);
        this.#stepsDone++;
      } catch (error) {
        if (!(error instanceof Flood)) throw error;
        this.#flood(error.cause, watched);
      }
    }
  }

  #observe(observations: Observations): Solution {
    const machine = this.#machine;
    const { flood } = machine.state;
    if (flood) observations.cuts.add(flood.site, 'unmodelled', `${FLOOD_CUT}; here ${flood.what}`);
    const { escaped } = new Findings(machine, observations, observations.watcher);
    const cuts = observations.cuts.list().length + this.#surroundings.program.cuts.list().length;
    const sound = !this.ignoreComputed && cuts === 0;
    return { sound, contour: new BoundsReader(machine, escaped).contour(observations, sound) };
  }
}
