import { describeCrash } from '../../conformance/analyzer.ts';
import type { CreateWorker } from '../../conformance/pool.ts';
import { CHECKS, checksFor, faultOf, type Check, type Fault } from './checks.ts';
import { generateProgram } from './generator.ts';
import { shrink } from './shrink.ts';
import { trialsIn, type Trial } from './trial.ts';

export interface Settings {
  /** The names of the checks to make on every program. Without them, the seed decides. */
  readonly checks: readonly string[] | undefined;
  readonly shrinkSeconds: number;
}

export interface Finding {
  readonly faults: readonly Fault[];
  /** A program that has the first of the faults. */
  readonly program?: string;
  readonly hasCut: boolean;
}

/** Taking code away shifts the inputs, so more sequences of them are needed to meet the fault again. */
const RUNS_WHILE_SHRINKING = 10;

/** Makes the checks on the program of a seed. */
export const createWorker: CreateWorker<Settings, number, Finding> = (settings, scratch) => {
  const chosen = settings.checks && CHECKS.filter(({ name }) => settings.checks!.includes(name));
  const startTrial = trialsIn(scratch);

  function shrunk(source: string, [first, ...others]: readonly Fault[]): Pick<Finding, 'faults' | 'program'> {
    const check = CHECKS.find(({ name }) => name === first.check)!;
    const fails = (candidate: string): boolean => {
      const fault = faultOf(check, startTrial(candidate, RUNS_WHILE_SHRINKING));
      const isSame = fault?.kind === first.kind && (fault.kind !== 'crash' || fault.message === first.message);
      if (isSame) first = fault;
      return isSame;
    };
    const program = first.kind === 'timeout' ? source : shrink(source, fails, settings.shrinkSeconds);
    return { faults: [first, ...others], program };
  }

  function examine(trial: Trial, checks: readonly Check[]): Finding {
    const faults: Fault[] = [];
    let hasCut = false;
    for (const check of checks) {
      const fault = faultOf(check, trial);
      if (fault) faults.push(fault);
      else if (check.name.startsWith('covers')) hasCut ||= !trial.claimsAll(check.analyses[0]);
      if (fault?.kind === 'timeout') break;
    }
    return faults.length === 0 ? { faults, hasCut } : { ...shrunk(trial.source, faults), hasCut };
  }

  return (seed) => {
    const program = generateProgram(seed);
    try {
      return examine(startTrial(program), chosen ?? checksFor(seed));
    } catch (error) {
      return { faults: [{ check: 'loads', kind: 'crash', message: describeCrash(error) }], program, hasCut: false };
    }
  };
};
