import { basename } from 'node:path';
import type { Result } from '../../clients/result-schema.ts';
import { shareText } from '../formats/accuracy.ts';
import { describeLoadError } from '../formats/load-errors.ts';
import { counted, grouped } from '../formats/table.ts';
import { overviewRows, percent } from '../formats/text.ts';
import { asset } from './assets.ts';
import { Documents } from './documents.ts';
import { LOGO, dataElement, markup, page, type Markup } from './markup.ts';
import { pageDataOf } from './page-data.ts';

function verdict({ status, sound, loadErrors }: Result): Markup {
  if (loadErrors)
    return markup`<span class="badge bad" title="${describeLoadError(loadErrors[0])}">Does not load</span>`;
  if (status === 'partial')
    return markup`<span class="badge bad" title="A budget ended the run, so calls may be missing.">Partial</span>`;
  if (sound) return markup`<span class="badge good" title="What is not reached here can never run.">Sound</span>`;
  return markup`<span class="badge warn" title="What is not reached here may still run.">Not known to be sound</span>`;
}

const tile = (label: string, figure: string, note: string, share?: number): Markup =>
  markup`<div class="tile"><span class="label">${label}</span><span><b>${figure}</b> ${note}</span>${
    share !== undefined && markup`<span class="bar"><i style="width:${percent(share)}"></i></span>`
  }</div>`;

function tiles({ metrics, timings, cuts, against }: Result): Markup[] {
  const reached = (label: string, part: number, whole: number): Markup =>
    tile(label, grouped(part), `of ${grouped(whole)}`, whole > 0 ? part / whole : 0);
  return [
    reached('Reachable functions', metrics.reachableFunctions, metrics.totalFunctions),
    reached('Reachable blocks', metrics.reachableBlocks, metrics.totalBlocks),
    tile('Call sites', grouped(metrics.callSites), `${grouped(metrics.unresolvedCallSites)} unresolved`),
    tile('Callees per site', metrics.meanCallees.toFixed(2), `at most ${grouped(metrics.maxCallees)}`),
    tile(
      'Cuts',
      grouped(cuts.length),
      cuts.length > 0 ? `for ${counted(new Set(cuts.map((cut) => cut.reason)).size, 'reason')}` : '',
    ),
    ...(against
      ? [
          tile(
            'Edge recall',
            shareText(metrics.edgeRecall),
            `${grouped(against.missedEdges.length)} missed`,
            metrics.edgeRecall,
          ),
        ]
      : []),
    tile('Time', `${timings.total.toFixed(2)} s`, `${grouped(timings.peakMegabytes)} MB`),
  ];
}

function summary(result: Result): Markup {
  const rows = overviewRows(result).map(([label, value]) => markup`<tr><th>${label}</th><td>${value}</td></tr>`);
  const config = JSON.stringify(result.config, undefined, 2)
    .split('\n')
    .map((line) => markup`${line}\n`);
  const stops = (result.loadErrors ?? []).map((each) => markup`<p role="alert"><b>${describeLoadError(each)}</b></p>`);
  return markup`${stops}<table class="facts">${rows}</table><div id="widest"></div>
<details><summary>Config</summary><pre>${config}</pre></details>`;
}

function titleOf({ root, functions }: Result): string {
  const entries = [...new Set(functions.flatMap(({ entry, location }) => (entry && location ? location.file : [])))];
  return entries.length === 1 ? `${basename(root)}/${entries[0]}` : basename(root);
}

/** One page that needs nothing else. Each file's text is an element of its own, parsed only when it is shown. */
export function resultPage(result: Result): string {
  const documents = new Documents(result);
  const data = pageDataOf(result, documents);
  const title = titleOf(result);
  const body = markup`<body class="app">
<header>${LOGO}<h1>${title}</h1>${verdict(result)}
<div class="search"><input id="search" type="search" placeholder="Find a function or file  ( / )" aria-label="Find a function or file" autocomplete="off" spellcheck="false" role="combobox" aria-controls="matches" aria-expanded="false">
<div id="matches" role="listbox" hidden></div></div></header>
<section class="tiles">${tiles(result)}</section>
<nav id="files" aria-label="Packages and files"></nav>
<main><div id="tabs" role="tablist"></div>
<section id="graph" class="view" hidden></section>
<section id="source" class="view" hidden></section>
<section id="cuts" class="view prose" hidden></section>
<section id="summary" class="view prose">${summary(result)}<noscript>The call graph and the source need JavaScript.</noscript></section>
</main>
<aside id="inspector" aria-live="polite"></aside>
${dataElement('data', data)}${documents.texts.map((text, index) => dataElement(`text-${index}`, text))}`;
  return page(title, body, asset('script.js'));
}
