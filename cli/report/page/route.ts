import type { Span } from '../data.ts';

export const VIEWS = ['graph', 'source', 'cuts', 'summary'] as const;
export type View = (typeof VIEWS)[number];

const NUMBERS = ['file', 'line', 'column', 'fn', 'site', 'focus'] as const;

/**
 * What is shown. It lives in the address, so that links, the back button and bookmarks work. `fn` and `site` are what
 * the inspector describes, and `focus` is the function whose neighbours the graph shows.
 */
export type Route = { readonly view: View } & Partial<Readonly<Record<(typeof NUMBERS)[number], number>>>;

export function currentRoute(): Route {
  const query = new URLSearchParams(location.hash.slice(1));
  const given = NUMBERS.filter((key) => /^\d+$/.test(query.get(key) ?? ''));
  const view = VIEWS.find((each) => each === query.get('view')) ?? 'graph';
  return { view, ...Object.fromEntries(given.map((key) => [key, Number(query.get(key))])) };
}

export function hrefOf(route: Route): string {
  const given = Object.entries(route).filter(([, value]) => value !== undefined);
  return `#${given.map(([key, value]) => `${key}=${value}`).join('&')}`;
}

export function go(route: Route): void {
  location.hash = hrefOf(route);
}

export const sourceRoute = ([file, line, column]: Span): Route => ({ view: 'source', file, line, column });
