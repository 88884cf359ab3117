import { InputError } from './input-error.ts';

/** What the front end takes on. Each is far above what programs have, and below what would exhaust the thread. */
export const LIMITS = {
  sourceMegabytes: 50,
  /** Of configs, contours, results and source maps. The engine's strings end at 512. */
  dataMegabytes: 500,
  files: 50_000,
  /** An operand lies one level below its operator, so a sum of n terms is n deep. */
  expressionDepth: 100_000,
  /** Functions, classes and blocks within each other. */
  scopeDepth: 10_000,
  dataDepth: 200,
} as const;

export const withCommas = (limit: number): string => limit.toLocaleString('en');

/** Code that nests deeper than the limits. */
export class NestingError extends InputError {
  constructor(fileName: string) {
    const [expressions, scopes] = [LIMITS.expressionDepth, LIMITS.scopeDepth].map(withCommas);
    super(
      `${fileName}: it nests too deeply; the limits are ${expressions} expressions and ${scopes} functions or blocks`,
    );
  }
}

export function checkFileCount(count: number): void {
  if (count <= LIMITS.files) return;
  throw new InputError(
    `the program has more than ${withCommas(LIMITS.files)} files; name fewer entries, or leave out packages with --set exclude=NAME`,
  );
}
