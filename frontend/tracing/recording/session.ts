import type { Origin } from './assemble.ts';
import type { LogReader } from './log.ts';

/** One finished run of a program or page. */
export interface Session {
  readonly origin: Origin;
  readonly logs: LogReader;
  /** As a shell reports it: 128 plus the number of the signal, if one ended the program. */
  readonly exitCode: number;
  /** From the start of the program to its end. */
  readonly seconds: number;
  /** What went wrong in the run, in words. */
  readonly problems: readonly string[];
}
