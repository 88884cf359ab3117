import { printable } from '../../formats/escape.ts';

export type Child = Node | string | false | undefined | readonly Child[];

const nodesOf = (child: Child): (Node | string)[] => {
  if (typeof child === 'string') return [printable(child)];
  if (child instanceof Node) return [child];
  return child ? child.flatMap(nodesOf) : [];
};

/** Strings become text nodes. Nothing on the page is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...nodesOf(children));
  return made;
}

export const span = (className: string, ...children: Child[]): HTMLElement => element('span', { className }, children);

export const button = (label: string, onclick: () => void): HTMLElement => element('button', { onclick }, label);

export const fill = (parent: Element, ...children: Child[]): void => parent.replaceChildren(...nodesOf(children));

export const byId = (id: string): HTMLElement => document.getElementById(id)!;

export const embedded = <T>(id: string): T => JSON.parse(byId(id).textContent) as T;

export const grouped = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A list that shows a page of its items at a time, so that its length costs nothing. */
export function pagedList<Item>(items: readonly Item[], draw: (item: Item) => Child, pageSize = 40): HTMLElement {
  const list = element('div', { className: 'list' });
  let shown = 0;
  const more = element('button', { className: 'more', onclick: () => extend(Math.max(pageSize, 200)) });
  const extend = (count: number): void => {
    list.append(...nodesOf(items.slice(shown, (shown += count)).map(draw)), more);
    if (shown >= items.length) more.remove();
    else more.textContent = `Show more (${grouped(items.length - shown)} left)`;
  };
  extend(pageSize);
  return list;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
