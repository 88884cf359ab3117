import type { ModReport, Overlap } from '../../clients/mod.ts';
import type { ResultOrigin } from '../../clients/result-schema.ts';
import { shareText } from './accuracy.ts';
import { printable } from './escape.ts';
import { toJson } from './json.ts';
import { checkFormat } from './names.ts';
import { counted, grouped, table } from './table.ts';
import { detail, indented, place } from './text.ts';

export const MOD_FORMATS = ['text', 'json'] as const;

const ORIGINS = 4;

const mean = (value: number | null): string => value?.toFixed(2) ?? '-';

const originText = ({ name, location }: ResultOrigin): string =>
  location ? `${detail(name)} of ${place(location)}` : detail(name);

function writeRows({ writes, origins }: ModReport): string[][] {
  return writes.map(({ location, property, objects }) => {
    const shown = objects.slice(0, ORIGINS).map((position) => originText(origins[position]));
    const more = objects.length > ORIGINS ? [`and ${grouped(objects.length - ORIGINS)} more`] : [];
    return [
      location ? place(location) : '(generated code)',
      property === null ? '[…]' : `.${detail(property)}`,
      [...shown, ...more].join(', '),
    ];
  });
}

function versusLines({ versus }: ModReport): string[] {
  if (!versus) return [];
  const row = (name: string, { found, static: known, coverage, additional }: Overlap): string[] => [
    name,
    grouped(found),
    grouped(known),
    shareText(coverage ?? undefined),
    shareText(additional ?? undefined),
  ];
  const { preset, status, pointsTo, modified, callEdges, meanObjects } = versus;
  const rows = [
    ['', 'this', printable(preset), 'coverage', 'additional'],
    row('Points-to pairs', pointsTo),
    row('Changed objects', modified),
    row('Call edges', callEdges),
    [`Objects per write, of ${grouped(meanObjects.writes)} shared`, mean(meanObjects.found), mean(meanObjects.static)],
  ];
  return [
    '',
    `Beside ${printable(preset)}${status === 'partial' ? ', which a budget ended' : ''}`,
    ...indented(table(rows, 1)),
  ];
}

/** Every write with the first few objects that it may change, and then the measures. */
function modText(report: ModReport): string {
  const { inFiles, inGeneratedCode } = report.meanObjects;
  const generated = inGeneratedCode === null ? '' : `, and ${mean(inGeneratedCode)} in generated code`;
  const summary = `${counted(report.writes.length, 'write')}; objects per write: ${mean(inFiles)}${generated}`;
  const rows = table(writeRows(report));
  return `${[...rows, ...(rows.length > 0 ? [''] : []), summary, ...versusLines(report)].join('\n')}\n`;
}

export const formatMod = (report: ModReport, format: (typeof MOD_FORMATS)[number] = 'text'): string =>
  checkFormat(format, MOD_FORMATS) === 'json' ? toJson(report) : modText(report);
