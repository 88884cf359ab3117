import { resolve } from 'node:path';
import type { Location, Result } from '../../clients/result-schema.ts';
import { Pairs, toJson } from './json.ts';

/** Code in evaluated text has no place, so an edge goes through such functions to those that they reach. */
function placedCallees({ functions, edges }: Result): [id: number, callees: number[]][] {
  const successors = functions.map(() => new Set<number>());
  for (const { from, to } of edges) if (from !== null) successors[from].add(to);
  const isPlaced = (id: number): boolean => functions[id].location !== null;
  return functions.flatMap(({ id }): [number, number[]][] => {
    if (!isPlaced(id)) return [];
    const reached = new Set(successors[id]);
    for (const callee of reached) if (!isPlaced(callee)) for (const next of successors[callee]) reached.add(next);
    return [[id, [...reached].filter(isPlaced)]];
  });
}

/** The call graph in the JSON format of the Jelly analyzer: the top levels, and the functions that are reached. */
export function toJelly(result: Result): string {
  const fileIndex = new Map(result.files.map(({ name }, index) => [name, index]));
  const span = ({ file, line, column, endLine, endColumn }: Location): string =>
    [fileIndex.get(file), line, column, endLine, endColumn].join(':');

  // Function i is the top level of file i. For a page it is an addition, which runs the scripts and handlers.
  const spans = result.files.map(({ name, ...end }) => span({ file: name, line: 1, column: 1, ...end }));
  const indices = new Map<number, number>();
  const [fun2fun, call2fun] = [new Pairs(), new Pairs()];
  const entries = new Set<string>();
  const linked = new Set<number | null>();
  for (const { from, to } of result.edges) linked.add(from).add(to);
  for (const { id, location, topLevel, entry, reachable } of result.functions) {
    if (!location || !(topLevel || reachable || linked.has(id))) continue;
    const file = fileIndex.get(location.file) as number;
    const index = topLevel && span(location) === spans[file] ? file : spans.push(span(location)) - 1;
    indices.set(id, index);
    if (entry) entries.add(resolve(result.root, location.file));
    if (entry && index !== file) fun2fun.add(file, [index]);
  }

  const indexOf = (id: number): number => indices.get(id) as number;
  for (const [id, callees] of placedCallees(result)) fun2fun.add(indexOf(id), callees.map(indexOf));
  for (const { id, callees } of result.callSites)
    call2fun.add(id, callees.filter((callee) => indices.has(callee)).map(indexOf));
  return toJson({
    entries: [...entries],
    files: result.files.map(({ name }) => resolve(result.root, name)),
    functions: Object.fromEntries(spans.entries()),
    calls: Object.fromEntries(result.callSites.map(({ id, location }) => [id, span(location)])),
    fun2fun,
    call2fun,
    ...(result.against && { metrics: result.metrics, against: result.against }),
  });
}
