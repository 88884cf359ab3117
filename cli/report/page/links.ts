import type { Span } from '../data.ts';
import { element, span, type Child } from './dom.ts';
import type { Model } from './model.ts';
import { currentRoute, hrefOf, sourceRoute, type Route } from './route.ts';

export const link = (route: Route, className: string, ...children: Child[]): HTMLAnchorElement =>
  element('a', { href: hrefOf(route), className }, children);

export const placeLink = (model: Model, at: Span, more: Partial<Route> = {}): HTMLElement =>
  link({ ...sourceRoute(at), ...more }, 'place', model.placeOf(at));

/** Following a function keeps to the view in use. Only one that is reached is in the graph, and one with a place in the source. */
export function functionRoute(model: Model, fn: number): Route {
  const { at, reachable } = model.data.functions[fn];
  const staysInGraph = currentRoute().view === 'graph' && reachable;
  return staysInGraph || at.length === 0 ? { view: 'graph', focus: fn, fn } : { ...sourceRoute(at[0]), fn };
}

export function siteRoute(model: Model, site: number): Route {
  const { at } = model.data.sites[site];
  return at.length > 0 ? { ...sourceRoute(at[0]), site } : { ...currentRoute(), fn: undefined, site };
}

/** A function's name, and below it a place: its own, or that of a site. */
export function functionRow(model: Model, fn: number, kind?: string, site?: number): HTMLElement {
  const { at, reachable } = model.data.functions[fn];
  const where = (site === undefined ? at : model.data.sites[site].at).at(0);
  return element(
    'div',
    { className: 'row' },
    link(functionRoute(model, fn), reachable ? 'name' : 'name dead', model.nameOf(fn)),
    kind !== undefined && kind !== 'call' && span('tag', kind),
    where ? placeLink(model, where, site === undefined ? { fn } : { site }) : span('place', 'evaluated text'),
  );
}
