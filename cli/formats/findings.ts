import { RULES, type CheckReport, type Finding, type Share } from '../../clients/check/findings.ts';
import type { Leftovers } from '../../clients/check/leftovers.ts';
import { placeText } from '../../clients/places.ts';
import { printable } from './escape.ts';
import { afterLoadErrors } from './load-errors.ts';
import { FINDING_FORMATS, checkFormat, type FindingFormat } from './names.ts';
import { sarifLocation, sarifMessage, toSarif, type SarifResult } from './sarif.ts';
import { counted, grouped } from './table.ts';

function caveatOf({ status, sound, cuts, safety }: CheckReport): string | undefined {
  if (status === 'partial')
    return 'A budget ended the analysis, so nothing is proven, definite or dead, and findings may be missing.';
  if (!safety) return 'The result is that of a pre-analysis, which knows no values, so errors may be missing.';
  if (sound) return undefined;
  const why = cuts.length > 0 ? ` (${counted(cuts.length, 'cut')}; \`contour analyze\` lists them)` : '';
  return `The result is not sound${why}: all of this holds only for the runs that it covers.`;
}

function certaintyOf({ certainty, error, uncaught }: Finding, sound: boolean): string {
  const what = error ? ` ${error}${uncaught ? '' : ', caught'}` : '';
  return `${certainty}${what}${certainty === 'definite' && !sound ? ' in the runs covered' : ''}`;
}

function frameLines({ frame, location }: Finding): string[] {
  const width = String(frame.at(-1)?.line).length;
  const show = (text: string): string => printable(text.replaceAll('\t', ' '));
  return frame.flatMap(({ line, column, text }) => {
    const row = `${line === location.line ? '>' : ' '} ${String(line).padStart(width)} | ${show(text)}`.trimEnd();
    if (line !== location.line) return [row];
    const [from, to] = [location.column - column, location.endLine === line ? location.endColumn - column : undefined];
    const marks = '^'.repeat(Math.max(1, show(text.slice(from, to)).length));
    return [row, `  ${' '.repeat(width)} | ${' '.repeat(show(text.slice(0, from)).length)}${marks}`];
  });
}

function findingText(finding: Finding, sound: boolean): string {
  const { location, rule, message, value, origin } = finding;
  const details = [
    ...frameLines(finding),
    ...(value === null ? [] : [printable(`value: ${value}`)]),
    ...(origin ? [printable(`from ${placeText(origin.location)}: ${origin.message}`)] : []),
  ];
  const heading = printable(`${placeText(location)}: ${rule} (${certaintyOf(finding, sound)}): ${message}`);
  return [heading, ...details.map((line) => `  ${line}`)].join('\n');
}

/** Rounded down, so that 100% means all. */
const shareText = ({ safe, reached }: Share, what: string): string =>
  `${grouped(safe)} of ${grouped(reached)} ${what}${reached === 0 ? '' : ` (${Math.floor((100 * safe) / reached)}%)`}`;

function summaryOf(report: CheckReport): string[] {
  const { findings, hidden, suppressed, safety, sound, status } = report;
  const none = status === 'partial' ? 'Unknown: the analysis did not finish' : 'No findings';
  const counts = [
    findings.length === 0 ? none : counted(findings.length, 'finding'),
    ...(hidden > 0 ? [`${grouped(hidden)} more with --all`] : []),
    ...(suppressed > 0 ? [`${grouped(suppressed)} suppressed`] : []),
  ];
  const verdict = sound ? 'Proven safe' : 'No failure found, but not proven';
  return [
    `${counts.join('; ')}.`,
    ...(safety && status === 'complete'
      ? [`${verdict}: ${shareText(safety.calls, 'calls')}, ${shareText(safety.accesses, 'property accesses')}.`]
      : []),
    ...[caveatOf(report) ?? []].flat(),
  ];
}

/** One line for each thing. */
function unusedText(report: CheckReport, { files, dependencies }: Leftovers): string {
  const functions = report.findings.map(({ location, message }) => `${placeText(location)}: ${message}`);
  const section = (noun: string, that: string, items: readonly string[]): string =>
    [`${counted(items.length, noun)} ${that}`, ...items.map((item) => `  ${printable(item)}`)].join('\n');
  const sections = [
    section('function', 'of yours never called', functions),
    section('file', 'never loaded by these entries', files),
    section('package', 'in `dependencies` never loaded', dependencies),
  ];
  return `${[...sections, ...[caveatOf(report) ?? []].flat()].join('\n\n')}\n`;
}

function toText(report: CheckReport): string {
  const { findings, unused, sound } = report;
  if (unused && findings.every(({ rule }) => rule === 'dead-function')) return unusedText(report, unused);
  return `${[...findings.map((finding) => findingText(finding, sound)), summaryOf(report).join('\n')].join('\n\n')}\n`;
}

function sarifResultOf(finding: Finding, sound: boolean): SarifResult {
  const { rule, certainty, error, uncaught, value, origin, location, message } = finding;
  return {
    ruleId: rule,
    level: !error ? 'note' : certainty === 'definite' && uncaught ? 'error' : 'warning',
    message: sarifMessage(`${message} (${certaintyOf(finding, sound)})`),
    locations: [sarifLocation(location)],
    ...(origin && { relatedLocations: [sarifLocation(origin.location, origin.message)] }),
    properties: { certainty, error, uncaught, value },
  };
}

/** The report as `contour check` writes it. */
export function formatFindings(report: CheckReport, format: FindingFormat = 'text'): string {
  switch (checkFormat(format, FINDING_FORMATS)) {
    case 'text':
      return afterLoadErrors(report, toText(report));
    case 'json':
      return `${JSON.stringify(report, undefined, 2).replace(/[^\n]+/g, printable)}\n`;
    case 'sarif':
      return toSarif(
        report,
        RULES,
        report.findings.map((finding) => sarifResultOf(finding, report.sound)),
        caveatOf(report),
      );
  }
}
