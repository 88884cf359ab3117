import { placeText } from '../../clients/places.ts';
import type { Result } from '../../clients/result-schema.ts';
import { printable } from './escape.ts';
import { table } from './table.ts';

const PLACES = 3;

type Verdict = NonNullable<Result['policies']>[number];

/** Where a policy is broken, and by which addition; or why nothing can be said. */
function explanationOf({ violations, reason = '', brokenBy }: Verdict): string {
  const places = violations.slice(0, PLACES).map(placeText);
  const more = violations.length > PLACES ? ` and ${violations.length - PLACES} more` : '';
  const parts = [places.length > 0 ? `at ${places.join(', ')}${more}` : reason, brokenBy && `broken by ${brokenBy}`];
  return printable(parts.filter(Boolean).join('; '));
}

/** A policy that cannot be shown to hold fails too: a gate must not open for code that could not be analyzed. */
export const policyFailures = ({ policies = [] }: Result): string[] =>
  policies
    .filter(({ verdict }) => verdict !== 'holds')
    .map((policy) => {
      const outcome = policy.verdict === 'violated' ? 'is violated' : 'is not known to hold';
      return [`the policy "${policy.name}" ${outcome}`, explanationOf(policy)].filter(Boolean).join(': ');
    });

export function policyLines({ policies = [] }: Pick<Result, 'policies'>): string[] {
  const rows = policies.map((policy) => [printable(policy.name), policy.verdict, explanationOf(policy)]);
  return rows.length > 0 ? ['', 'Policies', ...table(rows).map((line) => `  ${line}`)] : [];
}
