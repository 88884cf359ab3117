import type { Metrics, Result } from '../../clients/result-schema.ts';
import { counted, grouped } from './table.ts';

/** Rounded down, so that only a full score reads as one. */
export const shareText = (share: number | undefined): string =>
  share === undefined ? '-' : `${(Math.floor(share * 1000 + 1e-6) / 10).toFixed(1)}%`;

/** Rows for the overview of a result that was measured against recorded runs. */
export function accuracyRows({ against, metrics }: Result): string[][] {
  if (!against) return [];
  const { edges, sites, functions, missedEdges, missedFunctions } = against;
  const found = (all: number, missed: number): string => `${grouped(all - missed)} of ${grouped(all)} recorded`;
  return [
    ['Edge recall', `${shareText(metrics.edgeRecall)} (${found(edges, missedEdges.length)})`],
    ['Site precision', `${shareText(metrics.sitePrecision)} (over ${counted(sites, 'site')} that ran)`],
    ['Function recall', `${shareText(metrics.functionRecall)} (${found(functions, missedFunctions.length)})`],
  ];
}

export const accuracyCell = ({ edgeRecall, sitePrecision, functionRecall }: Metrics): string =>
  [edgeRecall, sitePrecision, functionRecall].map(shareText).join(' / ');

/** A run that was not measured has empty cells. */
export const accuracyColumns = ({
  edgeRecall,
  sitePrecision,
  functionRecall,
}: Metrics): Record<string, number | string> => ({
  edgeRecall: edgeRecall ?? '',
  sitePrecision: sitePrecision ?? '',
  functionRecall: functionRecall ?? '',
});
