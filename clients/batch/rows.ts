import type { Metrics, Result } from '../result-schema.ts';

/** Why a job has no result. */
export type Failure = 'bad-input' | 'hung' | 'out-of-memory' | 'crashed';

type Nullable<T> = { [Key in keyof T]: T[Key] | null };

const NO_METRICS = {
  callSites: null,
  meanCallees: null,
  maxCallees: null,
  monomorphicShare: null,
  unresolvedCallSites: null,
  reachableFunctions: null,
  totalFunctions: null,
  reachableBlocks: null,
  totalBlocks: null,
};

/** One analyzer on one subject. Every row has every key; without a result, the measured ones are null. */
export interface BatchRow extends Nullable<Pick<Metrics, keyof typeof NO_METRICS>> {
  formatVersion: 1;
  subject: string;
  analyzer: string;
  status: Result['status'] | Failure;
  sound: boolean;
  /** The analysis that `auto` chose. */
  choice: string | null;
  /** How many there are. */
  cuts: number | null;
  seconds: number | null;
  /** Why the result is partial or missing. */
  message: string | null;
}

export type RowNames = Pick<BatchRow, 'subject' | 'analyzer'>;

/** A job's thread has had to be given up. */
export class JobFailure extends Error {
  constructor(
    readonly failure: Failure,
    message: string,
  ) {
    super(message);
  }
}

export const hasResult = ({ status }: BatchRow): boolean => status === 'complete' || status === 'partial';

export function failedRow({ subject, analyzer }: RowNames, status: Failure, message: string): BatchRow {
  const unmeasured = { sound: false, choice: null, cuts: null, ...NO_METRICS, seconds: null };
  return { formatVersion: 1, subject, analyzer, status, ...unmeasured, message };
}

export function rowOf(
  { subject, analyzer }: RowNames,
  { status, sound, config, cuts, metrics }: Pick<Result, 'status' | 'sound' | 'config' | 'cuts' | 'metrics'>,
): BatchRow {
  return {
    formatVersion: 1,
    subject,
    analyzer,
    status,
    sound,
    choice: config.choice?.analysis ?? null,
    cuts: cuts.length,
    ...NO_METRICS,
    ...metrics,
    seconds: null,
    message: cuts.find(({ reason }) => reason === 'budget')?.dropped ?? null,
  };
}
