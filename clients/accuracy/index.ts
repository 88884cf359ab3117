import type { Config } from '../../tuner/config/index.ts';
import type { MissedEdge, Result, ResultCut } from '../result-schema.ts';

/** A missed edge that stands alone, with its cut in place of a position. */
export type ExplainedEdge = Omit<MissedEdge, 'cut'> & { cut: ResultCut | null };

export const explainedMisses = ({ against, cuts }: Pick<Result, 'against' | 'cuts'>): ExplainedEdge[] | undefined =>
  against?.missedEdges.map((edge) => ({ ...edge, cut: edge.cut === null ? null : cuts[edge.cut] }));

/**
 * Gives the result of `run`, with its recall and precision against the traces or call graphs in `paths`. Those are read
 * first, so that a stale one is refused before the analysis has taken its time.
 */
export async function measuredAgainst(
  paths: readonly string[] | undefined,
  entries: readonly string[],
  { host }: Pick<Config, 'host'>,
  run: () => Promise<Result>,
): Promise<Result> {
  if (!paths?.length) return run();
  const [{ readReferences }, { withAccuracy }] = await Promise.all([import('./references.ts'), import('./measure.ts')]);
  const references = readReferences(paths, entries, host ?? undefined);
  return withAccuracy(await run(), references);
}
