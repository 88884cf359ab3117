import type { Monitor } from '../baseline/monitor.ts';
import type { ProgramOptions } from '../frontend/program.ts';
import type { Run } from '../tuner/run.ts';
import { findingsInquiry, warningsInquiry } from './check/inquiry.ts';
import { valuesInquiry } from './value-facts.ts';

/** Facts beyond the call graph. They are gathered in the analysis thread, and leave it as plain data. */
export interface Inquiry<Facts> {
  readonly monitor: Monitor;
  readonly notes?: ProgramOptions['notes'];
  conclude(run: Run): Facts;
}

export const INQUIRIES = { findings: findingsInquiry, warnings: warningsInquiry, values: valuesInquiry };

export type InquiryName = keyof typeof INQUIRIES;

export type FactsOf<Name extends InquiryName> = ReturnType<ReturnType<(typeof INQUIRIES)[Name]>['conclude']>;
