import { installedPackage } from '../../frontend/packages.ts';
import type { Dependence, Slice, SliceLine } from '../../clients/slice/report.ts';
import { caveatOf } from './assurance.ts';
import { escape } from './dot.ts';
import { abbreviate, printable } from './escape.ts';
import { toJson } from './json.ts';
import { afterLoadErrors } from './load-errors.ts';
import { SLICE_FORMATS, checkFormat, type SliceFormat } from './names.ts';
import { counted } from './table.ts';

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const WIDTH = 200;
/** A longer stretch of unmarked lines is left out, but for its ends. */
const MAX_GAP = 6;

const isCriterion = ({ at }: Slice, { file, line }: SliceLine): boolean => at?.file === file && at.line === line;

function marksIn(slice: Slice, file: string): Map<number, string> {
  const [backward, forward, all] = [new Set<number>(), new Set<number>(), new Set<number>()];
  for (const each of slice.lines.filter((line) => line.file === file)) {
    for (const line of [each.line, ...each.continuedOn]) {
      all.add(line);
      if (each.backward) backward.add(line);
      if (each.forward) forward.add(line);
    }
  }
  const markOf = (line: number): string => `${backward.has(line) ? '<' : ' '}${forward.has(line) ? '>' : ' '}`;
  const marks = new Map([...all].map((line) => [line, slice.at ? markOf(line) : ' +']));
  return slice.at?.file === file ? marks.set(slice.at.line, '**') : marks;
}

function markedSource(slice: Slice, { name, text }: Slice['files'][number]): string {
  const lines = text.trimEnd().split(LINE_BREAK);
  const marks = marksIn(slice, name);
  const width = String(lines.length).length;
  const row = (line: number): string =>
    `${marks.get(line) ?? '  '} ${String(line).padStart(width)} | ${printable(abbreviate(lines[line - 1].replaceAll('\t', '  '), WIDTH))}`.trimEnd();
  const rows = [printable(name)];
  let shown = 0;
  for (const next of [...[...marks.keys()].sort((a, b) => a - b), lines.length + 1]) {
    const gap = Array.from({ length: Math.max(0, next - shown - 1) }, (_, index) => shown + 1 + index);
    rows.push(...(gap.length > MAX_GAP ? [row(gap[0]), `   ${'⋮'.padStart(width)}`, row(next - 1)] : gap.map(row)));
    if (next <= lines.length) rows.push(row(next));
    shown = next;
  }
  return rows.join('\n');
}

function summaryOf(slice: Slice): string[] {
  const { at, lines, edges, direction } = slice;
  if (!at)
    return [
      `${counted(lines.length, 'line')} (+) with ${counted(edges.length, 'dependence')}; --format dot shows them.`,
    ];
  const count = (side: 'backward' | 'forward'): string =>
    counted(lines.filter((line) => line[side] && !isCriterion(slice, line)).length, 'line');
  const sides = [
    ...(direction === 'forward' ? [] : [`depends on ${count('backward')} (<)`]),
    ...(direction === 'backward' ? [] : [`affects ${count('forward')} (>)`]),
  ];
  return [printable(`${at.file}:${at.line} (**) ${sides.join(' and ')}.`)];
}

function toText(slice: Slice): string {
  // The program's own files come last, where a terminal leaves them in view.
  const isOwn = ({ name }: Slice['files'][number]): number => Number(installedPackage(name) === undefined);
  const files = slice.files.toSorted((a, b) => isOwn(a) - isOwn(b));
  const summary = [
    ...(slice.values === 'none' ? [] : summaryOf(slice)),
    ...[caveatOf(slice, 'dependences') ?? []].flat(),
  ];
  const paragraphs = [...files.map((file) => markedSource(slice, file)), summary.join('\n')];
  return afterLoadErrors(slice, `${paragraphs.join('\n\n')}\n`);
}

function arrow({ from, to, annotation }: Dependence): string {
  const style =
    annotation === 'strong' ? 'bold' : annotation === 'weak' ? 'solid' : annotation === 'call' ? 'dotted' : 'dashed';
  return `n${from} -> n${to} [label="${annotation}", style=${style}];`;
}

function toDot(slice: Slice): string {
  const clusters = slice.files.flatMap(({ name, text }, index) => {
    const source = text.split(LINE_BREAK);
    const nodes = slice.lines.flatMap((each, id) => {
      if (each.file !== name) return [];
      const fill = isCriterion(slice, each)
        ? 'gold'
        : each.backward === each.forward
          ? 'white'
          : each.backward
            ? 'lightblue'
            : 'mistyrose';
      return `  n${id} [label="${each.line}: ${escape(source[each.line - 1].trim())}", fillcolor=${fill}];`;
    });
    return [`subgraph cluster${index} {`, `  label="${escape(name)}";`, ...nodes, '}'];
  });
  const caveat = caveatOf(slice, 'dependences');
  const lines = [
    ...(caveat ? [`label="${caveat}";`] : []),
    'node [shape=box, style=filled];',
    ...clusters,
    ...slice.edges.map(arrow),
  ];
  return `digraph dependences {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}

/** The slice as `contour slice` writes it. */
export function formatSlice(slice: Slice, format: SliceFormat = 'text'): string {
  return { text: toText, dot: toDot, json: toJson }[checkFormat(format, SLICE_FORMATS)](slice);
}
