import { byId, element, fill, span } from './dom.ts';
import { link } from './links.ts';
import type { Model } from './model.ts';
import { PaintedText, STATES, type Handle, type Row } from './painted-text.ts';
import type { Route } from './route.ts';
import { TOKEN_CLASSES } from './tokens.ts';

const ROW_HEIGHT = 20;
const SPARE_ROWS = 20;

/** Browsers cap the height of an element. A longer file scrolls faster instead. */
const TALLEST = 15_000_000;

const LEGEND = [
  ['live', 'reached'],
  ['skipped', 'not reached'],
  ['dead', 'unreachable function'],
  ['cut', 'cut'],
];

/** One file, of which only the rows in sight exist as elements. */
export class SourceView {
  readonly #title = span('name');
  readonly #rows = element('div', { className: 'rows' });
  readonly #sheet = element('div', { className: 'sheet' }, this.#rows);
  readonly #scroller = element('div', { className: 'code', tabIndex: 0 }, this.#sheet);
  #painted: PaintedText | undefined;
  #route: Route = { view: 'source' };
  #drawn = '';

  constructor(private readonly model: Model) {
    const legend = LEGEND.map(([state, label]) => span('', element('i', { className: `key ${state}` }), label));
    fill(byId('source'), element('div', { className: 'toolbar' }, this.#title, span('legend', legend)), this.#scroller);
    this.#scroller.onscroll = (): void => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#scroller);
  }

  show(route: Route): void {
    const { file, line, column } = (this.#route = route);
    if (file === undefined) return fill(this.#title, 'No file was read.');
    const isNew = this.#painted?.file !== file;
    const painted = isNew ? (this.#painted = new PaintedText(this.model, file)) : this.#painted!;
    const { name, missing } = this.model.data.files[file];
    fill(this.#title, name, missing && span('badge bad', missing));
    this.#sheet.style.height = `${Math.min(painted.rows.length * ROW_HEIGHT, TALLEST)}px`;

    const { scrollTop, clientHeight } = this.#scroller;
    const top = painted.rowAt(line ?? 1, column) * ROW_HEIGHT;
    const offset = top - scrollTop * this.#speed;
    const isInSight = offset >= 0 && offset < clientHeight - 2 * ROW_HEIGHT;
    if (isNew || (line !== undefined && !isInSight)) this.#scroller.scrollTo(0, (top - clientHeight / 3) / this.#speed);
    this.#drawn = '';
    this.#draw();
    if (!isInSight) this.#rows.querySelector('.selected')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  get #speed(): number {
    const height = (this.#painted?.rows.length ?? 0) * ROW_HEIGHT;
    const { clientHeight } = this.#scroller;
    return height > TALLEST ? (height - clientHeight) / (TALLEST - clientHeight) : 1;
  }

  #draw(): void {
    if (!this.#painted) return;
    const { scrollTop, clientHeight } = this.#scroller;
    const position = scrollTop * this.#speed;
    const first = Math.max(0, Math.floor(position / ROW_HEIGHT / SPARE_ROWS) - 1) * SPARE_ROWS;
    const last = first + Math.ceil(clientHeight / ROW_HEIGHT) + 3 * SPARE_ROWS;
    this.#rows.style.top = `${scrollTop + first * ROW_HEIGHT - position}px`;
    // Drawing anew would end a selection of text, and take the focus from a link.
    if (this.#drawn === `${first}-${last}`) return;
    this.#drawn = `${first}-${last}`;
    fill(
      this.#rows,
      this.#painted.rows.slice(first, last).map((row) => this.#drawRow(this.#painted!, row)),
    );
  }

  #drawRow(painted: PaintedText, row: Row): HTMLElement {
    const { file, text, states, handles, linesWithCuts } = painted;
    const { line, continues } = row;
    const hasCut = linesWithCuts.has(line) && !continues;
    const number = link(
      { view: 'source', file, line },
      hasCut ? 'gutter cut' : 'gutter',
      continues ? '' : String(line),
    );
    number.tabIndex = hasCut ? 0 : -1;
    const indent = Math.max(0, text.slice(row.start, row.end).search(/\S/));
    const state = STATES[states[row.start + indent] ?? 0];
    const isCurrent = line === this.#route.line && row === painted.rows[painted.rowAt(line, this.#route.column)];
    const drawn = element('div', { className: `line in-${state}${isCurrent ? ' current' : ''}` }, number);

    const { classes } = painted.tokens;
    for (let start = row.start, end; start < row.end; start = end) {
      const handle = handles.get(start);
      const isAlike = (at: number): boolean =>
        classes[at] === classes[start] && states[at] === states[start] && !handles.has(at);
      for (end = start + 1; end < row.end && (handle ? end < handle.end : isAlike(end));) end++;
      const piece = handle ? this.#drawHandle(painted, handle, line, start) : span('');
      piece.className += ` ${TOKEN_CLASSES[classes[start]]} ${STATES[states[start]]}`;
      // A tab is the one control character that may stand as it is.
      fill(
        piece,
        text
          .slice(start, end)
          .split(/(\t+)/)
          .map((part, index) => (index % 2 ? new Text(part) : part)),
      );
      drawn.append(piece);
    }
    return drawn;
  }

  #drawHandle(painted: PaintedText, { site, fn }: Handle, line: number, offset: number): HTMLElement {
    const { model } = this;
    const column = offset - painted.rows[painted.rowAt(line)].start + 1;
    const route: Route = { view: 'source', file: painted.file, line, column, site, fn };
    const selected = site === this.#route.site && fn === this.#route.fn ? ' selected' : '';
    if (site === undefined) return Object.assign(link(route, `definition${selected}`), { title: model.nameOf(fn!) });
    const targets = model.targetsOf(model.data.sites[site]);
    const kind = targets.length > 0 ? 'resolved' : model.data.sites[site].builtin ? 'builtin' : 'unresolved';
    const names = targets.slice(0, 8).map(({ to }) => model.nameOf(to));
    const title =
      targets.length > 0
        ? [...names, ...(targets.length > 8 ? ['…'] : [])].join('\n')
        : kind === 'builtin'
          ? 'a built-in'
          : 'no callee';
    return Object.assign(link(route, `call ${kind}${selected}`), { title });
  }
}
