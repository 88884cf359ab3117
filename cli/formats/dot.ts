import { asWritten } from '../../clients/places.ts';
import type { Edge, Result, ResultFunction } from '../../clients/result-schema.ts';
import { ramda } from '../../frontend/lazy-require.ts';
import { accuracyRows } from './accuracy.ts';
import { abbreviate, printable } from './escape.ts';

const LABEL_WIDTH = 80;

/** Graphviz expands backslash sequences and character references in a label. */
export const escape = (text: string): string =>
  printable(abbreviate(text, LABEL_WIDTH)).replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;');

function node({ id, name, location, entry }: ResultFunction): string {
  const place = location ? `\\n${asWritten(location).line}:${asWritten(location).column}` : '';
  return `f${id} [label="${escape(name)}${place}"${entry ? ', style=bold' : ''}];`;
}

const fileOf = ({ location }: ResultFunction): string => (location ? asWritten(location).file : '(evaluated text)');

function cluster(functions: readonly ResultFunction[], index: number): string[] {
  const label = `label="${escape(fileOf(functions[0]))}";`;
  return [`subgraph cluster${index} {`, ...[label, ...functions.map(node)].map((line) => `  ${line}`), '}'];
}

const arrow = ({ from, to, kind }: Edge): string =>
  `f${from} -> f${to}${kind === 'call' ? '' : ` [label="${kind}"${kind === 'construct' ? '' : ', style=dashed'}]`};`;

/** The reachable functions, boxed by file, and an arrow for each way in which one makes another run. */
export function toDot(result: Result): string {
  const { functions, edges } = result;
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const shown = functions.filter((fn) => fn.reachable || linked.has(fn.id));
  // Ramda groups in a plain object, where a file named `constructor` would find one already.
  const byFile = ramda('collectBy')((fn) => `./${fileOf(fn)}`, shown);
  const arrows = new Set(edges.filter((edge) => edge.from !== null).map(arrow));
  const caption = accuracyRows(result).map(([name, value]) => `${name}: ${value}`);
  const label = caption.length > 0 ? [`label="${caption.join('\\n')}";`] : [];
  const lines = [...label, 'rankdir=LR;', 'node [shape=box];', ...byFile.flatMap(cluster), ...arrows];
  return `digraph calls {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
