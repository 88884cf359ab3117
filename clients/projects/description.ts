import { relative, sep } from 'node:path';
import type { PlannedProgram } from '../../frontend/projects/plan.ts';
import type { Result } from '../result-schema.ts';

/** What a result says of the entries that were chosen. */
export function describePlan({ root, host, launches, warnings }: PlannedProgram): Pick<Result, 'entries' | 'warnings'> {
  const entries = launches
    .flatMap((launch) => launch.entries)
    .map(({ path, reason, calls }) => ({
      file: relative(root, path).replaceAll(sep, '/'),
      host,
      reason,
      ...(calls && { calls: calls === 'all' ? ['*'] : [...calls] }),
    }));
  return { entries, ...(warnings.length > 0 && { warnings: [...warnings] }) };
}
