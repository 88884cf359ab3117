import { byId, element, fill, grouped, span } from './dom.ts';
import { functionRoute, link } from './links.ts';
import type { Model } from './model.ts';

const SHOWN = 30;

interface Entry {
  /** In lower case, as is `path`. */
  readonly name: string;
  readonly path: string;
  readonly isLive: boolean;
  readonly draw: () => HTMLAnchorElement;
}

function entriesOf(model: Model): Entry[] {
  const { files, functions } = model.data;
  const paths = files.map(({ name }) => name.toLowerCase());
  const ofFiles = paths.map((path, file): Entry => ({
    name: path.slice(path.lastIndexOf('/') + 1),
    path,
    isLive: true,
    draw: () => link({ view: 'source', file }, 'row', span('name', model.fileName(file)), span('tag', 'file')),
  }));
  const ofFunctions = functions.flatMap(({ name, at, reachable, topLevel }, fn): Entry[] => {
    const place = (): HTMLElement => span('place', at.length > 0 ? model.placeOf(at[0]) : 'evaluated text');
    const draw = (): HTMLAnchorElement =>
      link(
        functionRoute(model, fn),
        'row',
        span(reachable ? 'name' : 'name dead', name),
        !reachable && span('tag', 'unreachable'),
        place(),
      );
    return topLevel
      ? []
      : [{ name: name.toLowerCase(), path: at.length > 0 ? paths[at[0][0]] : '', isLive: reachable, draw }];
  });
  return [...ofFiles, ...ofFunctions];
}

/** Lower is better: the whole name, its last part, anywhere in it, and then the path. Each word has to match. */
function rank({ name, path, isLive }: Entry, words: readonly string[]): number {
  let total = isLive ? 0 : 0.5;
  for (const word of words) {
    const at = name.lastIndexOf(word);
    const startsPart = at === 0 || /[.# ]/.test(name.charAt(at - 1));
    if (at >= 0) total += !startsPart ? 3 : at + word.length < name.length ? 2 : at > 0 ? 1 : 0;
    else total += path.includes(word) ? 4 : Infinity;
  }
  return total;
}

export function startSearch(model: Model): void {
  const input = byId('search') as HTMLInputElement;
  const list = byId('matches');
  let entries: Entry[] | undefined;
  let rows: HTMLAnchorElement[] = [];
  let chosen = 0;

  const choose = (index: number): void => {
    chosen = Math.max(0, Math.min(index, rows.length - 1));
    rows.forEach((row, each) => Object.assign(row, { role: 'option', ariaSelected: String(each === chosen) }));
    rows.at(chosen)?.scrollIntoView({ block: 'nearest' });
  };
  const setOpen = (isOpen: boolean): void => {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  };
  const update = (): void => {
    const words = input.value.toLowerCase().replaceAll('.prototype.', '#').split(/\s+/).filter(Boolean);
    setOpen(words.length > 0);
    const ranked =
      words.length > 0 ? (entries ??= entriesOf(model)).map((entry) => ({ entry, rank: rank(entry, words) })) : [];
    const found = ranked
      .filter((each) => each.rank < Infinity)
      .sort((a, b) => a.rank - b.rank || a.entry.name.length - b.entry.name.length);
    rows = found.slice(0, SHOWN).map(({ entry }) => entry.draw());
    const note =
      found.length === 0
        ? 'Nothing matches.'
        : found.length > SHOWN && `${grouped(found.length - SHOWN)} more; add a word of the name or path.`;
    fill(list, rows, note && element('p', { className: 'muted' }, note));
    choose(0);
  };

  input.oninput = input.onfocus = update;
  input.onblur = (): void => setOpen(false);
  // The input would lose the focus, and the list be gone, before the click.
  list.onmousedown = (event): void => event.preventDefault();
  list.onclick = (): void => input.blur();
  input.onkeydown = (event): void => {
    if (event.key === 'Enter') rows.at(chosen)?.click();
    else if (event.key === 'Escape') input.blur();
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') choose(chosen + (event.key === 'ArrowUp' ? -1 : 1));
    else return;
    event.preventDefault();
  };
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    input.select();
    input.focus();
  });
}
