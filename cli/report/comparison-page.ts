import type { ComparedRun, Comparison } from '../../clients/compare.ts';
import { counted, grouped } from '../formats/table.ts';
import { cellsOf, heatMap, sensitivitiesOf, type Cell } from './heat-map.ts';
import { LOGO, markup, page, type Markup } from './markup.ts';
import { COVERAGE, MEASURES, PRECISION, type Measure } from './measures.ts';
import { scatterPlot, type Point } from './scatter-plot.ts';

function verdict({ status, sound, cuts, choice }: ComparedRun): Markup {
  const [tone, word] =
    status === 'partial'
      ? ['bad', 'partial']
      : sound
        ? ['good', 'sound']
        : ['warn', cuts > 0 ? counted(cuts, 'cut') : 'unsound'];
  return markup`<span class="badge ${tone}">${word}</span>${choice && ` chose ${choice.analysis}`}`;
}

function runTable(points: readonly Point[], measures: readonly Measure[]): Markup {
  const rows = points.map(({ run, series }) => {
    const figures = measures.map(({ of, show }) => (of(run) === undefined ? '' : show(of(run)!)));
    const counts = [run.metrics.maxCallees, run.metrics.callSites, run.metrics.reachableFunctions].map(grouped);
    return markup`<tr><th scope="row"><i class="swatch series-${series % 8}"></i>${run.analyzer}</th><td class="word">${verdict(run)}</td>${[...figures, ...counts].map((figure) => markup`<td>${figure}</td>`)}</tr>`;
  });
  const titles = [...measures.map(({ title }) => title), 'Most callees', 'Call sites', 'Reachable functions'];
  return markup`<div class="scrolls"><table class="runs"><tr><th class="word">Analyzer</th><th class="word">Result</th>${titles.map((title) => markup`<th>${title}</th>`)}</tr>${rows}</table></div>`;
}

function subjectSection(subject: string, cells: readonly Cell[]): Markup {
  const bases = [...new Set(cells.map(({ base }) => base))];
  const points = cells.map(({ run, base, sensitivity }) => ({
    run,
    series: bases.indexOf(base),
    label: run.analyzer === base ? base : (sensitivity ?? base),
  }));
  const measures = MEASURES.filter(({ of }) => cells.some(({ run }) => of(run) !== undefined));
  const legend = bases.map((base, series) => markup`<span><i class="swatch series-${series % 8}"></i>${base}</span>`);
  const hasPartial = cells.some(({ run }) => run.status === 'partial');
  return markup`<section class="subject"><h2>${subject}</h2>
<p class="legend">${legend}${hasPartial && markup`<span><i class="swatch hollow"></i>partial (*): a budget ended the run, so its figures are incomplete</span>`}</p>
<div class="figures">${[PRECISION, COVERAGE].map((measure) => scatterPlot(points, measure))}</div>
${sensitivitiesOf(cells).length > 1 && markup`<div class="figures">${measures.map((measure) => heatMap(cells, measure))}</div>`}
${runTable(points, measures)}</section>`;
}

/** For each subject, time against precision and coverage, and a heat map if the sensitivity varies. It has no script. */
export function comparisonPage({ analyzers, runs }: Comparison): string {
  const subjects = [...new Set(runs.map(({ subject }) => subject))];
  const sections = subjects.map((subject) =>
    subjectSection(
      subject,
      cellsOf(
        runs.filter((run) => run.subject === subject),
        analyzers,
      ),
    ),
  );
  const title = `${counted(analyzers.length, 'analyzer')} on ${counted(subjects.length, 'subject')}`;
  return page(
    title,
    markup`<body class="comparison"><header>${LOGO}<h1>${title}</h1></header>
<main><p class="muted">Fewer callees per site is more precise. Among sound results, so is a lower number of blocks; an unsound result may have fewer because it misses code.</p>${sections}</main>`,
  );
}
