import type { ComparedRun, Comparison } from '../../clients/compare.ts';
import { markup, type Markup } from './markup.ts';
import type { Measure } from './measures.ts';

/** A run, with the preset or config file and the sensitivity that it ran under. */
export interface Cell {
  readonly run: ComparedRun;
  readonly base: string;
  /** Undefined for a pre-analysis alone. */
  readonly sensitivity: string | undefined;
}

export function cellsOf(runs: readonly ComparedRun[], analyzers: Comparison['analyzers']): Cell[] {
  return runs.map((run) => {
    const { name, base = name, config } = analyzers.find(({ name }) => name === run.analyzer)!;
    return { run, base, sensitivity: config.baseline ? config.sensitivity : undefined };
  });
}

export const sensitivitiesOf = (cells: readonly Cell[]): string[] => [
  ...new Set(cells.flatMap(({ sensitivity }) => sensitivity ?? [])),
];

/** Presets against sensitivities. The figures of a partial run are only bounds, so they set no scale and get no shade. */
export function heatMap(cells: readonly Cell[], measure: Measure): Markup {
  const columns = sensitivitiesOf(cells);
  const values = cells.flatMap(({ run }) => (run.status === 'complete' ? (measure.of(run) ?? []) : []));
  const scale = (value: number): number => Math.log(value + 0.01);
  const [low, high] = [scale(Math.min(...values)), scale(Math.max(...values))];
  // Values within a factor of 1.5 share only part of the scale.
  const heat = (value: number): number => (scale(value) - low) / Math.max(high - low, Math.log(1.5));

  const draw = (cell: Cell | undefined, span = 1): Markup => {
    const value = cell && measure.of(cell.run);
    if (!cell || value === undefined) return markup`<td colspan="${span}"></td>`;
    const { analyzer, status } = cell.run;
    if (status === 'partial')
      return markup`<td colspan="${span}" class="partial" title="${analyzer}: a budget ended the run">${measure.show(value)}*</td>`;
    return markup`<td colspan="${span}" class="heat" style="--heat:${heat(value).toFixed(2)}" title="${analyzer}">${measure.show(value)}</td>`;
  };
  const rows = [...new Set(cells.map(({ base }) => base))].map((base) => {
    const own = cells.filter((cell) => cell.base === base);
    const drawn =
      own[0].sensitivity === undefined
        ? draw(own[0], columns.length)
        : columns.map((column) => draw(own.find(({ sensitivity }) => sensitivity === column)));
    return markup`<tr><th scope="row">${base}</th>${drawn}</tr>`;
  });
  return markup`<figure class="heat-map"><figcaption>${measure.title}</figcaption>
<table><tr><td></td>${columns.map((column) => markup`<th scope="col">${column}</th>`)}</tr>${rows}</table></figure>`;
}
