import { placeText } from '../../clients/places.ts';
import type { LoadError } from '../../clients/result-schema.ts';
import { abbreviate, printable } from './escape.ts';

const MESSAGE_WIDTH = 200;

export interface WithLoadErrors {
  readonly loadErrors?: readonly LoadError[];
}

/** Not yet safe for a terminal. */
export function describeLoadError({ entry, location, error, message, certain }: LoadError): string {
  const where = location ? placeText(location) : 'evaluated text';
  const what = `${error ? `${error}: ` : ''}${abbreviate(message, MESSAGE_WIDTH)}`;
  return `${entry} cannot finish loading${certain ? '' : ' as far as Contour can see'}: ${what}, at ${where}`;
}

const consequenceOf = ({ certain }: LoadError): string =>
  certain
    ? 'Every run ends there, so the code behind it counts as unreachable.'
    : 'If the program does load, the model of its host lacks something: see --host and the key `define`.';

/** What every command says first. The last line is empty. */
export const loadErrorLines = ({ loadErrors = [] }: WithLoadErrors): string[] =>
  loadErrors.flatMap((each) => [printable(describeLoadError(each)), `  ${consequenceOf(each)}`, '']);

export const afterLoadErrors = (report: WithLoadErrors, text: string): string =>
  [...loadErrorLines(report), text].join('\n');
