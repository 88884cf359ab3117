import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { asWritten } from '../../clients/places.ts';
import type { LoadError, Location, Result } from '../../clients/result-schema.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { describeLoadError } from './load-errors.ts';

const ROOT = 'ROOT';

export interface SarifResult {
  readonly ruleId: string;
  readonly level: 'error' | 'warning' | 'note';
  readonly message: { readonly text: string };
  readonly locations: readonly object[];
  readonly relatedLocations?: readonly object[];
  readonly codeFlows?: readonly object[];
  readonly properties?: object;
}

/** SARIF reads brackets in a message as a link, and braces as a placeholder. */
export const sarifMessage = (text: string): { text: string } => ({
  text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&'),
});

export function sarifLocation(location: Location, message?: string): object {
  const { file, line, column, endLine, endColumn } = asWritten(location);
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: ROOT },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
    ...(message !== undefined && { message: sarifMessage(message) }),
  };
}

const loadNotification = (error: LoadError): object => ({
  level: error.certain ? 'error' : 'warning',
  message: sarifMessage(describeLoadError(error)),
  locations: error.location ? [sarifLocation(error.location)] : [],
});

/** A SARIF 2.1.0 log of one run. `rules` gives the description of each rule id. */
export function toSarif(
  { root, status, sound, loadErrors = [] }: Pick<Result, 'root' | 'status' | 'sound' | 'loadErrors'>,
  rules: Readonly<Record<string, string>>,
  results: readonly SarifResult[],
  caveat: string | undefined,
): string {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const ids = Object.keys(rules);
  const run = {
    tool: {
      driver: { name: 'Contour', version, rules: ids.map((id) => ({ id, shortDescription: { text: rules[id] } })) },
    },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(root).href.replace(/\/?$/, '/') } },
    columnKind: 'utf16CodeUnits',
    invocations: [
      {
        executionSuccessful: true,
        toolExecutionNotifications: [
          ...loadErrors.map(loadNotification),
          ...(caveat ? [{ level: 'warning', message: sarifMessage(caveat) }] : []),
        ],
      },
    ],
    results: results.map((result) => ({ ...result, ruleIndex: ids.indexOf(result.ruleId) })),
    properties: { status, sound },
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
