import type { PageNote, Spans } from '../data.ts';
import { byId, counted, element, fill, grouped, pagedList, span, type Child } from './dom.ts';
import { functionRow, link, placeLink } from './links.ts';
import type { Model } from './model.ts';
import { sourceRoute, type Route } from './route.ts';

function section<Item>(title: string, items: readonly Item[], draw: (item: Item) => Child): Child {
  return (
    items.length > 0 && [element('h3', {}, title, span('count', grouped(items.length))), pagedList(items, draw, 25)]
  );
}

const paragraph = (...children: Child[]): HTMLElement => element('p', { className: 'muted' }, children);

function places(model: Model, at: Spans, more: Partial<Route>): Child {
  if (at.length === 0) return paragraph('In evaluated text');
  return at.map((each, index) => paragraph(index > 0 && 'compiled to ', placeLink(model, each, more)));
}

const noteRow = ({ reason, text }: PageNote): Child =>
  element('div', { className: 'note' }, span('tag cut', reason), ' ', text);

function describeFunction(model: Model, fn: number): Child {
  const { at, reachable, entry, via } = model.data.functions[fn];
  const { sites, sound } = model.data;
  const heading = [element('h2', {}, model.nameOf(fn)), places(model, at, { fn })];
  if (!reachable) {
    const certainty = sound
      ? 'The result is sound, so it can never run.'
      : 'The result is not known to be sound, so it may still run.';
    return [heading, span('badge dead', 'Unreachable'), paragraph(certainty)];
  }
  const path = model.pathTo(fn);
  return [
    heading,
    element(
      'p',
      { className: 'actions' },
      span('badge good', entry ? 'Entry' : 'Reachable'),
      link({ view: 'graph', focus: fn, fn }, 'button', 'Neighbours'),
      at.length > 0 && link({ ...sourceRoute(at[0]), fn }, 'button', 'Source'),
    ),
    !entry && via === undefined && paragraph('The host runs it, or a user of the library.'),
    element(
      'div',
      { className: 'path' },
      section('Shortest path to it', path, (site) => functionRow(model, sites[site].from!, undefined, site)),
    ),
    section('Called from', model.callersOf(fn), (caller) => functionRow(model, caller.fn, caller.kind, caller.site)),
    section('Calls', model.calleesOf(fn), (callee) => functionRow(model, callee.fn, callee.kind)),
  ];
}

function describeSite(model: Model, index: number): Child {
  const site = model.data.sites[index];
  const targets = model.targetsOf(site);
  const kept = new Set(targets.map(({ to }) => to));
  const removed = (site.removed === undefined ? [] : model.data.functionSets[site.removed]).filter(
    (fn) => !kept.has(fn),
  );
  return [
    element('h2', {}, site.isCall ? 'Call site' : 'Implicit call'),
    places(model, site.at, { site: index }),
    site.builtin && paragraph('It calls a built-in.'),
    !site.builtin && targets.length === 0 && paragraph('It is reached, but no callee was found.'),
    section('Callees', targets, ({ to, kind }) => functionRow(model, to, kind)),
    section('Removed by the contour', removed, (fn) => functionRow(model, fn)),
    site.from !== null && [element('h3', {}, 'Within'), functionRow(model, site.from)],
  ];
}

function introduction(model: Model, { view }: Route): Child {
  const { functions, files } = model.data;
  const entries = [...functions.keys()].filter((fn) => functions[fn].entry);
  const hint =
    view === 'source'
      ? 'Click an underlined call to see its callees, or the start of a function to see how it is reached.'
      : 'In the graph, click a package or file to unfold it, and its frame to fold it again. Click a function to see how it is reached.';
  return [
    element('h2', {}, counted(files.length, 'file')),
    paragraph(hint),
    section('Entries', entries, (fn) => functionRow(model, fn)),
  ];
}

/** The panel that describes what is selected. */
export function showInspector(model: Model, route: Route): void {
  const { fn, site, file, line } = route;
  const onLine = (notes: readonly PageNote[]): PageNote[] => {
    const found = notes.filter(({ at }) => at.some((each) => each[0] === file && each[1] === line));
    return [...new Map(found.map((note) => [note.text, note])).values()];
  };
  const [cuts, missed] = [onLine(model.data.cuts), onLine(model.data.missed)];
  const subject = site !== undefined ? describeSite(model, site) : fn !== undefined && describeFunction(model, fn);
  const lineHeading = cuts.length + missed.length > 0 && element('h2', {}, `${model.fileName(file!)}:${line}`);
  const panel = byId('inspector');
  fill(
    panel,
    subject || lineHeading || introduction(model, route),
    section('Cuts on this line', cuts, noteRow),
    section('Missed on this line', missed, noteRow),
  );
  panel.scrollTop = 0;
}
