import { Budget, BudgetExceeded } from '../../baseline/budget.ts';
import type { Observations } from '../../baseline/observations.ts';
import type { Program } from '../../frontend/program.ts';
import type { Realm } from '../../models/templates.ts';
import type { Contour } from '../contour.ts';
import { BoundsReader } from './bounds.ts';
import { Findings } from './findings.ts';
import { Flooded } from './flooded.ts';
import { Functions } from './functions.ts';
import type { Machine, Surroundings } from './machine.ts';
import { Flood, Precise } from './precise.ts';
import type { FloodCause, State } from './state.ts';

const FLOOD_CUT =
  'what a flood may run beyond the code at hand, such as text given to eval or a module of any name, and the edges of its accessors and conversions';

export interface Solution {
  readonly sound: boolean;
  /** Made on demand. */
  contour(): Contour;
}

/**
 * The propagation-based analysis. It takes the program's steps one by one, each to its fixpoint, and between steps all
 * that it knows is in its state. So it comes to the same result whether or not it is put aside in between.
 */
export class Propagation {
  readonly #surroundings: Surroundings;
  #machine: Machine;
  /** How many of the program's steps are in the state. */
  stepsDone = 0;

  constructor(
    program: Program,
    realm: Realm,
    private readonly ignoreComputed: boolean,
  ) {
    this.#surroundings = { program, realm, functions: new Functions(realm), budget: new Budget(), entered: new Set() };
    this.#machine = new Precise(this.#surroundings, ignoreComputed);
  }

  get state(): State {
    return this.#machine.state;
  }

  /** Starts over without a heap, and gives the empty state. */
  flood(cause: FloodCause, watched: readonly string[]): State {
    this.#machine = new Flooded(this.#surroundings, cause, watched);
    this.#surroundings.entered.clear();
    this.stepsDone = 0;
    return this.state;
  }

  /** Analyzes the steps that the program has gained. The observations are filled even if the budget ends it. */
  solve(budget: Budget, observations: Observations): Solution {
    Object.assign(this.#surroundings, { budget, entered: observations.functions });
    try {
      this.#takeSteps(observations.watcher?.names ?? []);
    } catch (error) {
      if (error instanceof BudgetExceeded) this.#observe(observations);
      throw error;
    }
    return this.#observe(observations);
  }

  #takeSteps(watched: readonly string[]): void {
    const { steps } = this.#surroundings.program;
    const { flood } = this.state;
    if (flood && watched.some((name) => !this.state.watched.includes(name))) this.flood(flood, watched);
    while (this.stepsDone < steps.length) {
      try {
        this.#machine.run(steps[this.stepsDone]);
        this.stepsDone++;
      } catch (error) {
        if (!(error instanceof Flood)) throw error;
        this.flood(error.cause, watched);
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
    return { sound, contour: () => new BoundsReader(machine, escaped).contour(observations, sound) };
  }
}
