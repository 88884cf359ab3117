import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FLOW_TYPES, type FlowType } from '../clients/flows/flow-types.ts';
import { flowsWith } from '../clients/flows/index.ts';
import type { FlowReport } from '../clients/flows/report.ts';
import { InputError } from '../frontend/input-error.ts';
import { loadConfig } from '../tuner/config/index.ts';
import { addDependenceOptions, checkOutputs, concludeOn, type DependenceFlags } from './dependence-options.ts';
import { EXIT } from './exit-codes.ts';
import { formatFlows } from './formats/flows.ts';
import { toJson } from './formats/json.ts';
import { FINDING_FORMATS, checkFormat } from './formats/names.ts';
import { policyFailures } from './formats/policies.ts';
import { collect } from './options.ts';
import { report as tell, writeOutput } from './output.ts';
import { withProgress } from './progress.ts';

interface FlowFlags extends DependenceFlags {
  readonly rules?: string[];
  readonly shippedRules: boolean;
  readonly types?: string;
  readonly expect?: string;
  readonly policy?: string;
  readonly saveSignature?: string;
}

function parseTypes(list: string): FlowType[] {
  if (list === 'all') return [...FLOW_TYPES];
  return list.split(',').flatMap((item) => {
    const [, first, last = first] = /^\s*(?:type)?([1-8])(?:-(?:type)?([1-8]))?\s*$/.exec(item) ?? [];
    if (!first || last < first)
      throw new InputError(`--types: expected all, or types from 1 to 8 such as 1,2 or 1-4, not "${list}"`);
    return FLOW_TYPES.slice(Number(first) - 1, Number(last));
  });
}

/** A search that was not finished cannot vouch for a signature. */
function approvalFailures({ unapproved, values }: FlowReport): string[] {
  if (!unapproved) return [];
  if (unapproved.flows.length + unapproved.apis.length > 0) return ['the program goes beyond the approved signature'];
  return values === 'all' ? [] : ['the signature cannot be confirmed, since the analysis did not finish'];
}

async function runFlows(entries: string[], flags: FlowFlags): Promise<void> {
  const { output, rules = [], shippedRules, expect, saveSignature, policy } = flags;
  const format = checkFormat(flags.format, FINDING_FORMATS);
  const types = flags.types === undefined ? undefined : parseTypes(flags.types);
  const config = loadConfig(flags);
  if (output && saveSignature && resolve(output) === resolve(saveSignature))
    throw new InputError('--output and --save-signature name the same file');
  checkOutputs([output, saveSignature], [...entries, flags.config, ...config.traces, ...rules, expect, policy]);
  const { report, result } = await withProgress((onProgress) =>
    flowsWith(entries, config, { onProgress, rules, shippedRules, types, expect, policy }),
  );
  checkOutputs([output, saveSignature], result);
  await writeOutput(output, formatFlows(report, format));
  if (saveSignature !== undefined) await writeOutput(saveSignature, toJson(report.signature));
  const failures = [...approvalFailures(report), ...policyFailures(result)];
  for (const failure of failures) tell('error', failure);
  if (failures.length > 0 || (!report.unapproved && report.flows.length > 0)) process.exitCode = EXIT.requirementNotMet;
  concludeOn(report, result, flags, 'flows');
}

export function addFlowsCommand(program: Command): void {
  const command = program
    .command('flows')
    .description("find where untrusted or private data reaches a sink, and an extension's security signature")
    .option(
      '--types <list>',
      'the flow types to report, such as 1,2 or 1-4 or all (default: 1,2; all for an extension)',
    )
    .option('--rules <file>', 'further sources, sinks and sanitizers, in JSON (repeatable)', collect)
    .option('--no-shipped-rules', 'leave out the rules that come with the host')
    .option('--expect <file>', 'exit with 1 only for what goes beyond this approved signature')
    .option('--policy <file>', 'also check the policies in this JSON file, and exit with 1 unless all hold')
    .option('--save-signature <file>', 'write the signature, for --expect');
  addDependenceOptions(command, FINDING_FORMATS).action(runFlows);
}
