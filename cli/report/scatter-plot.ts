import type { ComparedRun } from '../../clients/compare.ts';
import { abbreviate } from '../formats/escape.ts';
import { markup, type Markup } from './markup.ts';
import { TIME, type Measure } from './measures.ts';

export interface Point {
  readonly run: ComparedRun;
  /** Chooses its colour. */
  readonly series: number;
  readonly label: string;
}

interface Axis {
  readonly ticks: readonly number[];
  readonly place: (value: number) => number;
}

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

const FRAME = { width: 560, height: 320, left: 58, right: 536, top: 18, bottom: 274 };
const LEAST_SECONDS = 0.001;
const LABEL = { characters: 28, characterWidth: 6.4, height: 13 };

/** Logarithmic, since a flood takes a hundred times as long. */
function timeAxis(seconds: readonly number[]): Axis {
  const log = (value: number): number => Math.log10(Math.max(value, LEAST_SECONDS));
  const [low, high] = [Math.min(...seconds.map(log)) - 0.2, Math.max(...seconds.map(log)) + 0.2];
  const factors = high - low > 3 ? [1] : [1, 2, 5];
  const round = Array.from({ length: 10 }, (_, power) => factors.map((factor) => (factor * 10 ** power) / 1000)).flat();
  return {
    ticks: round.filter((tick) => log(tick) >= low && log(tick) <= high),
    place: (value) => FRAME.left + ((log(value) - low) / (high - low)) * (FRAME.right - FRAME.left),
  };
}

/** From zero, so that a small difference looks small. */
function valueAxis(values: readonly number[]): Axis {
  const most = Math.max(1, ...values) * 1.08;
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => most / each <= 5)!;
  const steps = Math.ceil(most / step);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => Number((index * step).toPrecision(6))),
    place: (value) => FRAME.bottom - (value / (steps * step)) * (FRAME.bottom - FRAME.top),
  };
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < LABEL.height;

/** The closest free place beside a point. In a crowd there is none, and the tooltip has to do. */
function placeLabel({ x, y }: Box, width: number, taken: readonly Box[]): Box | undefined {
  const beside = [0, -1, 1, -2, 2, 3].flatMap((row) =>
    [x + 14, x - width - 2].map((left) => ({ x: left, y: y + row * (LABEL.height + 1), width })),
  );
  const fits = (box: Box): boolean =>
    box.x > FRAME.left && box.x + width < FRAME.width && box.y > 8 && box.y < FRAME.bottom - 6;
  return beside.find((box) => fits(box) && !taken.some((other) => overlap(box, other)));
}

/** Time against one measure. A hollow point is a run that a budget ended. */
export function scatterPlot(points: readonly Point[], measure: Measure): Markup {
  const [times, values] = [TIME, measure].map(({ of }) => points.map(({ run }) => of(run) ?? 0));
  const [across, up] = [timeAxis(times), valueAxis(values)];
  const at = (value: number): string => value.toFixed(1);
  const taken = points.map((_, index): Box => ({
    x: across.place(times[index]) - 6,
    y: up.place(values[index]),
    width: 12,
  }));

  const marks = points.map(({ run, series, label }, index) => {
    const dot = taken[index];
    const text = abbreviate(label, LABEL.characters);
    const box = placeLabel(dot, text.length * LABEL.characterWidth, taken);
    if (box) taken.push(box);
    const [x, y] = [at(dot.x + 6), at(dot.y)];
    const isLeft = box && box.x < dot.x;
    const edge = box && at(isLeft ? box.x + box.width : box.x);
    const tip = `${run.analyzer}: ${TIME.show(times[index])} s, ${measure.show(values[index])}${run.status === 'partial' ? ' (partial)' : ''}`;
    return markup`<g class="series-${series % 8} ${run.status}"><title>${tip}</title>${
      box && box.y !== dot.y && markup`<line class="leader" x1="${x}" y1="${y}" x2="${edge}" y2="${at(box.y)}"/>`
    }<circle cx="${x}" cy="${y}" r="5.5"/>${
      box && markup`<text x="${edge}" y="${at(box.y + 4)}" text-anchor="${isLeft ? 'end' : 'start'}">${text}</text>`
    }</g>`;
  });
  const rows = up.ticks.map((tick) => {
    const y = at(up.place(tick));
    return markup`<line x1="${FRAME.left}" x2="${FRAME.right}" y1="${y}" y2="${y}"/><text x="${FRAME.left - 8}" y="${y}" dy="4" text-anchor="end">${measure.show(tick)}</text>`;
  });
  const columns = across.ticks.map((tick) => {
    const x = at(across.place(tick));
    return markup`<line y1="${FRAME.top}" y2="${FRAME.bottom}" x1="${x}" x2="${x}"/><text x="${x}" y="${FRAME.bottom + 17}" text-anchor="middle">${tick}</text>`;
  });
  return markup`<figure class="plot"><figcaption>${measure.title}</figcaption>
<svg viewBox="0 0 ${FRAME.width} ${FRAME.height}" role="img" aria-label="${measure.title}, against time"><g class="axes">${rows}${columns}
<text x="${(FRAME.left + FRAME.right) / 2}" y="${FRAME.height - 8}" text-anchor="middle">seconds, on a logarithmic scale</text></g>${marks}</svg></figure>`;
}
