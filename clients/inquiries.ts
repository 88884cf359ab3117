import type { Monitor } from '../baseline/monitor.ts';
import type { ProgramOptions } from '../frontend/program.ts';
import type { Run } from '../tuner/run.ts';
import { findingsInquiry, warningsInquiry } from './check/inquiry.ts';
import { flowsInquiry } from './flows/inquiry.ts';
import { sliceInquiry } from './slice/inquiry.ts';
import { valuesInquiry } from './value-facts.ts';

/** Facts beyond the call graph. They are gathered in the analysis thread, and leave it as plain data. */
export interface Inquiry<Facts> {
  readonly monitor: Monitor;
  readonly notes?: ProgramOptions['notes'];
  conclude(run: Run): Facts;
}

export const INQUIRIES = {
  findings: findingsInquiry,
  warnings: warningsInquiry,
  values: valuesInquiry,
  flows: flowsInquiry,
  slice: sliceInquiry,
};

export type InquiryName = keyof typeof INQUIRIES;

export type FactsOf<Name extends InquiryName> = ReturnType<ReturnType<(typeof INQUIRIES)[Name]>['conclude']>;

/** What the inquiry is told, as plain data. */
export type QuestionOf<Name extends InquiryName> = Parameters<(typeof INQUIRIES)[Name]>[0];
