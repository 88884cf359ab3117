import type { Profile } from '../../clients/result-schema.ts';
import { abbreviate, printable } from './escape.ts';
import { counted, grouped, table } from './table.ts';
import { detail, indented, percent, place } from './text.ts';

const NAME_WIDTH = 32;

const name = (text: string): string => abbreviate(printable(text), NAME_WIDTH);

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...indented(lines)] : [];

function linesOf({ analysis, steps, functions, contexts, largeSets }: Profile): string[] {
  const cost = (part: number): string[] => [
    grouped(part).padStart(grouped(steps).length),
    percent(part / steps).padStart(4),
  ];
  const functionRows = functions.map((fn) => [
    ...cost(fn.steps),
    name(fn.name),
    place(fn.location),
    `${percent(fn.exactSteps / fn.steps)} exact, ${counted(fn.contexts, 'context')}`,
  ]);
  const contextRows = contexts.map((each) => [
    ...cost(each.steps),
    name(each.name),
    place(each.location),
    detail(each.context || '(no context)'),
  ]);
  const setLines = largeSets.flatMap(({ location, size, step, members }) => [
    `${place(location)}: ${counted(size, 'object')} at step ${grouped(step)}`,
    ...indented(members.map(detail)),
  ]);
  return [
    `Profile of ${analysis}: ${counted(steps, 'step')}`,
    ...section('Functions that cost most', table(functionRows)),
    ...section('Contexts that cost most', table(contextRows)),
    ...section('First large sets', setLines.length > 0 ? setLines : ['none']),
  ];
}

export const profileText = (profiles: readonly Profile[]): string =>
  profiles.map((profile) => `\n${linesOf(profile).join('\n')}\n`).join('');
