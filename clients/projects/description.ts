import { relative, sep } from 'node:path';
import type { PlannedProgram } from '../../frontend/projects/plan.ts';
import type { Result } from '../result-schema.ts';
import { groupedBy } from './merged-graph.ts';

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

/** One warning for each language that the cuts say is not read. */
export function languageWarnings(cuts: Result['cuts']): NonNullable<Result['warnings']> {
  const foreign = cuts.filter(
    ({ reason, dropped }) => reason === 'unmodelled' && dropped.includes(' in the language '),
  );
  return groupedBy(foreign, ({ dropped }) => dropped).map((group) => {
    const [first, ...others] = new Set(group.flatMap(({ location }) => location?.file ?? []));
    const places = first ? `, in ${first}${others.length > 0 ? ` and ${others.length} more` : ''}` : '';
    return { kind: 'tool-chain', message: `${group[0].dropped}${places}` };
  });
}
