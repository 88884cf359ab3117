import { placeText } from '../../clients/places.ts';
import type { Change, Result } from '../../clients/result-schema.ts';
import { abbreviate, printable } from './escape.ts';
import { counted, table } from './table.ts';

const SITES = 5;
const NAMES = 4;
const WIDTH = 70;

function linesOf({ addition, newEdges, sites, targets, functions, policies }: Change, result: Result): string[] {
  const namesOf = (ids: readonly number[]): string => {
    const names = ids.slice(0, NAMES).map((id) => result.functions[id].name);
    return abbreviate(printable([...names, ...(ids.length > NAMES ? ['…'] : [])].join(', ')), WIDTH);
  };
  const inBase = sites.filter((site) => site.inBase);
  const shown = inBase.slice(0, SITES).map(({ location, to }) => {
    return ['', `${location ? printable(placeText(location)) : 'evaluated text'} now calls ${namesOf(targets[to])}`];
  });
  const rows = [
    [
      'Edges',
      `${counted(newEdges, 'new edge')} at ${counted(sites.length, 'site')}, ${inBase.length} of them in earlier code`,
    ],
    ...shown,
    [
      'Functions',
      `${counted(functions.length, 'more function')} reachable${functions.length > 0 ? `: ${namesOf(functions)}` : ''}`,
    ],
    ...policies.map(({ name, from, to }) => [
      'Policy',
      `${printable(name)}: ${from === to ? 'violated again' : `${from} -> ${to}`}`,
    ]),
  ];
  return ['', `Added ${printable(addition)}`, ...table(rows).map((line) => `  ${line}`)];
}

export const changeLines = (result: Result): string[] =>
  (result.changes ?? []).flatMap((change) => linesOf(change, result));
