import { InputError } from '../../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions } from '../../tuner/config/index.ts';
import type { RunOptions } from '../analyze.ts';
import { inquireOfValues } from '../assurance.ts';
import type { Result } from '../result-schema.ts';
import { FLOW_TYPES, type FlowType } from './flow-types.ts';
import type { FlowReport, Signature } from './report.ts';
import type { FlowRules } from './rule-types.ts';
import { readRules } from './rules.ts';
import { readSignature, signatureOf, unapprovedIn } from './signature.ts';

export interface FlowSettings {
  /** Further sources, sinks and sanitizers: paths of files, or what they would hold. */
  readonly rules?: readonly (string | FlowRules)[];
  /** False to leave out the rules that come with the host. */
  readonly shippedRules?: boolean;
  /** By default, all for an extension and the first two otherwise. */
  readonly types?: readonly FlowType[];
  /** An approved signature, or the path of one. The report then has `unapproved`. */
  readonly expect?: string | Signature;
}

export interface FlowOptions extends ConfigOptions, RunOptions, FlowSettings {}

export async function flowsWith(
  entries: readonly string[],
  config: Config,
  options: RunOptions & FlowSettings,
): Promise<{ report: FlowReport; result: Result }> {
  const { rules = [], shippedRules = true, types, expect } = options;
  if (types && (types.length === 0 || !types.every((type) => FLOW_TYPES.includes(type))))
    throw new InputError('types: expected some of the flow types 1 to 8');
  if (!shippedRules && rules.length === 0) throw new InputError('without the shipped rules, some others are needed');
  const question = { rules: rules.map(readRules), usesShippedRules: shippedRules, types };
  const approved = expect === undefined ? undefined : readSignature(expect);
  const { result, facts, assurance } = await inquireOfValues('flows', question, entries, config, options);
  const { host = null, flows = [], apis = [], types: sought = [] } = facts ?? {};
  const signature = signatureOf({ flows, apis });
  const unapproved = approved && { unapproved: unapprovedIn(signature, approved) };
  const policies = result.policies && { policies: result.policies };
  return { result, report: { ...assurance, host, types: sought, flows, apis, signature, ...unapproved, ...policies } };
}

/** Finds the flows from sources to sinks in the program that starts at `entries`, without running it. */
export async function flows(entries: string | readonly string[], options: FlowOptions = {}): Promise<FlowReport> {
  return (await flowsWith([entries].flat(), loadConfig(options), options)).report;
}
