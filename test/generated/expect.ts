import * as assert from 'uvu/assert';
import { workspace } from '../support/workspace.ts';
import { faultOf, type Check } from './checks.ts';
import { generateProgram } from './generator.ts';
import { trialsIn, type Trial } from './trial.ts';

export const startTrial = trialsIn(workspace({}));

/** The trials of `count` generated programs, by seed. */
export const generatedTrials = (first: number, count: number): Map<number, Trial> =>
  new Map(Array.from({ length: count }, (_, index) => [first + index, startTrial(generateProgram(first + index))]));

/** A failure names the command that shrinks the program. */
export function expectOfAll(trials: ReadonlyMap<number, Trial>, checksOf: (seed: number) => readonly Check[]): void {
  const faults = [...trials].flatMap(([seed, trial]) =>
    checksOf(seed).flatMap((check) => {
      const fault = faultOf(check, trial);
      return fault ? `${fault.message}\n  npm run fuzz -- --count 1 --seed ${seed} --only '^${check.name}$'` : [];
    }),
  );
  assert.ok(faults.length === 0, faults.join('\n'));
}

export function expectOfProgram(source: string, checks: readonly Check[]): void {
  const trial = startTrial(source, 20);
  const faults = checks.flatMap((check) => faultOf(check, trial) ?? []);
  assert.ok(faults.length === 0, faults.map(({ check, message }) => `${check}: ${message}`).join('\n'));
}
