import { FLOW_TYPE_NAMES } from '../../clients/flows/flow-types.ts';
import type { Flow, FlowReport, Signature } from '../../clients/flows/report.ts';
import { placeText } from '../../clients/places.ts';
import { caveatOf } from './assurance.ts';
import { printable } from './escape.ts';
import { afterLoadErrors } from './load-errors.ts';
import { FINDING_FORMATS, checkFormat, type FindingFormat } from './names.ts';
import { policyLines } from './policies.ts';
import { sarifLocation, sarifMessage, toSarif, type SarifResult } from './sarif.ts';
import { counted, table } from './table.ts';

const withDomains = (text: string, domains: readonly string[] | null | undefined): string =>
  domains ? `${text}(${domains.join(', ')})` : text;

const typesText = ({ types }: Flow): string => types.map((type) => `type${type}, ${FLOW_TYPE_NAMES[type]}`).join('; ');

const titleOf = (flow: Flow): string =>
  `${flow.source.kind} (${flow.source.name}) reaches ${withDomains(flow.sink.kind, flow.domains)} (${flow.sink.name}): ${typesText(flow)}`;

/** Data edges are the rule, and go without saying. */
const edgeText = (edge: Flow['witness'][number]['edge']): string =>
  edge === null || edge === 'strong' || edge === 'weak' ? '' : `[${edge}] `;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const printed = (rows: readonly string[][]): string[] => indented(table(rows.map((row) => row.map(printable))));

const flowText = (flow: Flow): string[] => [
  printable(`${placeText(flow.sink.location)}: ${titleOf(flow)}`),
  ...printed(
    flow.witness.map(({ location, edge, code }) => [
      placeText(location),
      `${edgeText(edge)}${code.replaceAll('\t', ' ')}`,
    ]),
  ),
];

const flowRows = ({ flows }: Signature): string[][] =>
  flows.map(({ source, type, sink, domains }) => [source, `--type${type}-->`, withDomains(sink, domains)]);

const apiRows = ({ apis }: Signature): string[][] =>
  apis.map(({ kind, name, domains }) => [kind, withDomains(name, domains)]);

const section = (title: string, rows: string[][]): string[] =>
  rows.length > 0 ? [`${title}:`, ...printed(rows)] : [`${title}: none`];

function approvalText({ unapproved, values }: FlowReport): string[] {
  if (!unapproved) return [];
  const lines = [...printed(flowRows(unapproved)), ...printed(apiRows(unapproved))];
  if (lines.length > 0) return ['Beyond the approved signature:', ...lines];
  return [
    values === 'all' ? 'All of it is approved.' : 'All that was found is approved, but the search was not finished.',
  ];
}

function toText(report: FlowReport): string {
  const { flows, signature, host, types, unapproved, values } = report;
  const showsSignature = values !== 'none' && (host === 'extension' || unapproved !== undefined);
  const scope = types.length === 8 ? 'of any type' : `of type ${types.join(', ').replace(/, (?!.*, )/, ' or ')}`;
  const none = values === 'all' ? 'No flows' : 'Unknown: the search did not finish. So far, no flows';
  const count = values === 'none' ? [] : [`${flows.length === 0 ? none : counted(flows.length, 'flow')} ${scope}.`];
  const paragraphs = [
    ...flows.map(flowText),
    showsSignature
      ? [...section('Signature', flowRows(signature)), ...section('Sensitive APIs', apiRows(signature))]
      : [],
    approvalText(report),
    policyLines(report).slice(1),
    [...count, ...[caveatOf(report, 'flows') ?? []].flat()],
  ];
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}

const ruleOf = ({ source, sink }: Flow): string => `${source.kind}-to-${sink.kind}`;

/** Whether the report lists nothing that this flow adds to its signature as unapproved. */
function isApproved(flow: Flow, { unapproved }: FlowReport): boolean {
  const isListed = (entry: Signature['flows'][number]): boolean =>
    entry.source === flow.source.kind &&
    entry.sink === flow.sink.kind &&
    flow.types.includes(entry.type) &&
    (!entry.domains || !flow.domains || flow.domains.some((domain) => entry.domains!.includes(domain)));
  return unapproved !== undefined && !unapproved.flows.some(isListed);
}

function sarifResultOf(flow: Flow, report: FlowReport): SarifResult {
  const { source, sink, types, domains, witness } = flow;
  const locations = witness.map(({ location, edge, code }) => ({
    location: sarifLocation(location, `${edgeText(edge)}${code}`),
  }));
  return {
    ruleId: ruleOf(flow),
    level: isApproved(flow, report) ? 'note' : types[0] <= 2 ? 'error' : 'warning',
    message: sarifMessage(titleOf(flow)),
    locations: [sarifLocation(sink.location)],
    relatedLocations: [sarifLocation(source.location, `the source, ${source.name}`)],
    codeFlows: [{ threadFlows: [{ locations }] }],
    properties: { types, domains },
  };
}

/** The report as `contour flows` writes it. */
export function formatFlows(report: FlowReport, format: FindingFormat = 'text'): string {
  switch (checkFormat(format, FINDING_FORMATS)) {
    case 'text':
      return afterLoadErrors(report, toText(report));
    case 'json':
      return `${JSON.stringify(report, undefined, 2).replace(/[^\n]+/g, printable)}\n`;
    case 'sarif': {
      const rules = report.flows.map((flow) => [
        ruleOf(flow),
        `A source of the kind "${flow.source.kind}" reaches a sink of the kind "${flow.sink.kind}".`,
      ]);
      const results = report.flows.map((flow) => sarifResultOf(flow, report));
      return toSarif(
        report,
        Object.fromEntries(rules) as Record<string, string>,
        results,
        caveatOf(report, 'flows'),
        'flows',
      );
    }
  }
}
