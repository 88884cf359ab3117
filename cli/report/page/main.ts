// The script of a result's page.
import type { PageData } from '../data.ts';
import { byId, embedded, fill, grouped, span } from './dom.ts';
import { FileList } from './file-list.ts';
import { GraphView } from './graph-view.ts';
import { showInspector } from './inspector.ts';
import { link } from './links.ts';
import { drawCuts, drawNotableSites } from './lists.ts';
import { Model } from './model.ts';
import { VIEWS, currentRoute, sourceRoute, type Route, type View } from './route.ts';
import { startSearch } from './search.ts';
import { SourceView } from './source-view.ts';

const TITLES: Record<View, string> = { graph: 'Call graph', source: 'Source', cuts: 'Cuts', summary: 'Summary' };

class Page {
  readonly #files: FileList;
  /** Where each view was left. */
  readonly #last = new Map<View, Route>();
  #graph: GraphView | undefined;
  #source: SourceView | undefined;

  constructor(private readonly model: Model) {
    this.#files = new FileList(model);
    drawCuts(model);
    drawNotableSites(model);
    startSearch(model);
  }

  show(): void {
    const route = this.#checked(currentRoute());
    const { view } = route;
    this.#last.set(view, route);
    for (const each of VIEWS) byId(each).hidden = each !== view;
    fill(
      byId('tabs'),
      VIEWS.map((each) => this.#tab(each, route)),
    );
    if (view === 'graph') (this.#graph ??= new GraphView(this.model)).show(route);
    if (view === 'source') (this.#source ??= new SourceView(this.model)).show(route);
    this.#files.mark(route.file);
    showInspector(this.model, route);
  }

  /** An address may be typed, or be that of an earlier report. */
  #checked({ view, file, line, column, fn, site, focus }: Route): Route {
    const { files, functions, sites } = this.model.data;
    const within = (index: number | undefined, list: readonly unknown[]): number | undefined =>
      index !== undefined && index < list.length ? index : undefined;
    const shown = within(file, files) ?? (view === 'source' ? this.#firstFile() : undefined);
    return {
      view,
      file: shown,
      line,
      column,
      fn: within(fn, functions),
      site: within(site, sites),
      focus: within(focus, functions),
    };
  }

  #firstFile(): number | undefined {
    return this.model.packages
      .find(({ files }) => files[0].file !== undefined)
      ?.files.filter(({ file }) => file !== undefined)
      .sort((a, b) => b.reachable - a.reachable)
      .at(0)?.file;
  }

  /** A selected function comes along to the source. */
  #tab(view: View, current: Route): HTMLElement {
    const { fn } = current;
    const at =
      view === 'source' && current.view === 'graph' && fn !== undefined && this.model.data.functions[fn].at.at(0);
    const route = at ? { ...sourceRoute(at), fn } : (this.#last.get(view) ?? { view });
    const count = view === 'cuts' && span('count', grouped(this.model.data.cuts.length));
    return Object.assign(link(route, '', TITLES[view], count), {
      role: 'tab',
      ariaSelected: String(view === current.view),
    });
  }
}

const page = new Page(new Model(embedded<PageData>('data')));
addEventListener('hashchange', () => page.show());
page.show();
