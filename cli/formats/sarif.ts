import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { asWritten } from '../../clients/places.ts';
import type { LoadError, Location, Result } from '../../clients/result-schema.ts';
import { enclosingFolders, isInside } from '../../frontend/inputs/file-system.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { describeLoadError } from './load-errors.ts';

const ROOT = 'ROOT';

/** GitHub refuses a run that has more. */
const MAX_RESULTS = 25_000;

const LEVELS = ['error', 'warning', 'note'];

const ADVICE = {
  check: 'A `contour-ignore` comment on the line silences the finding.',
  flows: 'Check or escape the data on its way, or name the function that does so as a sanitizer with `--rules`.',
} as const;

type Replacer = (key: string, value: unknown) => unknown;

const uriOf = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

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
  return {
    physicalLocation: {
      artifactLocation: { uri: uriOf(file), uriBaseId: ROOT },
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

/** Code hosts read paths from the root of the repository. Outside one, they start at the working folder if it has them. */
function baseFor(root: string): string {
  const repository = enclosingFolders(join(root, '.git')).find((folder) => existsSync(join(folder, '.git')));
  return repository ?? (isInside(root, process.cwd()) ? process.cwd() : root);
}

/** Each stays the same when lines move. Results that are alike are told apart by their order. */
function fingerprintsOf(results: readonly SarifResult[], rebase: Replacer): string[] {
  const counts = new Map<string, number>();
  const withoutRegion: Replacer = (key, value) => (key === 'region' ? undefined : rebase(key, value));
  return results.map(({ ruleId, message, locations }) => {
    const text = JSON.stringify([ruleId, message.text.replace(/:\d+:\d+/g, ''), locations], withoutRegion);
    const hash = createHash('sha256').update(text).digest('hex').slice(0, 16);
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return `${hash}:${counts.get(hash)}`;
  });
}

/** The gravest, in their own order. */
function withinLimit(results: readonly SarifResult[]): readonly SarifResult[] {
  if (results.length <= MAX_RESULTS) return results;
  const ranked = results.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const kept = new Set(ranked.slice(0, MAX_RESULTS));
  return results.filter((result) => kept.has(result));
}

function ruleOf(id: string, text: string, command: keyof typeof ADVICE): object {
  const severity = /(code|command|sql|nosql)$/.test(id) ? '9.0' : '7.0';
  return {
    id,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: `${text} ${ADVICE[command]}` },
    ...(command === 'flows' && { properties: { tags: ['security'], 'security-severity': severity } }),
  };
}

/** A SARIF 2.1.0 log of one run. `rules` gives the description of each rule id. */
export function toSarif(
  { root, status, sound, loadErrors = [] }: Pick<Result, 'root' | 'status' | 'sound' | 'loadErrors'>,
  rules: Readonly<Record<string, string>>,
  all: readonly SarifResult[],
  caveat: string | undefined,
  command: keyof typeof ADVICE = 'check',
): string {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  const ids = Object.keys(rules);
  const base = baseFor(root);
  const prefix = uriOf(relative(base, root).replaceAll(sep, '/'));
  const rebase: Replacer = (key, value) =>
    key === 'artifactLocation' ? { uri: posix.join(prefix, (value as { uri: string }).uri), uriBaseId: ROOT } : value;
  const results = withinLimit(all);
  const fingerprints = fingerprintsOf(results, rebase);
  const omission =
    results.length < all.length && `Only the gravest ${MAX_RESULTS} of ${all.length} results are listed.`;
  const warnings = [caveat, omission].flatMap((text) =>
    text ? { level: 'warning', message: sarifMessage(text) } : [],
  );
  const run = {
    tool: { driver: { name: 'Contour', version, rules: ids.map((id) => ruleOf(id, rules[id], command)) } },
    automationDetails: { id: `contour/${command}/` },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(base).href.replace(/\/?$/, '/') } },
    columnKind: 'utf16CodeUnits',
    invocations: [
      { executionSuccessful: true, toolExecutionNotifications: [...loadErrors.map(loadNotification), ...warnings] },
    ],
    results: results.map((result, index) => ({
      ...result,
      ruleIndex: ids.indexOf(result.ruleId),
      partialFingerprints: { 'contour/v1': fingerprints[index] },
    })),
    properties: { status, sound },
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, rebase, 2)}\n`;
}
